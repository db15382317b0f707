"""Whether the columns of one code are copies of another's, for some choice of generators."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rqcore._algebra.basis import Basis
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import to_metric
from rqcore._base.errors import UnresolvedError
from rqcore._jobs.runner import runner_for
from rqcore._weights import planner as weights
from rqcore._weights.problem import Counting

_MAX_TRIALS = 20_000


def _distinct(matrix: Words) -> tuple[Words, NDArray[np.intp]]:
    """The distinct columns, and how often each occurs."""
    # Not np.unique: on whole columns it turns a KeyboardInterrupt into a TypeError.
    ordered = matrix[:, np.lexsort(matrix[::-1])]
    starts = np.flatnonzero(np.append(True, (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)))
    return ordered[:, starts], np.diff(starts, append=matrix.shape[1])


def _profile(
    columns: Words, counts: NDArray[np.intp], chosen: list[int], q: int
) -> tuple[Any, ...]:
    """What some chosen columns determine, whatever the generators: the code that they hold, and
    the columns that are functions of them, with their counts."""
    code = Basis.of(np.concatenate([columns[:, chosen], columns], axis=1), q)
    symbols, leading = code.symbols(), code.pivots >> q < len(chosen)
    determined = np.flatnonzero(~symbols[~leading, len(chosen) :].any(axis=0))
    top = symbols[leading]
    described = zip(map(bytes, top.T[len(chosen) + determined].copy()), counts[determined].tolist())
    return top[:, : len(chosen)].tobytes(), sorted(described)


def _lee_counts(basis: Basis, scale: int) -> dict[int, int]:
    problem = Counting.whole(basis, to_metric("lee", basis.q))
    counts = weights.count(problem, runner_for({"progress": False}))
    return {weight * scale: count for weight, count in counts.items()}


def count_copies(code: Basis, part: Basis) -> int | None:
    copies, rest = divmod(code.length, part.length)
    if rest or (code.q, code.rank) != (part.q, part.rank):
        return None
    if not code.rank:
        return copies
    columns, counts = _distinct(code.generators())
    wanted, wanted_counts = _distinct(part.generators())
    wanted_counts = wanted_counts * copies
    if sorted(counts.tolist()) != sorted(wanted_counts.tolist()):
        return None
    if code.rank <= 26 and _lee_counts(code, 1) != _lee_counts(part, copies):
        return None
    # Match the columns that hold the part's pivots one by one; together they determine the rest.
    _, first = np.unique(part.pivots >> part.q, return_index=True)
    pivot_columns = part.generators()[:, (part.pivots >> part.q)[first]]
    targets = [int((wanted == column[:, None]).all(axis=0).argmax()) for column in pivot_columns.T]
    profiles = [
        _profile(wanted, wanted_counts, targets[: i + 1], part.q) for i in range(len(targets))
    ]
    # The code's own pivot columns are the likeliest matches.
    own = code.generators()[:, np.unique(code.pivots >> code.q)]
    likely = [int((columns == column[:, None]).all(axis=0).argmax()) for column in own.T]
    order = list(dict.fromkeys([*likely, *range(len(counts))]))
    chosen, candidates = list[int](), [iter(order)]
    for _ in range(_MAX_TRIALS):
        depth = len(chosen)
        fitting = (
            c
            for c in candidates[-1]
            if counts[c] == wanted_counts[targets[depth]] and c not in chosen
        )
        column = next(fitting, None)
        if column is None:
            if not chosen:
                return None
            chosen.pop()
            candidates.pop()
        elif _profile(columns, counts, [*chosen, column], code.q) == profiles[depth]:
            chosen.append(column)
            if len(chosen) == len(targets):
                return copies
            candidates.append(iter(order))
    raise UnresolvedError(
        f"No match of the columns was found or ruled out in {_MAX_TRIALS} trials; "
        "this is a hard case of code equivalence."
    )

"""The method "structure": what the columns alone say about the radius."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric, socle_of
from rqcore._covering import inequalities
from rqcore._covering.bounds import Part
from rqcore._covering.columns import Classes, Indices, column_classes, column_supports, summands
from rqcore._jobs.runner import Runner

_MAX_CHAIN_BITS = 1024


class Decomposition:
    """A code as columns whose share of the radius is known, and direct summands."""

    def __init__(self, code: Basis, metric: Metric, split: bool = True) -> None:
        self.fixed_hole = np.zeros(code.length, np.uint64)
        self.fixed_steps = 0
        self.places: list[tuple[Indices, Part]] = []
        self.parts: list[Part] = []  # equal summands share one
        if not split:
            self.parts.append(Part(code, metric))
            self.places.append((np.arange(code.length), self.parts[0]))
            return
        supports = column_supports(code)
        # No codeword has a 1 in a column without a unit, so there a Hamming distance is always 1.
        fixed = supports & 1 == 0 if metric.kind == _kernels.NONZERO else supports == 0
        self.fixed_hole[fixed] = socle_of(code.q) if metric.kind == _kernels.SOCLE_TWICE else 1
        self.fixed_steps = metric.heaviest(int(fixed.sum()))
        kept = np.arange(code.length)
        if supports[fixed].any():
            kept = kept[~fixed]
            if not kept.size:
                return
            code = code.restricted(kept)
        known: dict[tuple[int, bytes], Part] = {}
        for coordinates, summand in summands(code):
            key = summand.length, summand.rows.tobytes()
            self.places.append((kept[coordinates], known.setdefault(key, Part(summand, metric))))
        self.parts = sorted(known.values(), key=lambda part: part.code.bits)

    @property
    def lower(self) -> int:
        return self.fixed_steps + sum(part.lower for _, part in self.places)

    @property
    def upper(self) -> int:
        return self.fixed_steps + sum(part.upper for _, part in self.places)

    def hole(self) -> Words:
        hole = self.fixed_hole.copy()
        for coordinates, part in self.places:
            hole[coordinates] = part.hole
        return hole


def _pair_off(part: Part, classes: Classes, settle: Callable[[Basis], Decomposition]) -> None:
    """Give each full group of multiples values that weigh the same against every codeword. The
    distance of the word is then theirs, plus that of a hole on the columns that are left."""
    code, metric = part.code, part.metric
    twice = metric.kind == _kernels.SOCLE_TWICE
    group = min(2 if twice else 2**2**code.q, code.length + 1)
    values = (classes.place % group).astype(np.uint64) * np.uint64(socle_of(code.q) if twice else 1)
    has_unit = classes.has_unit[classes.of]
    hole = np.where(has_unit, _kernels.multiply(values, classes.unit, code.q), np.uint64(1))
    left = has_unit & (classes.place >= (classes.size // group * group)[classes.of])
    steps = int((~left).sum()) - (0 if twice else int((has_unit & ~left).sum()) // group)
    if not left.any():
        part.found(steps, hole, "structure")
    elif np.ptp(classes.of[left]) == 0:  # distinct values; one is matched
        part.found(steps + int(left.sum()) - 1, hole, "structure")
    elif not left.all():
        rest = settle(code.restricted(np.flatnonzero(left)))
        hole[left] = rest.hole()
        part.found(steps + rest.lower, hole, "structure")


def apply_structure(part: Part, runner: Runner, settle: Callable[[Basis], Decomposition]) -> None:
    """`settle` gives quick bounds for a shorter code."""
    code, metric = part.code, part.metric
    part.proved(inequalities.redundancy(code, metric), "the redundancy bound", "structure")
    if not part.is_open:
        return
    classes = column_classes(code)
    reason = "the mean distance from a word to all codewords"
    if inequalities.odd_classes(classes):
        reason += ", which not all distances can equal, rounded down to a weight that can occur"
    part.proved(inequalities.mean_distance(code, metric, classes), reason, "structure")
    if (bound := inequalities.second_moment(code, metric, classes)) is not None:
        part.proved(bound, "the second moment of the distances to all codewords", "structure")
    _pair_off(part, classes, settle)
    if part.is_open and (bound := inequalities.delsarte(code, metric, runner)) is not None:
        part.proved(
            bound, "Delsarte's bound, the number of nonzero weights of the dual", "structure"
        )


def block_triangular(code: Basis, metric: Metric, upper: Callable[[Basis], int]) -> int | None:
    """Proposition 2.11 along a chain: the radius is at most that of the subcode on some
    coordinates, plus that of the code on the others. `upper` bounds a shorter code's radius.

    Each link takes the supports of light rows while their subcode keeps a small coset table.
    """
    if code.bits > _MAX_CHAIN_BITS:
        return None
    total, whole = 0, code
    while code.rank and code.redundancy > 18:
        supports = code.symbols() != 0
        chosen = np.zeros(code.length, bool)
        while (growth := (supports & ~chosen).sum(axis=1)).any():
            larger = chosen | supports[np.where(growth, growth, code.length + 1).argmin()]
            inside = int((~(supports & ~larger).any(axis=1)).sum())
            if chosen.any() and (int(larger.sum()) << code.q) - inside > 18:
                break
            chosen = larger
        if chosen.all():
            break
        total += upper(code.supported_on(np.flatnonzero(chosen)))
        code = code.restricted(np.flatnonzero(~chosen))
    return None if code is whole else total + upper(code)

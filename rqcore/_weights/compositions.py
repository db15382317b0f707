"""Going through all the words of a code, to list them or to classify them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from rqcore._algebra.basis import Basis
from rqcore._algebra.entries import Words
from rqcore._algebra.ideal import Ideal, by_size
from rqcore._algebra.metrics import Metric
from rqcore._algebra.ring import Ring
from rqcore._base.errors import TooLargeError
from rqcore._base.limits import require_memory
from rqcore._visiting.batches import word_batches

MAX_CLASSIFIED_ENTRIES = 2**36


def _classified(basis: Basis, width: int = 0) -> Iterator[Words]:
    if basis.length << basis.rank > MAX_CLASSIFIED_ENTRIES:
        raise TooLargeError(
            f"The code is too large to classify word by word: it has 2^{basis.rank} words of "
            f"length {basis.length}, and the limit is 2^36 entries in all."
        )
    return word_batches(basis, max(2**18 // max(basis.length, width), 1))


def count_types(basis: Basis) -> dict[Ideal, int]:
    """How many words have entries that generate each ideal."""
    ring = Ring(basis.q)
    # The ring is self-injective, so every coordinate is a combination of those with pivots.
    deciding = basis.restricted(np.unique(basis.pivots >> basis.q)) if basis.rank else basis
    ideals, numbers = [ring.ideal()], {ring.ideal(): 0}
    joins: dict[tuple[int, int], int] = {}

    def join(number: int, value: int) -> int:
        if (number, value) not in joins:
            ideal = ideals[number] + ring.ideal(value)
            joins[number, value] = numbers.setdefault(ideal, len(ideals))
            ideals.extend([ideal] * (len(numbers) - len(ideals)))
        return joins[number, value]

    counts = Counter[int]()
    for words in _classified(deciding):
        types = np.zeros(len(words), np.intp)
        for column in words.T:
            values, value_of = np.unique(np.where(column & 1, 1, column), return_inverse=True)
            pairs, pair_of = np.unique(types * len(values) + value_of, return_inverse=True)
            joined = [join(p // len(values), int(values[p % len(values)])) for p in pairs.tolist()]
            types = np.array(joined)[pair_of]
        counts.update(dict(enumerate(np.bincount(types).tolist())))
    return {ideal: counts[numbers[ideal]] for ideal in by_size(ideals) if counts[numbers[ideal]]}


def count_compositions(basis: Basis, metric: Metric | None) -> dict[tuple[int, ...], int]:
    """How many words have each tuple of numbers of entries, by element or else by weight."""
    if metric is None and basis.q > 4:
        raise TooLargeError(
            f"A complete weight enumerator over R_{basis.q} has too many variables."
        )
    width = 2**2**basis.q if metric is None else metric.heaviest(1) + 1
    counts = Counter[tuple[int, ...]]()
    for words in _classified(basis, width):
        kinds = words.view(np.int64) if metric is None else metric.steps(words)
        bins = kinds + width * np.arange(len(words))[:, None]
        table = np.bincount(bins.ravel(), minlength=width * len(words)).reshape(-1, width)
        _, first, repeats = np.unique(
            table.view(f"V{8 * width}"), return_index=True, return_counts=True
        )
        counts.update(dict(zip(map(tuple, table[first].tolist()), repeats.tolist())))
        require_memory(len(counts) * (8 * width + 150), "The enumerator")
    return dict(sorted(counts.items(), reverse=True))

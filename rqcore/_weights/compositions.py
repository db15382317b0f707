"""Going through all the words of a code, to list them or to classify them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis, all_sums, unpack
from rqcore._algebra.entries import Words
from rqcore._algebra.ideal import Ideal, by_size
from rqcore._algebra.metrics import Metric
from rqcore._algebra.ring import Ring
from rqcore._base.errors import TooLargeError
from rqcore._base.limits import require_memory

_TABLE_ENTRIES = 2048  # half of a first-level cache
MAX_CLASSIFIED_ENTRIES = 2**36


def word_batches(basis: Basis, batch_size: int) -> Iterator[Words]:
    """Batches of words in the order of their numbers, bit i of a number selecting row i."""
    n, total = basis.length, 1 << basis.rank
    batch_size = min(batch_size, total)
    require_memory(8 * n * (2 * batch_size + basis.rank), f"A batch of {batch_size} words")
    low = min(max(_TABLE_ENTRIES // n, 1), batch_size).bit_length() - 1
    # A batch is a run of translates of a small table, and the offsets are a run of a second one.
    middle = (batch_size >> low).bit_length() - 1
    rows = unpack(basis.rows[:128], basis.q, n)  # no one gets as far as word 2^128
    copies = min(8 // np.gcd(n, 8), 1 << low)
    table, rows = all_sums(rows[:low]), np.tile(rows[low:], copies)
    offsets, outer = all_sums(rows[:middle]), rows[middle:]

    def run_of(first: int, stop: int) -> Words:
        parts = []
        for high in range(first >> middle, ((stop - 1) >> middle) + 1):
            shift = np.bitwise_xor.reduce(
                outer[[i for i in range(high.bit_length()) if high >> i & 1]]
            )
            parts.append(
                offsets[max(first - (high << middle), 0) : stop - (high << middle)] ^ shift
            )
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def batch(start: int) -> Words:
        size, first = min(batch_size, total - start), start >> low
        words = _kernels.translates(table, run_of(first, ((start + size - 1) >> low) + 1), copies)
        return words[start - (first << low) :][:size]

    # Nothing here holds a batch, so its memory can serve the next one while it is in cache.
    return map(batch, range(0, total, batch_size))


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

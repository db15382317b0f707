"""Information sets of a code, chosen to overlap as little as possible.

A set is a list of slots, each a coordinate of the ring code or a bit of its Gray image. An item is
a nonzero value for one slot, with the codeword that has that value there and is zero on the other
slots. A word's cost on a set is what its values there weigh at least.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from rqcore import _kernels
from rqcore._algebra.basis import Basis, all_sums, pack, unpack
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric
from rqcore._lazy import lazy


def uses_ring_slots(basis: Basis, metric: Metric) -> bool:
    """Whether slots are whole coordinates that the weight-keeping units act on."""
    return 0 < basis.q <= (3 if metric.is_binary else 4) and basis.is_free


def _orbit_sizes(metric: Metric) -> Words:
    """For each nonzero element: the size of its orbit if it is the orbit's least, else 0."""
    elements = np.arange(2**2**metric.q, dtype=np.uint64)
    least = elements.astype(np.intp)
    for unit in metric.symmetries():
        least = np.minimum(least, least[_kernels.multiply(elements, unit, metric.q)])
    return np.bincount(least, minlength=len(elements))[1:].astype(np.uint64)


class InformationSet:
    """One set of the code `symbols` over R_q, whose slots come as early in `order` as they can."""

    def __init__(
        self, symbols: Words, q: int, metric: Metric, order: NDArray[np.intp], free: bool
    ) -> None:
        self.q, self.metric, self.free = q, metric, free
        if free:  # the residue code's pivots are an information set over the ring
            chosen = np.zeros(len(order), bool)
            chosen[Basis.of(symbols.take(order, 1) & np.uint64(1), 0).pivots] = True
            order = np.concatenate([order[chosen], order[~chosen]])
        self.order, self.basis = order, Basis.of(symbols.take(order, 1), q)
        self.places, self.slot_ranks = np.unique(self.basis.pivots >> q, return_counts=True)
        self.slots = order[self.places]
        self.slot_cost = 1 << q if metric.is_binary else 1  # the most that one slot can cost
        self._ways = np.ones((1, 0), np.uint64)

    @property
    def item_count(self) -> int:
        return sum((1 << rank) - 1 for rank in self.slot_ranks.tolist())

    def _split(self, ordered: Words) -> Words:
        """Packed words in this set's order, as the limbs outside the set and then the word."""
        symbols = unpack(ordered, self.q, len(self.order))
        original = np.empty_like(symbols)
        original[:, self.order] = symbols
        symbols[:, self.places] = 0
        outside = np.delete(symbols, self.places[: len(self.order) - 1], axis=1)
        parts = np.concatenate([pack(outside, self.q), pack(original, self.q)], axis=1)
        return _kernels.gray(parts, self.q) if self.metric.is_binary and self.q else parts

    def start(self, offset: Words | None) -> Words:
        """The word of a coset that costs nothing here, in the form of an item."""
        if offset is None:
            return np.zeros(self.items.shape[1], np.uint64)
        ordered = pack(unpack(offset, self.q, len(self.order)).take(self.order, 1), self.q)
        return self._split(self.basis.reduce(ordered)).reshape(-1)

    @lazy
    def items(self) -> Words:
        rows, rank = self._split(self.basis.rows), int(self.slot_ranks[0])
        if (self.slot_ranks == rank).all():
            sums = all_sums(rows.reshape(-1, rank, rows.shape[1]).swapaxes(0, 1))
            return np.ascontiguousarray(sums[1:].swapaxes(0, 1)).reshape(-1, rows.shape[1])
        slots = np.split(rows, np.cumsum(self.slot_ranks)[:-1])
        return np.concatenate([all_sums(slot)[1:] for slot in slots])

    @lazy
    def costs(self) -> NDArray[np.int64]:
        if self.slot_cost == 1:
            return np.ones(self.item_count, np.int64)
        values = np.arange(1, 2**2**self.q, dtype=np.uint64)
        return np.tile(self.metric.steps(values), len(self.slots))

    @lazy
    def after(self) -> NDArray[np.int64]:
        sizes = (1 << self.slot_ranks) - 1
        return np.repeat(np.cumsum(sizes), sizes)

    @lazy
    def mask(self) -> Words:
        """The bits of a whole word that make up its values on this set."""
        ordered = np.zeros(len(self.order), np.uint64)
        bits = np.uint64(1) << (self.basis.pivots % 2**self.q).astype(np.uint64)
        np.bitwise_or.at(ordered, self.order[self.basis.pivots >> self.q], bits)
        return pack(ordered[None], self.q)

    @lazy
    def orbits(self) -> Words:
        """How many words a word stands for, if this item is its first; 0 if others stand for it."""
        return np.tile(_orbit_sizes(self.metric), len(self.slots))

    def ways(self, level: int) -> Words:
        """ways[c, i] combinations of cost c use only items from i on. Exact below 2^62."""
        ways = self._ways
        if len(ways) <= level or not ways.size:
            ways = np.zeros((2 * level + 1, len(self.costs) + 1), np.uint64)
            ways[0] = 1
            for cost in range(1, len(ways)):
                first = self._after_first(ways, cost)[::-1]
                exact, rough = np.cumsum(first), np.cumsum(first, dtype=float)
                ways[cost, -2::-1] = np.where(rough < 2.0**62, exact, np.uint64(2**62))
            self._ways = ways
        return ways

    def _after_first(self, ways: Words, cost: int) -> Words:
        rest = cost - self.costs
        combinations: Words = ways[np.maximum(rest, 0), self.after] * (rest >= 0)
        return combinations

    def size(self, level: int, symmetric: bool) -> int:
        """How many words of a cost are visited. Exact below 2^62."""
        first = self._after_first(self.ways(level), level)
        return sum((first[self.orbits > 0] if symmetric else first).tolist())


def information_sets(basis: Basis, metric: Metric) -> Iterator[tuple[InformationSet, int]]:
    """Each set, with the most that a word can cost on the slots that earlier sets hold too."""
    free = uses_ring_slots(basis, metric)
    code = basis if free else basis.weighed_as(metric)
    symbols, used = code.symbols(), np.zeros(code.length, bool)
    while True:
        found = InformationSet(symbols, code.q, metric, np.argsort(used, kind="stable"), free)
        shared = int(np.count_nonzero(used[found.slots]))
        if shared == len(found.slots):
            return
        used[found.slots] = True
        yield found, shared * found.slot_cost

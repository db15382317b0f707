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
from rqcore._base.lazy import lazy
from rqcore._visiting.combinations import combinations_of


def uses_ring_slots(basis: Basis, metric: Metric) -> bool:
    """Whether slots are whole coordinates that the weight-keeping units act on."""
    return 0 < basis.q <= (3 if metric.is_binary else 4) and basis.is_free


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
        self.combinations = combinations_of(tuple(self.slot_ranks.tolist()), q, metric)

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
    def mask(self) -> Words:
        """The bits of a whole word that make up its values on this set."""
        ordered = np.zeros(len(self.order), np.uint64)
        bits = np.uint64(1) << (self.basis.pivots % 2**self.q).astype(np.uint64)
        np.bitwise_or.at(ordered, self.order[self.basis.pivots >> self.q], bits)
        return pack(ordered[None], self.q)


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
        yield found, shared * found.combinations.slot_cost

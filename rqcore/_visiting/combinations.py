"""Counting and ranking the choices of values on an information set, by their cost."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from rqcore import _kernels
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric
from rqcore._base.lazy import lazy

_MAX_SHARED_ITEMS = 4096


def _orbit_sizes(metric: Metric) -> Words:
    """For each nonzero element: the size of its orbit if it is the orbit's least, else 0."""
    elements = np.arange(2**2**metric.q, dtype=np.uint64)
    least = elements.astype(np.intp)
    for unit in metric.symmetries():
        least = np.minimum(least, least[_kernels.multiply(elements, unit, metric.q)])
    return np.bincount(least, minlength=len(elements))[1:].astype(np.uint64)


class Combinations:
    """What depends only on the 2-dimension of each slot, and not on the code."""

    def __init__(self, slot_ranks: tuple[int, ...], q: int, metric: Metric) -> None:
        self.slot_ranks, self.q, self.metric = slot_ranks, q, metric
        self.slot_cost = 1 << q if metric.is_binary else 1  # the most that one slot can cost
        self.item_count = sum((1 << rank) - 1 for rank in slot_ranks)
        self._ways = np.ones((0, 0), np.uint64)
        self._sizes: dict[tuple[int, bool], int] = {}

    @lazy
    def costs(self) -> NDArray[np.int64]:
        if self.slot_cost == 1:
            return np.ones(self.item_count, np.int64)
        values = np.arange(1, 2**2**self.q, dtype=np.uint64)
        return np.tile(self.metric.steps(values), len(self.slot_ranks))

    @lazy
    def after(self) -> NDArray[np.int64]:
        sizes = (1 << np.array(self.slot_ranks, np.int64)) - 1
        return np.repeat(np.cumsum(sizes), sizes)

    @lazy
    def orbits(self) -> Words:
        """How many words a word stands for, if this item is its first; 0 if others stand for it."""
        return np.tile(_orbit_sizes(self.metric), len(self.slot_ranks))

    def ways(self, level: int) -> Words:
        """ways[c, i] combinations of cost c use only items from i on. Exact below 2^62."""
        ways = self._ways
        if len(ways) <= level:
            ways = np.zeros((2 * level + 1, self.item_count + 1), np.uint64)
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
        if (level, symmetric) not in self._sizes:
            first = self._after_first(self.ways(level), level)
            visited = first[self.orbits > 0] if symmetric else first
            self._sizes[level, symmetric] = sum(visited.tolist())
        return self._sizes[level, symmetric]


_shared = lru_cache(maxsize=16)(Combinations)


def combinations_of(slot_ranks: tuple[int, ...], q: int, metric: Metric) -> Combinations:
    """Small tables are shared among sets and codes."""
    small = len(slot_ranks) << max(slot_ranks) <= _MAX_SHARED_ITEMS
    return (_shared if small else Combinations)(slot_ranks, q, metric)

"""Weighing one word of each orbit of the units that keep the weight."""

from __future__ import annotations

import itertools
import math

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis, pack, to_int
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric, socle_of
from rqcore._base.lazy import lazy
from rqcore._jobs.job import Find, Job, Layout, Poll, Tally
from rqcore._visiting.costs import costs, power_of_two
from rqcore._visiting.orbits import Pieces

_PIECE_NS = 100_000  # below this, finding orbits costs more than it saves
_PIECES_PER_CHUNK_BITS = 5  # a chunk then takes a few milliseconds
_BLOCKS_FROM_NS = 12_000  # a plain walk that takes less ends before blocks are set up


def character_columns(metric: Metric) -> tuple[int, int]:
    """How many binary columns stand for a coordinate, and the bits of their weight per step.

    Of all the F2-linear functions of a nonzero symbol, half are 1. Of those that are 1 on the
    socle, half are 1 on any other nonzero symbol.
    """
    bits = 1 << metric.q
    if metric.is_binary:
        return bits, 0
    if metric.kind == _kernels.NONZERO:
        return 2**bits - 1, bits - 1
    return 2 ** (bits - 1), bits - 2


def _character_image(words: Words, metric: Metric, length: int) -> Words:
    size, first = 2**2**metric.q, 1 if metric.kind == _kernels.NONZERO else socle_of(metric.q)
    table = np.bitwise_count(np.arange(size)[:, None] & np.arange(first, size)) & 1
    bits = table[_kernels.unpack(words, metric.q, length)]
    return pack(bits.reshape(len(words), -1), 0)


class Enumeration(Job):
    """Counts the weights of a code's words.

    With `floor`, it finds the lightest word of at least that weight instead; with a packed
    `offset`, it does so in that coset.
    """

    method = "enumerate"

    def __init__(
        self,
        basis: Basis,
        metric: Metric,
        layout: Layout | None = None,
        floor: int | None = None,
        offset: Words | None = None,
    ) -> None:
        self.basis, self.metric, self.floor, self.offset = basis, metric, floor, offset
        self.heaviest = metric.heaviest(basis.length)
        self.thread_memory = 8 * (self.heaviest + basis.limbs)
        self.memory = 16 * basis.rank * basis.limbs
        cost, limbs, rank = costs(), basis.limbs, basis.rank
        word_ns = (cost.word + cost.limb * limbs + 0.6 * min(limbs - 1, 6)) * (
            1 if metric.is_binary else 2
        )
        setup_ns, floor_bits = 0.0, 6
        self.in_blocks = False
        words = power_of_two(rank)
        if words * word_ns > _BLOCKS_FROM_NS and rank >= _kernels.MIN_BLOCK_BITS:
            setup_ns, word_ns, floor_bits = self._consider_blocks(word_ns)
        split_bits = max(int(math.log2(_PIECE_NS / word_ns)), floor_bits)
        self.layout = layout or {
            "floor_bits": floor_bits if rank > split_bits else rank,
            "split_bits": split_bits,
            "chunk_bits": max(
                int(math.log2(_PIECE_NS / word_ns)) + _PIECES_PER_CHUNK_BITS, floor_bits
            ),
        }
        if layout:
            if not layout["floor_bits"] <= layout["chunk_bits"] < 64:
                raise ValueError(layout)
            self.in_blocks &= layout["floor_bits"] >= _kernels.MIN_BLOCK_BITS
        if rank > self.layout["floor_bits"]:
            words *= self._share()
            setup_ns += 100_000 + 60_000 * basis.q * min(max(rank - split_bits, 0), 6)
        self.seconds = (words * word_ns + setup_ns + self.heaviest) * 1e-9

    def _consider_blocks(self, plain_ns: float) -> tuple[float, float, int]:
        """Choose the walk in blocks if it is cheaper; give the costs and least dimension."""
        metric, rank = self.metric, self.basis.rank
        if metric.is_binary or (metric.q <= 3 and metric.kind != _kernels.UNITS_APART):
            per_coordinate, unit_bits = character_columns(metric)
            columns = per_coordinate * self.basis.length
            bits = min(max(columns.bit_length() + 3, 12), 17, rank)
            lanes = ((self.heaviest << unit_bits).bit_length() - 1) // 8
            word_ns = costs().block_word[min(lanes, 2)] + columns * (1 + bits / 6) / 2 ** (bits + 1)
            if lanes == 1:  # wider distributions need more windows
                word_ns += min(math.sqrt(columns >> 2 * unit_bits) / 100, 0.8)
            setup_ns = 8000 + 3 * 2**bits + columns * (12 if metric.is_binary else 12 + 4 * rank)
            setup_ns += 0 if metric.is_binary else 30_000 + 4 * 4**2**metric.q
            words = power_of_two(rank) * self._share()
            if columns < 2**26 and setup_ns + words * word_ns < words * plain_ns:
                self.in_blocks = True
                self.memory += columns * (4 if metric.is_binary else 6 + rank)
                self.thread_memory += 9 << bits
                return setup_ns, word_ns, bits
        return 0, plain_ns, 6

    def _share(self) -> float:
        """Roughly the share of the words that is visited."""
        q = self.basis.q
        if self.offset is not None or not q or self.basis.rank < 16:
            return 1
        free = np.count_nonzero(self.basis.pivots % 2**q == 0)
        return min(0.5 ** (q if self.metric.is_binary else 2**q - 1) + 0.5 ** int(free), 1)

    @lazy
    def _flag(self) -> tuple[Words, list[int | None]]:
        """Rows whose first j span a submodule; for a binary weight, all but the last are even."""
        rows = self.basis.rows[::-1].copy()
        pivots: list[int | None] = self.basis.pivots[::-1].tolist()
        if self.metric.is_binary and self.basis.rank > self.layout["floor_bits"]:
            odd = np.flatnonzero(_kernels.weigh(self.metric.image(rows), _kernels.BITS, 0) & 1)
            if odd.size:
                rows[odd[1:]] ^= rows[odd[0]]
                rows[odd[0] :] = np.roll(rows[odd[0] :], -1, axis=0)
                del pivots[odd[0]]
                pivots.append(None)
        return rows, pivots

    @lazy
    def _pieces(self) -> Pieces:
        group = self.metric.symmetries()[: None if self.offset is None else 0]
        return Pieces(*self._flag, self.basis.q, group, self.layout)

    @property
    def chunks(self) -> int:
        return self._pieces.chunks

    @property
    def steps(self) -> int:
        if self.basis.rank > 64:
            return max(int(2**64 * self._share()), 2**60) << (self.basis.rank - 64)
        return self._pieces.steps

    def prepare(self, threads: int, poll: Poll) -> _kernels.Walk:
        metric, length = self.metric, self.basis.length
        rows, pivots = self._flag
        offset = None if self.offset is None else metric.image(self.offset)
        rows = metric.image(rows)
        if not self.in_blocks:
            return _kernels.Walk(rows, offset, metric.kind, metric.q, self.heaviest, length + 1)
        _, unit_bits = character_columns(metric)
        if metric.is_binary:
            divisor_bits = _kernels.divisor_bits(rows[:-1] if pivots[-1] is None else rows)
            if offset is not None or pivots[-1] is None:  # a coset keeps only the parity
                divisor_bits = min(divisor_bits, 1)
        else:
            divisor_bits = unit_bits
            rows = _character_image(rows, metric, length)
            offset = None if offset is None else _character_image(offset, metric, length)
        lowest = self._pieces.least_dimension
        return _kernels.Walk(
            rows, offset, _kernels.BITS, 0, self.heaviest, 0, lowest, unit_bits, divisor_bits
        )

    def run(self, start: int, stop: int, poll: Poll) -> Tally:
        walk: _kernels.Walk = self.prepared()
        if self.floor is not None:
            found = [walk.least(m, d, self.floor) for m, d, _ in self._pieces.cosets(start, stop)]
            best = min(filter(None, found), default=None)
            return Tally({}, best and Find(*best, self._word(best[1])))
        totals: dict[int, int] = {}
        for copies, cosets in itertools.groupby(
            self._pieces.cosets(start, stop), lambda p: p.copies
        ):
            counts = np.zeros(self.heaviest + 1, np.uint64)
            for message, dimension, _ in cosets:
                walk.count_into(message, dimension, counts)
            _kernels.add_counts(totals, counts, copies)
        return Tally(totals)

    def _word(self, message: int) -> int:
        word = 0 if self.offset is None else to_int(self.offset)
        for i, row in enumerate(self._flag[0]):
            if message >> i & 1:
                word ^= to_int(row)
        return word

"""A level whose words are all visited, by a scan of their parts outside the set."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from rqcore import _kernels
from rqcore._visiting.sets.family import Shape, log_choose

# Nanoseconds, as the sweep of the benchmarks bears them out.
STAGE_NS = 6000  # to start on a level
_CALL_NS = 22  # for each prefix
_HIT_NS = 12  # for each word that passes the scan, and 1 more for each limb
_SKETCH_PLANES = 128
TABLE_BYTES = 3 << 18  # of tails, as in combinations.h
_TOO_MANY = 1 << 62  # where the kernels stop counting


def sketched_planes(shape: Shape, most: int) -> int:
    """How many planes the symbols outside fill."""
    return min(-(-(shape.outside << min(shape.q, 2)) // 4), most)


def passing(shape: Shape, planes: int, spare: int) -> float:
    """The share of random words whose sketch weighs at most `spare` on so many planes."""
    q = min(shape.q, 2)
    symbols, zero = min(4 * planes >> q, shape.outside), 2.0 ** -(2**q)
    if spare >= min(symbols * (1 - zero), 255):
        return 1
    # The terms of the binomial tail fall at least as fast as their first ratio.
    last = log_choose(symbols, spare) + spare * math.log2(1 - zero) - (symbols - spare) * 2**q
    ratio = spare * zero / ((symbols - spare + 1) * (1 - zero))
    share: float = min(2**last / (1 - ratio), 1)
    return share


def _scan_length(shape: Shape, level: int, room: float) -> float:
    """The mean, with room for so many tails. It follows `plan_tails` in combinations.h."""
    whole = 0  # the highest cost of which the table has every tail
    while whole < level - 1 and shape.ways(whole + 1) * (level - 1 - whole) <= room:
        whole += 1
        room -= shape.ways(whole)
    length = shape.ways(whole) / math.comb(level, whole)
    if whole < level - 1:  # a scan is then a step below the longest
        length = max(length, room / (level - 1 - whole) * min(level / shape.ways(1), 1))
    return max(length, 1)


@lru_cache(maxsize=1024)
def word_ns(shape: Shape, level: int, limit: int, plane_ns: float) -> float:
    """The cost of one word of a level."""
    most, spare = sketched_planes(shape, _SKETCH_PLANES), max(limit - level, 0)
    planes = _kernels.first_planes(shape.q, spare, most)
    words = shape.ways(level) * 2 ** min(shape.vanishing, 100)
    per_prefix = _scan_length(shape, level, min(TABLE_BYTES / (most + 8 * shape.limbs), words / 8))
    call_ns = _CALL_NS + shape.limbs + planes * (0.5 + 64 * plane_ns)
    hits = passing(shape, planes, spare) * (_HIT_NS + shape.limbs)
    return (planes + 1) * plane_ns + call_ns / per_prefix + hits


class Scan(NamedTuple):
    """A chunk is a run of ranks."""

    set: int
    level: int
    steps: int
    chunk_bits: int
    seconds: float

    @property
    def memory(self) -> int:
        return min(4 * self.steps + 4096, 2 * TABLE_BYTES)

    @property
    def chunks(self) -> int:
        return -(-self.steps >> self.chunk_bits)

    def run(self, finder: _kernels.Finder, start: int, stop: int, *_: object) -> int:
        """Returns the chunk of the finder's lightest word, in case it is a new one."""
        end = min(stop << self.chunk_bits, self.steps)
        finder.walk(self.set, self.level, start << self.chunk_bits, end)
        return finder.position >> self.chunk_bits


def level_size(cover: _kernels.Cover, shape: Shape, index: int, level: int, symmetric: bool) -> int:
    """The words that are visited. It is only an estimate where it is past every limit."""
    size = cover.combinations(index, level, symmetric)
    if size == _TOO_MANY:
        size = max(size, int(shape.ways(level)))
    return size << shape.vanishing

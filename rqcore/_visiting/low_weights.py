"""The method "information-sets": light words by the Brouwer-Zimmermann enumeration.

The search takes the costs 1, 2, ... in order, and for each cost the sets in order. A word that
has not been met costs more than the level reached on every set, and so it is heavy.
"""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis, to_int
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric
from rqcore._base.errors import TooLargeError
from rqcore._base.lazy import lazy
from rqcore._base.limits import MAX_STEPS
from rqcore._jobs.job import Find, Job, Layout, Poll, Tally
from rqcore._visiting.costs import costs, power_of_two
from rqcore._visiting.information_sets import InformationSet, information_sets

_MAX_SETS = 64
_MAX_ITEM_LIMBS = 1 << 23
_HIT_NS = 45


class Stage(NamedTuple):
    """The words of one cost on one set."""

    level: int
    set: int
    size: int
    proved: int  # before this stage, every word lighter than this has been met


class SetFamily:
    """The information sets of a code, built as they are asked for."""

    def __init__(self, basis: Basis, metric: Metric) -> None:
        self.basis, self.metric = basis, metric
        self._sets: list[tuple[InformationSet, int]] = []
        self._source = information_sets(basis, metric)

    @lazy
    def divisor(self) -> int:
        if not self.metric.is_binary:
            return 1
        return 1 << _kernels.divisor_bits(self.metric.image(self.basis.rows))

    def first(self, count: int) -> Sequence[tuple[InformationSet, int]]:
        """Up to `count` sets, with their overlaps."""
        for found in itertools.islice(self._source, max(count - len(self._sets), 0)):
            if found[0].combinations.item_count * self.basis.limbs > _MAX_ITEM_LIMBS:
                raise TooLargeError(
                    "The code is too large for information sets: their coordinates take "
                    f"{found[0].combinations.item_count} nonzero values."
                )
            self._sets.append(found)
        return self._sets[:count]

    def stages(self, count: int, limit: int, symmetric: bool, divisor: int) -> Iterator[Stage]:
        """The stages on the first `count` sets that meet every word up to weight `limit`.

        They end early after a stage that is past all limits on work.
        """
        sets = self.first(count)
        least = sum(overlap == 0 for _, overlap in sets)
        for level in range(1, len(sets[0][0].slots) * sets[0][0].combinations.slot_cost + 1):
            for index, (found, overlap) in enumerate(sets):
                proved = -(-least // divisor) * divisor
                if proved > limit:
                    return
                size = (sets[0][0] if found.free else found).combinations.size(
                    level, symmetric and found.free
                )
                yield Stage(level, index, size, proved)
                if size > MAX_STEPS:
                    return
                least += level >= overlap

    def best_count(self, limit: int, symmetric: bool, divisor: int) -> int:
        """The number of sets that makes the least work."""
        best, count = math.inf, 0
        while count < min(limit + 1, _MAX_SETS) and len(self.first(count + 1)) > count:
            stages = self.stages(count + 1, limit, symmetric, divisor)
            work = sum(stage.size + 20_000 for stage in stages) + 200_000 * count
            # More sets cannot help once the work has stopped falling and is small, or no level
            # is high enough to get past the overlap.
            if work > 1.5 * best or (work >= best and self._sets[count][1]):
                break
            count += 1
            if work < best:
                best, chosen = work, count
        return chosen


def rough_seconds(basis: Basis, metric: Metric, limit: int) -> float:
    """An optimistic guess at the search, which is far cheaper to make than its sets."""
    binary = metric.is_binary
    slots = basis.rank if binary else max(basis.rank >> basis.q, 1)
    sets = min(max(basis.bits // basis.rank, 1), _MAX_SETS, limit + 1)
    level = min(max(limit - 1, 0) // sets, slots // 2, 60)
    values = 1 if binary else power_of_two(min(basis.rank, 1 << basis.q)) - 1
    log_words = math.log2(math.comb(slots, level)) + max(level - 1, 0) * math.log2(values)
    words: float = 2 ** min(log_words - binary * basis.q, 900)
    return (
        sets
        * (words * basis.limbs * costs().scan_limb + 250_000 + 5 * basis.rank * basis.bits)
        * 1e-9
    )


class LowWeights(Job):
    """Meets every word up to `limit` steps, in the code or in the coset of a packed `offset`.

    It counts them, and lists them if `word_cap` allows any. With `enough`, it looks for the
    lightest nonzero word instead, and stops at one that weighs no more than that.
    """

    method = "information-sets"

    def __init__(
        self,
        family: SetFamily,
        limit: int,
        layout: Layout | None = None,
        *,
        enough: int | None = None,
        offset: Words | None = None,
        word_cap: int = 0,
    ) -> None:
        self._family, self.basis, self.metric = family, family.basis, family.metric
        self.limit, self.enough, self.offset, self.word_cap = limit, enough, offset, word_cap
        self.symmetric = offset is None and not word_cap
        self.divisor = family.divisor if offset is None else 1
        word_ns = costs().scan_limb * ((self.basis.redundancy + 63) // 64 or 1) + 0.1
        self.layout = layout or {
            "sets": family.best_count(limit, self.symmetric, self.divisor),
            "chunk_bits": max(int(math.log2(400_000 / word_ns)) - 3 * (enough is None), 4),
        }
        if not (self.layout["sets"] and self.layout["chunk_bits"] < 64):
            raise ValueError(layout)
        self.stages = list(family.stages(self.layout["sets"], limit, self.symmetric, self.divisor))
        bits = self.layout["chunk_bits"]
        self.firsts = [0, *itertools.accumulate(-(-stage.size >> bits) for stage in self.stages)]
        hits = 0 if enough is not None else min(self.steps, self._expected_words())
        self.seconds = (self.steps * word_ns + hits * _HIT_NS + 30_000 * len(self.stages)) * 1e-9
        self.memory = 16 * self.basis.limbs * sum(s.combinations.item_count for s, _ in self._sets)
        self.thread_memory = min(self.steps + 4096, 1 << 22)

    def _expected_words(self) -> float:
        """How many light words a random code of this size has."""
        others = 1 if self.metric.is_binary else 2**2**self.basis.q - 1
        length = self.basis.bits if self.metric.is_binary else self.basis.length
        weight = min(self.limit, length * others // (others + 1))
        log_ball = (
            math.lgamma(length + 1) - math.lgamma(weight + 1) - math.lgamma(length - weight + 1)
        )
        bits = (log_ball + weight * math.log(others)) / math.log(2) - self.basis.redundancy
        return 2 * 2 ** min(bits, 100)

    @lazy
    def _family(self) -> SetFamily:  # rebuilt where the job was sent to
        return SetFamily(self.basis, self.metric)

    @property
    def _sets(self) -> Sequence[tuple[InformationSet, int]]:
        return self._family.first(self.layout["sets"])

    @property
    def chunks(self) -> int:
        return self.firsts[-1] + 1  # chunk 0 holds the words that cost nothing on some set

    @property
    def steps(self) -> int:
        return 1 + sum(stage.size for stage in self.stages)

    def needed(self, tally: Tally) -> int:
        if self.enough is None or tally.best is None:
            return self.chunks
        weight, position, _ = tally.best
        found = (position >> 64) + 1
        if weight <= self.enough:
            return found
        open_stages = sum(stage.proved < weight for stage in self.stages)
        return max(self.firsts[open_stages] + 1, found)

    def prepare(self, threads: int, poll: Poll) -> tuple[Words, list[Words]]:
        masks = np.concatenate([found.mask for found, _ in self._sets])
        offset = self.offset
        if offset is not None and self._sets[0][0].q != self.basis.q:
            offset = self.metric.image(offset)
        return masks, [found.start(offset) for found, _ in self._sets]

    def _found(self, word: Words, position: int) -> Find:
        weight = int(_kernels.weigh(word, self.metric.kind, self.basis.q)[0])
        return Find(weight, position, to_int(self.metric.image(word)))

    def _free_words(self) -> Tally:
        if self.offset is not None:
            words = [start[None, -self.basis.limbs :] for start in self.prepared()[1]]
            best = min(self._found(word, 0) for word in words)
            return Tally({}, best if best[0] <= self.limit else None)
        if self.enough is not None:
            return Tally({})
        return Tally(
            {0: 1}, None, (np.zeros((1, self.basis.limbs), np.uint64),) * bool(self.word_cap)
        )

    def run(self, start: int, stop: int, poll: Poll) -> Tally:
        masks, starts = self.prepared()
        tally = self._free_words() if start == 0 else Tally({})
        bits, chunk = self.layout["chunk_bits"], max(start - 1, 0)
        while chunk + 1 < min(stop, self.needed(tally)):
            index = bisect.bisect_right(self.firsts, chunk) - 1
            stage, first = self.stages[index], self.firsts[index]
            end = min(stop - 1, self.firsts[index + 1], chunk + 64)
            limit = tally.best[0] - 1 if tally.best else self.limit
            ranks = (chunk - first) << bits, min((end - first) << bits, stage.size)
            if limit >= stage.level:
                tally = tally.merged(self._search(stage, first, ranks, limit, masks, starts))
            chunk = end
            poll()
        return tally

    def _search(
        self,
        stage: Stage,
        first: int,
        ranks: tuple[int, int],
        limit: int,
        masks: Words,
        starts: list[Words],
    ) -> Tally:
        found = self._sets[stage.set][0]
        alike = (self._sets[0][0] if found.free else found).combinations
        symmetric = self.symmetric and found.free
        counts = np.zeros(limit + 1, np.uint64) if self.enough is None else None
        result = _kernels.search_combinations(
            found.items,
            found.items.shape[1] - self.basis.limbs,
            alike.costs,
            alike.after,
            alike.orbits if symmetric else np.ones(len(alike.costs), np.uint64),
            alike.ways(stage.level),
            starts[stage.set],
            masks,
            stage.set,
            self.metric.kind,
            self.basis.q,
            stage.level,
            *ranks,
            limit,
            counts,
            self.word_cap,
        )
        if result is None:
            raise TooLargeError("The list of words is too large for the memory allowed.")
        words, rank = result
        if counts is None:
            position = (first + 1 + (rank >> self.layout["chunk_bits"])) << 64 | rank
            return Tally({}, self._found(words, position) if len(words) else None)
        totals: dict[int, int] = {}
        _kernels.add_counts(totals, counts, 1)
        return Tally(totals, None, (self.metric.image(words),) if len(words) else ())

"""The method "tails": a binary distribution from the lightest and the heaviest words of the code
and of its dual. For a self-dual code the four counts are one, and the method is called
"gleason"."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis, pack
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric, socle_of
from rqcore._base.errors import TooLargeError
from rqcore._jobs.checkpoint import Section
from rqcore._jobs.chooser import TOO_SLOW, Declined, Route
from rqcore._jobs.journal import Journal
from rqcore._jobs.ledger import EMPTY
from rqcore._visiting.costs import costs
from rqcore._visiting.sets.family import log_choose
from rqcore._weights import moments
from rqcore._weights.problem import NO_COSETS, Counting, CountOffer, CountRequest, Counts

A = TypeVar("A")
B = TypeVar("B")

# Planning the four counts takes milliseconds, so it is done only where they may win.
START_SECONDS = 3e-3
_PLANES_PER_WORD = 32  # for each word that `_work` reckons with; measured: from 12 to 70
_SPARE_PRICE = 1.5  # an equation to check the counts with is worth this factor in work
_MAX_BITS = 1 << 13  # the equations take minutes there
_MAX_AUTO_BITS = 160  # near rate 1/2, longer codes are past the limit on work


class _Side(NamedTuple):
    """What the cost and the number of unknown counts of a code, or of its dual, depend on."""

    length: int
    rank: int
    divisor: int
    mirrored: bool  # it holds the all-ones word, so its two tails are equal


class Depths(NamedTuple):
    """How far from each end the counts are taken. The dual's two tails serve only as a pair."""

    low: int
    high: int
    dual: int

    def unknown(self, code: _Side) -> range:
        first = (self.low // code.divisor + 1) * code.divisor
        return range(first, code.length - self.high, code.divisor)

    def spare(self, code: _Side) -> int:
        """The equations that are left over; negative if there are too few."""
        equations = (self.dual + 1) * (2 if code.divisor == 1 else 1)
        return equations - len(self.unknown(code))


def _ones(basis: Basis) -> Words:
    """The word whose Gray image is all ones."""
    return pack(np.full((1, basis.length), socle_of(basis.q), np.uint64), basis.q)


def _side(basis: Basis, metric: Metric) -> _Side:
    divisor = 1 << _kernels.divisor_bits(metric.image(basis.rows))
    return _Side(basis.bits, basis.rank, divisor, not basis.reduce(_ones(basis)).any())


@lru_cache(maxsize=1024)
def _words(length: int, rank: int, limit: int) -> float:
    """Roughly the words that a count up to `limit` visits: on whole sets and one short one."""
    if limit < 0 or not rank:
        return 0
    whole, short = divmod(length, rank)

    def visited(slots: int, levels: int) -> float:
        level = min(levels - 1, slots // 2)
        return 2 ** min(log_choose(slots, level) + rank - slots, 900) if levels > 0 else 0

    least = 2.0 ** min(rank, 900)
    for taken in range(min(limit + 1, short + 1) + 1):  # the levels of the short set
        levels, more = divmod(limit + 1 - taken, whole)
        words = more * visited(rank, levels + 1) + (whole - more) * visited(rank, levels)
        least = min(least, words + visited(short, taken))
    return least


def _work(side: _Side, low: int, high: int) -> float:
    if side.mirrored:
        low, high = max(low, high), -1
    high -= (high - side.length) % side.divisor
    return sum(_words(side.length, side.rank, end) for end in (low - low % side.divisor, high))


def _candidates(code: _Side) -> Iterator[Depths]:
    """For each depth of the dual, the shallowest tails that may leave enough equations."""
    for dual in range(code.length // 2 + 1):
        both = max(code.length - 1 - (dual + 1) * max(code.divisor, 2), 0)
        for low in range(max(both // 2 - code.divisor, 0), both // 2 + code.divisor + 1):
            for high in range(max(both - low - code.divisor, 0), max(both - low, 0) + 3):
                yield Depths(low, high, dual)


@lru_cache(maxsize=64)
def _cheapest(code: _Side, dual: _Side) -> tuple[float, Depths]:
    """The work in words, and the depths."""
    rated = []
    for depths in _candidates(code):
        if (spare := depths.spare(code)) >= 0:
            work = 1 + _work(code, depths.low, depths.high) + _work(dual, depths.dual, depths.dual)
            rated.append((work * (1 if spare else _SPARE_PRICE), -spare, work, depths))
    return min(rated)[2:]


def _tails(
    problem: Counting, request: CountRequest, name: str, side: _Side, low: int, high: int
) -> Route[moments.Ends]:
    if side.mirrored:
        both = request.ask(problem._replace(limit=max(low, high)), name)
        return both.then(name, lambda counts: moments.Ends(counts, counts))
    # The heavy words are the light words of the coset of the all-ones word.
    light = request.ask(problem._replace(limit=low), name)
    heavy = request.ask(problem._replace(limit=high, offset=_ones(problem.basis)), f"{name}-heavy")
    return _joined(name, light, heavy).then(name, lambda pair: moments.Ends(*pair))


def _joined(name: str, first: Route[A], second: Route[B]) -> Route[tuple[A, B]]:
    seconds, memory = first.seconds + second.seconds, max(first.memory, second.memory)
    return Route(
        name, seconds, memory, lambda: (first.run(), second.run()), first.jobs + second.jobs
    )


def _completed(
    ends: Route[tuple[moments.Ends, moments.Ends]],
    code: _Side,
    depths: Depths,
    request: CountRequest,
) -> Route[Counts]:
    def finish(pair: tuple[moments.Ends, moments.Ends]) -> Counts:
        (low, high), dual = pair
        known = {code.length - w: count for w, count in high.items() if w <= depths.high}
        known |= {w: count for w, count in low.items() if w <= depths.low}
        unknown, poll = depths.unknown(code), request.runner.watch.poll
        return moments.complete(known, unknown, dual, depths.dual, code.length, code.rank, poll)

    # Each term of the moments is a few operations on integers about as long as the code.
    seconds = code.length * (depths.dual + 1) * (400 + code.length) * 1e-9
    return ends.then(request.method.name, finish, seconds)


def _stored_depths(journal: Journal, code: _Side) -> Depths | None:
    if journal.checkpoint is None or (section := journal.section) is None:
        return None
    depths = Depths(*(section.layout.get(name, -1) for name in Depths._fields))
    if not 0 <= min(depths) <= max(depths) <= code.length + 2 or depths.spare(code) < 0:
        raise journal.checkpoint.refusal("is damaged: its tails do not fix the distribution")
    return depths


def _is_self_dual(problem: Counting) -> bool:
    return problem.basis.rank == problem.basis.redundancy and problem.basis.is_self_orthogonal


def offer(problem: Counting, request: CountRequest) -> CountOffer:
    basis, metric, journal = problem.basis, problem.metric, request.runner.journal
    if problem.offset is not None:
        return NO_COSETS
    if not metric.is_binary:
        return Declined(
            'The method "tails" takes the Lee metric, and the homogeneous one for q <= 1.'
        )
    if request.to_beat < math.inf and not (
        problem.is_whole or 4 * problem.limit > basis.bits  # else the low tail alone is the answer
    ):
        return TOO_SLOW
    balanced = basis.bits <= min(3 * basis.rank, 3 * basis.redundancy, _MAX_AUTO_BITS)
    if request.to_beat < math.inf and (not balanced or _is_self_dual(problem)):
        return TOO_SLOW
    if basis.bits > _MAX_BITS:
        raise TooLargeError(f'The method "tails" takes a binary length up to {_MAX_BITS}.')
    dual_problem = problem._replace(basis=basis.dual())
    code, dual = _side(basis, metric), _side(dual_problem.basis, metric)
    work, depths = _cheapest(code, dual)
    if START_SECONDS + work * _PLANES_PER_WORD * costs().plane * 1e-9 > request.to_beat:
        return TOO_SLOW
    depths = _stored_depths(journal, code) or depths
    ends = _joined(
        "tails",
        _tails(problem, request, "code", code, depths.low, depths.high),
        _tails(dual_problem, request, "checks", dual, depths.dual, depths.dual),
    )

    def run() -> tuple[moments.Ends, moments.Ends]:
        journal.store(Section(depths._asdict(), 0, EMPTY))
        return ends.run()

    return _completed(ends._replace(run=run), code, depths, request)


def offer_self_dual(problem: Counting, request: CountRequest) -> CountOffer:
    """The depth is that of Gleason's theorem: no smaller one fixes the distribution."""
    if not (problem.offset is None and problem.metric.is_binary and _is_self_dual(problem)):
        return Declined("Gleason's theorem gives the Lee distribution of self-dual codes only.")
    code = _side(problem.basis, problem.metric)
    free = range(
        code.divisor - 1, code.length + code.divisor, code.divisor
    )  # up to the next weight
    depths = next(Depths(t, t, t) for t in free if Depths(t, t, t).spare(code) >= 0)
    limit = depths.low - depths.low % code.divisor
    if limit >= problem.limit and request.to_beat < math.inf:
        return TOO_SLOW
    low = request.ask(problem._replace(limit=limit))
    ends = low.then("gleason", lambda counts: (moments.Ends(counts, counts),) * 2)
    return _completed(ends, code, depths, request)

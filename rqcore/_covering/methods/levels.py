"""The method "levels": the cosets of weight 1, 2, 3 and so on, with one bit for each syndrome."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from rqcore._algebra.basis import Basis
from rqcore._algebra.metrics import BINARY, Metric
from rqcore._covering.balls import Balls, Shape
from rqcore._covering.costs import PAGE_NS
from rqcore._covering.problem import Counts, Covering, CoveringOffer, CoveringRequest, check_counts
from rqcore._covering.record import Ground, Part
from rqcore._covering.syndromes import require_countable
from rqcore._jobs.chooser import Route
from rqcore._jobs.job import INLINE_SECONDS, Find, Job, Layout, Poll, Tally
from rqcore._jobs.ledger import Ledger
from rqcore._jobs.runner import Runner

_WHOLE = Ground("levels", "the levels of all cosets")
_COVER = Ground(
    "levels", "a word of at most that weight was found in every coset", note="levels-cover"
)
_HALF = Ground("levels", "the ball of half that radius holds most cosets", note="levels-half")
GROUNDS = _COVER, _HALF

_START_SECONDS = 1e-4
_TILE_NS = 20_000  # in Python, for each tile of each level
_LINE_NS = 4  # to copy a line and count it
_STEP_NS = 10  # to sort a step, or pick it for a tile
_STEP_BYTES = 32  # while the steps are sorted
_LOCAL_SHARE = 8  # a tile looks a level ahead if that takes one step in so many, or fewer
# A thinned level stops at this density: building it, and the next from it, then cost the same.
_THIN_DENSITY = 1 / 8
_THIN_GAIN = 2.5  # a thinned run may fail to settle the radius, so it must be this much quicker
_DEEPEST = 255  # past every radius; the least score is to mark the deepest coset


class _Forecast(NamedTuple):
    """A level of a random code of the same shape."""

    seconds: float
    stride: int  # of the steps that take it to `_THIN_DENSITY`


class _Thinning(NamedTuple):
    weight: int
    stride: int


def _steps_per_symbol(code: Basis) -> int:
    return (1 << min(1 << code.q, code.redundancy)) - 1


def _forecast(code: Basis, thinned: bool = False) -> Iterator[_Forecast]:
    """The levels from 1 on."""
    shape, each, cosets = Shape.of(code), _steps_per_symbol(code), 2.0**code.redundancy
    steps = min(code.length * each, cosets)
    # A bit is in half of the steps outside the checks, and in those of one check.
    marked = (steps * code.rank / code.bits + each + 1) / 2
    pushed = steps if shape.tiles == 1 else marked
    fixed_ns = shape.lines * _LINE_NS + shape.tiles * (_TILE_NS + steps * _STEP_NS)
    sphere = words = inside = 1.0
    for weight in range(1, min(code.length, code.redundancy) + 1):
        ns = min(shape.push_ns(inside, pushed), shape.pull_ns(inside, marked))
        sphere *= each * (code.length - weight + 1) / weight
        words += sphere
        stride = 1
        if thinned and shape.tiles > 1 and words > _THIN_DENSITY * cosets:
            thinned, stride = False, max(int(marked * inside / cosets / _THIN_DENSITY), 1)
            ns = min(shape.push_ns(inside, marked / stride), shape.pull_ns(inside, marked / stride))
        yield _Forecast((fixed_ns + ns) * 1e-9, stride)
        inside = cosets * -math.expm1(-words / cosets) if stride == 1 else cosets * _THIN_DENSITY
        if cosets - inside < 1:
            return


class _Shared:
    """The balls that the levels of one run hand on. Another process builds its own."""

    def __init__(self, code: Basis, metric: Metric, shape: Shape) -> None:
        self.code, self.metric, self.shape = code, metric, shape
        self._balls: Balls | None = None

    def balls(self) -> Balls:
        self._balls = self._balls or Balls(self.code, self.metric, self.shape)
        return self._balls

    def __reduce__(self) -> tuple[type[_Shared], tuple[Basis, Metric, Shape]]:
        return _Shared, (self.code, self.metric, self.shape)


class Level(Job):
    """Counts the cosets of one weight. A chunk is a tile, and `best.position` a syndrome.

    A tile whose other cosets all prove to weigh one more counts those too. If all tiles do, no
    further level is needed, and so the tiles that a checkpoint holds are never built again.
    """

    method = "levels"

    def __init__(self, shared: _Shared, weight: int, seconds: float, _: Layout | None) -> None:
        self.shared, self.weight, self.seconds = shared, weight, seconds
        code, shape = shared.code, shared.shape
        self.layout = {"tile_bits": shape.tile_bits}
        steps = code.length * (_steps_per_symbol(code) + 1)
        # Two bitmaps, and a list of one member for each line at most.
        self.memory = (1 << shape.bits - 2) + 4 * shape.lines + _STEP_BYTES * steps
        self.thread_memory = (1 << shape.tile_bits - 3) + _STEP_BYTES // 2 * steps

    @property
    def chunks(self) -> int:
        return self.shared.shape.tiles

    @property
    def steps(self) -> int:
        return 1 << self.shared.code.redundancy

    def sample(self) -> tuple[Job, float]:
        """The dearest level of a random [48, 24] code."""
        code = Basis.of(np.random.default_rng(0).integers(0, 2, (24, 48), np.uint64), 0)
        seconds, weight = max((level.seconds, w) for w, level in enumerate(_forecast(code), 1))
        trial = Level(_Shared(code, BINARY, Shape.of(code)), weight, seconds, None)
        trial.prepared()
        return trial, self.seconds / seconds

    def prepare(self, threads: int, poll: Poll) -> Balls:
        balls = self.shared.balls()
        balls.reach(self.weight - 1, threads, poll)
        return balls

    def run(self, start: int, stop: int, poll: Poll) -> Tally:
        balls: Balls = self.prepared()
        tally, tile_size = Tally({}), 1 << balls.shape.tile_bits
        local = balls.steps[: balls.steps.searchsorted(np.uint64(tile_size))]
        looks_ahead = len(local) * _LOCAL_SHARE <= len(balls.steps)
        for tile in range(start, stop):
            outside = balls.build(tile, poll)
            if count := balls.outside[tile] - outside:
                tally = tally.merged(_cosets(self.weight, count, balls.newcomer(tile)))
            if looks_ahead and 0 < outside < tile_size / 2:
                tally = tally.merged(
                    _cosets(self.weight + 1, outside, balls.last_newcomer(tile, local))
                )
        return tally


def _cosets(weight: int, count: int, syndrome: int | None) -> Tally:
    if syndrome is None:
        return Tally({})
    return Tally({weight: count}, Find(_DEEPEST - weight, syndrome, 0))


def _count(part: Part, shared: _Shared, levels: list[Level], runner: Runner) -> Counts:
    cosets, counts, best = 1 << part.code.redundancy, {0: 1}, Find(_DEEPEST, 0, 0)

    def word(find: Find) -> int:
        return shared.balls().syndromes.word(find.position)

    def seen(ledger: Ledger) -> None:
        if (find := ledger.tally.best) and _DEEPEST - find.score > part.lower:
            part.found(_DEEPEST - find.score, word(find), "levels")

    for weight in range(1, part.metric.heaviest(part.code.redundancy) + 1):
        place, seconds = runner.within(str(weight)), levels[min(weight, len(levels)) - 1].seconds
        tally = place.run(place.journal.resumed(partial(Level, shared, weight, seconds)), seen)
        best = min(best, tally.best or best)
        if sum(counts.values()) + sum(tally.counts.values()) >= cosets:
            counts |= tally.counts
            break
        counts[weight] = tally.counts.get(weight, 0)
        if 2 * sum(counts.values()) > cosets:  # the ball meets each of its translates
            part.proved(2 * weight, _HALF)
        if seconds < INLINE_SECONDS:
            runner.watch.poll()
    check_counts(counts, part.code, part.metric)
    part.settled(_DEEPEST - best.score, word(best), _WHOLE)
    return counts


def _bound(part: Part, thinning: _Thinning, runner: Runner) -> None:
    """Bound the radius by balls of which one takes only some of the steps.

    Tile 0 takes them all. So what it gains at that level and the next weighs exactly that much.
    """
    balls = Balls(part.code, part.metric, Shape.of(part.code))
    poll, threads = runner.watch.poll, runner.resources.threads
    balls.reach(0, threads, poll)
    while any(balls.outside) and part.is_open:
        weight = balls.radius + 1
        balls.build(0, poll)
        if weight <= thinning.weight + 1 and (syndrome := balls.newcomer(0)) is not None:
            part.found(weight, balls.syndromes.word(syndrome), "levels")
        if not part.is_open:
            return
        balls.reach(weight, threads, poll, thinning.stride if weight == thinning.weight else 1)
        if not any(balls.outside):
            part.proved(weight, _COVER)
        elif 2 * balls.inside > 1 << balls.shape.bits:
            part.proved(2 * weight, _HALF)


def _seconds(code: Basis, forecast: list[_Forecast]) -> float:
    start_ns = 2.0**code.redundancy / 4 * PAGE_NS + code.length * _steps_per_symbol(code) * _STEP_NS
    return _START_SECONDS + start_ns * 1e-9 + sum(level.seconds for level in forecast)


def _thinned_first(
    route: Route[Counts], problem: Covering, request: CoveringRequest
) -> Route[Counts]:
    """For the radius alone, a thinned run may make the count needless, or fit where it does not."""
    part, runner = problem.part, request.runner
    forecast = list(_forecast(part.code, thinned=True))
    seconds = _seconds(part.code, forecast)
    thinnings = [_Thinning(w, f.stride) for w, f in enumerate(forecast, 1) if f.stride > 1]
    has_time_to_count = route.seconds <= problem.seconds * runner.resources.parallelism
    if not thinnings or (has_time_to_count and seconds * _THIN_GAIN > route.seconds):
        return route

    def run() -> Counts:
        runner.resources.require_memory_for(route.jobs[0])
        runner.watch.show_search("levels", runner.watch.deadline)
        _bound(part, thinnings[0], runner)
        return route.run() if part.is_open and route.seconds <= request.to_beat else {}

    return Route("levels", seconds, route.memory, run)


def offer(problem: Covering, request: CoveringRequest) -> CoveringOffer:
    part, code, runner = problem.part, problem.part.code, request.runner
    require_countable(code)
    begun = runner.journal.within("1").section
    shape = Shape.of(code, begun.layout.get("tile_bits", 0) if begun else 0)
    shared, forecast = _Shared(code, part.metric, shape), list(_forecast(code)) or [_Forecast(0, 1)]
    levels = [Level(shared, w, level.seconds, None) for w, level in enumerate(forecast, 1)]
    seconds = _seconds(code, forecast)
    if runner.resources.executor is not None:  # each worker builds the inner balls for itself
        seconds *= runner.resources.parallelism
    count = partial(_count, part, shared, levels, runner)
    route = Route("levels", seconds, levels[0].least_memory, count, tuple(levels))
    if problem.wants_counts or begun or shape.tiles == 1:
        return route
    return _thinned_first(route, problem, request)

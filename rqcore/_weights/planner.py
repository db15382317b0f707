"""Chooses how to count a code's weights, runs that, and checks the result."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from rqcore import _kernels
from rqcore._algebra.basis import Basis
from rqcore._algebra.metrics import Metric
from rqcore._base.errors import InputError, SelfCheckError, TooLargeError
from rqcore._base.limits import MAX_STEPS, require_memory
from rqcore._jobs.job import Job
from rqcore._jobs.runner import Runner, too_much_work
from rqcore._visiting.enumeration import Enumeration
from rqcore._visiting.low_weights import LowWeights, SetFamily, rough_seconds
from rqcore._visiting.transform import Transform
from rqcore._weights import gleason, macwilliams

METHODS = ("auto", "enumerate", "transform", "dual", "information-sets", "gleason")
# No other method can start in this time.
_NOT_WORTH_PLANNING = 60e-6
_ADVICE = (
    "Try the low weights alone (max_weight=, or --max-weight), or the minimum distance; "
    "for the paper's families, see rqcore.formulas."
)


class Route(NamedTuple):
    """A way to the counts: a job, and what turns its tally into them."""

    key: str  # the method, then the job's method if that differs; it names a checkpoint's section
    job: Job
    finish: Callable[[dict[int, int]], dict[int, int]] = dict
    extra_seconds: float = 0
    complete: bool = True

    @property
    def method(self) -> str:
        return self.key.partition("/")[0]

    @property
    def seconds(self) -> float:
        return self.job.seconds + self.extra_seconds


def _direct(basis: Basis, metric: Metric, runner: Runner, name: str, prefix: str = "") -> Route:
    make = partial(Enumeration if name == "enumerate" else Transform, basis, metric)
    return Route(prefix + name, runner.resumed(prefix + name, make))


def _through_dual(basis: Basis, metric: Metric, limit: int, runner: Runner) -> Iterator[Route]:
    require_memory(limit * (min(basis.bits, 64 * limit) // 4 + 64), "The distribution")
    dual, counted = basis.dual(), macwilliams.dual_metric(metric)
    for name in ("enumerate", "transform") if counted is metric else ("enumerate",):
        yield _direct(dual, counted, runner, name, "dual/")._replace(
            finish=lambda counts: macwilliams.from_dual(
                counts, metric, basis.length, limit, runner.poll
            ),
            extra_seconds=macwilliams.transform_seconds(metric, basis.length, dual.rank, limit),
            complete=limit == metric.heaviest(basis.length),
        )


def _by_sets(family: SetFamily, limit: int, runner: Runner, key: str) -> Route:
    job = runner.resumed(key, partial(LowWeights, family, limit))
    return Route(key, job, complete=limit == family.metric.heaviest(family.basis.length))


def _is_binary_self_dual(basis: Basis, metric: Metric) -> bool:
    return metric.is_binary and 2 * basis.rank == basis.bits and basis.is_self_orthogonal


def _by_gleason(family: SetFamily, runner: Runner) -> Route:
    shape = family.basis.bits, family.divisor == 4
    route = _by_sets(family, gleason.needed_weight(*shape), runner, "gleason/information-sets")
    return route._replace(
        finish=lambda low: gleason.complete(low, *shape),
        extra_seconds=shape[0] ** 3 * 3e-9,
        complete=True,
    )


def _forced(basis: Basis, metric: Metric, limit: int, method: str, runner: Runner) -> list[Route]:
    if method in ("enumerate", "transform"):
        return [_direct(basis, metric, runner, method)]
    if method == "dual":
        if basis.redundancy > 64:
            raise TooLargeError(
                f"The dual is too large to count: it has 2^{basis.redundancy} words. "
                'Try method="auto".'
            )
        return list(_through_dual(basis, metric, limit, runner))
    if method == "information-sets":
        if not basis.rank:  # the zero code has no slots to search
            return [_direct(basis, metric, runner, "enumerate", "information-sets/")]
        return [_by_sets(SetFamily(basis, metric), limit, runner, method)]
    if not _is_binary_self_dual(basis, metric):
        raise InputError("Gleason's theorem gives the Lee distribution of self-dual codes only.")
    return [_by_gleason(SetFamily(basis, metric), runner)]


def _exhaustive(basis: Basis, metric: Metric, limit: int, runner: Runner) -> list[Route]:
    routes = [_direct(basis, metric, runner, "enumerate")]
    if basis.rank <= 40 and routes[0].seconds > _NOT_WORTH_PLANNING:
        routes.append(_direct(basis, metric, runner, "transform"))
    if basis.redundancy < min(basis.rank, 65) and routes[0].seconds > 3 * _NOT_WORTH_PLANNING:
        routes += _through_dual(basis, metric, limit, runner)
    return routes


def _candidates(basis: Basis, metric: Metric, limit: int, runner: Runner) -> list[Route]:
    routes = _exhaustive(basis, metric, limit, runner)
    if routes[0].seconds < _NOT_WORTH_PLANNING:
        return routes

    def is_promising(seconds: float) -> bool:
        return not any(r.seconds <= seconds and runner.has_memory_for(r.job) for r in routes)

    family = SetFamily(basis, metric)
    if is_promising(1e-3) and _is_binary_self_dual(basis, metric):
        weight = gleason.needed_weight(basis.bits, family.divisor == 4)
        if weight < limit and is_promising(rough_seconds(basis, metric, weight)):
            routes.append(_by_gleason(family, runner))
    if limit < metric.heaviest(basis.length) and is_promising(rough_seconds(basis, metric, limit)):
        try:
            routes.append(_by_sets(family, limit, runner, "information-sets"))
        except TooLargeError:
            return routes
    return routes


def choose(basis: Basis, metric: Metric, limit: int, method: str, runner: Runner) -> Route:
    """The cheapest route that fits in memory to the counts up to `limit` steps.

    It may still be too much work: `require_feasible` says.
    """
    if method == "auto" and runner.checkpoint:
        started = [key.partition("/")[0] for key in runner.checkpoint.sections]
        method = next((name for name in reversed(started) if name in METHODS), method)
    if method == "auto":
        return _best(_candidates(basis, metric, limit, runner), runner)
    return _best(_forced(basis, metric, limit, method, runner), runner)


def choose_exhaustive(basis: Basis, metric: Metric, runner: Runner) -> Route:
    """The cheapest route to all counts that does not go through information sets."""
    return _best(_exhaustive(basis, metric, metric.heaviest(basis.length), runner), runner)


def _best(routes: list[Route], runner: Runner) -> Route:
    if len(routes) == 1:
        return routes[0]
    routes.sort(key=lambda route: (not runner.saved_layout(route.key), route.seconds))
    usable = (r for r in routes if runner.saved_layout(r.key) or runner.has_memory_for(r.job))
    return next(usable, routes[0])


def require_feasible(route: Route) -> None:
    if route.job.seconds > 1 and route.job.steps > MAX_STEPS:
        raise too_much_work(route.job, "The weight distribution", _ADVICE)


def follow(route: Route, basis: Basis, metric: Metric, runner: Runner) -> dict[int, int]:
    """Run a route, and return its counts by steps of weight."""
    require_feasible(route)
    counts = route.finish(runner.run(route.job, route.key).counts)
    if route.complete:
        check_distribution(counts, basis, metric)
    return counts


def check_distribution(counts: dict[int, int], basis: Basis, metric: Metric) -> None:
    """Hold the total and the first moment against what the code's columns dictate."""
    if metric.kind == _kernels.NONZERO:
        dimensions = _kernels.count_ideal_dimensions(basis.rows, basis.q).items()
        moment = sum(n * (2**basis.rank - 2 ** (basis.rank - d)) for d, n in dimensions)
    else:
        # A binary column is 1 in half the words; a nonzero ideal has mean homogeneous weight 1.
        support = _kernels.support(metric.image(basis.rows))
        used = int(_kernels.weigh(support, min(metric.kind, _kernels.NONZERO), basis.q)[0])
        moment = used << basis.rank >> metric.is_binary
    if sum(counts.values()) != 1 << basis.rank or counts.get(0) != 1 or min(counts.values()) < 0:
        problem = "its counts do not add up to the size of the code"
    elif sum([weight * count for weight, count in counts.items()]) != moment:
        problem = "its mean weight is not that of the code"
    else:
        return
    raise SelfCheckError(
        f"The weight distribution failed its self-check and is withheld: {problem}. This is a "
        "fault in rqcore, a checkpoint or the hardware; please report it."
    )

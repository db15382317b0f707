"""The methods "information-sets", "balanced-sets" and "collisions", which meet few heavy words."""

from __future__ import annotations

import math

from rqcore import _kernels
from rqcore._jobs.chooser import TOO_SLOW, Declined, job_route
from rqcore._visiting.sets.family import Family
from rqcore._visiting.sets.job import Target
from rqcore._visiting.sets.strategies import Strategy
from rqcore._weights.problem import Counting, CountOffer, CountRequest


def offer(strategy: Strategy, problem: Counting, request: CountRequest) -> CountOffer:
    if problem.metric.kind == _kernels.UNITS_APART:
        return Declined("Information sets bound weights, and not the numbers of units.")
    if not problem.basis.rank:  # the zero code has no slots to search
        return request.ask(problem)._replace(name=strategy.name)
    if problem.is_whole and request.to_beat < math.inf:
        return TOO_SLOW
    family = Family(problem.basis, problem.metric, problem.offset)
    job = strategy.job(family, Target(problem.limit), request.runner, request.to_beat)
    return TOO_SLOW if job is None else job_route(job, request.runner, lambda tally: tally.counts)

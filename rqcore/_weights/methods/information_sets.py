"""The method "information-sets": meet only the words that are light on some information set."""

from __future__ import annotations

import math
from functools import partial

from rqcore._jobs.chooser import TOO_SLOW, job_route
from rqcore._visiting.low_weights import LowWeights, SetFamily, rough_seconds
from rqcore._weights.problem import Counting, CountOffer, CountRequest


def offer(problem: Counting, request: CountRequest) -> CountOffer:
    basis, metric, limit = problem
    if not basis.rank:  # the zero code has no slots to search
        return request.ask(problem)._replace(name=request.method.name)
    if request.to_beat < math.inf and (
        problem.is_whole or rough_seconds(basis, metric, limit) > request.to_beat
    ):
        return TOO_SLOW
    job = request.runner.journal.resumed(partial(LowWeights, SetFamily(basis, metric), limit))
    return job_route(job, request.runner, lambda tally: tally.counts)

"""The method "dual": count the dual code, and apply MacWilliams' identities."""

from __future__ import annotations

import math

from rqcore._base.errors import TooLargeError
from rqcore._base.limits import require_memory
from rqcore._jobs.chooser import TOO_SLOW
from rqcore._weights import macwilliams
from rqcore._weights.problem import NO_COSETS, Counting, CountOffer, CountRequest, Counts

_MAX_REDUNDANCY = 64  # far past the limit on work


def offer(problem: Counting, request: CountRequest) -> CountOffer:
    if problem.offset is not None:
        return NO_COSETS
    basis, metric, limit = problem.basis, problem.metric, problem.limit
    if basis.redundancy >= basis.rank and request.to_beat < math.inf:
        return TOO_SLOW
    if basis.redundancy > _MAX_REDUNDANCY:
        raise TooLargeError(
            f'The dual is too large to count: it has 2^{basis.redundancy} words. Try method="auto".'
        )
    require_memory(limit * (min(basis.bits, 64 * limit) // 4 + 64), "The distribution")

    def finish(counts: Counts) -> Counts:
        return macwilliams.from_dual(counts, metric, basis.length, limit, request.runner.watch.poll)

    if request.to_beat < math.inf:  # the tails of the dual are the same work as the code's own
        request = request._replace(table=[m for m in request.table if m.name != "tails"])
    route = request.ask(Counting.whole(basis.dual(), macwilliams.dual_metric(metric)))
    seconds = macwilliams.transform_seconds(metric, basis.length, basis.redundancy, limit)
    return route.then("dual", finish, seconds)

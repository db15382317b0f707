"""The method "branch": an exhaustive search at each depth, from the upper bound down."""

from __future__ import annotations

from functools import partial

from rqcore._covering.branching import Branching
from rqcore._covering.problem import Covering, CoveringOffer, CoveringRequest, open_ended
from rqcore._covering.record import Ground
from rqcore._jobs.chooser import Declined

GROUND = Ground("branch", "an exhaustive search found no word farther", note="branch")
_MAX_RANK = 9  # each node updates a row for every codeword
_MAX_LENGTH = 4096  # keeps the slacks within 16 bits


def offer(problem: Covering, request: CoveringRequest) -> CoveringOffer:
    part, code = problem.part, problem.part.code
    if code.q or code.rank > _MAX_RANK or code.length > _MAX_LENGTH:
        return Declined(
            f'The method "branch" takes the Lee metric, a 2-dimension up to {_MAX_RANK} and a '
            f"binary length up to {_MAX_LENGTH}."
        )

    def narrow() -> None:
        while part.is_open:
            runner = request.runner.within(str(part.upper))
            make = partial(Branching, code, part.upper, poll=runner.watch.poll)
            if best := runner.run(runner.journal.resumed(make)).best:
                part.found(part.upper, best.word, "branch")
            else:
                part.proved(part.upper - 1, GROUND)

    return open_ended(request, narrow)

"""The method "table": the least weight of every coset, one byte each."""

from __future__ import annotations

from functools import partial

from rqcore._covering.problem import Counts, Covering, CoveringOffer, CoveringRequest, check_counts
from rqcore._covering.record import Ground
from rqcore._covering.table import UNREACHED, CosetTable, least_seconds
from rqcore._jobs.chooser import TOO_SLOW, job_route
from rqcore._jobs.job import Tally

_WHOLE = Ground("table", "the table of all cosets")
# A table of 2^24 cosets always fits, and asking for the free memory would be much of its time.
_SMALL_REDUNDANCY, _SMALL_MEMORY = 24, 1 << 26


def offer(problem: Covering, request: CoveringRequest) -> CoveringOffer:
    part, runner = problem.part, request.runner
    code, resources = part.code, runner.resources
    if least_seconds(code) > request.to_beat:
        return TOO_SLOW
    small = code.redundancy <= _SMALL_REDUNDANCY and resources.memory_limit is None
    memory = _SMALL_MEMORY if small else resources.memory()
    make = partial(CosetTable, code, part.metric, memory=memory, threads=resources.parallelism)

    def finish(tally: Tally) -> Counts:
        check_counts(tally.counts, code, part.metric)
        assert tally.best is not None
        part.settled(UNREACHED - tally.best.score, tally.best.word, _WHOLE)
        return tally.counts

    return job_route(runner.journal.resumed(make), runner, finish)

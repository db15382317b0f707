"""The method "table": the least weight of every coset, one byte each."""

from __future__ import annotations

from functools import partial

from rqcore._covering.problem import Counts, Covering, CoveringOffer, CoveringRequest, check_counts
from rqcore._covering.record import Ground
from rqcore._covering.syndromes import require_countable
from rqcore._covering.table import UNREACHED, CosetTable, least_seconds
from rqcore._jobs.chooser import TOO_SLOW, Route
from rqcore._jobs.ledger import Ledger

_WHOLE = Ground("table", "the table of all cosets")
_BEGUN = Ground("table", "the first blocks of the table of cosets, and the steps that lead there")
# A table of 2^24 cosets always fits, and asking for the free memory would be much of its time.
_SMALL_REDUNDANCY, _SMALL_MEMORY = 24, 1 << 26


def offer(problem: Covering, request: CoveringRequest) -> CoveringOffer:
    part, runner = problem.part, request.runner
    code, resources = part.code, runner.resources
    require_countable(code)
    if least_seconds(code) > request.to_beat:
        return TOO_SLOW
    small = code.redundancy <= _SMALL_REDUNDANCY and resources.memory_limit is None
    memory = _SMALL_MEMORY if small else resources.memory()
    make = partial(CosetTable, code, part.metric, memory=memory, threads=resources.parallelism)

    job = runner.journal.resumed(make)

    def seen(ledger: Ledger) -> None:
        """The first 2^j blocks are a subspace, and each other axis is the syndrome of one bit."""
        (start, stop), best = ledger.done[0], ledger.tally.best
        assert best is not None
        part.found(UNREACHED - best.score, best.word, "table")
        if not start:
            axes = job.chunks.bit_length() - stop.bit_length()
            part.proved(UNREACHED - best.score + part.metric.heaviest(axes), _BEGUN)

    def run() -> Counts:
        if (section := runner.journal.section) and section.ledger.done:
            seen(section.ledger)
        counts, best, _ = runner.run(job, seen)
        check_counts(counts, code, part.metric)
        assert best is not None
        part.settled(UNREACHED - best.score, best.word, _WHOLE)
        return counts

    return Route("table", job.seconds, job.least_memory, run, (job,))

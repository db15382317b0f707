"""Narrows the bounds on a covering radius, from the cheapest method to the dearest."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import partial

from rqcore._algebra.basis import Basis, from_int, pack, to_int, unpack
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import BINARY, Metric
from rqcore._base import extras
from rqcore._base.errors import InputError, TooLargeError
from rqcore._covering import branching, inequalities, solver
from rqcore._covering.bounds import PROOFS, Part, RadiusBounds
from rqcore._covering.search import search
from rqcore._covering.structure import Decomposition, apply_structure, block_triangular
from rqcore._covering.table import MAX_REDUNDANCY, CosetTable, check_cosets
from rqcore._jobs.job import Job, Tally
from rqcore._jobs.runner import Runner

METHODS = ("auto", "structure", "table", "search", "branch", "solver")
SEARCH_SECONDS = 60.0
# Without a time limit, a table is run to its end if it should take at most this long.
TABLE_SECONDS = 900.0
_QUICK_SECONDS = 0.02
_AUTO_SOLVER_TERMS = 2**16


def symbol_code(basis: Basis, metric: Metric) -> tuple[Basis, Metric]:
    """The code and metric that the methods work on."""
    return (basis.weighed_as(metric), BINARY) if metric.is_binary else (basis, metric)


def _place(name: str, code: Basis, runner: Runner) -> Runner:
    return runner.within(name, code.digest[:16]) if runner.journal.checkpoint else runner


def table_job(code: Basis, metric: Metric, runner: Runner) -> Job:
    small = code.redundancy <= 24 and runner.resources.memory_limit is None
    memory, threads = 1 << 26 if small else runner.resources.memory(), runner.resources.parallelism
    make = partial(CosetTable, code, metric, memory=memory, threads=threads)
    return _place("table", code, runner).journal.resumed(make)


def run_table(job: Job, code: Basis, runner: Runner, record: bool = True) -> Tally:
    tally = (_place("table", code, runner) if record else runner.unrecorded()).run(job)
    check_cosets(tally.counts, code)
    return tally


def _word(value: int, code: Basis) -> Words:
    return unpack(from_int(value, code.limbs), code.q, code.length).reshape(-1)


class RadiusSearch:
    """One call's work. `result` may be asked for at any time, also after an interruption."""

    def __init__(
        self, basis: Basis, metric: Metric, runner: Runner, time_limit: float | None, seed: int
    ) -> None:
        self.basis, self.metric, self.runner, self.seed = basis, metric, runner, seed
        self.time_limit = time_limit
        self.end = runner.watch.began + (SEARCH_SECONDS if time_limit is None else time_limit)
        self.code, self.weight = symbol_code(basis, metric)
        self.whole = Decomposition(self.code, self.weight, split=False)
        self.rounds = 0

    def bounds(self) -> tuple[int, int]:
        return self.whole.lower * self.metric.step, self.whole.upper * self.metric.step

    def result(self) -> RadiusBounds:
        whole, q = self.whole, self.basis.q
        hole = unpack(
            self.metric.image(pack(whole.hole()[None], self.code.q)), q, self.basis.length
        )
        hole.flags.writeable = False
        reasons = list(dict.fromkeys(part.proof[1] for part in whole.parts))
        if whole.fixed_steps:
            reasons.append(
                "the greatest weight on the columns where one value is far from all words"
            )
        reason = "; ".join(reasons)
        if len(whole.places) + bool(whole.fixed_steps) > 1:
            reason = f"the sum over the code's independent parts of: {reason}"
        if whole.lower < whole.upper and self.code.bits <= 4096:
            promised = inequalities.sphere_covering(self.code, self.weight)
            if promised > whole.lower:
                reason += (
                    f" (by sphere covering, some word is at least {promised * self.metric.step} "
                    "away, but none was found)"
                )
        used = {known[2] for part in whole.parts for known in (part.witness, part.proof)}
        method = "+".join(name for name in METHODS if name in used) or "structure"
        return RadiusBounds(*self.bounds(), hole[0], reason, self.metric.name, method)

    def affordable_table(self, code: Basis, seconds: float) -> Job | None:
        if code.redundancy > min(
            MAX_REDUNDANCY, 36 + math.log2(seconds * self.runner.resources.parallelism + 1e-3)
        ):
            return None
        job = table_job(code, self.weight, self.runner)
        resumed = _place("table", code, self.runner).journal.section
        quick = job.seconds / self.runner.resources.parallelism <= seconds
        return job if (quick or resumed) and self.runner.resources.fits(job.least_memory) else None

    def by_table(self, part: Part, job: Job, record: bool = True) -> None:
        best = run_table(job, part.code, self.runner, record).best
        assert best is not None
        part.witness = 255 - best[0], _word(best[2], part.code), "table"
        part.proved(part.lower, "the table of all cosets", "table")

    def settle(self, code: Basis) -> Decomposition:
        """Quick bounds for a shorter code that a structural bound leads to."""
        shorter = Decomposition(code, self.weight)
        for part in shorter.parts:
            apply_structure(part, self.runner, self.settle)
            if part.is_open and part.code.redundancy <= 24:
                job = table_job(part.code, self.weight, self.runner)
                if job.seconds < _QUICK_SECONDS and self.runner.resources.fits(job.least_memory):
                    self.by_table(part, job, record=False)
            self.runner.watch.poll()
        return shorter

    def by_chain(self, part: Part) -> None:
        bound = block_triangular(part.code, self.weight, lambda code: self.settle(code).upper)
        if bound is not None:
            part.proved(
                bound, "Proposition 2.11 of Chatouh et al., along a chain of subcodes", "structure"
            )

    def by_search(self, part: Part) -> None:
        self.rounds += 1
        search(
            part,
            self.runner,
            (self.seed, self.rounds),
            self.runner.watch.deadline - time.monotonic(),
        )

    def remember(self, part: Part) -> None:
        """Put the part's hole, and its upper bound if that was dear, in the checkpoint."""
        runner = self.runner
        if runner.journal.checkpoint:
            hole = to_int(pack(part.hole[None], part.code.q))
            _place("hole", part.code, runner).journal.note(part.lower, hole)
            if (method := part.proof[2]) in PROOFS:
                _place(f"upper-{method}", part.code, runner).journal.note(part.upper)

    def recall(self, part: Part) -> None:
        def noted(name: str) -> tuple[int, ...] | None:
            return _place(name, part.code, self.runner).journal.noted()

        if best := noted("hole"):
            part.found(best[0], _word(best[2], part.code), "search")
        for method, reason in PROOFS.items():
            if best := noted(f"upper-{method}"):
                part.proved(best[0], reason, method)

    def by_branching(self, part: Part) -> None:
        while part.is_open:
            place = _place(f"branch-{part.upper}", part.code, self.runner)
            make = partial(branching.Branching, part.code, part.upper, poll=self.runner.watch.poll)
            if best := place.run(place.journal.resumed(make)).best:
                part.found(part.upper, _word(best[2], part.code), "branch")
            else:
                part.proved(part.upper - 1, PROOFS["branch"], "branch")

    def by_solver(self, part: Part) -> None:
        solver.close_by_solver(part, self.runner, self.seed)

    def attempt(self, name: str, stage: Callable[[Part], None], part: Part, until: float) -> None:
        if part.is_open and time.monotonic() < until:
            self.runner.watch.show_search(name, self.end)
            try:
                with self.runner.watch.until(until):
                    stage(part)
            finally:
                self.remember(part)

    def _provers(
        self, part: Part, method: str, seconds: float
    ) -> list[tuple[str, Callable[[Part], None]]]:
        code, provers = part.code, list[tuple[str, Callable[[Part], None]]]()
        small = (
            not code.q and code.rank <= branching.MAX_RANK and code.length <= branching.MAX_LENGTH
        )
        terms = solver.model_terms(code) if code.q <= 3 else math.inf
        if method == "branch" and not small:
            raise InputError(
                f'The method "branch" takes the Lee metric, a 2-dimension up to '
                f"{branching.MAX_RANK} and a binary length up to {branching.MAX_LENGTH}."
            )
        if method == "solver" and terms > solver.MAX_TERMS:
            raise TooLargeError(
                "The code is too large for the solver, which needs a row for each word."
            )
        if small and method in ("auto", "branch"):
            provers.append(("branch", self.by_branching))
        helps = terms <= _AUTO_SOLVER_TERMS and seconds > 3 and extras.is_installed("solver")
        if method == "solver" or (method == "auto" and helps):
            provers.append(("solver", self.by_solver))
        return provers

    def without_table(self, part: Part, method: str, until: float, then_table: bool) -> None:
        """Share the time up to `until` among the searches and proofs."""

        def after(share: float, most: float = math.inf) -> float:
            now = time.monotonic()
            return now + min(share * (until - now), most)

        self.attempt("structure", self.by_chain, part, max(after(0.2), time.monotonic() + 0.1))
        if method == "structure" or not part.is_open:
            return
        provers = self._provers(part, method, until - time.monotonic())
        if provers:
            self.attempt("search", self.by_search, part, after(0.1, 0.2))
        for name, stage in provers:
            share = 1 if method != "auto" else 0.6 if name == "branch" or len(provers) == 1 else 0.3
            self.attempt(name, stage, part, after(share))
        if not (provers and then_table):
            self.attempt("search", self.by_search, part, after(0.2) if then_table else until)

    def narrow(self, part: Part, method: str, until: float) -> None:
        """Spend the time up to `until` on one part."""
        left = max(until - time.monotonic(), 0)
        patience = TABLE_SECONDS if self.time_limit is None else max(0.7 * left, 0.01)
        if method == "auto" and (job := self.affordable_table(part.code, patience)):
            seconds = job.seconds / self.runner.resources.parallelism
            if seconds > 0.5:  # the other methods may make the table needless
                self.without_table(part, method, time.monotonic() + min(seconds, left) / 6, True)
            end = math.inf if self.time_limit is None else max(until, time.monotonic() + 0.1)
            self.attempt("table", partial(self.by_table, job=job), part, end)
        self.without_table(part, method, until, False)

    def first_table(self, method: str) -> Job | None:
        """The table of the whole code, if there is no point in looking at its structure first."""
        if method == "table":
            return table_job(self.code, self.weight, self.runner)
        if method == "auto" and self.code.redundancy <= 26:
            return self.affordable_table(self.code, _QUICK_SECONDS)
        return None

    def analyse(self) -> None:
        self.whole = Decomposition(self.code, self.weight)
        for part in self.whole.parts:
            apply_structure(part, self.runner, self.settle)
            self.recall(part)
            self.runner.watch.poll()

    def run(self, method: str) -> None:
        self.runner.watch.show_bounds("radius", self.bounds)
        if method == "solver":
            extras.load("solver", "ortools.sat.python.cp_model")
        if job := self.first_table(method):
            limited = method == "table" and self.time_limit is not None
            with self.runner.watch.until(self.end if limited else math.inf):
                self.by_table(self.whole.parts[0], job)
                return
            method = "structure"
        self.analyse()
        waiting = [part for part in self.whole.parts if part.is_open]
        for done, part in enumerate(waiting):
            now = time.monotonic()
            self.narrow(part, method, now + (self.end - now) / (len(waiting) - done))
        self.runner.watch.show_search("radius", self.end)
        self.runner.watch.report()

"""The search for one lightest word, by the cheapest method. Weights are in steps."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis, from_int, pack, to_int, unpack
from rqcore._algebra.derived import torsion
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import BINARY, Metric, socle_of
from rqcore._base.errors import InputError, TooLargeError
from rqcore._base.limits import MAX_STEPS
from rqcore._jobs.chooser import Route, job_route
from rqcore._jobs.job import Job, Layout
from rqcore._jobs.runner import Runner
from rqcore._visiting import lightest_transform as transform
from rqcore._visiting.enumeration import Enumeration
from rqcore._visiting.low_weights import LowWeights, SetFamily, rough_seconds
from rqcore._weights import planner as weights
from rqcore._weights.problem import Counting, Counts

METHODS = ("auto", "enumerate", "transform", "information-sets")
_PROBE_SECONDS = 0.02
_KNOWN = "known", "information-sets"


class Found(NamedTuple):
    weight: int
    word: int  # packed


class Search:
    """Looks for the lightest nonzero word of a code, or the lightest word of a coset.

    `found` is the lightest so far. Only words below `below` matter, and one that weighs no more
    than `enough` ends the search.
    """

    def __init__(
        self, basis: Basis, metric: Metric, runner: Runner, offset: Words | None = None
    ) -> None:
        if offset is None and not basis.rank:
            raise InputError("The zero code has no minimum distance: it has no nonzero word.")
        self.basis, self.metric, self.runner, self.offset = basis, metric, runner, offset
        self.family = SetFamily(basis, metric)
        known = basis.rows if offset is None else np.concatenate([offset, basis.reduce(offset)])
        steps = _kernels.weigh(metric.image(known), metric.kind, basis.q)
        self.found = Found(int(steps.min()), to_int(known[steps.argmin()]))
        self.below, self.enough = self.found.weight, 1
        self.method = "information-sets"  # the rows of the basis are its first stage

    def is_over(self) -> bool:
        return self.found.weight <= self.enough or not self.basis.rank

    def by_enumeration(self, layout: Layout | None = None) -> Job:
        return Enumeration(self.basis, self.metric, layout, int(self.offset is None), self.offset)

    def by_transform(self, layout: Layout | None = None) -> Job:
        return transform.LightestByTransform(self.basis, self.metric, self.offset)

    def exhaustive(self) -> Job:
        """The cheaper of the two jobs that weigh every word."""
        plain = self.by_enumeration()
        if plain.seconds < 1e-4 or not transform.suits(self.basis, self.metric):
            return plain
        job = self.by_transform()
        return (
            job
            if job.seconds < plain.seconds and self.runner.resources.fits(job.least_memory)
            else plain
        )

    def by_sets(self, layout: Layout | None = None) -> LowWeights:
        limit = layout["limit"] if layout else self.below - 1
        if limit < self.below - 1:  # the word that made that limit enough is lost
            raise ValueError(layout)
        job = LowWeights(self.family, limit, layout, enough=self.enough, offset=self.offset)
        job.layout = {**job.layout, "limit": limit}
        return job

    def take(self, best: tuple[int, ...] | None) -> None:
        if best and best[0] < self.found.weight:
            self.found = Found(best[0], best[2])
            self.below = min(self.below, best[0])

    def quick_probe(self) -> bool:
        """Spend a few milliseconds at most in compiled code, and say whether that settles it."""
        basis, metric = self.basis, self.metric
        rank, limbs = _kernels.PROBE_SHAPE
        short = basis.rank <= rank and basis.limbs <= limbs
        if not (short and metric.is_binary and self.offset is None):
            return False
        budget = min(max(1 << basis.rank >> 4, 1 << 13), 1 << 22) // basis.limbs
        words, settled = _kernels.probe_lightest(
            metric.image(basis.rows),
            basis.bits,
            self.below - 1,
            self.enough,
            self.family.divisor,
            budget,
        )
        if len(words):
            self.take(
                (int(_kernels.weigh(words, metric.kind, 0)[0]), 0, to_int(metric.image(words)))
            )
        return settled

    def probe(self, seconds: float) -> bool:
        """Run the first stages on information sets, and say whether that settles the search."""
        job = self.by_sets()
        share = min(seconds / job.seconds, 1) * job.steps
        stages = sum(np.cumsum([float(stage.size) for stage in job.stages]) <= share)
        stop = job.firsts[stages] + 1
        tally = job.run(0, stop, self.runner.watch.poll)
        self.take(tally.best)
        return job.needed(tally) <= stop

    def choose(self, method: str, rival_seconds: float) -> tuple[str, Job] | None:
        """The job that ends the search, or None if a probe already has."""
        runner = self.runner
        for name, make in zip(METHODS[1:], (self.by_enumeration, self.by_transform, self.by_sets)):
            if method == name or (
                method == "auto" and runner.journal.within("lightest", name).section
            ):
                if name == "information-sets" and self.probe(_PROBE_SECONDS):
                    return None
                return name, runner.journal.within("lightest", name).resumed(make)
        plain = self.exhaustive()
        budget = min(plain.seconds, rival_seconds)
        # The lightest word so far may be far from the lightest, so be hopeful.
        if rough_seconds(self.basis, self.metric, self.below // 2) < budget / 2:
            try:
                if self.probe(min(budget / 8, _PROBE_SECONDS)):
                    return None
                job = self.by_sets()
                if job.seconds < plain.seconds:
                    return "information-sets", job
            except TooLargeError:
                pass
        return plain.method, plain

    def finish(self, key: str, job: Job, record: bool = True) -> None:
        if job.seconds > 1 and job.steps > MAX_STEPS:
            advice = f"A word of weight {self.found.weight * self.metric.step} is known"
            if self.offset is None:
                advice += "; has_distance_at_least tests a lower bound at less cost"
            raise job_route(job, self.runner, str).too_much_work(
                "The search for the lightest word", advice + "."
            )
        self.method = job.method
        if record:  # the job may look only for words that are lighter than this one
            self.runner.journal.within(*_KNOWN).note(*self.found)
        self.take(
            (self.runner.within("lightest", key) if record else self.runner.unrecorded())
            .run(job)
            .best
        )

    def next_job(self, method: str) -> tuple[str, Job] | Route[Counts] | None:
        """As `choose`, but a full distribution may be cheaper."""
        self.take(self.runner.journal.within(*_KNOWN).noted())
        if self.is_over() or self.below <= 1 or (method == "auto" and self.quick_probe()):
            return None
        rival = None
        if method == "auto" and self.offset is None and self.by_enumeration().seconds > 3e-4:
            rival = weights.route_to(
                Counting.whole(self.basis, self.metric),
                self.runner.within("lightest", "distribution"),
            )
        chosen = self.choose(method, rival.seconds if rival else float("inf"))
        if not (chosen and rival) or self.runner.journal.within("lightest", chosen[0]).section:
            return chosen
        cheaper = rival.is_feasible and 1.2 * rival.seconds < chosen[1].seconds
        return (
            rival
            if cheaper or self.runner.journal.within("lightest", "distribution").begun()
            else chosen
        )

    def through_socle(self, need_word: bool) -> int:
        """The Hamming distance, which is that of the torsion code: a nonzero word has a nonzero
        multiple with entries in the socle, and no larger support."""
        q, socle_steps = self.basis.q, self.metric.heaviest(1)
        inner = Search(
            torsion(self.basis, 2**q - 1), BINARY, self.runner.within("lightest", "torsion")
        )
        inner.below = min(inner.below, self.below)
        inner.enough = max(self.enough // socle_steps, 1)
        least = inner.run("auto", need_word)
        self.method = inner.method
        bits = unpack(from_int(inner.found.word, inner.basis.limbs), 0, self.basis.length)
        word = to_int(pack(bits * np.uint64(socle_of(q)), q))
        self.take((inner.found.weight * socle_steps, 0, word))
        return least

    def run(self, method: str, need_word: bool = True) -> int:
        """The least weight, unless it is `below` or more, or a word met `enough`."""
        if method == "auto" and not self.metric.is_binary and not self.is_over():
            least = self.through_socle(need_word)
            if self.metric.kind == _kernels.NONZERO:
                return min(least, self.found.weight)
            if least >= self.below:  # no homogeneous weight is below the Hamming weight
                return self.found.weight
            self.enough = max(self.enough, least)
        step = self.next_job(method)
        if isinstance(step, Route):
            counts: Counts = step.run()
            self.enough, self.method = min(weight for weight in counts if weight), step.name
            if not need_word:
                return self.enough
            self.below = self.enough + 1
            step = None if self.is_over() else self.choose(method, float("inf"))
        if step:
            self.finish(*step)
        return self.found.weight

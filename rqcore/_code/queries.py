"""The long computations as users ask for them: arguments checked, weights scaled, jobs run."""

from __future__ import annotations

from typing import Any

from rqcore._algebra.basis import Basis, from_int, pack, unpack
from rqcore._algebra.entries import Entries, Words
from rqcore._algebra.metrics import Metric, to_metric
from rqcore._base.checks import choice, integer
from rqcore._distance import planner as distance
from rqcore._distance.search import METHODS as DISTANCE_METHODS
from rqcore._distance.search import Search
from rqcore._jobs.plan import Plan, plan_of
from rqcore._jobs.runner import JobOptions, Runner
from rqcore._text.word import to_word
from rqcore._weights import planner as weights
from rqcore._weights.distribution import WeightDistribution


class Query:
    """Questions about one code in one metric."""

    def __init__(self, basis: Basis, metric: object, gamma: object, options: JobOptions) -> None:
        self.basis, self.options = basis, options
        self.metric: Metric = to_metric(metric, basis.q, gamma)

    def runner(self, question: str, **details: Any) -> Runner:
        def task() -> dict[str, Any]:
            return {
                "question": question,
                "code": self.basis.digest,
                "metric": self.metric.name,
                **details,
            }

        return Runner(task, **self.options)

    def limit(self, max_weight: object) -> int:
        heaviest = self.metric.heaviest(self.basis.length)
        if max_weight is None:
            return heaviest
        return min(integer("max_weight", max_weight) // self.metric.step, heaviest)

    def scaled(
        self, counts: dict[int, int], method: str, limit: int, cut: Any, noun: str
    ) -> WeightDistribution:
        metric = self.metric
        counts = {steps * metric.step: count for steps, count in counts.items() if steps <= limit}
        cut = None if limit == metric.heaviest(self.basis.length) else int(cut)
        return WeightDistribution(counts, metric.name, method, metric.gamma, cut, noun)

    def symbols(self, word: int) -> Words:
        return unpack(from_int(word, self.basis.limbs), self.basis.q, self.basis.length).reshape(-1)

    def weight_distribution(self, max_weight: object, method: object) -> WeightDistribution:
        limit, name = self.limit(max_weight), choice("method", method, weights.METHODS)
        with self.runner("weights", limit=limit) as runner:
            route = weights.choose(self.basis, self.metric, limit, name, runner)
            counts = weights.follow(route, self.basis, self.metric, runner)
        return self.scaled(counts, route.method, limit, max_weight, "words")

    def minimum(self, method: object, need_word: bool) -> tuple[int, int, str]:
        """The distance, a packed word of that weight if needed, and the method."""
        name = choice("method", method, DISTANCE_METHODS)
        with self.runner("distance") as runner:
            search = Search(self.basis, self.metric, runner)
            steps = search.run(name, need_word)
        return steps * self.metric.step, search.found.word, search.method

    def is_at_least(self, bound: object, method: object) -> bool:
        steps = -(-integer("The distance", bound) // self.metric.step)
        steps = min(steps, self.metric.heaviest(self.basis.length) + 1)
        name = choice("method", method, DISTANCE_METHODS)
        with self.runner("distance at least", steps=steps) as runner:
            return distance.is_at_least(self.basis, self.metric, steps, name, runner)

    def light_words(self, max_weight: object) -> Words:
        limit = self.limit(integer("max_weight", max_weight))
        with self.runner("weights", limit=limit) as runner:
            words = distance.light_words(self.basis, self.metric, limit, runner)
        return unpack(words, self.basis.q, self.basis.length)

    def nearest(self, word: Entries, method: object) -> tuple[int, Words]:
        vector = to_word(word, self.basis.q, self.basis.length)
        packed, name = pack(vector[None], self.basis.q), choice("method", method, DISTANCE_METHODS)
        with self.runner("nearest", word=packed.tobytes().hex()) as runner:
            leader = distance.coset_leader(self.basis, self.metric, packed, runner, name, True)
        return leader.weight * self.metric.step, vector ^ self.symbols(leader.word)

    def planning(self) -> Runner:
        """A runner that touches no checkpoint."""
        return Runner(**{**self.options, "checkpoint": None})  # type: ignore[arg-type]

    def plan(self, max_weight: object, method: object) -> Plan:
        runner = self.planning()
        name = choice("method", method, weights.METHODS)
        route = weights.choose(self.basis, self.metric, self.limit(max_weight), name, runner)
        weights.require_feasible(route)
        plan = plan_of(route.job, runner)
        return plan._replace(method=route.method, seconds=plan.seconds + route.extra_seconds)

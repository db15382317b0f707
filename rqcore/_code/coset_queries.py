"""The questions about all cosets. Their many methods are imported only when one is asked."""

from __future__ import annotations

import numbers
from typing import Any

from rqcore._base.checks import choice, integer, quoted
from rqcore._base.errors import InputError, UnresolvedError
from rqcore._base.extras import is_installed
from rqcore._base.limits import bytes_text, seconds_text
from rqcore._code.queries import Query
from rqcore._covering import planner as covering
from rqcore._covering.bounds import RadiusBounds
from rqcore._jobs.plan import Plan, plan_of
from rqcore._jobs.runner import Runner
from rqcore._weights.distribution import WeightDistribution


def _seconds(time_limit: Any) -> float:
    real = isinstance(time_limit, numbers.Real) and not isinstance(time_limit, bool)
    if not (real and time_limit >= 0):
        raise InputError(f"time_limit must be a number of seconds, not {quoted(time_limit)}.")
    return float(min(time_limit, 1e9))


class CosetQuery(Query):
    def coset_distribution(self) -> WeightDistribution:
        code, weight = covering.symbol_code(self.basis, self.metric)
        with self.runner("cosets") as runner:
            tally = covering.run_table(covering.table_job(code, weight, runner), code, runner)
        return self.scaled(tally.counts, "table", self.limit(None), None, "cosets")

    def radius_bounds(self, time_limit: Any, method: object, seed: object) -> RadiusBounds:
        seconds = None if time_limit is None else _seconds(time_limit)
        name = choice("method", method, covering.METHODS)
        with self.runner("cosets") as runner:
            search = covering.RadiusSearch(
                self.basis, self.metric, runner, seconds, integer("seed", seed)
            )
            try:
                search.run(name)
            except KeyboardInterrupt as interrupt:
                bounds = search.result()
                vars(interrupt)["bounds"] = bounds
                interrupt.add_note(f"So far: {bounds} This exception has them as .bounds.")
                raise
        return search.result()

    def radius(self, time_limit: Any, method: object, seed: object) -> int:
        bounds = self.radius_bounds(time_limit, method, seed)
        if not bounds.exact:
            raise UnresolvedError(f"{bounds} {self.radius_advice(method)}", bounds)
        return bounds.lower

    def radius_advice(self, method: object) -> str:
        if method != "auto":
            return 'The default method, "auto", may close the gap.'
        helps = ["a longer time_limit (--time-limit)", "more threads"]
        if not is_installed("solver"):
            helps.append('the extra "solver"')
        if self.basis.redundancy <= 48:
            code, weight = covering.symbol_code(self.basis, self.metric)
            job = covering.table_job(
                code, weight, Runner(memory_limit=self.options.get("memory_limit"))
            )
            helps.append(
                f'method="table" (--method table), which takes about {seconds_text(job.seconds)} '
                f"on one core and {bytes_text(job.thread_memory)} of memory"
            )
        return f"What may close the gap: {'; '.join(helps)}."

    def plan(self, max_weight: object, method: object) -> Plan:
        if max_weight is not None:
            raise InputError("max_weight does not apply to the table of cosets.")
        choice("method", method, ("auto", "table"))
        code, weight = covering.symbol_code(self.basis, self.metric)
        runner = self.planning()
        return plan_of(covering.table_job(code, weight, runner), runner)

"""The methods of `LinearCode` about all its cosets."""

from __future__ import annotations

from typing import Any, Unpack

from rqcore._base.checks import choice, integer
from rqcore._base.errors import UnresolvedError
from rqcore._base.extras import is_installed
from rqcore._base.limits import bytes_text, seconds_text
from rqcore._code.question import Code, Question, carrying_bounds, to_seconds
from rqcore._covering import planner
from rqcore._covering.bounds import RadiusBounds
from rqcore._jobs.chooser import job_route
from rqcore._jobs.plan import Plan, plan_of
from rqcore._jobs.resources import JobOptions
from rqcore._jobs.runner import runner_for
from rqcore._weights.distribution import WeightDistribution

METHODS = planner.METHODS


def coset_distribution(
    self: Code, metric: str = "lee", *, gamma: int | None = None, **options: Unpack[JobOptions]
) -> WeightDistribution:
    """The number of cosets of each least weight."""
    question = Question(self, metric, gamma, options)
    code, weight = planner.symbol_code(self._basis, question.metric)
    with question.runner("cosets") as runner:
        tally = planner.run_table(planner.table_job(code, weight, runner), code, runner)
    return question.distribution(tally.counts, "table", noun="cosets")


def covering_radius_bounds(
    self: Code,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    time_limit: float | None = None,
    method: str = "auto",
    seed: int = 0,
    **options: Unpack[JobOptions],
) -> RadiusBounds:
    """Proved bounds on the covering radius, as close as `time_limit` seconds allow.

    By default the search stops after 60 s, but a coset table of up to about 15 minutes runs
    to its end. `method` may be "structure", "table", "search", "branch" or "solver".
    On Ctrl-C, the KeyboardInterrupt carries the bounds so far as `bounds`.
    """
    question, seconds = Question(self, metric, gamma, options), to_seconds(time_limit)
    name = choice("method", method, METHODS)
    with question.runner("cosets") as runner:
        search = planner.RadiusSearch(
            self._basis, question.metric, runner, seconds, integer("seed", seed)
        )
        with carrying_bounds(search.result):
            search.run(name)
    return search.result()


def covering_radius(
    self: Code,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    time_limit: float | None = None,
    method: str = "auto",
    seed: int = 0,
    **options: Unpack[JobOptions],
) -> int:
    """The exact covering radius. Raises `UnresolvedError` if the bounds do not meet."""
    settings: dict[str, Any] = {"time_limit": time_limit, "method": method, "seed": seed}
    bounds = covering_radius_bounds(self, metric, gamma=gamma, **settings, **options)
    if not bounds.exact:
        advice = radius_advice(Question(self, metric, gamma, options), method)
        raise UnresolvedError(f"{bounds} {advice}", bounds)
    return bounds.lower


def radius_advice(question: Question, method: object) -> str:
    if method != "auto":
        return 'The default method, "auto", may close the gap.'
    helps = ["a longer time_limit (--time-limit)", "more threads"]
    if not is_installed("solver"):
        helps.append('the extra "solver"')
    if question.basis.redundancy <= 48:
        code, weight = planner.symbol_code(question.basis, question.metric)
        runner = runner_for({"memory_limit": question.options.get("memory_limit")})
        job = planner.table_job(code, weight, runner)
        helps.append(
            f'method="table" (--method table), which takes about {seconds_text(job.seconds)} '
            f"on one core and {bytes_text(job.thread_memory)} of memory"
        )
    return f"What may close the gap: {'; '.join(helps)}."


def plan_cosets(question: Question, method: object) -> Plan:
    choice("method", method, ("auto", "table"))
    code, weight = planner.symbol_code(question.basis, question.metric)
    runner = question.planning()
    return plan_of(
        job_route(planner.table_job(code, weight, runner), runner, str), runner.resources
    )

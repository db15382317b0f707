"""The methods of `LinearCode` that count words."""

from __future__ import annotations

from typing import Unpack

import numpy as np

from rqcore._algebra.entries import Entries
from rqcore._algebra.ideal import Ideal
from rqcore._algebra.metrics import to_metric
from rqcore._algebra.ring import Ring
from rqcore._base.checks import choice
from rqcore._base.errors import InputError
from rqcore._code import covering
from rqcore._code.question import Code, Question
from rqcore._jobs.chooser import names_of
from rqcore._jobs.plan import Plan, plan_of
from rqcore._jobs.resources import JobOptions
from rqcore._text.word import to_word
from rqcore._weights import compositions, planner
from rqcore._weights.distribution import WeightDistribution
from rqcore._weights.problem import Counting

METHODS = names_of(planner.METHODS)


def weight_distribution(
    self: Code,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    max_weight: int | None = None,
    method: str = "auto",
    **options: Unpack[JobOptions],
) -> WeightDistribution:
    """The exact number of words of each weight, or of each weight up to `max_weight`.

    `method` may force "enumerate", "transform", "dual", "information-sets" or "gleason".
    """
    question, name = Question(self, metric, gamma, options), choice("method", method, METHODS)
    problem = Counting(self._basis, question.metric, question.limit(max_weight))
    with question.runner("weights", limit=problem.limit) as runner:
        route = planner.feasible_route_to(problem, runner, name)
        return question.distribution(route.run(), route.name, max_weight)


def plan(
    self: Code,
    metric: str = "lee",
    *,
    question: str = "weights",
    gamma: int | None = None,
    max_weight: int | None = None,
    method: str = "auto",
    **options: Unpack[JobOptions],
) -> Plan:
    """The method, steps, memory and time of the "weights" or the table of "cosets"."""
    asked = Question(self, metric, gamma, options)
    if choice("question", question, ("weights", "cosets")) == "cosets":
        if max_weight is not None:
            raise InputError("max_weight does not apply to the table of cosets.")
        return covering.plan_cosets(asked, method)
    problem, runner = Counting(self._basis, asked.metric, asked.limit(max_weight)), asked.planning()
    route = planner.feasible_route_to(problem, runner, choice("method", method, METHODS))
    return plan_of(route, runner.resources)


def word_type(self: Code, word: Entries) -> Ideal:
    """The ideal that the entries of a word generate."""
    return Ring(self._basis.q).ideal(
        *np.unique(to_word(word, self._basis.q, self._basis.length)).tolist()
    )


def type_counts(self: Code) -> dict[Ideal, int]:
    """The number of words of each type that occurs."""
    return compositions.count_types(self._basis)


def complete_weight_enumerator(self: Code) -> dict[tuple[int, ...], int]:
    """The number of words with n_a entries equal to a, by the tuple (n_0, n_1, ...)."""
    return compositions.count_compositions(self._basis, None)


def symmetrized_weight_enumerator(self: Code, metric: str = "lee") -> dict[tuple[int, ...], int]:
    """The number of words by how many entries have each weight that an element can have."""
    return compositions.count_compositions(self._basis, to_metric(metric, self._basis.q))

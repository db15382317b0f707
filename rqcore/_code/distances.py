"""The methods of `LinearCode` about its lightest words, and those of a coset."""

from __future__ import annotations

from typing import Unpack

from rqcore._algebra.basis import pack, unpack
from rqcore._algebra.entries import Entries, Words
from rqcore._base.checks import choice, integer
from rqcore._code.question import Code, Question
from rqcore._distance import planner
from rqcore._distance.search import METHODS, Search
from rqcore._jobs.resources import JobOptions
from rqcore._text.word import to_word

__all__ = ["METHODS"]


def minimum(question: Question, method: object, need_word: bool) -> tuple[int, int, str]:
    """The distance, a packed word of that weight if needed, and the method."""
    name = choice("method", method, METHODS)
    with question.runner("distance") as runner:
        search = Search(question.basis, question.metric, runner)
        steps = search.run(name, need_word)
    return steps * question.metric.step, search.found.word, search.method


def closest(question: Question, word: Entries, method: object) -> tuple[int, Words]:
    basis, name = question.basis, choice("method", method, METHODS)
    vector = to_word(word, basis.q, basis.length)
    packed = pack(vector[None], basis.q)
    with question.runner("nearest", word=packed.tobytes().hex()) as runner:
        leader = planner.coset_leader(basis, question.metric, packed, runner, name, True)
    return leader.weight * question.metric.step, vector ^ question.symbols(leader.word)


def minimum_distance(
    self: Code,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    method: str = "auto",
    **options: Unpack[JobOptions],
) -> int:
    """The least nonzero weight.

    `method` may be "enumerate", "transform" or "information-sets".
    """
    return minimum(Question(self, metric, gamma, options), method, need_word=False)[0]


def minimum_word(
    self: Code,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    method: str = "auto",
    **options: Unpack[JobOptions],
) -> Words:
    """A nonzero word of the least weight."""
    question = Question(self, metric, gamma, options)
    return question.symbols(minimum(question, method, need_word=True)[1])


def has_distance_at_least(
    self: Code,
    distance: int,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    method: str = "auto",
    **options: Unpack[JobOptions],
) -> bool:
    """Whether no nonzero word is lighter than `distance`. Stops at the first that is."""
    question, name = Question(self, metric, gamma, options), choice("method", method, METHODS)
    steps = min(
        -(-integer("The distance", distance) // question.metric.step), question.heaviest + 1
    )
    with question.runner("distance at least", steps=steps) as runner:
        return planner.is_at_least(self._basis, question.metric, steps, name, runner)


def words_up_to(
    self: Code,
    max_weight: int,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    **options: Unpack[JobOptions],
) -> Words:
    """All words of at most that weight, the zero word included, as rows in order of weight."""
    question, basis = Question(self, metric, gamma, options), self._basis
    limit = question.limit(integer("max_weight", max_weight))
    with question.runner("weights", limit=limit) as runner:
        words = planner.light_words(basis, question.metric, limit, runner)
    return unpack(words, basis.q, basis.length)


def distance(
    self: Code,
    word: Entries,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    method: str = "auto",
    **options: Unpack[JobOptions],
) -> int:
    """The distance from any word of the space to the code."""
    return closest(Question(self, metric, gamma, options), word, method)[0]


def nearest(
    self: Code,
    word: Entries,
    metric: str = "lee",
    *,
    gamma: int | None = None,
    method: str = "auto",
    **options: Unpack[JobOptions],
) -> Words:
    """A codeword at the least distance from any word of the space."""
    return closest(Question(self, metric, gamma, options), word, method)[1]

"""The question: which is the lightest nonzero word of a code, or the lightest word of a coset?

Weights are in steps, and words are packed.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import to_int
from rqcore._base.errors import InputError, SelfCheckError
from rqcore._jobs.chooser import Declined, Request, Route
from rqcore._jobs.job import Find
from rqcore._visiting.sets.family import Family

FIRST_METHOD = "information-sets"  # the rows of the basis are its first level


class Witness(NamedTuple):
    weight: int
    word: int
    method: str


class Proof(NamedTuple):
    """No word is lighter than `weight`. If it is `attained`, some word is known to have it."""

    weight: int
    reason: str
    method: str  # empty if the bound needs none
    attained: bool = False


class Record:
    """The best witness and the best proof, which the methods improve."""

    def __init__(self, family: Family) -> None:
        basis, metric, offset = family.basis, family.metric, family.offset
        if offset is None and not basis.rank:
            raise InputError("The zero code has no minimum distance: it has no nonzero word.")
        known = basis.rows if offset is None else np.concatenate([offset, basis.reduce(offset)])
        steps = _kernels.weigh(metric.image(known), metric.kind, basis.q)
        lightest = int(steps.argmin())
        self.family, weight = family, int(steps[lightest])
        self.witness = Witness(weight, to_int(known[lightest]), FIRST_METHOD)
        least = family.possible_from(1) if weight and basis.rank else weight
        self.proof = Proof(least, "no nonzero word can weigh less", "")
        self.listeners: list[Callable[[], None]] = []  # called after each improvement

    @property
    def lower(self) -> int:
        return self.proof.weight

    @property
    def upper(self) -> int:
        return self.witness.weight

    def found(self, find: Find | None, method: str) -> None:
        if find is not None and find.score < self.upper:
            if find.score < self.lower:
                raise SelfCheckError(
                    f"The bounds on the distance contradict each other ({self.proof.reason}) and "
                    "are withheld. This is a fault in rqcore, a checkpoint or the hardware; please "
                    "report it."
                )
            self.witness = Witness(find.score, find.word, method)
            self._changed()

    def proved(self, weight: int, reason: str, method: str, attained: bool = False) -> None:
        """No word is lighter than `weight`, unless it is the witness."""
        weight = min(weight, self.upper)
        if weight > self.lower or (attained and weight == self.lower):
            if (possible := self.family.possible_from(weight)) > weight:
                reason += ", and divisibility leaves no weight between"
            self.proof = Proof(possible, reason, method, attained)
            self._changed()

    def _changed(self) -> None:
        for listener in self.listeners:
            listener()


class Lightest(NamedTuple):
    """Only words up to `limit` matter, and one up to `enough` is as good as the lightest."""

    record: Record
    limit: int
    enough: int = 0
    need_word: bool = True
    seed: int = 0

    @property
    def family(self) -> Family:
        return self.record.family

    def gap(self) -> Lightest | None:
        """What the record leaves to be done, if anything."""
        record = self.record
        enough = max(self.enough, record.lower)
        if record.upper <= enough or (record.proof.attained and not self.need_word):
            return None
        most = record.lower if record.proof.attained else record.upper - 1
        limit = min(self.limit, self.family.possible_up_to(most))
        return (
            Lightest(record, limit, enough, self.need_word, self.seed)
            if limit >= record.lower
            else None
        )


# A route improves the record. It returns whether its method may be asked again.
BoundRequest: TypeAlias = Request[Lightest, bool]
BoundOffer: TypeAlias = Route[bool] | Declined

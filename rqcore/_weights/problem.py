"""The question: how many words have each weight? Weights are in steps."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from rqcore._algebra.basis import Basis
from rqcore._algebra.metrics import Metric
from rqcore._jobs.chooser import Declined, Request, Route


class Counting(NamedTuple):
    """Count the words of a code up to `limit` steps."""

    basis: Basis
    metric: Metric
    limit: int

    @classmethod
    def whole(cls, basis: Basis, metric: Metric) -> Counting:
        return cls(basis, metric, metric.heaviest(basis.length))

    @property
    def is_whole(self) -> bool:
        return self.limit >= self.metric.heaviest(self.basis.length)


# By weight: either those up to the limit, or all.
Counts: TypeAlias = dict[int, int]
CountRequest: TypeAlias = Request[Counting, Counts]
CountOffer: TypeAlias = Route[Counts] | Declined

"""What is known about a covering radius."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rqcore._algebra.basis import Basis
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric
from rqcore._base.errors import SelfCheckError

# The methods that lower an upper bound step by step, and their reasons.
PROOFS = {
    "branch": "an exhaustive search found no word farther",
    "solver": "CP-SAT proved that no word is farther",
}


@dataclass(frozen=True, eq=False)
class RadiusBounds:
    """Proved bounds on a covering radius.

    `deep_hole` is a word at distance exactly `lower` from the code. `reason` says why no word is
    farther than `upper`, and `method` names the methods that the bounds came from.
    """

    lower: int
    upper: int
    deep_hole: Words
    reason: str
    metric: str
    method: str

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def __str__(self) -> str:
        value = f"is {self.lower}" if self.exact else f"lies in {self.lower}..{self.upper}"
        return f"The {self.metric} covering radius {value}. Upper bound: {self.reason}."


class Part:
    """The bounds on one direct summand, in steps of weight, as the methods improve them.

    Binary metrics are worked out on the Gray image, so that a coordinate here is always a symbol
    that the metric weighs.
    """

    def __init__(self, code: Basis, metric: Metric) -> None:
        self.code, self.metric = code, metric
        # One assignment each, so that an interruption leaves a consistent state.
        self.witness = 0, np.zeros(code.length, np.uint64), "structure"
        self.proof = metric.heaviest(code.length), "no word is heavier", "structure"

    @property
    def lower(self) -> int:
        return self.witness[0]

    @property
    def hole(self) -> Words:
        return self.witness[1]

    @property
    def upper(self) -> int:
        return self.proof[0]

    @property
    def is_open(self) -> bool:
        return self.lower < self.upper

    def found(self, distance: int, hole: Words, method: str) -> None:
        if distance > self.lower:
            self.witness = distance, hole, method
        self._check()

    def proved(self, upper: int, reason: str, method: str) -> None:
        if upper < self.upper or method == "table":
            self.proof = upper, reason, method
        self._check()

    def _check(self) -> None:
        if self.lower > self.upper:
            raise SelfCheckError(
                f"The bounds on the radius contradict each other ({self.proof[1]}) and are "
                "withheld. This is a fault in rqcore, a checkpoint or the hardware; "
                "please report it."
            )

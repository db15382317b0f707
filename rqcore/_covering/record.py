"""The best witness and the best proof for one code, which the methods improve."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rqcore._algebra.basis import Basis, from_int, unpack
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric
from rqcore._base.errors import SelfCheckError


class Witness(NamedTuple):
    depth: int  # exactly the hole's distance from the code
    hole: Words
    method: str


class Ground(NamedTuple):
    """A kind of proof."""

    method: str
    reason: str
    note: str = ""  # its name in a checkpoint, if it is too dear to repeat


class Proof(NamedTuple):
    upper: int
    ground: Ground


class Part:
    """The bounds on one code or direct summand, in steps of weight.

    Binary metrics are worked out on the Gray image, so that a coordinate here is always a symbol
    that the metric weighs. Each bound is one assignment, so an interruption leaves it whole.
    """

    def __init__(self, code: Basis, metric: Metric) -> None:
        self.code, self.metric = code, metric
        self.witness = Witness(0, np.zeros(code.length, np.uint64), "structure")
        self.proof = Proof(metric.heaviest(code.length), Ground("structure", "no word is heavier"))

    @property
    def lower(self) -> int:
        return self.witness.depth

    @property
    def upper(self) -> int:
        return self.proof.upper

    @property
    def is_open(self) -> bool:
        return self.lower < self.upper

    def found(self, depth: int, hole: Words | int, method: str) -> None:
        """`hole` is an array of symbols, or packed."""
        if depth > self.lower:
            if isinstance(hole, int):
                code = self.code
                hole = unpack(from_int(hole, code.limbs), code.q, code.length).reshape(-1)
            self.witness = Witness(depth, hole, method)
        self._check()

    def proved(self, upper: int, ground: Ground) -> None:
        if upper < self.upper:
            self.proof = Proof(upper, ground)
        self._check()

    def settled(self, radius: int, hole: int, ground: Ground) -> None:
        """One method has shown both bounds, and takes the credit for both."""
        self.found(radius, hole, ground.method)
        self.proved(radius, ground)
        self.witness = self.witness._replace(method=ground.method)
        self.proof = Proof(radius, ground)

    def _check(self) -> None:
        if self.lower > self.upper:
            raise SelfCheckError(
                f"The bounds on the radius contradict each other ({self.proof.ground.reason}) and "
                "are withheld. This is a fault in rqcore, a checkpoint or the hardware; "
                "please report it."
            )

"""A code as columns whose share of the radius is known, and direct summands."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis
from rqcore._algebra.columns import Indices, coordinates_with, summands
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric, socle_of
from rqcore._covering.record import Part


class Place(NamedTuple):
    coordinates: Indices | slice
    part: Part


class Decomposition(NamedTuple):
    """The radius is the sum of `fixed_steps` and the radii at the places."""

    length: int
    places: list[Place]
    parts: list[Part]  # equal summands share one
    fixed_steps: int = 0
    fixed_value: int = 0  # far from all words, on the columns outside the places

    @classmethod
    def unsplit(cls, part: Part) -> Decomposition:
        return cls(part.code.length, [Place(slice(None), part)], [part])

    @classmethod
    def split(cls, code: Basis, metric: Metric) -> Decomposition:
        support, length = _kernels.support(code.rows), code.length
        nonzero = coordinates_with(support, code, 2**2**code.q - 1)
        # No codeword has a 1 in a column without a unit, so there a Hamming distance is always 1.
        fixed = ~(
            coordinates_with(support, code, 1) if metric.kind == _kernels.NONZERO else nonzero
        )
        steps = metric.heaviest(int(np.count_nonzero(fixed)))
        value = socle_of(code.q) if metric.kind == _kernels.SOCLE_TWICE else 1
        if fixed.all():
            return cls(length, [], [], steps, value)
        kept = np.flatnonzero(~fixed) if (nonzero & fixed).any() else None
        known: dict[tuple[int, bytes], Part] = {}
        places = []
        for coordinates, summand in summands(code if kept is None else code.restricted(kept)):
            part = known.setdefault((summand.length, summand.rows.tobytes()), Part(summand, metric))
            places.append(Place(coordinates if kept is None else kept[coordinates], part))
        return cls(length, places, sorted(known.values(), key=lambda p: p.code.bits), steps, value)

    @property
    def lower(self) -> int:
        return self.fixed_steps + sum(place.part.lower for place in self.places)

    @property
    def upper(self) -> int:
        return self.fixed_steps + sum(place.part.upper for place in self.places)

    def hole(self) -> Words:
        if len(self.places) == 1 and not self.fixed_steps:
            return self.parts[0].witness.hole
        hole = np.full(self.length, self.fixed_value, np.uint64)
        for coordinates, part in self.places:
            hole[coordinates] = part.witness.hole
        return hole

    def reason(self) -> str:
        reasons = list(dict.fromkeys(part.proof.ground.reason for part in self.parts))
        if self.fixed_steps:
            reasons.append(
                "the greatest weight on the columns where one value is far from all words"
            )
        is_sum = len(self.places) + bool(self.fixed_steps) > 1
        return "the sum over the code's independent parts of: " * is_sum + "; ".join(reasons)

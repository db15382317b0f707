"""The cost model of the methods that go through all cosets, in nanoseconds on one core."""

from __future__ import annotations

from typing import NamedTuple

from rqcore import _kernels

PAGE_NS = 0.15  # for each byte of fresh memory


class Costs(NamedTuple):
    cell_pass: float  # one pass over one byte of the table
    near_pull: float  # one step into a line of a ball that fits the second-level cache
    cached_pull: float  # the same, from the third level
    far_pull: float  # and from memory
    push: float  # one step from one member of a ball


_COSTS = {
    "avx512": Costs(0.011, 2.6, 4.5, 12.0, 1.6),
    "avx2": Costs(0.015, 3.2, 4.8, 13.0, 1.6),
    "neon": Costs(0.028, 5.0, 6.5, 14.0, 1.6),
    "portable": Costs(0.045, 22.0, 24.0, 30.0, 1.6),
}


def costs() -> Costs:
    return _COSTS[_kernels.instruction_set()]

"""The cost model of the methods that go through all cosets, in nanoseconds on one core."""

from __future__ import annotations

from typing import NamedTuple

from rqcore import _kernels

PAGE_NS = 0.15  # for each byte of fresh memory


class Costs(NamedTuple):
    cell_pass: float  # one pass over one byte of the table


_COSTS = {
    "avx512": Costs(0.016),
    "avx2": Costs(0.022),
    "neon": Costs(0.04),
    "portable": Costs(0.06),
}


def costs() -> Costs:
    return _COSTS[_kernels.instruction_set()]

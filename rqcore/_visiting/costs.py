"""The planners' cost model, in nanoseconds on one core.

Only ratios matter. `benchmarks/sweep.py` shows how well they choose.
"""

from __future__ import annotations

from typing import NamedTuple

from rqcore import _kernels


class Costs(NamedTuple):
    word: float  # the plain walk, for each word
    limb: float  # and for each limb of a long word
    block_word: tuple[float, float, float]  # the walk in blocks, with lanes of 1, 2 and 4 bytes
    plane: float  # a nibble of a word in a scan on an information set
    cell_pass: float  # one pass over one byte of a table


_COSTS = {
    "avx512": Costs(1.2, 0.35, (0.075, 0.3, 1.6), 0.009, 0.016),
    "avx2": Costs(1.2, 0.55, (0.12, 0.5, 1.9), 0.015, 0.022),
    "neon": Costs(1.2, 0.8, (0.25, 1.0, 2.5), 0.035, 0.04),
    "portable": Costs(3.0, 2.5, (0.8, 1.4, 2.6), 0.12, 0.06),
}


def costs() -> Costs:
    return _COSTS[_kernels.instruction_set()]


def power_of_two(bits: int) -> float:
    """2^bits, kept finite."""
    return 2.0 ** min(bits, 900)

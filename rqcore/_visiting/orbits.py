"""Covering a code by cosets of its submodules, so as to meet each orbit of a unit group once.

The rows of a flag are a basis whose first j rows span a submodule V_j, for every j. A subgroup H
that keeps the coset a + V_j either swaps its two halves or keeps both. If it swaps them, they have
equal weights: one half counts twice, and the half of H that keeps it goes on. The units of R_q
have order 2 and commute, so a group is just a list of independent generators.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from rqcore import _kernels
from rqcore._algebra.entries import Words

# Splitting without a swap stops at this many open cosets. Checkpoints depend on the value.
_MAX_OPEN = 2048


class Piece(NamedTuple):
    """The messages that agree with `message` above the low `dimension` bits."""

    message: int
    dimension: int
    copies: int  # how many pieces of the code have the same weights


def orbit_pieces(
    rows: Sequence[int],
    pivots: Sequence[int | None],
    q: int,
    group: Words,
    split_bits: int,
    floor_bits: int,
) -> list[Piece]:
    """Pieces whose copies make up the code. None has fewer than `floor_bits` dimensions, and none
    is split below `split_bits` except by a swap.

    `rows` is the flag. A word's bit at `pivots[j]` tells whether it involves row j, given that it
    lies in V_(j+1); None marks a row that no unit changes, and that must be split off.
    """
    pieces: list[Piece] = []
    cosets = [(0, 0, group, 1)]  # message, word, stabiliser, copies
    for dimension in range(len(rows), floor_bits, -1):
        pivot, deeper = pivots[dimension - 1], []
        may_split = dimension > split_bits and len(cosets) <= _MAX_OPEN // 2
        for message, word, units, copies in cosets:
            if pivot is not None and len(units):
                symbol = word >> (pivot >> q << q) & (2**2**q - 1)
                swaps = _kernels.multiply(units ^ 1, symbol, q) >> (pivot % 2**q) & 1 == 1
                if swaps.any():
                    first = swaps.argmax()
                    kept = units.copy()
                    kept[swaps] = _kernels.multiply(units[swaps], units[first], q)
                    deeper.append((message, word, kept[kept != 1], 2 * copies))
                    continue
            if pivot is None or (may_split and len(units)):
                other = message | 1 << (dimension - 1), word ^ rows[dimension - 1]
                deeper += [(message, word, units, copies), (*other, units, copies)]
            else:
                pieces.append(Piece(message, dimension, copies))
        cosets = deeper
    lowest = min(floor_bits, len(rows))
    return pieces + [Piece(message, lowest, copies) for message, _, _, copies in cosets]

"""How the columns of a code fall apart: into direct summands, and into classes of multiples."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rqcore import _kernels
from rqcore._algebra.basis import Basis, from_int, in_each_symbol, pack, to_int, unpack
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import socle_of
from rqcore._base.limits import require_memory

Indices = NDArray[np.intp]


def column_supports(code: Basis) -> Words:
    """The bit-wise OR of each column: 0 for a zero column, odd if it holds a unit."""
    return unpack(_kernels.support(code.rows), code.q, code.length).reshape(-1)


def summands(code: Basis) -> list[tuple[Indices, Basis]]:
    """The finest split of the nonzero columns into a direct sum, with each summand's coordinates.

    Each row of the reduced basis of a direct sum lies within one summand.
    """
    tops = np.uint64(in_each_symbol(socle_of(code.q), code.q))
    groups: list[tuple[int, list[int]]] = []
    seen = 0
    for number, row in enumerate(code.rows):
        support, rows = to_int((((row & ~tops) + ~tops) | row) & tops), [number]
        if support & seen:
            for other, others in (group for group in groups if group[0] & support):
                support |= other
                rows += others
            groups = [group for group in groups if not group[0] & support]
        seen |= support
        groups.append((support, rows))
    found = []
    for support, rows in groups:
        if support.bit_count() == code.length:
            return [(np.arange(code.length), code)]
        coordinates = np.flatnonzero(unpack(from_int(support, code.limbs), code.q, code.length))
        bits = coordinates.astype(np.uint64) << np.uint64(code.q)
        require_memory(24 * len(rows) * len(bits), "The analysis of the code's columns")
        symbols = code.rows[np.array(rows)[:, None], bits >> 6] >> (bits & 63) & np.uint64(
            2**2**code.q - 1
        )
        found.append((coordinates, Basis.of(symbols, code.q)))
    return found


class Classes(NamedTuple):
    """Columns that hold a unit are in one class if they are unit multiples; others, if equal."""

    of: Indices  # each coordinate's class
    place: Indices  # each coordinate's place within its class
    unit: Words  # each column is this unit times the normal column of its class
    first: Indices  # each class's first coordinate
    size: Indices
    has_unit: NDArray[np.bool_]


def column_classes(code: Basis) -> Classes:
    keys = 8 * code.length * (len(code.minimal_rows) * 2**code.q // 64 + 1)
    require_memory(3 * keys + 80 * code.length, "The analysis of the code's columns")
    unit = np.ones(code.length, np.uint64)
    if code.q:
        generators = code.generators()
        # Units are their own inverses, so this makes the first unit of each column 1.
        leading = generators[(generators & 1).argmax(axis=0), np.arange(code.length)]
        unit = np.where(leading & 1, leading, unit)
        columns = pack(_kernels.multiply(generators, unit, code.q).T, code.q)
    else:
        columns = _kernels.transpose(code.rows, code.length)
    flat = columns if columns.shape[1] == 1 else columns.view(f"V{8 * columns.shape[1]}")
    _, first, of, size = np.unique(
        flat.reshape(-1), return_index=True, return_inverse=True, return_counts=True
    )
    place = np.empty_like(of)
    place[np.argsort(of, kind="stable")] = np.arange(len(of)) - np.repeat(
        size.cumsum() - size, size
    )
    return Classes(of, place, unit, first, size, column_supports(code)[first] & 1 == 1)

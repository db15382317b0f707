"""The rows that a `LinearCode` is made from, in every form that it takes."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from rqcore._algebra.entries import Entries, ring_of, to_matrix, to_packable
from rqcore._base.checks import integer
from rqcore._text.matrix import in_ring, parse_lines, parse_matrix


def matrix_of(rows: Entries, q: int | None) -> tuple[NDArray[Any], int]:
    listed = isinstance(rows, (list, tuple)) and len(rows) > 0
    if isinstance(rows, str) or (listed and all(isinstance(row, str) for row in rows)):
        return parse_matrix(rows, q) if isinstance(rows, str) else parse_lines(rows, q)
    q = ring_of(rows) if q is None else q
    if q is not None:
        return to_packable(rows, q), q
    lists = [row for row in rows if isinstance(row, (list, tuple))] if listed else []
    known = next((ring for row in lists for e in row if (ring := ring_of(e)) is not None), None)
    return in_ring(lambda ring: to_matrix(rows, ring), known, None)


def checks_of(rows: Entries, q: int | None) -> tuple[NDArray[Any], int]:
    return matrix_of(rows, None if q is None else integer("q", q, 0, 6))

"""The rows that a `LinearCode` is made from, in every form that it takes."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from rqcore._algebra.entries import Entries, is_texts, ring_of, to_packable
from rqcore._base.checks import integer
from rqcore._text.formats.table import parse_text
from rqcore._text.found import Contents, from_array
from rqcore._text.reading import Request, read_one


def _ring_within(rows: Entries) -> int | None:
    """The q of a matrix that a `Ring` made, or of the first element in nested lists."""
    if not isinstance(rows, (list, tuple)):
        return ring_of(rows)
    entries = (entry for row in rows if isinstance(row, (list, tuple)) for entry in row)
    return next((q for entry in entries if (q := ring_of(entry)) is not None), None)


def _from_objects(rows: Entries, q: int | None) -> tuple[NDArray[Any], int]:
    q = _ring_within(rows) if q is None else q
    if q is not None and not is_texts(rows):
        return to_packable(rows, q), q
    # The reader of files knows which ring to advise.
    reading = read_one(Contents([from_array(rows)]), Request(q))
    return reading.matrix, reading.q


def matrix_of(rows: Entries, q: int | None) -> tuple[NDArray[Any], int]:
    """A generator matrix, also for text such as an alist, which holds checks."""
    if not isinstance(rows, str):
        return _from_objects(rows, q)
    reading = read_one(parse_text(rows), Request(q))
    return reading.generator(), reading.q


def checks_of(rows: Entries, q: int | None) -> tuple[NDArray[Any], int]:
    """The rows of what the caller says is a parity-check matrix."""
    q = None if q is None else integer("q", q, 0, 6)
    if not isinstance(rows, str):
        return _from_objects(rows, q)
    reading = read_one(parse_text(rows), Request(q, parity_check=True))
    return reading.matrix, reading.q

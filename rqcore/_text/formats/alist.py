"""MacKay's alist, which always holds a binary parity-check matrix.

Its lines give the numbers of columns and rows, their greatest weights, the weight of each column
and of each row, and then the places of the ones, from 1: for each column, and again for each row.
Zeros may pad those lists.
"""

from __future__ import annotations

import re

import numpy as np

from rqcore._algebra.foreign import other_alphabet
from rqcore._base.errors import InputError
from rqcore._text.document import Document
from rqcore._text.found import Contents, check_shape, from_array, scattered

_NUMBERS = re.compile(r"(?:\s*+[0-9]{1,18}+(?![0-9]))++\s*")


def _sizes(document: Document) -> list[int] | None:
    """The first line, if the first four are laid out as in an alist."""
    head = [line.text for line in document.lines[:4]]
    if len(head) < 4 or not all(map(_NUMBERS.fullmatch, head)):
        return None
    sizes, greatest, weights, _ = (list(map(int, line.split())) for line in head)
    if len(sizes) not in (2, 3) or len(greatest) != 2 or min(sizes) < 1:
        return None
    # Long lines of weights may be wrapped. Lines of two numbers throughout are a plain matrix.
    return sizes if len(weights) == sizes[0] != 2 or 2 < len(weights) < sizes[0] else None


def read(document: Document) -> Contents | None:
    if not (sizes := _sizes(document)):
        return None
    if sizes[2:] not in ([], [2]):
        raise other_alphabet(f"GF({sizes[2]}), as the first line of this alist says")
    (n, m), body = sizes[:2], document.body()
    check_shape(m, n, len(body))
    if not _NUMBERS.fullmatch(body):
        raise InputError("It starts as an alist, but holds more than whole numbers.")
    numbers = np.array(list(map(int, body.split()[len(sizes) + 2 :])), np.int64)
    by_column, by_row, places = numbers[:n], numbers[n : n + m], numbers[n + m :]
    places, ones = places[places > 0] - 1, sum(by_column.tolist())
    if len(by_row) < m or sum(by_row.tolist()) != ones or len(places) not in (ones, 2 * ones):
        raise InputError("It starts as an alist, but its lists do not have the weights it states.")
    values = np.ones(ones, np.uint8)
    matrix = scattered((m, n), places[:ones], np.repeat(np.arange(n), by_column), values)
    agree = np.array_equal(np.bincount(places[:ones], minlength=m), by_row)
    if agree and len(places) > ones:
        again = scattered((m, n), np.repeat(np.arange(m), by_row), places[ones:], values)
        agree = np.array_equal(matrix, again)
    if not agree:
        raise InputError("The columns and the rows of this alist describe different matrices.")
    doubt = (
        f"This alist has {m} checks on {n} columns, and was read so. If it gives the rows first, "
        "as some programs do, it must be transposed."
    )
    found, notes = from_array(matrix, [doubt] * (m > n)), document.notes()
    return Contents([found._replace(q=document.ring(notes), binary=True, checks=True)], notes)

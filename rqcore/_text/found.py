"""What the reader of a format hands on: a matrix, and what the file says about it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rqcore._algebra.entries import to_packable
from rqcore._algebra.foreign import other_alphabet
from rqcore._algebra.rows import Rows, is_in_blocks, read_rows
from rqcore._base.checks import quoted
from rqcore._base.errors import InputError, TooLargeError
from rqcore._base.limits import bytes_text, require_memory

MAX_TEXT = 1 << 28
MAX_LABEL = 2000  # the characters of a label that many matrices share, each of which reads it
# A sparse file may stand for this many entries for each of its bytes, which keeps the memory in
# step with the file and admits LDPC matrices of thousands of rows. Any file may have the floor.
_ENTRIES_PER_BYTE, _ENTRIES_FLOOR = 1 << 10, 1 << 24
# A power of a variable, or a number above 1 in a sum or product: no matrix over R_q is printed so.
_UNREDUCED = re.compile(
    r"(?i)[uvw][\w{}]{0,4}(?:\^[{(]?[2-9]|[²³])|(?<![\w{^])[2-9] ?[-+*]|[-+*] ?[2-9]"
)


class Parsed(NamedTuple):
    matrix: NDArray[Any]
    doubts: tuple[str, ...] = ()  # each becomes a warning


class Found(NamedTuple):
    """One matrix of a file. Its entries are read later, because they depend on the ring."""

    read: Callable[[int], Parsed]  # takes q
    label: str = ""  # its title, comments and variable
    q: int | None = None  # as the file states it
    binary: bool = False  # the file or its format says that it is over GF(2)
    checks: bool | None = None  # whether it is a parity-check matrix, if the file settles that
    symbolic: bool = False  # entries are written with the variables
    unreduced: str = ""  # an entry such as u^2 or 2+u, which suggests another ring
    own: bool = False  # it is as rqcore writes it, so nothing about it is in doubt
    advisable: bool = True  # false if entries that do not fit the ring may be packed integers


class Contents(NamedTuple):
    matrices: list[Found]
    words: str = ""  # all that the file says beside the entries
    stacked: bool = False  # the matrices may as well be parts of one
    doubts: tuple[str, ...] = ()  # about the file as a whole


def check_size(size: int) -> None:
    if size > MAX_TEXT:
        raise TooLargeError(f"It is larger than the limit of {bytes_text(MAX_TEXT)}.")


def from_array(entries: Any, doubts: Sequence[str] = ()) -> Found:
    return Found(lambda q: Parsed(to_packable(entries, q), tuple(doubts)))


def _doubts_about_runs(rows: Rows, q: int) -> list[str]:
    """One line of equally long runs is as likely a list of rows as one row in blocks."""
    runs = rows.cells[0]
    if len(rows.cells) > 1 or not is_in_blocks(rows, q) or len(set(map(len, runs))) > 1:
        return []
    return [
        f"{quoted(runs[0])} and the runs after it were joined into one row. If each is a row, put "
        "it on a line of its own; if not, remove what parts them."
    ]


def from_rows(rows: Rows, length: int | None = None, doubts: Sequence[str] = ()) -> Found:
    if not any(rows.cells):
        raise InputError("It holds no matrix.")
    cells = dict.fromkeys(cell for row in rows.cells for cell in row)
    symbols = " ".join(cells).lower()
    letters = set(filter(str.isalpha, symbols))
    symbolic = "u" in letters or "v" in letters
    if not symbolic and (square := re.search(r"[waωα](?:\^[{(]?2|\*\*2|²)", symbols)):
        raise other_alphabet(f"a field such as GF(4), for it has powers of {square[0][0]}")
    return Found(
        lambda q: Parsed(read_rows(rows, q, length), (*doubts, *_doubts_about_runs(rows, q))),
        symbolic=symbolic,
        unreduced=next(filter(_UNREDUCED.search, cells), "") if symbolic else "",
        advisable=symbolic or not letters or not letters <= set("wab"),  # as GF(4) is written
    )


def check_shape(rows: int, columns: int, file_size: int) -> None:
    """Refuse the size that a sparse file claims before anything is made of it."""
    if rows < 0 or columns < 1:
        raise InputError(f"It states a size of {rows} by {columns}.")
    allowed = min(max(_ENTRIES_PER_BYTE * file_size, _ENTRIES_FLOOR), MAX_TEXT)
    if max(rows, 1) * columns > allowed:
        raise TooLargeError(
            f"It states a size of {rows} by {columns}, and the limit for this file is "
            f"{allowed} entries."
        )


def scattered(
    shape: tuple[int, int], rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any]
) -> NDArray[Any]:
    """The matrix with some elements at places that are counted from 0, and zeros elsewhere."""
    outside = (rows < 0) | (rows >= shape[0]) | (columns < 0) | (columns >= shape[1])
    if outside.any():
        raise InputError(
            f"Entry {np.argmax(outside) + 1} of its list lies outside the {shape[0]} by "
            f"{shape[1]} matrix."
        )
    if len(np.unique(rows * shape[1] + columns)) < len(rows):
        raise InputError("It lists a place of the matrix twice.")
    kind = np.min_scalar_type(values.max(initial=0))
    require_memory(kind.itemsize * shape[0] * shape[1], "The matrix")
    matrix = np.zeros(shape, kind)
    matrix[rows, columns] = values
    return matrix

"""From the text of a matrix to its entries. Nothing is guessed: not the ring, and not a row."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from rqcore._algebra.entries import Words, to_matrix
from rqcore._algebra.notation import MAX_NESTING, parse_element
from rqcore._base.checks import integer, quoted
from rqcore._base.errors import InputError, TooLargeError
from rqcore._base.limits import bytes_text, require_memory
from rqcore._text.latex import is_latex, latex_rows
from rqcore._text.prose import Shape, clean_lines, is_prose, without_wrappers
from rqcore._text.rows import Rows, text_rows

MAX_TEXT = 1 << 28
FORMAT, VERSION = "rqcore-code", 1
_JSON_KEYS = ("generator", "generator_matrix", "matrix", "rows")
# How GAP, Sage and Magma print 0, 1 and the variables.
_DIALECTS = [
    (r"\] ?\* ?(Z\(2\)(\^0)?|One\(GF\(2\)\))", "]"),
    (r"0\*Z\(2\)", "0"),
    (r"Z\(2\)(\^0)?", "1"),
    (r"(?<=[uvw\d])bar\b", ""),
    (r"\$\.(?=\d)", "u"),
]


class AmbiguousError(InputError):
    """The text fits the ring in two ways."""


@contextlib.contextmanager
def naming(source: str | None) -> Iterator[None]:
    """Put the name of a file before the errors within."""
    try:
        yield
    except (InputError, TooLargeError) as error:
        if source is None:
            raise
        kind = InputError if isinstance(error, InputError) else TooLargeError
        raise kind(f"{source}{',' if str(error).startswith('row ') else ':'} {error}") from None


def check_size(size: int) -> None:
    if size > MAX_TEXT:
        raise TooLargeError(f"It is larger than the limit of {bytes_text(MAX_TEXT)}.")


def _least_ring(read: Callable[[int], Words], first: int = 0) -> int | None:
    for q in range(first, 7):
        try:
            read(q)
        except AmbiguousError:
            return q
        except InputError:
            continue
        return q
    return None


def in_ring(
    read: Callable[[int], Words], given: int | None, stated: int | None
) -> tuple[Words, int]:
    """Read entries over the ring that the caller gives or the file states."""
    if None not in (given, stated) and given != stated:
        raise InputError(f"It states q = {stated}, but q = {given} was asked for.")
    q = stated if given is None else given
    if q is None:
        least = _least_ring(read)
        if least is None:
            read(6)
        raise InputError(
            f"The ring is not stated. The least q that fits is {least}: pass --q {least} "
            f'(q={least} in Python), or put the line "# q = {least}" in the file.'
        )
    try:
        return read(q), q
    except AmbiguousError as error:
        raise InputError(str(error)) from None
    except InputError as error:
        if stated is None and "is not in R_" in str(error) and (larger := _least_ring(read, q + 1)):
            raise InputError(f"{error} Pass --q {larger} if the code is over R_{larger}.") from None
        raise


def _entries(cells: list[list[str]], q: int) -> Words:
    values: dict[str, int] = {}
    matrix = np.empty((len(cells), min(map(len, cells))), np.uint64)
    for number, row in enumerate(cells, 1):
        for cell in dict.fromkeys(row):
            if cell not in values:
                try:
                    values[cell] = _entry(cell, q)
                except InputError as error:
                    raise InputError(
                        f"row {number}, entry {row.index(cell) + 1}: {error}"
                    ) from None
        if len(row) != len(cells[0]):
            raise InputError(f"row {number} has {len(row)} entries, row 1 has {len(cells[0])}.")
        if len(row) == matrix.shape[1]:
            matrix[number - 1] = [values[cell] for cell in row]
    return matrix


def _entry(cell: str, q: int) -> int:
    if not cell:
        raise InputError("it is empty.")
    if re.search(r"\.\.\.|…|\\[cldv]?dots", cell):
        raise InputError("dots stand for entries that were left out; write the matrix in full.")
    return 0 if cell == "." else parse_element(cell, q)  # GAP displays 0 as a dot


def _is_in_blocks(cells: list[list[str]]) -> bool:
    """Whether rows are runs of 0, 1 and u in aligned blocks, such as "1000 011"."""
    shape = list(map(len, cells[0]))
    return (
        len(shape) > 1
        and max(shape) > 2
        and all(list(map(len, row)) == shape and not "".join(row).strip("01uU") for row in cells)
    )


def _has_letters_for_header(cells: list[list[str]]) -> bool:
    """Whether row 1 is a, b, c and so on, and no other row has a hex digit."""
    first, letters = [cell.lower() for cell in cells[0]], list("abcdef")
    if len(cells) == 1 or len(first) == 1 or first != letters[: len(first)]:
        return False
    return not any(cell.lower() in letters for row in cells[1:] for cell in row)


def _read_rows(rows: Rows, length: int | None, q: int) -> Words:
    """Rows without separators are read symbol by symbol, unless they could be single entries."""
    if q <= 1 and not rows.explicit and _is_in_blocks(rows.cells):
        return _entries([list("".join(row)) for row in rows.cells], q)
    if q == 2 and _has_letters_for_header(rows.cells):
        raise AmbiguousError(
            "row 1 is ambiguous: it may be hex digits, or name the columns. Delete it, or write "
            "its entries as integers."
        )
    words = [row[0] for row in rows.cells if len(row) == 1]
    runs = len(words) == len(rows.cells) and all(
        re.fullmatch(r"[^\W_]+|(?!\d+\.0*$)[.1]+", w) for w in words
    )
    if rows.explicit or not runs or max(map(len, words)) == 1 or length == 1:
        return _entries(rows.cells, q)
    try:
        column = _entries(rows.cells, q)
    except InputError:
        if q > 1 and (found := re.search(f"[uU][1-{q}]", " ".join(words))):
            raise AmbiguousError(
                f"{quoted(found[0])} is ambiguous: it may be one entry or two. Separate the "
                "entries with spaces."
            ) from None
        return _entries([re.findall(r"[uU][₁-₆]|.", word) for word in words], q)
    try:
        symbols = _entries([list(word) for word in words], q)
    except InputError:
        return column
    if length == symbols.shape[1]:
        return symbols
    raise AmbiguousError(
        f"row 1, entry 1: {quoted(words[0])} is ambiguous: it may be one entry, or a row of "
        f"{len(words[0])} entries. Separate the entries with spaces, or add the line "
        '"# length = 1".'
    )


def _without_prose(lines: list[str]) -> list[str]:
    # "C1" could be hex digits, but not above a longer row whose entries are separated.
    if lines[1:] and re.fullmatch(r"[A-F]\d{0,2}", lines[0]):
        lines = lines[len(re.findall(r"[^\s,;]+", lines[1])) > len(lines[0]) :]
    data = [i for i, line in enumerate(lines[:200]) if not is_prose(line)]
    if not data:
        named = len(lines) == 1 and re.search(r"\.[A-Za-z]{1,5}$", lines[0])
        raise InputError("It holds no matrix." + " To read a file, use read_code." * bool(named))
    tokens = re.findall(r"[^\s,;|()\[\]]+", lines[data[0]])
    width = len(tokens) if len(tokens) != 1 else len(tokens[0])
    first, end = 0, len(lines)
    while is_prose(lines[first], width):
        first += 1
    while end > first + 1 and is_prose(lines[end - 1], width):
        end -= 1
    return lines[first:end]


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key occurs twice")
    return dict(pairs)


def _from_json(text: str, q: int | None) -> tuple[Words, int]:
    marks = np.frombuffer(re.sub(r'"[^"]*"|[^\[\]{}"]+', "", text).encode(), np.uint8)
    if np.cumsum(np.isin(marks, list(b"[{")) * 2 - 1).max(initial=0) > MAX_NESTING:
        raise InputError(f"Brackets are nested more than {MAX_NESTING} deep.")
    try:
        content = json.loads(text, object_pairs_hook=_unique_keys)
    except (ValueError, RecursionError) as error:
        raise InputError(f"It is not valid JSON: {error}.") from None
    if content.get("format", FORMAT) != FORMAT:
        raise InputError(f"Its format is {quoted(content['format'])}, not {FORMAT}.")
    if integer("Its version", content.get("version", VERSION), 1) > VERSION:
        raise InputError(
            f"It has format version {quoted(content['version'])}, which needs a later rqcore."
        )
    keys = [key for key in _JSON_KEYS if isinstance(content.get(key), list)]
    if len(keys) != 1:
        raise InputError('It needs one list of rows, under the key "generator".')
    stated = None if content.get("q") is None else integer("Its q", content["q"], 0, 6)
    return in_ring(lambda ring: to_matrix(content[keys[0]], ring), q, stated)


def parse_matrix(text: str, q: int | None, length: int | None = None) -> tuple[Words, int]:
    """The entries, and the q of their ring."""
    check_size(len(text))
    require_memory(40 * len(text), "The text")
    if re.match(r'[\s\ufeff]*\{\s*"\w+"\s*:', text):
        return _from_json(text.replace("\ufeff", ""), q)
    lines, settings = clean_lines(text)
    body = "\n".join(lines)
    if re.match(r'\{\s*"\w+"\s*:', body):
        return _from_json(body, settings.q if q is None else q)
    if is_latex(body):
        rows = Rows(latex_rows(body), False)
    else:
        for printed, plain in _DIALECTS:
            body = re.sub(printed, plain, body)
        lines, shape = without_wrappers(body.split("\n"))
        rows = text_rows(_without_prose(lines), shape)
    if not any(rows.cells):
        raise InputError("It holds no matrix.")
    return in_ring(lambda ring: _read_rows(rows, settings.length or length, ring), q, settings.q)


def parse_lines(lines: Sequence[str], q: int | None) -> tuple[Words, int]:
    """As `parse_matrix`, for a list that has the text of one row in each item."""
    rows = text_rows([" ".join(line.split()) for line in lines], Shape())
    matrix, q = in_ring(lambda ring: _read_rows(rows, None, ring), q, None)
    if matrix.shape[1] == 1 or len(matrix) != len(lines):
        raise InputError(
            'A matrix needs a list of rows, such as [["1", "u"]] or ["1 u", "0 u"]; '
            "these items are not one row each."
        )
    return matrix, q

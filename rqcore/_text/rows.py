"""Splitting the lines of a matrix into rows of cells."""

from __future__ import annotations

import re
from typing import NamedTuple

from rqcore._algebra.notation import MAX_NESTING
from rqcore._base.errors import InputError
from rqcore._text.prose import Shape

_SPACE_AT_OPERATOR = re.compile(r" (?:(?=[+*^·⋅×])|(?<=[+*^·⋅×] ))")
_GAP = re.compile(r"[\w).}] [\w(.-]")
_PARTNERS = {")": "(", "]": "[", "}": "{"}


class Rows(NamedTuple):
    cells: list[list[str]]
    explicit: bool  # nested brackets leave no doubt about where the entries end


def _joined(text: str) -> str:
    """Close up the spaces within sums and products, so that the others separate entries."""
    return _SPACE_AT_OPERATOR.sub("", " ".join(text.split()).replace(" - ", "-"))


def _cells(row: str, separator: str | None) -> list[str]:
    if separator is None:
        return _joined(re.sub("[|\"']", " ", row)).split()
    cells = [cell.strip() for cell in row.split(separator)]
    if '"' in row or "'" in row:
        cells = [c[1:-1].strip() if len(c) > 1 and c[0] == c[-1] in "\"'" else c for c in cells]
    return cells


def split_rows(rows: list[str]) -> list[list[str]]:
    """Cells by the separator that the rows use, without the columns that are empty throughout."""
    trimmed = [row.rstrip(" \t\n,;") for row in rows]
    separator = next((s for s in ";,&" if any(s in row for row in trimmed)), None)
    if separator is None:
        # Tabs and bars may merely align or divide; they are separators if they make a grid.
        for mark in "\t|":
            if len({row.count(mark) for row in rows}) == 1 and mark in rows[0]:
                pieces = {piece for row in rows for piece in row.split(mark)}
                if not any(_GAP.search(_joined(piece.replace("|", " "))) for piece in pieces):
                    separator = mark
                    break
    elif separator == ",":
        trimmed = [re.sub(r",? ?\| ?,?", ",", row) for row in trimmed]
    table = [_cells(row, separator) for row in trimmed]
    for cells in table:
        while cells and not cells[-1]:
            cells.pop()
    margin = min(
        (next((i for i, c in enumerate(cells) if c), len(cells)) for cells in table if cells),
        default=0,
    )
    return [cells[margin:] for cells in table]


def _list_brackets(text: str) -> list[tuple[int, int, int]]:
    """(start, end, height) of each bracket that holds a row (height 1) or rows, innermost first.

    A round or curly one may belong to an entry instead.
    """
    found: list[tuple[int, int, int]] = []
    stack: list[list[int]] = []  # [start, the greatest height within]
    for bracket in re.finditer(r"[()\[\]{}]", text):
        at, mark = bracket.start(), bracket[0]
        if mark in "([{":
            stack.append([at, 0])
            if len(stack) > MAX_NESTING:
                raise InputError(f"Brackets are nested more than {MAX_NESTING} deep.")
            continue
        if not stack or text[stack[-1][0]] != _PARTNERS[mark]:
            raise InputError(f'A "{mark}" closes no bracket.')
        start, height = stack.pop()
        if mark != "]" and not height:
            inside = text[start + 1 : at]
            starts_line = not start or text[start - 1] == "\n"
            alone = starts_line and re.match(r"[ ,;]*(\n|$)", text[at + 1 : at + 9])
            if not (re.search("[,;]", inside) or _GAP.search(_joined(inside)) or alone):
                continue
        found.append((start, at, height + 1))
        if stack:
            stack[-1][1] = max(stack[-1][1], height + 1)
    if stack:
        raise InputError(f'A "{text[stack[-1][0]]}" is never closed.')
    return found


def _reshaped(cells: list[str], shape: Shape) -> list[list[str]]:
    width = shape.columns or len(cells) // (shape.rows or 1) or 1
    return [cells[i : i + width] for i in range(0, len(cells), width)]


def text_rows(lines: list[str], shape: Shape) -> Rows:
    text = "\n".join(lines)
    brackets = _list_brackets(text)
    if not brackets:
        rows = lines
        if (
            len(lines) == 1
            and ";" in text.rstrip("; ")
            and ("," in text or _GAP.search(_joined(text.replace(";", "+"))))
        ):
            rows = [row for row in text.split(";") if row.strip()]
        return Rows(split_rows(rows), False)
    heights = [height for _, _, height in brackets]
    if max(heights) > 2 or heights.count(2) > 1:
        raise InputError("It holds more than one matrix, or brackets nested three deep.")
    inner = [(start, end) for start, end, height in brackets if height == 1]
    ends = [-1, *(end for _, end in inner)]
    for number, (end, start) in enumerate(zip(ends, [*(start for start, _ in inner), len(text)])):
        if re.search(r"[^\s,;.()\[\]{}]|\.\.", text[end + 1 : start]):
            raise InputError(
                f"row {number + 1}: something stands outside the brackets of the rows; "
                "a matrix must be written out in full."
            )
    rows = [text[start + 1 : end] for start, end in inner]
    if heights == [1] and shape == Shape():
        # One pair of brackets around it all: semicolons or line ends part the rows.
        rows = [
            row
            for row in re.split("[;\n]" if ";" in rows[0] or "," not in rows[0] else "\n", rows[0])
            if row.strip()
        ]
        if len(rows) > 1 and any(row.rstrip().endswith(",") for row in rows[:-1]):
            raise InputError("It is one list over several lines; put each row in its own brackets.")
    cells = split_rows(rows)
    if len(cells) == 1 and max(heights) == 1 and shape != Shape():
        cells = _reshaped(cells[0], shape)
    if cells and (
        shape.rows not in (None, len(cells)) or shape.columns not in (None, len(cells[0]))
    ):
        raise InputError("The number of its entries is not the one that it states.")
    return Rows(cells, max(heights) == 2 or shape != Shape())

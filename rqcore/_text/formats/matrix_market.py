"""Matrix Market: a banner, the sizes, and then places with values, or all values by columns."""

from __future__ import annotations

import re

import numpy as np

from rqcore._algebra.entries import Words
from rqcore._algebra.notation import parse_element
from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._text.document import Document
from rqcore._text.found import Contents, Found, Parsed, check_shape, scattered

_BANNER = re.compile(r"(?im)^ ?%{1,2} ?MatrixMarket\b(.*)")
_KIND = re.compile(
    r"matrix (?P<layout>coordinate|array) (?P<field>(?:unsigned-)?integer|real|double|pattern) "
    r"(?P<symmetry>general|symmetric)"
)


def _numbers(tokens: list[str]) -> list[int]:
    for token in tokens:
        if not (token.isdecimal() and len(token) < 19):
            raise InputError(f"{quoted(token)} stands where Matrix Market has a size or a place.")
    return list(map(int, tokens))


def _elements(tokens: list[str], q: int) -> Words:
    values = {token: parse_element(token, q) for token in dict.fromkeys(tokens)}
    return np.array([values[token] for token in tokens], np.uint64)


def _require_count(found: int, stated: int) -> None:
    if found != stated:
        raise InputError(f"Its sizes call for {stated} numbers, but {found} follow them.")


def read(document: Document) -> Contents | None:
    if not (banner := _BANNER.search(document.text)):
        return None
    kind = _KIND.fullmatch(" ".join(banner[1].lower().split()))
    if not kind or (kind["layout"], kind["field"]) == ("array", "pattern"):
        raise InputError(
            f"Matrix Market's {quoted(banner[1].strip())} is not read: it must be a general or "
            "symmetric matrix of integers, or a pattern."
        )
    listed, symmetric = kind["layout"] == "coordinate", kind["symmetry"] == "symmetric"
    tokens = document.body().split()
    sizes, tokens = _numbers(tokens[: 2 + listed]), tokens[2 + listed :]
    if len(sizes) < 2 + listed or (symmetric and sizes[0] != sizes[1]):
        raise InputError("Its line of sizes is missing, or does not fit its banner.")
    height, width = sizes[:2]
    check_shape(height, width, len(document.text))
    pattern = kind["field"] == "pattern"
    if listed:
        step = 2 if pattern else 3
        _require_count(len(tokens), step * sizes[2])
        rows, columns = (np.array(_numbers(tokens[i::step]), np.int64) - 1 for i in (0, 1))
        tokens = ["1"] * sizes[2] if pattern else tokens[2::3]
    elif symmetric:  # the lower triangle
        _require_count(len(tokens), width * (width + 1) // 2)
        columns, rows = np.triu_indices(width)
    else:
        _require_count(len(tokens), height * width)
        columns, rows = np.divmod(np.arange(len(tokens)), max(height, 1))

    def entries(q: int) -> Parsed:
        matrix = scattered((height, width), rows, columns, _elements(tokens, q))
        if symmetric and ((matrix != matrix.T) & (matrix > 0) & (matrix.T > 0)).any():
            raise InputError("It calls itself symmetric, but lists entries that are not.")
        return Parsed(matrix | matrix.T if symmetric else matrix)

    notes = document.notes()
    return Contents([Found(entries, notes, document.ring(notes), binary=pattern)], notes)

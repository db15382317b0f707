"""One word, as entries or as the text of a row."""

from __future__ import annotations

from rqcore._algebra.entries import Entries, Words, to_vector
from rqcore._text.matrix import parse_matrix


def to_word(word: Entries, q: int, length: int | None = None) -> Words:
    if isinstance(word, str):
        rows = parse_matrix(word, q, length)[0]
        word = rows[0] if len(rows) == 1 else rows
    return to_vector(word, q, length)

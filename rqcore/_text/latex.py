"""The cells of a matrix in LaTeX."""

from __future__ import annotations

import re

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._text.prose import has_word

_BEGIN = re.compile(r"\\begin ?\{(array|tabular|[pbBvV]?(?:small)?matrix\*?)\}")
_COLUMN_SPEC = re.compile(r"\s*(?:\[\w\]\s*)?\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}")
_DECORATION = re.compile(
    r"\\(?:h(?:dash)?line|(?:top|mid|bottom)rule|cline\{[^{}]{0,20}\}|left|right|[bB]igg?[lr]?"
    r"|q?quad|vline|displaystyle|math(?:bf|rm|it)|text(?:bf|tt)?|boldsymbol|bf)(?![A-Za-z])"
    r"|\\[,;:! ]|[$~]"
)


def is_latex(text: str) -> bool:
    return bool(_BEGIN.search(text)) or ("&" in text and "\\\\" in text)


def _check_surroundings(text: str) -> None:
    """What stands beside the matrix, such as the I of (I | A), must not be lost."""
    text = re.sub(
        r"\\(?:begin|end|label|tag|caption|usepackage|documentclass)[^{\n]{0,40}\{[^{}]*\}",
        "",
        text,
    )
    for line in re.sub(r"\\[A-Za-z]+|\\.|[$(){}\[\].,;]", " ", text).splitlines():
        beside = line.rpartition("=")[2]
        if (beside.strip() and not has_word(beside)) or "&" in beside or "|" in beside:
            raise InputError(
                f"{quoted(beside.strip())} stands beside the matrix; write it out inside."
            )


def latex_rows(text: str) -> list[list[str]]:
    found = list(_BEGIN.finditer(text))
    if len(found) > 1:
        raise InputError(f"It holds {len(found)} LaTeX matrices; keep one.")
    if found:
        name, start = found[0][1], found[0].end()
        body, end, after = text[start:].partition(f"\\end{{{name}}}")
        if not end:
            raise InputError(f"The LaTeX environment {name} is not closed.")
        _check_surroundings(f"{text[: found[0].start()]}\n{after}")
        spec = (
            _COLUMN_SPEC.match(body)
            if name in ("array", "tabular")
            else re.match(r"\[[lcr]\]", body)
        )
        text = body[spec.end() :] if spec else body
    rows = []
    for row in re.split(r"\\\\(?:\[[^\]]{0,20}\])?|\\cr\b", text):
        row = re.sub(r"\\(?:cdot|times)(?![A-Za-z])", "*", _DECORATION.sub(" ", row))
        cells = [" ".join(cell.split()) for cell in row.split("&")]
        if any(cells):
            rows.append(cells)
    return rows

"""What a title, a variable or the name of a file says that a matrix is."""

from __future__ import annotations

import os
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rqcore._base.checks import quoted

_CHECKS = (
    r"(?<!single.)parity[\W_]{0,3}(?:checks?|mat)\w{0,12}|(?:check|control)[\W_]?mat\w{0,5}"
    r"|(?<![a-z])(?:pcm|pchk|ldpc)(?![a-z])|\bchecks ?[:=]|(?:kontroll|prüf|pruef)matrix"
    r"|matri\w{1,2} d[ei] (?:contr\w{2,5}|pari\w{2,4})|проверочн\w{0,3}|校验矩阵|検査行列"
)
_GENERATOR = r"g[eé]n[eé]rat\w{0,5}|gen_?mat|erzeuger|порождающ|生成"
_ROLE = re.compile(f"(?i)(?P<checks>{_CHECKS})|{_GENERATOR}")
_VARIABLE = re.compile(
    r"(?m)(?<![\w\\])((?:mat(?:rix)?_?)?(?:(?P<checks>H|h(?=[xz_ ]))|G)"
    r"(?:[xzXZ]|_?\d{1,4}|_\{?\w{1,20}\}?|[mM]at\w{0,3})?)\}?\$?(?: ?:?=|:|[ .]?$| matrix)"
)
_FILE_NAME = re.compile(r"(?:^|[-_. ])(H[xzXZ]?|h[xz]|H_?mat\w*)(?:$|[-_. ])")
_PARAMETERS = re.compile(
    r"[\[(](\d{1,9}), ?(\d{1,9})(?:, ?\d{1,9})?[\])]"
    r"|\b[nN] ?[=:] ?(\d{1,9})[\s,;#%]{1,9}[kK] ?[=:] ?(\d{1,9})"
)
_TRANSPOSED = re.compile(
    r"(?i:transposed?\b|column[- ](?:wise|major|by column)|one column (?:per|on each) line)"
    r"|\b[GH](?:\^\{?(?:[Tt]\b|\\top)|\.T\b)"
)
_SYSTEMATIC = re.compile(r"[\[(] ?I[\w{}]{0,8} ?(?:[|,: ]|\\mid) ?[A-Z] ?[\])]")


class Role(NamedTuple):
    checks: bool | None  # None if nothing is said
    evidence: str = ""


def role_of(label: str) -> Role:
    """The variable nearest to the matrix decides, and else the first name for it."""
    variables = list(_VARIABLE.finditer(label))
    if variables:
        return Role(
            bool(variables[-1]["checks"]), f"It calls the matrix {quoted(variables[-1][1])}"
        )
    if named := _ROLE.search(label):
        return Role(bool(named["checks"]), f"It says {quoted(named[0])}")
    return Role(None)


def _parameters(label: str) -> tuple[int, int]:
    """The n and k that a label states, or zeros."""
    stated = _PARAMETERS.search(label)
    n, k = (int(number) for number in stated.groups() if number) if stated else (0, 0)
    return n, k


def _check_evidence(label: str, path: str, matrix: NDArray[Any], q: int) -> str:
    role = role_of(label)
    if role.checks is not None:
        return role.evidence if role.checks else ""
    name = os.path.basename(path)
    named = _ROLE.search(name)
    if named["checks"] if named else _FILE_NAME.search(os.path.splitext(name)[0]):
        return "The name of the file suggests checks"
    n, k = _parameters(label)
    if q == 0 and matrix.shape == (n - k, n) and n != 2 * k:
        return f"It states n = {n} and k = {k}, and has n - k rows"
    return ""


def doubts_about_checks(label: str, path: str, matrix: NDArray[Any], q: int) -> list[str]:
    """For a matrix that is read as a generator matrix only because nobody said otherwise."""
    if not (evidence := _check_evidence(label, path, matrix, q)):
        return []
    return [
        f"{evidence}, so this may be a parity-check matrix, but it was read as a generator "
        "matrix. Pass --parity-check or --no-parity-check (in Python, parity_check=True or False "
        "to read_code)."
    ]


def _has_identity(matrix: NDArray[Any]) -> bool:
    k = len(matrix)
    blocks = (matrix[:, :k], matrix[:, -k:]) if k < matrix.shape[1] else ()
    return any(np.count_nonzero(b) == k and (b.diagonal() == 1).all() for b in blocks)


def doubts_about_layout(label: str, matrix: NDArray[Any], q: int) -> list[str]:
    doubts, (n, k), (rows, columns) = [], _parameters(label), matrix.shape
    # Over a larger ring, k may be the dimension over F2.
    cut = q == 0 and columns == n and rows < min(k, n - k)
    if 1 < k < n and (cut or matrix.shape in ((1, n * k), (n, k))):
        doubts.append(
            f"It states n = {n} and k = {k}, but the matrix is {rows} by {columns}, and was read "
            "so. Write out each row on a line of its own."
        )
    if rows > columns and (found := _TRANSPOSED.search(label)):
        doubts.append(
            f"It says {quoted(found[0])}, but each line was read as a row. Transpose the "
            "matrix if its lines are columns."
        )
    if (found := _SYSTEMATIC.search(label)) and not _has_identity(matrix):
        doubts.append(
            f"It says {quoted(found[0])}, but the matrix has no identity block, and none was "
            "added. Write it out in full, or use rqcore.systematic."
        )
    return doubts

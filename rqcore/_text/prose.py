"""Everything in a text that is not the matrix: comments, titles, and the code around it."""

from __future__ import annotations

import re
from typing import NamedTuple

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError

_SPACES = {ord(c): " " for c in "\xa0\u2000\u2002\u2003\u2007\u2009\u200a\u202f\u3000"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_ITALICS = str.maketrans("𝑢𝑣𝑤𝐮𝐯𝐰𝒖𝒗𝒘", "uvw" * 3)
_TALL_BRACKETS = str.maketrans("⎡⎢⎣⎤⎥⎦", "[[[]]]")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
# A spreadsheet's error value, such as #DIV/0! or #N/A, starts no comment.
_COMMENT = re.compile(r"""(?:^["'])?#(?![A-Z/0¡¿]{2,}[!?]|N/[AD]\b|NV\b)|//|(?<![\d\\])%""")
_PARAMETERS = re.compile(r"\[[1-9]\d*(?:, ?[1-9]\d*){1,2}\]|\(\d+\)")
_SETTING = re.compile(r"\b(q|length) ?(?::=|=|:) ?([-+.\w]+)")
_PROMPT = r"(?:(?:gap>|sage:|>>>|>|Out\[\d+\]:) ?)?"
_NAME = r"[^\W\d][\w'{}^]{0,40}"
# `G := Matrix(R, 2, 4, ` and the like, up to the bracket that opens the entries.
_OPENING = re.compile(
    rf"{_PROMPT}(?:{_NAME} ?:?= ?)?(?P<call>[A-Za-z][\w.]{{1,30}}\([^\[\]]{{0,200}}?(?=\[|$))?"
)
_MAKERS = {
    "matrix", "mat", "array", "asarray", "gf", "gf2", "immutablematrix", "linearcode",
    "generatormatcode",
}  # fmt: skip
_OPERATION = re.compile(
    r"\b(?=[A-Za-z_]{0,20}?(?i:transpos|augment|join|identity|stack|block|concat|dual))"
    r"[A-Za-z_]{4,40}\(|(?<=[\w)])\.T\b|\* ?[A-Za-z][\w.]{2,30}\( ?[\[R]"
)
_CLOSING = re.compile(r"(?: ?\* ?One\(\w+\))?(?:, ?[A-Za-z][^,\]]*)*[); ]*")
_STATEMENT = re.compile(r"(?:[^=]{1,60}= ?)?[A-Za-z][\w.]{2,30}[(<](?!.*\[ ?[\d\[]).*")
_ENTRY = re.compile(
    r"(?:[-+*^.\duvw_{}₀-₉]|bar|e[-+]\d)+|[a-f]|nan?|n/a|inf|true|false|null|none", re.IGNORECASE
)
_WORD = re.compile(
    r"(?=\w*[^\W\d_a-fuvw])[^\W\d_]{3}|[^\W\x00-\x7f₀-₉]{2}|[^\x00-\x7f₀-₉·]{3}", re.IGNORECASE
)
_LABEL = re.compile(r"[A-Za-z]{1,3}_?\d{1,4}:?|[G-T]:?|\w+:")


class Settings(NamedTuple):
    q: int | None
    length: int | None


class Shape(NamedTuple):
    """The numbers of rows and columns that a call such as `Matrix(R, 2, 4, ...)` states."""

    rows: int | None = None
    columns: int | None = None


def _without_block_comments(text: str) -> str:
    first, *rest = text.split("/*")
    kept = [first]
    for piece in rest:
        comment, end, after = piece.partition("*/")
        kept.append(" " + "\n" * comment.count("\n") + after if end else "/*" + piece)
    return "".join(kept)


def clean_lines(text: str) -> tuple[list[str], Settings]:
    """The lines without comments and blank ones, and the settings that the text states."""
    text = _without_block_comments(
        text.translate(_SPACES | _INVISIBLE | _FULL_WIDTH | _ITALICS | _TALL_BRACKETS)
    )
    text = re.sub(r"(?<!\\)\\\r?\n", "", text)  # GAP breaks long lines with a backslash
    lines, stated = [], {"q": set[str](), "length": set[str]()}
    for raw in filter(None, text.splitlines()):
        line = re.sub(" {2,}", " ", raw).strip(" ")
        comment = _COMMENT.search(line)
        code, note = (line[: comment.start()], line[comment.start() :]) if comment else (line, "")
        if code == "[ ]":  # SymPy's spacing between rows
            continue
        if _SETTING.fullmatch(code.strip(' \t,;"')):
            code, note = "", line
        for name, value in _SETTING.findall(note):
            stated[name].add(value.rstrip("."))
        if re.search(r"[^\s,;|\"'`=+\[\]-]", code) or re.fullmatch(
            r"[^-=]*[\[\]][^-=]*", code[:200]
        ):
            lines.append(code.rstrip(" "))
    if len(stated["q"]) > 1 or not stated["q"] <= set("0123456"):
        raise InputError("It must state q only once, as an integer from 0 to 6.")
    lengths = [int(value) for value in stated["length"] if re.fullmatch("[0-9]{1,9}", value)]
    return lines, Settings(next(map(int, stated["q"]), None), min(lengths, default=None))


def has_word(text: str) -> bool:
    return bool(_WORD.search(text[:2000]))


def _tokens(text: str) -> list[str]:
    return re.findall(r"""[^\s,;|&()\[\]"'$]+""", text)


def _is_row_with_a_slip(line: str, width: int) -> bool:
    """Whether at most one entry is lacking, or the cells are as many as a row has."""
    line = _PARAMETERS.sub(" ", line) if has_word(line) else line
    if sum(bool(_ENTRY.fullmatch(token)) for token in _tokens(line)) >= max(width - 1, 2):
        return True
    cells = [cell.strip(" \"'") for cell in re.split(r"[,;|&\t]", line.rstrip(",;\t "))]
    return len(cells) == width and any(map(_ENTRY.fullmatch, cells))


def is_prose(line: str, width: int | None = None) -> bool:
    """Whether a line cannot be a row, not even one with a slip in it, of a matrix so wide."""
    if _STATEMENT.fullmatch(line[:2000]):
        return True
    if width and _is_row_with_a_slip(line, width):
        return False
    tokens = _tokens(line[:2000])
    others = [token for token in tokens if not _ENTRY.fullmatch(token)]
    entries, words = len(tokens) - len(others), sum(has_word(token) for token in others)
    if words > 1:
        return entries <= 2 * words
    if words:
        if len(tokens) == 1 and len(tokens[0]) == width:  # O and l may stand for 0 and 1
            return not re.search(r"\d", line) and 2 * len(re.findall("[uvwOoIl]", line)) < width
        slip = len(tokens) == width and entries and re.search(r"\d", line)
        return entries <= len(others) and not slip
    unseparated = len(tokens) == 1 and (
        len(tokens[0]) == width or re.fullmatch(r"[\da-fuvw]+", tokens[0], re.IGNORECASE)
    )
    return bool(tokens) and not entries and not unseparated and all(map(_LABEL.fullmatch, tokens))


def _computed(operation: str) -> InputError:
    return InputError(f"{quoted(operation)} would change the matrix; write out the result instead.")


def without_wrappers(lines: list[str]) -> tuple[list[str], Shape]:
    """Remove assignments, and calls that take the matrix as an argument."""
    shape, called, kept = Shape(), False, []
    for line in lines:
        if ("(" in line or ".T" in line) and (operation := _OPERATION.search(line)):
            raise _computed(operation[0].rstrip("("))
        opening = _OPENING.match(line)
        assert opening
        call, rest = opening["call"] or "", line[opening.end() :]
        if call.count("(") > call.count(")"):
            called = True
            for name in re.findall(r"(\w+)\(", re.sub(r"\w+\([^()]*\)", "", call)):
                if name.lower() not in _MAKERS:
                    raise _computed(name)
            sizes = [int(size) for size in re.findall(r", ?([0-9]{1,9}) ?(?=,)", call)]
            if sizes:  # a single size is Magma's number of columns, and Sage's number of rows
                shape = Shape(*sizes[-2:]) if sizes[1:] or call[0] == "m" else Shape(None, sizes[0])
            line = re.sub(r"^\[ ?[A-Z][\w()]* ?\|", "[", rest)
        elif not call or rest:
            line = call + rest
        if line.strip(" ;,"):
            kept.append(line)
    last = max(
        (i for i, line in enumerate(kept) if "]" in line and not is_prose(line)), default=None
    )
    if last is not None:
        body, _, tail = kept[last].rpartition("]")
        if len(tail) < 200 and _CLOSING.fullmatch(tail) and (called or "," not in tail):
            kept[last] = body + "]"
            kept[last + 1 :] = [line for line in kept[last + 1 :] if line.strip("); ")]
    return kept, shape

"""The statements of a script in Magma, Sage, GAP, MATLAB, Python and the like."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._text.document import Line, joined

_PROMPT = re.compile(r"(?:gap>|sage:|julia>|>>>|>>|>|\.{3,4}:?(?= ?\[)|(?:In |Out)\[\d+\]:) ?")
_TARGET = re.compile(
    r"(?P<type>(?:[A-Za-z_]\w{0,20} ){0,4})(?:self\.)?(?P<name>[^\W\d][\w'{}^]{0,40})"
    r"(?P<index>(?: ?[\[(][^=\n]{0,60}[\])])?) ?(?P<update>[-+*^|]|cat|\+:)?(?::?=|<-)(?!=)\s*"
)
# Calls whose result has other rows or columns than their argument.
_OPERATION = re.compile(
    r"\b(?=\w{0,20}?(?i:transpos|augment|join|identity|stack|block|concat|dual|horzcat|vertcat"
    r"|[hv]cat|kron|reshape|submatrix|punctur|shorten|extend|circulant|toeplitz|repmat|bmat"
    r"|delete_|insert|append|gen2par))\w{4,40}(?=\(|\[ ?[^\W\d]|\[\{)|\beye(?=\()|(?<=[\w)\]])\.T\b"
)
_QUESTION = re.compile(
    r"(?i)print|disp|show|size|shape|len|rank|dim|weight|distance|radius|rows|cols|columns|^is_?[a-z]"
    r"|save|write|assert|latex|aut|order|ring|field|cardinality|generator_?mat|^linearcode$"
)
_CHANGE = re.compile(r"(?i)swap|add|remove|delete|set_|permut|mult|from|scale|change|with")


class Statement(NamedTuple):
    text: str
    notes: str  # the comments above it and within it
    name: str = ""  # what it assigns to
    value: str = ""
    subscripts: str = ""  # as in G[1] = ..., or the sizes in int G[2][4] = ...
    in_place: bool = False  # it changes the variable instead of setting it


def operation_in(text: str) -> str | None:
    found = _OPERATION.search(text)
    return found[0] if found else None


def only_asks(expression: str) -> bool:
    """Whether it prints or measures a matrix, and so makes no other."""
    calls = [a or b for a, b in re.findall(r"\b(\w++) ?\(|\.(\w++)", expression)]
    if not calls:
        return bool(re.fullmatch(r"(?i)print.*|\w+", expression))
    return all(_QUESTION.search(call) and not _CHANGE.search(call) for call in calls)


def would_change(operation: str) -> InputError:
    return InputError(
        f"{quoted(operation)} would change the matrix, and scripts are not run; write out the "
        "result instead."
    )


def not_run(statement: str) -> str:
    return (
        f"{quoted(statement)} was not run, and the matrix was read as it is written. If that "
        "statement changes the code, write out the result; if not, delete it."
    )


def split_outside_brackets(text: str, marks: str) -> Iterator[tuple[int, str]]:
    """The pieces between the marks that no bracket encloses, each with its end."""
    depth = start = 0
    for found in re.finditer(rf"[()\[\]{{}}{marks}]", text):
        if found[0] in "([{":
            depth += 1
        elif found[0] in ")]}":
            depth = max(depth - 1, 0)
        elif not depth:
            yield found.start(), text[start : found.start()]
            start = found.end()
    yield len(text), text[start:]


def closing_of(text: str, start: int) -> int | None:
    """The place after the bracket that closes the one at `start`."""
    depth = 0
    for found in re.compile(r"[()\[\]{}]").finditer(text, start):
        depth += 1 if found[0] in "([{" else -1
        if not depth:
            return found.end()
    return None


def _as_call(code: re.Match[str]) -> str:
    """Magma's LinearCode<F, n | rows>, or sub<V | rows>, as LinearCode(F, n, [rows])."""
    listed = re.match(r"\s*+(?:\w{1,20} ?! ?)?\[(?!\s*+(?:\w{1,20} ?! ?)?\[)", code[2])
    return f"LinearCode({code[1]}, {'[' * bool(listed)}{code[2]}{']' * bool(listed)})"


def _statement(text: str, notes: str) -> Statement:
    target = _TARGET.match(text)
    if not target:
        return Statement(text, notes, value=text.removeprefix("return "))
    in_place = bool(target["update"] or (target["index"] and not target["type"]))
    return Statement(text, notes, target["name"], text[target.end() :], target["index"], in_place)


def statements_of(lines: list[Line]) -> Iterator[Statement]:
    text = "\n".join(without_prompt(line.text) for line in lines)
    text = re.sub(r"\b(?:LinearCode|sub) ?<([^<>|]{0,200})\|([^<>]*+)>", _as_call, text)
    first, line, start, waiting = 0, 0, 0, ""
    for end, piece in split_outside_brackets(text, ";\n"):
        line, start = line + text.count("\n", start, end), end
        piece = piece.strip()
        piece, waiting = piece if _TARGET.match(piece) else (waiting + piece).strip(), ""
        if len(piece) < 100 and piece.endswith(("=", "!")):  # the value is on the next line
            waiting = piece + " "
        elif piece:
            yield _statement(piece, joined(above.notes for above in lines[first : line + 1]))
            first = line + 1


def without_prompt(line: str) -> str:
    prompt = _PROMPT.match(line)
    return line[prompt.end() :] if prompt else line

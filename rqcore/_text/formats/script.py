"""Scripts. None is run: a matrix is a written-out list, perhaps named or passed to a constructor.

Any other statement that uses a matrix is refused or warned of, unless it only asks about it.
"""

from __future__ import annotations

import dataclasses
import re

from rqcore._algebra.foreign import other_alphabet
from rqcore._algebra.notation import MAX_NESTING
from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._text.alphabet import alphabet_of
from rqcore._text.brackets import Shape, split_matrices, text_rows
from rqcore._text.document import Document, joined
from rqcore._text.found import MAX_LABEL, Contents, Found, from_rows
from rqcore._text.prose import is_prose
from rqcore._text.statements import (
    Statement,
    closing_of,
    not_run,
    only_asks,
    operation_in,
    split_outside_brackets,
    statements_of,
    would_change,
)

# Constructors, in lower case. LinearCode(H) is how a script gets at the dual, so the first kind
# does not outweigh the name of its argument.
_MAKERS = {
    "matrix", "mat", "array", "asarray", "gf", "gf2", "immutablematrix", "tensor", "logical",
    "uint8", "csr_matrix", "csr_array", "dataframe", "linearcode", "generatormatcode",
}  # fmt: skip
_FROM_CHECKS = {"checkmatcode", "from_parity_check_matrix", "linearcodefromcheckmatrix", "ldpccode"}
_MAKERS |= _FROM_CHECKS
_PARAMETERS = re.compile(r"\[(?:[4-9]|\d{2,9}), ?\d{1,9}(?:, ?\d{1,9})?\]")
_CALL = re.compile(r"(?:[A-Za-z_]\w{0,30}\.){0,3}([A-Za-z_]\w{0,40}) ?\(")
_SPACE = re.compile(r"[KR]?Matrix(?:Space|Algebra|Ring)\((.{1,200})\)")
_GF2 = re.compile(r"(?:galois\.)?(?:GF|FiniteField|GaloisField|Integers|Zmod)\( ?2 ?\)")
_HARMLESS_ENDING = re.compile(r"(?: ?\* ?One\(\w{1,20}\)|\.astype\([\w.]{1,20}\)|[ ,.])*+")
_COERCION = re.compile(r"(?<=\[)\s*+[A-Z][\w()]{0,30} ?\||\b[A-Z][\w()]{0,30} ?! ?")
_WRITTEN_OUT = re.compile(r"\[\s*+[\d\[]")
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*+")
_OWN = re.compile(r"(?:#|//) A binary Gray image of a code over R_\d; q = 0\n")


@dataclasses.dataclass
class _Literal:
    """A list as it is written, and what the statements that use it say about it."""

    text: str
    labels: list[str] = dataclasses.field(default_factory=list)
    shape: Shape = dataclasses.field(default_factory=Shape)
    made: bool = False  # a constructor took it
    binary: bool = False
    checks: bool = False

    def is_matrix(self) -> bool:
        """A flat list on its own is as likely a message or a row."""
        return self.made or bool(
            re.search(r"^.\s*+(?:[\[{]|\([^()]*,)|[^,\s\[] ?[;\n]\s*+\w", self.text)
        )


class _Script:
    """What the statements so far have defined."""

    def __init__(self) -> None:
        self.literals: list[_Literal] = []
        self.lists: dict[str, _Literal] = {}
        self.short: dict[str, str] = {}  # the text of sizes, rings and matrix spaces, by name
        self.formulas: list[Statement] = []  # assignments that used no matrix known by then
        self.words: list[str] = []
        self.doubts: tuple[str, ...] = ()
        self.refusal: InputError | None = None
        self.has_bare_rows = False

    def _sizes(self, arguments: list[str]) -> list[int]:
        values = (self.short.get(argument, argument) for argument in arguments)
        return [int(value) for value in values if re.fullmatch("[0-9]{1,9}", value)]

    def _shape(self, maker: str, arguments: list[str]) -> Shape | None:
        """The sizes among the arguments of a constructor, or None if one is no known number."""
        keywords = dict(a.replace(" ", "").split("=", 1) for a in arguments if "=" in a)
        plain = [argument for argument in arguments if "=" not in argument]
        sizes = self._sizes(plain)
        named = {key: self._sizes([keywords[key]]) for key in ("nrows", "ncols") if key in keywords}
        if len(self._sizes(plain[1:])) < len(plain[1:]) or not all(named.values()):
            return None  # only the first may be the ring
        # A single size is Sage's number of rows, and Magma's number of columns.
        shape = Shape(None, *sizes) if len(sizes) == 1 and maker != "matrix" else Shape(*sizes[-2:])
        return Shape(named.get("nrows", [shape.rows])[0], named.get("ncols", [shape.columns])[0])

    def _describe(self, literal: _Literal, maker: str, arguments: list[str]) -> _Literal:
        """Note what the other arguments of a constructor say."""
        kind = maker.lower()
        for argument in arguments:
            if other := alphabet_of(f"over {self.short.get(argument, argument)[:200]}").other:
                raise other_alphabet(other.name)
        if kind == "gf" and (degree := max(self._sizes(arguments[:1]), default=1)) > 1:  # MATLAB's
            raise other_alphabet(f"GF(2^{degree})")
        shape = self._shape(maker, arguments) if kind in ("matrix", "linearcode") else Shape()
        if shape is None and not literal.is_matrix():
            raise InputError("The size of its matrix must be given as numbers.")
        if shape and shape != Shape():
            if literal.made and literal.shape.columns not in (None, shape.columns):
                raise InputError("It makes matrices of two shapes from one list.")
            literal.shape = Shape(shape.rows or literal.shape.rows, shape.columns)
        literal.made = True
        literal.binary |= any(_GF2.fullmatch(self.short.get(a, a)) for a in arguments)
        literal.checks |= kind in _FROM_CHECKS
        return literal

    def _in_space(self, space: str, literal: _Literal) -> _Literal:
        found = _SPACE.fullmatch(self.short.get(space, space))
        if not found and not literal.is_matrix() and "GF" not in self.short.get(space, ""):
            raise InputError(f"The size of the matrices in {quoted(space)} is not stated.")
        arguments = [a.strip() for _, a in split_outside_brackets(found[1] if found else "", ",")]
        return self._describe(literal, "Matrix", arguments)

    def _call(self, text: str, call: re.Match[str], depth: int) -> _Literal | None:
        end, name = closing_of(text, call.end() - 1), call[1]
        if end is None:
            return None
        if _SPACE.fullmatch(text[:end]) and (rest := text[end:].strip()).startswith("("):
            inner = self._value(rest[1:-1].strip(), depth + 1)
            return inner and self._in_space(text[:end], inner)
        bound = self.short.get(name, "")
        known = name.lower() in _MAKERS or _SPACE.fullmatch(bound) or _GF2.fullmatch(bound)
        if not known or not _HARMLESS_ENDING.fullmatch(text, end):
            return None
        pieces = split_outside_brackets(text[call.end() : end - 1], ",")
        arguments = [piece.strip() for _, piece in pieces]
        for place, argument in enumerate(arguments):
            if literal := self._value(re.sub("^(?:entries|data) ?= ?", "", argument), depth + 1):
                others = arguments[:place] + arguments[place + 1 :]
                if any(other in self.lists or _WRITTEN_OUT.match(other) for other in others):
                    raise would_change(name)
                if name.lower() in _MAKERS:
                    return self._describe(literal, name, others)
                return self._in_space(name, literal)
        return None

    def _value(self, text: str, depth: int = 0) -> _Literal | None:
        """The list that an expression stands for, if it computes nothing."""
        if depth > MAX_NESTING:
            raise InputError(f"Brackets are nested more than {MAX_NESTING} deep.")
        if text in self.lists:
            return self.lists[text]
        if text.startswith(("[", "{", "(")):
            end = closing_of(text, 0)
            if end is None or not _HARMLESS_ENDING.fullmatch(text, end):
                return None
            inside = re.sub(r"\bvector\((?:[\w()]{1,20}, ?)?(\[[^\[\]]*+\])\)", r"\1", text[:end])
            if operation_in(inside) or self._uses(inside) or not re.search(r"\w", inside):
                return None
            for name in filter(self.short.__contains__, "abcdefuvw"):
                redefined = name < "u" or "+" in self.short[name]
                if redefined and re.search(rf"\b{name}\b", inside):
                    raise would_change(f"{name} = {self.short[name]}")
            self.literals.append(_Literal(_COERCION.sub("", inside)))
            return self.literals[-1]
        if coerced := re.match(r"([^!\[]{1,200})!\s*", text):
            inner = self._value(text[coerced.end() :], depth + 1)
            return inner and self._in_space(coerced[1].strip(), inner)
        call = _CALL.match(text)
        return self._call(text, call, depth) if call else None

    def _uses(self, text: str) -> bool:
        return bool(self.lists) and any(name in self.lists for name in _NAME.findall(text))

    def _change_in(self, statement: Statement, uses: bool) -> str | None:
        """The part of a statement that is known to make another matrix."""
        text, name, value = statement.text, statement.name, statement.value
        operation = operation_in(value)
        if operation and (uses or (self.literals and not self.lists)):
            return operation
        if name in self.lists and statement.in_place:
            return text
        if uses:
            rearranged = name and (value.startswith("[") or value.endswith("'"))
            return text if rearranged or "(~" in value else None
        # A matrix within some other expression. "Hamming(3), a [7, 4] code" is a title.
        if not (name or _CALL.search(value)) or not _WRITTEN_OUT.search(_PARAMETERS.sub("", value)):
            return None
        code = name or re.search(r"\[\s*+\[", value) or not is_prose(text)
        return (operation or text) if code else None

    def _skip(self, statement: Statement) -> None:
        """Judge a statement that defines no matrix."""
        text, name, value = statement.text, statement.name, statement.value
        self.words.append(text)
        is_code = name or _CALL.search(value) or re.match(r"(?:for|while) .*(?::|do)$", text)
        if not is_code and is_prose(text):
            return
        uses = self._uses(value)
        if change := self._change_in(statement, uses):
            self.refusal = self.refusal or would_change(change)
        elif name and len(re.findall(r"[(\[{]", text)) > len(re.findall(r"[)\]}]", text)):
            self.refusal = self.refusal or InputError(
                f"A bracket of {quoted(text)} is never closed."
            )
        elif uses or name in self.lists:
            if not self.doubts and (name in self.lists or not only_asks(value)):
                self.doubts = (not_run(text),)
        elif name and len(value) < 200:
            self.short[name] = value
        elif not (is_code or text.isalpha() or re.fullmatch(r"[A-F]\d{1,2}", text)):
            self.has_bare_rows = True

    def check_formulas(self) -> None:
        """Papers put a formula before its parts, as in "G = [I | A], where A = ..."."""
        matrices = {name for name, literal in self.lists.items() if literal.is_matrix()}
        for formula in self.formulas:
            if matrices.intersection(_NAME.findall(formula.value)) - {formula.name}:
                change = formula.text if formula.value[0] == "(" else self._change_in(formula, True)
                if change:
                    raise would_change(change)

    def take(self, statement: Statement, above: list[str]) -> bool:
        """Whether the statement gave a matrix. Its label then has the words from above."""
        literal = None if statement.in_place else self._value(statement.value)
        if statement.name and not self._uses(statement.value):
            self.formulas.append(statement)
        if literal is None:
            self._skip(statement)
            return False
        if not statement.name and statement.value == literal.text and not literal.is_matrix():
            self.has_bare_rows = True
        if len(sizes := self._sizes(re.findall(r"\w+", statement.subscripts))) == 2:
            literal.shape, literal.made = Shape(*sizes), True
        if statement.name:
            self.lists[statement.name] = literal
        literal.labels += [*above, f"{statement.name} =" if statement.name else ""]
        self.words.append(re.sub(r"\[[\d\s,;\[\]]*+", "[", statement.text))
        return True


def _matrices(literal: _Literal, document: Document) -> list[Found]:
    texts = split_matrices(literal.text)
    label = joined(literal.labels)[-MAX_LABEL if len(texts) > 1 else 0 :]
    q, own = document.ring(label), bool(_OWN.match(document.text))
    return [
        from_rows(text_rows(text, literal.shape), document.length)._replace(
            label=label, q=q, binary=literal.binary, checks=literal.checks or None, own=own
        )
        for text in texts
    ]


def read(document: Document) -> Contents | None:
    if not re.search(r"(?:=|<-|!)\s*+[\[{(A-Za-z]|\w ?[(<]", document.body()):
        return None
    script, above = _Script(), []
    for statement in statements_of(document.lines):
        above.append(statement.notes)
        if script.take(statement, above):
            above = []
        elif not statement.name:
            above.append(statement.text)
    matrices = [literal for literal in script.literals if literal.is_matrix()]
    if script.refusal and (script.literals or not script.has_bare_rows):
        raise script.refusal
    script.check_formulas()
    if script.has_bare_rows or not (matrices or len(script.literals) == 1):
        return None  # a printed matrix, or rows with a name each
    found = [matrix for one in matrices or script.literals for matrix in _matrices(one, document)]
    return Contents(found, joined([document.notes(), *script.words]), doubts=script.doubts)

"""What a file says about its alphabet. Digits alone cannot tell R_1 from GF(3), GF(4) or Z4."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_SCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉²³ℤ𝔽", "012345678923ZF")
_STYLE = re.compile(r"\\(?:math(?:bb|bf|rm)|Bbb|text|operatorname)|[\\${}]")
_CALL = re.compile(
    r"(?<![A-Za-z])(?:GF|FiniteField|GaloisField|Integers|IntegerRing|IntegerModRing|Zmod|ZmodnZ"
    r"|ResidueClassRing|GaloisRing|GR|Z|Galois ?Field|ImmutableMatrix)"
    r" ?\( ?(?:order ?= ?)?(\w{1,20})(?: ?(?:\^|\*\*|,) ?(\d{1,4}|[a-z]\b))?"
)
_NAME = re.compile(
    r"(?<![A-Za-z\d])(?:GF_?|F_?|ZZ?_?|ZZ?/|(?i:finite field (?:of size|with|of order) "
    r"|(?:integers|entries|arithmetic|coefficients|(?m:^)[#% ]{0,4})(?: are| is)?(?: taken)? ?"
    r"mod(?:ulo)? |(?:field|alphabet)(?:[ _](?:size|order))?\"? ?[:=] ?"
    r"|modulus\"? ?[:=] ?))(\d{1,9})(?:\^(\d{1,4}|[a-z]))?Z{0,2}(?![A-Za-z\d])"
)
_ADJECTIVE = re.compile(r"(?i)\b(?:ternary|quaternary|quinary)\b")
# F2 with other relations than u^2 = 0.
_RELATION = re.compile(
    r"\b[uv]\^(?:[3-9] ?= ?0|2 ?= ?[uv]\b)|\bu\^?2 ?F_?2|F_?2 ?\+ ?v ?F_?2(?! ?\+)"
    r"|(?:quo ?<|quo(?:tient)?\(|\]/[(<])[^\n;]{0,40}?\b[uvx]\^(?:[3-9]|2 ?[-+] ?[uvx]\b)"
)
_OURS = re.compile(r"(?i:over|ring) R_?[0-6]\b|\bR_[0-6]\b|F_?2 ?\+ ?u ?F_?2")
_BINARY = re.compile(r"(?i)(?<!non.)\b(?:binary|gray|residue|torsion)\b")
# What stands before an alphabet that is meant, as in "over the field GF(4)" or "K := GF(4)".
_GIVEN = re.compile(
    r"(?i)(?:over(?: the(?: \w+){1,2})?|\w[(<]|=|(?:field|ring|alphabet)\"?:)[\s\"]*(?:galois\.)?$"
)
_ASSIGNMENT = re.compile(r"\b(\w{1,20}) ?:?= ?(\d{1,9})\b")


class Mention(NamedTuple):
    name: str
    firm: bool  # it is given as the alphabet, not named in passing


class Alphabet(NamedTuple):
    other: Mention | None  # an alphabet that is none of ours
    ours: bool  # a ring R_q is named too
    binary: bool  # so is a binary code, which may come from a code over the other alphabet
    q_is_field_size: bool  # as in GF(q)


def _is_other(size: str, exponent: str) -> bool:
    return size.isdecimal() and (int(size) > 2 or (size == "2" and exponent not in ("", "1")))


def _mentions(text: str) -> Iterator[Mention]:
    numbers = dict(_ASSIGNMENT.findall(text))

    def before(found: re.Match[str]) -> str:
        return text[max(found.start() - 30, 0) : found.start()].rpartition("\n")[2]

    def is_firm(found: re.Match[str]) -> bool:
        given = _GIVEN.search(before(found))
        return bool(given or re.match(r" ?\+ ?[uv]|-linear|\^", text[found.end() :][:9]))

    for found in _CALL.finditer(text):
        size, exponent = (numbers.get(part, str(part)) for part in found.groups(""))
        if _is_other(size, exponent):
            kind = found[0].partition("(")[0].strip().replace("ImmutableMatrix", "GF")
            order = f"{size}^{exponent}" if exponent else size
            yield Mention(f"{kind}({order})", kind == "Z" or is_firm(found))
    for found in _NAME.finditer(text):
        if not _is_other(*found.groups("")) or re.search(r"(?i)group|aut", before(found)):
            continue
        if re.search("[:=]", found[0]):
            name = {"f": "GF({})", "m": "Z{}", "a": "an alphabet of size {}"}[found[0][0].lower()]
            yield Mention(name.format(found[1]), True)
        elif "mod" in found[0].lower():
            yield Mention(f"Z{found[1]}", is_firm(found))
        # Z_7 alone is more often a group, and F5 the name of a matrix.
        elif is_firm(found) or re.match(r"GF|F_[3-9]$|Z_?4$|ZZ?/|.* ", found[0]):
            yield Mention(found[0], is_firm(found))
    for found in _ADJECTIVE.finditer(text):
        yield Mention(f"a {found[0].lower()} alphabet", False)
    for found in _RELATION.finditer(text):
        yield Mention(f"a ring with {found[0]}", True)


def alphabet_of(words: str) -> Alphabet:
    text = _STYLE.sub("", words.translate(_SCRIPTS))
    other = max(_mentions(text), key=lambda mention: mention.firm, default=None)
    ours = bool(_OURS.search(text)) and not _RELATION.search(text)
    return Alphabet(
        other,
        ours,
        bool(_BINARY.search(text)),
        bool(re.search(r"\b(?:GF|FiniteField) ?\( ?q ?\)", text)),
    )

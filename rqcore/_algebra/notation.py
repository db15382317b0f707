"""Ring elements as text."""

from __future__ import annotations

import re
from functools import lru_cache

import numpy as np

from rqcore import _kernels
from rqcore._base.checks import quoted
from rqcore._base.errors import InputError

MAX_NESTING = 50
_SPELLINGS = str.maketrans("₀₁₂₃₄₅₆₇₈₉−–·⋅×{}", "0123456789--***()")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_DECIMAL = re.compile(r"[+-]?(\d+\.\d*|\.\d+|\d+(?=e[+-]\d))(e[+-]?\d{1,3})?", re.ASCII)
_TOKEN = re.compile(r"u_\(\s*\d+\s*\)|u_?\d+|\d+|\*\*|\S", re.ASCII)


def outside_ring(value: object, q: int) -> InputError:
    return InputError(
        f"{quoted(value)} is not in R_{q}, whose elements are the integers 0 to {2**2**q - 1}."
    )


def variable_names(q: int) -> list[str]:
    return ["u"] if q == 1 else [f"u{i + 1}" for i in range(q)]


def format_element(value: int, q: int, plus: str = " + ", latex: bool = False) -> str:
    names = [f"u_{i + 1}" for i in range(q)] if latex and q > 1 else variable_names(q)
    terms = [
        ("" if latex else "*").join(names[i] for i in range(q) if subset >> i & 1) or "1"
        for subset in range(1 << q)
        if value >> subset & 1
    ]
    return plus.join(terms) or "0"


def product(a: int, b: int, q: int) -> int:
    return int(_kernels.multiply(np.uint64(a), b, q)) if a > 1 and b > 1 else a * b


@lru_cache(maxsize=4096)
def parse_element(text: str, q: int) -> int:
    """Read an integer, a hex digit of R_2, or a polynomial in the variables."""
    plain = _plain(text)
    if len(plain) == 1 and plain in "abcdef":
        if q != 2:
            raise InputError(f"{quoted(text)} is not in R_{q}: hex digits denote R_2 alone.")
        return int(plain, 16)
    if re.match(r"-\s*[\d.]", plain):
        raise InputError(f"{quoted(text)} is negative; an integer is an element's bit pattern.")
    if _DECIMAL.fullmatch(plain):
        return _parse_decimal(plain, text, q)
    return Parser(text, q).parse()


def _plain(text: str) -> str:
    plain = text.strip().lower().translate(_SPELLINGS)
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), plain)


def _parse_decimal(plain: str, text: str, q: int) -> int:
    """A whole number as NumPy prints or saves floats."""
    from decimal import Decimal

    number = Decimal(plain)
    if number != number.to_integral_value():
        raise InputError(f"{quoted(text)} is fractional, and so no element of R_{q}.")
    if re.fullmatch(r"[1-9]\d{0,2}\.000", plain) and number * 1000 < 2**2**q:
        raise InputError(f"{quoted(text)} is ambiguous: write {number:.0f} or {number:.0f}000.")
    if number >= 2**2**q:
        raise outside_ring(text, q)
    if number > 2**53:
        raise InputError(f"{quoted(text)} may have been rounded: write it as an integer.")
    return int(number)


class Parser:
    """Recursive descent over sums of products of powers."""

    letters = "uvw"

    def __init__(self, text: str, q: int) -> None:
        self.text, self.q = text, q
        self.tokens: list[str] = _TOKEN.findall(_plain(text))[::-1]

    def parse(self) -> int:
        value = self.sum(0)
        if self.tokens:
            raise self.malformed()
        return value

    def times(self, a: int, b: int) -> int:
        return product(a, b, self.q)

    def raised(self, value: int, exponent: int) -> int:
        return power(value, exponent)

    def malformed(self) -> InputError:
        return InputError(f"{quoted(self.text)} is not an element of R_{self.q}.")

    def take(self, *options: str) -> bool:
        found = bool(self.tokens) and self.tokens[-1] in options
        if found:
            self.tokens.pop()
        return found

    def pop(self) -> str:
        if not self.tokens:
            raise self.malformed()
        return self.tokens.pop()

    def sum(self, depth: int) -> int:
        if depth > MAX_NESTING:
            raise InputError(f"Brackets are nested more than {MAX_NESTING} deep.")
        value = self.term(depth)
        while self.take("+", "-"):
            value ^= self.term(depth)
        return value

    def term(self, depth: int) -> int:
        value = 1
        while True:
            # "2u" could be a row as well as a product, so a number needs its "*".
            number = bool(self.tokens) and self.tokens[-1].isdigit()
            value = self.times(value, self.power(depth))
            following = self.tokens[-1][0] if self.tokens else "$"
            implied = following == "x" if number else following in "(" + self.letters
            if not (self.take("*") or implied):
                return value

    def power(self, depth: int) -> int:
        value = self.factor(depth)
        if not self.take("^", "**"):
            return value
        bracketed = self.take("(")
        exponent = self.pop()
        if not re.fullmatch(r"[0-9]{1,20}", exponent) or (bracketed and not self.take(")")):
            raise self.malformed()
        return self.raised(value, int(exponent))

    def factor(self, depth: int) -> int:
        token = self.pop()
        if token == "(":
            value = self.sum(depth + 1)
            if not self.take(")"):
                raise self.malformed()
            return value
        if re.fullmatch(r"0|[1-9][0-9]*", token):
            if len(token) > 20 or int(token) >= 2**2**self.q:
                raise outside_ring(self.text, self.q)
            return int(token)
        digits = token[1:].strip("_() \t\n")
        if token[0] not in "uvw" or len(digits) > 1 or digits == "0":
            raise self.malformed()
        index = int(digits) if digits else "uvw".index(token) + 1
        if index > self.q:
            names = ", ".join(variable_names(self.q))
            which = ("which has no variable", "whose only variable is u")
            known = which[self.q] if self.q < 2 else f"whose variables are {names}"
            raise InputError(f"{quoted(self.text)} is not in R_{self.q}, {known}.")
        return 1 << (1 << (index - 1))


def power(value: int, exponent: int) -> int:
    """Squaring is additive and kills every variable, so a square is the constant term."""
    if exponent == 0:
        return 1
    if exponent == 1:
        return value
    return (value & 1) * (value if exponent & 1 else 1)

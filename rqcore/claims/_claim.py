"""A statement that can be computed, and its verdict."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

Parameters = Mapping[str, Any]


@dataclass(frozen=True)
class Interval:
    """A number known only to lie between two others. None stands for no bound."""

    lower: int | None
    upper: int | None

    def __str__(self) -> str:
        if self.lower is None:
            return f"at most {self.upper}"
        return f"at least {self.lower}" if self.upper is None else f"{self.lower}..{self.upper}"


def two(exponent: int) -> Fraction:
    """2^exponent, exactly. Some printed exponents are negative for small parameters."""
    return Fraction(2) ** exponent


def _ends(value: Any) -> tuple[Any, Any]:
    if not isinstance(value, Interval):
        return value, value
    lower = -float("inf") if value.lower is None else value.lower
    return lower, float("inf") if value.upper is None else value.upper


def judge(printed: Any, computed: Any) -> str:
    """Whether the computed value "holds" to the printed one, "fails", or is "undecided"."""
    if not isinstance(printed, Interval) and not isinstance(computed, Interval):
        return "holds" if printed == computed else "fails"
    (low, high), (least, most) = _ends(printed), _ends(computed)
    if most < low or least > high:
        return "fails"
    return "holds" if low <= least and most <= high else "undecided"


def _whole(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {_whole(key): _whole(item) for key, item in value.items()}
    return int(value) if isinstance(value, Fraction) and value.denominator == 1 else value


def text_of(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {text_of(item)}" for key, item in value.items()) + "}"
    if isinstance(value, int) and value > 10**12:
        zeros = (value & -value).bit_length() - 1
        return f"{value >> zeros}·2^{zeros}".removeprefix("1·")
    return "none" if value is None else str(value).lower()


class Case(NamedTuple):
    """A statement at one choice of parameters."""

    parameters: Parameters
    printed: Any
    computed: Any  # an Interval where only bounds are known
    verdict: str

    @property
    def place(self) -> str:
        return ", ".join(f"{name}={value}" for name, value in self.parameters.items())

    def __str__(self) -> str:
        return f"{self.place}: printed {text_of(self.printed)}, computed {text_of(self.computed)}"


class Result(NamedTuple):
    """One part of a statement, and how it fared on each case, the smallest first."""

    number: str
    part: str
    statement: str
    reading: str  # how an ambiguous print was taken; empty if it is clear
    correction: str  # empty unless the statement fails
    cases: tuple[Case, ...]

    @property
    def label(self) -> str:
        return f"{self.number} {self.part}".strip()

    @property
    def verdict(self) -> str:
        """One of "holds" (on every case tried), "fails" and "undecided"."""
        seen = {case.verdict for case in self.cases}
        return next(verdict for verdict in ("fails", "undecided", "holds") if verdict in seen)

    @property
    def counterexample(self) -> Case | None:
        return next((case for case in self.cases if case.verdict == "fails"), None)


class Claim(NamedTuple):
    """The three functions take a case's parameters by name.

    `corrected` gives the value of the corrected statement, or some of its entries; the tests hold
    it against `computed`.
    """

    label: str
    statement: str
    grid: Sequence[Parameters]
    printed: Callable[..., Any]
    computed: Callable[..., Any]
    correction: str = ""
    corrected: Callable[..., Any] | None = None
    reading: str = ""

    @property
    def number(self) -> str:
        return self.label.partition(" ")[0]

    def check(self) -> Result:
        cases = []
        for parameters in self.grid:
            printed, computed = _whole(self.printed(**parameters)), self.computed(**parameters)
            cases.append(Case(parameters, printed, computed, judge(printed, computed)))
        part = self.label.partition(" ")[2]
        correction = self.correction * any(case.verdict == "fails" for case in cases)
        return Result(self.number, part, self.statement, self.reading, correction, tuple(cases))

"""A statement that can be computed, and its verdict."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from rqcore._base.public import public

Parameters = Mapping[str, Any]
_public = partial(public, module="rqcore.claims")


@_public
@dataclass(frozen=True)
class Interval:
    """A number known only to lie between two others.

    Attributes
    ----------
    lower, upper : int or None
        Both ends count. None stands for no bound.

    Examples
    --------
    >>> str(rq.claims.Interval(3, 5)), str(rq.claims.Interval(None, 5))
    ('3..5', 'at most 5')
    """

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


@_public
class Case(NamedTuple):
    """A statement at one choice of parameters.

    Attributes
    ----------
    parameters : mapping
        Such as q and k, by name.
    printed : object
        The paper's value; an `Interval` where it states a bound.
    computed : object
        The true value; an `Interval` where only bounds are known.
    verdict : {"holds", "fails", "undecided"}

    Examples
    --------
    >>> case = rq.claims.check("7.1")[1].cases[0]
    >>> case.printed, case.computed, case.verdict
    (16, 5, 'fails')
    """

    parameters: Parameters
    printed: Any
    computed: Any
    verdict: str

    @property
    def place(self) -> str:
        """The parameters as text.

        Examples
        --------
        >>> rq.claims.check("7.1")[1].cases[0].place
        'q=1, k=1'
        """
        return ", ".join(f"{name}={value}" for name, value in self.parameters.items())

    def __str__(self) -> str:
        return f"{self.place}: printed {text_of(self.printed)}, computed {text_of(self.computed)}"


@_public
class Result(NamedTuple):
    """One part of a statement, and how it fared.

    Attributes
    ----------
    number, part : str
        Such as "7.1" and "(ii)". The part is empty if the statement has only one.
    statement : str
        What the paper says.
    reading : str
        How an ambiguous print was taken; empty if it is clear.
    correction : str
        What is true instead; empty unless the statement fails.
    cases : tuple of Case
        The smallest first.

    Examples
    --------
    >>> rq.claims.check("7.1")[1].correction
    'It is (s/2)·(2^(sk) + 1).'
    """

    number: str
    part: str
    statement: str
    reading: str
    correction: str
    cases: tuple[Case, ...]

    @property
    def label(self) -> str:
        """The number and the part.

        Examples
        --------
        >>> rq.claims.check("7.1")[1].label
        '7.1 (ii)'
        """
        return f"{self.number} {self.part}".strip()

    @property
    def verdict(self) -> str:
        """One of "holds" (on every case tried), "fails" and "undecided".

        Examples
        --------
        >>> rq.claims.check("7.1")[1].verdict
        'fails'
        """
        seen = {case.verdict for case in self.cases}
        return next(verdict for verdict in ("fails", "undecided", "holds") if verdict in seen)

    @property
    def counterexample(self) -> Case | None:
        """The smallest `Case` that fails, or None.

        Examples
        --------
        >>> print(rq.claims.check("7.1")[1].counterexample)
        q=1, k=1: printed 16, computed 5
        """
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

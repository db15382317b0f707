"""Single elements of the ring."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from rqcore._algebra.notation import format_element, power, product
from rqcore._base.checks import quoted
from rqcore._base.errors import InputError

if TYPE_CHECKING:
    from rqcore._algebra.ring import Ring


class Element:
    """An element of R_q, made by calling a `Ring`. In arithmetic, an integer is a bit pattern.

    >>> R = Ring(2)
    >>> a = R("1 + u1*u2")
    >>> int(a), a.is_unit, str(a * R("u1") + 1)
    (9, True, '1 + u1')
    """

    __slots__ = ("_ring", "_value")

    def __init__(self, ring: Ring, value: int) -> None:
        self._ring, self._value = ring, value

    @property
    def ring(self) -> Ring:
        return self._ring

    @property
    def _q(self) -> int:
        return self._ring.q

    @property
    def is_unit(self) -> bool:
        return bool(self._value & 1)

    def inverse(self) -> Element:
        """The inverse of a unit, which is the unit itself."""
        if not self.is_unit:
            raise InputError(f"{self} is not a unit of R_{self._ring.q}, so it has no inverse.")
        return self

    def __add__(self, other: Element | int) -> Element:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return Element(self._ring, self._value ^ self._ring(other)._value)

    __radd__ = __sub__ = __rsub__ = __add__

    def __mul__(self, other: Element | int) -> Element:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return Element(self._ring, product(self._value, self._ring(other)._value, self._ring.q))

    __rmul__ = __mul__

    def __neg__(self) -> Element:
        return self

    def __pow__(self, exponent: int) -> Element:
        if not isinstance(exponent, (int, np.integer)):
            raise InputError(f"An exponent must be an integer, not {quoted(exponent)}.")
        base = self.inverse() if exponent < 0 else self
        return Element(self._ring, power(base._value, abs(int(exponent))))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element):
            return self._ring is other._ring and self._value == other._value
        return self._value == int(other) if isinstance(other, _OPERANDS) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value)

    def __int__(self) -> int:
        return self._value

    def __bool__(self) -> bool:
        return bool(self._value)

    def __str__(self) -> str:
        return format_element(self._value, self._ring.q)

    def __repr__(self) -> str:
        return f"{self._ring!r}({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._ring, (self._value,)


_OPERANDS = (Element, int, np.integer)

"""The ring R_q and its operations on arrays."""

from __future__ import annotations

import math
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from rqcore import _kernels
from rqcore._algebra.basis import limbs_for, pack, unpack
from rqcore._algebra.element import Element
from rqcore._algebra.entries import Entries, Words, to_array, to_value
from rqcore._algebra.ideal import Ideal, all_ideals
from rqcore._algebra.metrics import gray_bits, socle_of, to_metric
from rqcore._base.checks import integer
from rqcore._base.errors import InputError
from rqcore._base.limits import require_memory


class Ring:
    """R_q = F2[u1, ..., uq] / (u1^2, ..., uq^2), for q from 0 to 6.

    An element is an integer whose bit A is the coefficient of the monomial u_A, where bit i - 1
    of A stands for u_i. Array operations take integers, elements or text, and each takes `out=`.

    >>> R = Ring(2)
    >>> R.multiply(R.array(["1 + u1", "u + v"]), "u2").tolist()
    [12, 8]
    """

    __slots__ = ("_q",)
    _q: int
    _rings: ClassVar[dict[int, Ring]] = {}

    def __new__(cls, q: int) -> Ring:
        q = integer("q", q, 0, 6)
        if q not in cls._rings:
            ring = object.__new__(Ring)
            ring._q = q
            cls._rings.setdefault(q, ring)
        return cls._rings[q]

    @property
    def q(self) -> int:
        return self._q

    @property
    def size(self) -> int:
        return 1 << (1 << self._q)

    @property
    def gens(self) -> tuple[Element, ...]:
        """The variables u1 to uq."""
        return tuple(Element(self, 1 << (1 << i)) for i in range(self._q))

    @property
    def socle(self) -> Element:
        """The product of all variables, which generates the least nonzero ideal."""
        return Element(self, socle_of(self._q))

    def __call__(self, value: Entries) -> Element:
        return Element(self, to_value(value, self._q))

    def __repr__(self) -> str:
        return f"Ring({self._q})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Ring, (self._q,)

    def ideal(self, *generators: Entries) -> Ideal:
        """The ideal that some elements generate."""
        return Ideal(self, [to_value(generator, self._q) for generator in generators])

    def ideals(self) -> tuple[Ideal, ...]:
        """All ideals, by size, for q up to 3."""
        return all_ideals(self)

    def array(self, entries: Entries) -> Words:
        """A uint64 array with one element per entry. It shares memory with 64-bit input."""
        return to_array(entries, self._q)

    def multiply(
        self, x: Entries, y: Entries, packed: bool = False, *, out: Words | None = None
    ) -> Words:
        """Products entry by entry, with broadcasting; if `packed`, of arrays from `pack`."""
        a, b = (to_array(operand, 6 if packed else self._q) for operand in (x, y))
        shape = _broadcast(a.shape, b.shape)
        if out is not None:
            _check_out(out, shape, np.uint64)
            if out.dtype == np.uint64:
                return _kernels.multiply(a, b, self._q, out)
        require_memory(8 * math.prod(shape), "The product")
        return _deliver(_kernels.multiply(a, b, self._q), out)

    def inner(self, x: Entries, y: Entries, *, out: Words | None = None) -> Words:
        """Inner products along the last axis, broadcasting the others, like `numpy.vecdot`."""
        return _deliver(self._contract(self.array(x), self.array(y)), out)

    def matmul(self, x: Entries, y: Entries, *, out: Words | None = None) -> Words:
        """The matrix product, with the shapes of `numpy.matmul`."""
        a, b = self.array(x), self.array(y)
        if b.ndim > 1:
            b = b.swapaxes(-1, -2)
            if a.ndim > 1:
                a, b = a[..., None, :], b[..., None, :, :]
        return _deliver(self._contract(a, b), out)

    def _contract(self, a: Words, b: Words) -> Words:
        if not a.ndim or not b.ndim or a.shape[-1] != b.shape[-1]:
            sizes = [str(v.shape[-1]) if v.ndim else "a single element" for v in (a, b)]
            raise InputError(f"The axes to sum over do not match: {' and '.join(sizes)}.")
        shape = _broadcast(a.shape[:-1], b.shape[:-1])
        require_memory(16 * math.prod(shape), "The product")
        total = np.zeros(shape, np.uint64)
        run = (1 << 16) // max(total.size, 1)
        if run < 8:
            for i in range(a.shape[-1]):
                total ^= _kernels.multiply(a[..., i], b[..., i], self._q)
            return total
        for i in range(0, a.shape[-1], run):
            products = _kernels.multiply(a[..., i : i + run], b[..., i : i + run], self._q)
            total ^= np.bitwise_xor.reduce(products, axis=-1)
        return total

    def pack(self, x: Entries, *, out: Words | None = None) -> Words:
        """Put 64 / 2^q elements in each word, along the last axis, the first in the low bits."""
        a = np.atleast_1d(self.array(x))
        rows = pack(a.reshape(math.prod(a.shape[:-1]), a.shape[-1]), self._q)
        return _deliver(rows.reshape(*a.shape[:-1], rows.shape[1]), out)

    def unpack(self, words: Entries, n: int, *, out: Words | None = None) -> Words:
        """The first `n` elements of packed words, along the last axis."""
        a = np.atleast_1d(to_array(words, 6))
        n = integer("n", n, 0, a.shape[-1] * 64 >> self._q)
        rows = a[..., : limbs_for(n, self._q)]
        rows = np.require(rows.reshape(math.prod(a.shape[:-1]), rows.shape[-1]), None, ["C", "A"])
        return _deliver(unpack(rows, self._q, n).reshape(*a.shape[:-1], n), out)

    def weights(
        self,
        x: Entries,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        out: NDArray[np.int64] | None = None,
    ) -> NDArray[np.int64]:
        """The weight of each element. Sum along an axis for the weights of words."""
        if gamma is not None:
            integer("gamma", gamma, 1, 2**31)  # so that sums of weights fit their type too
        weight = to_metric(metric, self._q, gamma)
        return _deliver(weight.steps(self._operand(x)) * weight.step, out)

    def gray(
        self,
        x: Entries,
        metric: str = "lee",
        *,
        layout: str = "interleaved",
        out: NDArray[np.uint8] | None = None,
    ) -> NDArray[np.uint8]:
        """The Lee or homogeneous Gray image of words along the last axis, one bit per entry."""
        return _deliver(gray_bits(self.array(x), self._q, metric, layout), out)

    def character(self, x: Entries, *, out: NDArray[np.int64] | None = None) -> NDArray[np.int64]:
        """The generating character of each element: -1 to the number of its terms."""
        return _deliver(1 - 2 * (np.bitwise_count(self._operand(x)) & 1).astype(np.int64), out)

    def project(self, x: Entries, steps: int = 1, *, out: Words | None = None) -> Words:
        """The map Γ, `steps` times: set the last variables to 0, giving elements of R_(q-steps)."""
        if not self._q and integer("steps", steps):
            raise InputError("R_0 has no variable that Γ could set to 0.")
        lower = Ring(self._q - integer("steps", steps, 0, self._q))
        return _deliver(self._operand(x) & np.uint64(lower.size - 1), out)

    def _operand(self, x: Entries) -> Words:
        array = self.array(x)
        require_memory(16 * array.size, "The result")
        return array


def _broadcast(a: tuple[int, ...], b: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return a if a == b else np.broadcast_shapes(a, b)
    except ValueError:
        raise InputError(f"The shapes {a} and {b} cannot be broadcast together.") from None


def _check_out(out: object, shape: tuple[int, ...], dtype: Any) -> None:
    if not (
        isinstance(out, np.ndarray)
        and out.flags.writeable
        and out.shape == shape
        and out.dtype.kind in "iu"
        and np.can_cast(dtype, out.dtype)
    ):
        raise InputError(f"out must be a writable {np.dtype(dtype)} array of shape {shape}.")


def _deliver(result: NDArray[Any], out: NDArray[Any] | None) -> NDArray[Any]:
    """The result, in `out` if there is one. A single value comes as a NumPy scalar."""
    if out is None:
        return result[()] if result.ndim == 0 else result
    _check_out(out, result.shape, result.dtype)
    out[...] = result
    return out

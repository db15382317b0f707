"""The matrices of SciPy, galois, SymPy and Sage, known by their methods: none is imported."""

from __future__ import annotations

import functools
import math
import re
from typing import Any

from rqcore._base.checks import printable
from rqcore._base.errors import InputError
from rqcore._base.limits import require_memory


def other_alphabet(name: str) -> InputError:
    return InputError(
        f"The matrix is over {printable(name[:80])}, but rqcore handles only GF(2) and the rings "
        "F2[u1..uq]/(ui^2)."
    )


def check_field(entries: object) -> None:
    """An array of galois holds plain integers, and only its class knows the field."""
    kind: Any = type(entries)
    if hasattr(kind, "irreducible_poly") and kind.order != 2:
        raise other_alphabet(f"GF({kind.order})")


@functools.lru_cache(maxsize=8)  # every entry of a matrix asks
def _check_sage_ring(ring: Any) -> None:
    """Integers, GF(2), polynomials over it and their quotients by squares are ours."""
    if ring.characteristic() == 0:
        return
    base = ring.base_ring()
    if base is not ring and hasattr(ring, "cover_ring"):  # a quotient of polynomials
        if any(u * u != 0 for u in ring.gens()):
            raise other_alphabet(str(ring))
        _check_sage_ring(base)
    elif base is not ring and not ring.is_finite():  # polynomials
        _check_sage_ring(base)
    elif ring.order() != 2:
        raise other_alphabet(f"GF({ring.order()})" if ring.is_field() else str(ring))


def _library(thing: object) -> str:
    return str(type(thing).__module__).partition(".")[0]


def symbolic_text(entry: Any) -> str | None:
    """The text of an expression of SymPy, or of an element of a ring in Sage."""
    if _library(entry) == "sage" and hasattr(entry, "parent"):
        if not hasattr(entry.parent(), "characteristic"):
            return None
        _check_sage_ring(entry.parent())
        return re.sub(r"bar\b", "", str(entry))
    return str(entry) if _library(entry) == "sympy" and hasattr(entry, "free_symbols") else None


def is_sage_row(entry: object) -> bool | None:
    """None outside Sage, where polynomials are iterable and some vectors are not."""
    if _library(entry) != "sage" or isinstance(entry, list):
        return None
    return hasattr(entry, "dot_product") or hasattr(entry, "nrows")


def as_plain(entries: Any) -> Any:
    """An array or nested lists for a foreign matrix, and anything else as it is."""
    check_field(entries)
    if hasattr(type(entries), "toarray") and hasattr(entries, "nnz"):
        require_memory(16 * math.prod(entries.shape), "The sparse matrix, written out,")
        return entries.toarray()
    if _library(entries) == "sage" and hasattr(entries, "nrows"):
        height, width = entries.nrows(), entries.ncols()
        require_memory(56 * height * width, "The matrix")
        return [[entries[i, j] for j in range(width)] for i in range(height)]
    if _library(entries) == "sympy" and hasattr(entries, "tolist"):
        require_memory(56 * math.prod(entries.shape), "The matrix")
        return entries.tolist()
    return entries

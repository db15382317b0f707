"""Whatever users pass as ring elements, turned into checked uint64 arrays."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, SupportsInt, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rqcore import _kernels
from rqcore._algebra import foreign
from rqcore._algebra.notation import outside_ring, parse_element
from rqcore._algebra.rows import has_gap, parse_element_or_row, parse_rows
from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._base.limits import require_memory

Words: TypeAlias = NDArray[np.uint64]
# Integers, elements or text, alone, in nested sequences or in arrays.
Entries: TypeAlias = Any

_MAX_AXES = 32


def ring_of(entries: object) -> int | None:
    """The q of an element or a matrix that a `Ring` made."""
    q: int | None = getattr(entries, "_q", None)
    return q


def to_value(entry: object, q: int) -> int:
    """The bit pattern of one element."""
    if isinstance(entry, str):
        return parse_element(entry, q)
    if (known := ring_of(entry)) is not None and isinstance(entry, SupportsInt):
        if known != q:
            raise InputError(f"{entry} is an element of R_{known}, not of R_{q}.")
        return int(entry)
    if isinstance(entry, (np.generic, np.ndarray)) and entry.ndim == 0:
        foreign.check_field(entry)
        entry = entry.item()
    if not isinstance(entry, numbers.Real):
        if (text := foreign.symbolic_text(entry)) is not None:
            return parse_element(text, q)
        raise InputError(f"{quoted(entry)} is not an element of R_{q}.")
    number: Any = entry
    if number < 0:
        raise InputError(f"{quoted(entry)} is negative; an integer is an element's bit pattern.")
    if number >= 2**2**q:
        raise outside_ring(entry, q)
    if number % 1 != 0:
        raise InputError(f"{quoted(entry)} is fractional, and so no element of R_{q}.")
    if isinstance(entry, float) and entry > 2**53:
        raise InputError(f"{quoted(entry)} may have been rounded: give it as an integer.")
    return int(number)


def is_texts(entries: Entries) -> bool:
    """Whether this is a list of one or more strings."""
    listed = isinstance(entries, (list, tuple)) and len(entries) > 0
    return listed and all(isinstance(entry, str) for entry in entries)


def _is_separated(text: str, q: int) -> bool:
    """Whether text has several entries. Spaces alone may also stand within a product."""
    if not has_gap(text):
        return "," in text
    try:
        parse_element(text, q)
    except InputError:
        return True
    return False


def to_array(entries: Entries, q: int) -> Words:
    """An array of elements of R_q. Native 64-bit integers are viewed, not copied."""
    if type(entries) is list and (matrix := _kernels.matrix_from_lists(entries, q)) is not None:
        return matrix
    if isinstance(entries, str):
        return parse_element_or_row(entries, q)
    if is_texts(entries) and all(_is_separated(text, q) for text in entries):
        return parse_rows(entries, q)
    if type(entries) is not np.ndarray:
        entries = foreign.as_plain(entries)
    if hasattr(entries, "__array__") or isinstance(entries, memoryview):
        if (known := ring_of(entries)) not in (None, q):
            raise InputError(f"This matrix is over R_{known}, not over R_{q}.")
        if hasattr(entries, "mask") and np.ma.isMaskedArray(entries) and np.any(entries.mask):
            raise InputError("The array has masked entries.")
        array = np.asarray(entries)
        if array.dtype.kind in "iub":
            return _from_integers(array, q)
        if array.dtype.kind == "f" or not array.size:
            return _from_floats(array, q)
        entries = array.tolist()
    return _from_nested(entries, q)


def to_matrix(entries: Entries, q: int, name: str = "A matrix") -> Words:
    matrix = parse_rows(entries, q) if is_texts(entries) else to_array(entries, q)
    if is_texts(entries) and matrix.shape[1] == 1:
        raise InputError(
            f'{name} needs a list of rows, such as [["1", "u"]] or ["1 u", "0 u"]; '
            "these items are not one row each."
        )
    if matrix.ndim != 2 or not matrix.shape[1]:
        raise InputError(
            f"{name} needs rows of one or more entries each, such as [[1, 0], [0, 1]]; "
            f"this has shape {matrix.shape}."
        )
    return matrix


def to_packable(entries: Entries, q: int) -> NDArray[Any]:
    """As `to_matrix`, but a valid array keeps its integer type, and so is not copied."""
    plain = type(entries) is np.ndarray and entries.dtype.kind in "iub" and entries.dtype.isnative
    if plain and entries.ndim == 2 and entries.size and entries.itemsize < 8:
        narrow: NDArray[Any] = entries.view(f"u{entries.itemsize}")
        largest = 1 if entries.dtype.kind == "b" else np.iinfo(entries.dtype).max
        if narrow.max() <= min(2**2**q - 1, largest):
            return narrow
    return to_matrix(entries, q)


def to_vector(entries: Entries, q: int, length: int | None = None) -> Words:
    is_text = isinstance(entries, str)
    vector: Words = parse_rows([entries], q, length)[0] if is_text else to_array(entries, q)
    if vector.ndim != 1 or not vector.size or length not in (None, vector.size):
        wanted = "one or more" if length is None else length
        raise InputError(
            f"A word needs {wanted} entries in one row; this has shape {vector.shape}."
        )
    return vector


def _checked(entry: object, q: int, index: Sequence[int]) -> int:
    try:
        return to_value(entry, q)
    except InputError as error:
        raise InputError(f"{_place(index)}: {error}" if index else str(error)) from None


def _place(index: Sequence[int]) -> str:
    if len(index) == 2:
        return f"row {index[0] + 1}, entry {index[1] + 1}"
    return f"entry {', '.join(str(i + 1) for i in index)}"


def _report_first(array: NDArray[Any], bad: NDArray[np.bool_], q: int) -> None:
    index = tuple(int(i) for i in np.unravel_index(np.argmax(bad), bad.shape))
    _checked(array[index], q, index)


def _from_integers(array: NDArray[Any], q: int) -> Words:
    signed = array.dtype.kind == "i"
    viewed = array.dtype.itemsize == 8 and array.dtype.isnative
    if not viewed:
        require_memory(8 * array.size, "The array")
    result = array.view(np.uint64) if viewed else array.astype(np.uint64)
    if array.size and (signed or q < 6):
        # A negative number reads as 2^63 or more. Broadcast axes need one look only.
        distinct = result[tuple(slice(None if step else 1) for step in result.strides)]
        largest = min(2**2**q - 1, 2 ** (64 - signed) - 1)
        if distinct.max() > largest:
            _report_first(array, np.asarray(distinct > largest), q)
    return result


def _from_floats(array: NDArray[Any], q: int) -> Words:
    if array.size:
        require_memory(24 * array.size, "The array")
        array = array.astype(np.promote_types(array.dtype, np.float64))
        good = (array >= 0) & (array <= min(2**2**q - 1, 2**53)) & (array == np.floor(array))
        if not good.all():
            _report_first(array, ~good, q)
            raise InputError("The array holds floats that may have been rounded.")
    return array.astype(np.uint64)


def _is_row(entry: object) -> bool:
    if isinstance(entry, np.ndarray):
        return entry.ndim > 0
    if (answer := foreign.is_sage_row(entry)) is not None:
        return answer
    return isinstance(entry, Iterable) and not isinstance(entry, (str, bytes, Mapping, Set))


def _from_nested(entries: Entries, q: int) -> Words:
    level, shape = [entries], list[int]()
    while level and _is_row(level[0]):
        if len(shape) == _MAX_AXES:
            raise InputError(f"The entries are nested more than {_MAX_AXES} deep.")
        rows = [row if hasattr(row, "__len__") or not _is_row(row) else list(row) for row in level]
        for number, row in enumerate(rows, 1):
            if not _is_row(row):
                raise InputError(f"row {number} is {quoted(row)}, not a list of entries.")
            if len(row) != len(rows[0]):
                raise InputError(f"row {number} has {len(row)} entries, row 1 has {len(rows[0])}.")
        shape.append(len(rows[0]))
        require_memory(56 * len(rows) * shape[-1], "The array")
        level = [entry for row in rows for entry in row]
    values = []
    for position, entry in enumerate(level):
        if type(entry) is not int or entry < 0 or entry >> (1 << q):
            try:
                entry = to_value(entry, q)
            except InputError:
                _checked(entry, q, [int(i) for i in np.unravel_index(position, shape)])
        values.append(entry)
    return np.array(values, np.uint64).reshape(shape)

"""The ring of a matrix: the one that the caller gives or the file states. It is never guessed."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rqcore._algebra.foreign import other_alphabet
from rqcore._algebra.rows import AmbiguousError
from rqcore._base.checks import printable, quoted
from rqcore._base.errors import InputError
from rqcore._text.alphabet import Alphabet
from rqcore._text.found import Found, Parsed

# With this many entries for each value, a value that never occurs is evidence.
_ENTRIES_PER_VALUE = 3


def _least_ring(found: Found, first: int) -> tuple[int, NDArray[Any] | None] | None:
    for q in range(first, 7):
        try:
            return q, found.read(q).matrix
        except AmbiguousError:
            return q, None
        except InputError:
            continue
    return None


def _other_ring(found: Found, alphabet: Alphabet) -> str:
    if not found.unreduced or alphabet.ours:
        return ""
    return (
        f"The entry {quoted(found.unreduced)} suggests a ring such as F2[u]/(u^3) or Z4 + uZ4, "
        "which rqcore does not handle."
    )


def _other_meaning(found: Found, matrix: NDArray[Any] | None, alphabet: Alphabet) -> str:
    """What entries may be that would fit a ring. Then that ring must not be advised."""
    if alphabet.other:
        return f"It names {printable(alphabet.other.name)}, which rqcore does not handle."
    if found.symbolic:
        return _other_ring(found, alphabet)
    size = 0 if matrix is None else int(matrix.max(initial=0)) + 1
    if not found.advisable or (matrix is not None and len(matrix) == 1 and size > 4):
        return "The entries may be packed bits or lie in a field, and rqcore reads neither."
    values = np.zeros(0) if matrix is None else matrix
    if size in (3, 5, 7) and len(np.unique(values)) == size <= values.size // _ENTRIES_PER_VALUE:
        return f"The entries run from 0 to {size - 1}, as in GF({size}), which is no R_q."
    return ""


def _unstated(found: Found, alphabet: Alphabet) -> InputError:
    least = _least_ring(found, 0)
    if least is None:
        found.read(6)
    assert least
    q, matrix = least
    if q and (meaning := _other_meaning(found, matrix, alphabet)):
        return InputError(f"The ring is not stated. {meaning}")
    return InputError(
        f"The ring is not stated. The least q that fits is {q}: pass --q {q} (q={q} in Python), "
        f'or put the line "# q = {q}" in the file.'
        + " No q stands for GF(3), GF(4) or Z4."
        * (q > 0 and not found.symbolic)
    )


def _read(found: Found, q: int, alphabet: Alphabet) -> Parsed:
    try:
        return found.read(q)
    except AmbiguousError as error:
        raise InputError(str(error)) from None
    except InputError as error:
        free = found.q is None and not found.binary and "is not in R_" in str(error)
        if not free or not (least := _least_ring(found, q + 1)):
            raise
        larger, matrix = least
        advice = f"Pass --q {larger} if the code is over R_{larger}"
        advice += "." if found.symbolic else "; no q stands for GF(3), GF(4) or Z4."
        raise InputError(f"{error} {_other_meaning(found, matrix, alphabet) or advice}") from None


def _is_binary(found: Found) -> bool:
    try:
        found.read(0)
    except InputError:
        return False
    return True


def _chosen(found: Found, given: int | None, alphabet: Alphabet) -> int:
    stated = found.q
    if stated == 2 and given in (None, 0):  # most authors mean the size of the field
        settled = given == 0 or found.binary or alphabet.q_is_field_size
        stated = 0 if settled and _is_binary(found) else stated
    if None not in (given, stated) and given != stated:
        field = f" If it means GF({stated}), rqcore cannot read it." * (stated in (3, 4, 5))
        raise InputError(f"It states q = {stated}, but q = {given} was asked for.{field}")
    for q in given, stated, 0 if found.binary else None:
        if q is not None:
            return q
    raise _unstated(found, alphabet)


def _doubts(
    found: Found, largest: int, q: int, given: int | None, alphabet: Alphabet
) -> tuple[str, ...]:
    if other := alphabet.other:
        if not (alphabet.ours or found.symbolic or largest < 2):
            raise other_alphabet(other.name)
        return (
            f"It names {printable(other.name)}, which rqcore does not handle, and was read over "
            f"R_{q}. Delete that remark if it is not about the entries.",
        )
    if other_ring := _other_ring(found, alphabet):
        return (
            f"{other_ring} It was read over R_{q}, where a variable's square is 0 and a number is "
            f'a bit pattern; if that is right, add the comment "# over R_{q}".',
        )
    if found.q != q or q not in (2, 3, 4, 5) or found.symbolic or largest >= q:
        return ()
    if q == 2 and given is None:
        return (
            '"q = 2" above zeros and ones may mean GF(2), but it was read as the ring R_2 of 16 '
            "elements. Pass --q 0 (q=0 in Python) for a binary code, or --q 2 for R_2.",
        )
    if q == 2 or alphabet.ours:
        return ()
    return (
        f'"q = {q}" above entries below {q} may mean GF({q}), which rqcore does not handle. It '
        f'was read as the ring R_{q}; if that is right, add the comment "# over R_{q}".',
    )


def in_ring(found: Found, given: int | None, alphabet: Alphabet) -> tuple[Parsed, int]:
    """The entries with all doubts about them, and the q of their ring."""
    other = alphabet.other
    if other and other.firm and not alphabet.ours:
        derived = (alphabet.binary or found.binary) and _is_binary(found)
        if not derived:
            raise other_alphabet(other.name)
    q = _chosen(found, given, alphabet)
    matrix, doubts = _read(found, q, alphabet)
    if found.own:
        return Parsed(matrix), q
    largest = int(matrix.max(initial=0))
    if found.binary and largest > 1:
        raise InputError("It says that the matrix is over GF(2), but has entries besides 0 and 1.")
    return Parsed(matrix, doubts + _doubts(found, largest, q, given, alphabet)), q

"""Circulant matrices, and the codes [I | M] that are made of them."""

from __future__ import annotations

import numpy as np

from rqcore._algebra.entries import Entries, Words, to_matrix, to_value
from rqcore._algebra.ring import Ring
from rqcore._algebra.shifts import require_room, shifted
from rqcore._base.errors import InputError
from rqcore._base.public import public
from rqcore._code.linear import LinearCode
from rqcore._text.word import to_word


def _shifts(row: Entries, q: int, twist: Entries, left: bool) -> Words:
    q = Ring(q).q
    return shifted(to_word(row, q), to_value(twist, q), q, left)


@public
def circulant(row: Entries, q: int, twist: Entries = 1) -> Words:
    """The matrix whose rows are one row shifted right.

    Parameters
    ----------
    row : array_like or str
        The first row.
    q : int
        The ring is R_q.
    twist : int, str or Element
        The factor λ of the entries that wrap round.

    Returns
    -------
    ndarray of uint64
        Bit patterns, which NumPy's operators treat as integers.

    See Also
    --------
    Ring.circulant : The same as a `Matrix`, to add and multiply in the ring.

    Examples
    --------
    >>> circulant([1, 2, 0], q=1, twist="1+u").tolist()
    [[1, 2, 0], [0, 1, 2], [2, 0, 1]]
    """
    return _shifts(row, q, twist, left=False)


@public
def reverse_circulant(row: Entries, q: int, twist: Entries = 1) -> Words:
    """The symmetric matrix whose rows are one row shifted left.

    Parameters
    ----------
    row : array_like or str
        The first row.
    q : int
        The ring is R_q.
    twist : int, str or Element
        The factor λ of the entries that wrap round.

    Returns
    -------
    ndarray of uint64
        Bit patterns, which NumPy's operators treat as integers.

    See Also
    --------
    Ring.reverse_circulant : The same as a `Matrix`, to add and multiply in the ring.

    Examples
    --------
    >>> reverse_circulant([1, 2, 0], q=1).tolist()
    [[1, 2, 0], [2, 0, 1], [0, 1, 2]]
    """
    return _shifts(row, q, twist, left=True)


@public
def systematic(matrix: Entries, q: int) -> LinearCode:
    """The code of [I | matrix].

    Parameters
    ----------
    matrix : array_like
    q : int
        The ring is R_q.

    Returns
    -------
    LinearCode

    Examples
    --------
    >>> systematic([[1, "u"], ["u", 1]], q=1).generator_matrix.tolist()
    [[1, 0, 1, 2], [0, 1, 2, 1]]
    """
    right = to_matrix(matrix, Ring(q).q)
    require_room(len(right), sum(right.shape))
    return LinearCode(np.concatenate([np.eye(len(right), dtype=np.uint64), right], axis=1), q)


@public
def double_circulant(row: Entries, q: int, twist: Entries = 1) -> LinearCode:
    """The code of [I | A], where A is a circulant.

    Parameters
    ----------
    row : array_like or str
        The first row.
    q : int
        The ring is R_q.
    twist : int, str or Element
        The factor λ of the entries that wrap round.

    Returns
    -------
    LinearCode

    Examples
    --------
    >>> double_circulant([0, 1, 1, 1], q=0).minimum_distance()
    4
    """
    return systematic(circulant(row, q, twist), q)


@public
def bordered_circulant(
    row: Entries,
    q: int,
    corner: Entries = 0,
    top: Entries = 1,
    left: Entries = 1,
    twist: Entries = 1,
) -> LinearCode:
    """The code of [I | B], where B is a circulant with a row above it and a column to its left.

    Parameters
    ----------
    row : array_like or str
        The first row.
    q : int
        The ring is R_q.
    corner, top, left : int, str or Element
        The first entry of B, the rest of its first row, and the rest of its first column.
    twist : int, str or Element
        The factor λ of the entries that wrap round.

    Returns
    -------
    LinearCode

    Examples
    --------
    >>> golay = bordered_circulant([1, 1, 0, 1, 1, 1, 0, 0, 0, 1, 0], q=0)
    >>> golay.length, golay.is_self_dual, golay.minimum_distance()
    (24, True, 8)
    """
    inner = circulant(row, q, twist)
    matrix = np.empty((len(inner) + 1,) * 2, np.uint64)
    matrix[0], matrix[:, 0], matrix[0, 0] = (to_value(entry, q) for entry in (top, left, corner))
    matrix[1:, 1:] = inner
    return systematic(matrix, q)


@public
def four_circulant(a: Entries, b: Entries, q: int, twist: Entries = 1) -> LinearCode:
    """The code of [I | M], where M has the block rows (A, B) and (B^T, A^T) of circulants.

    Parameters
    ----------
    a, b : array_like or str
        The first rows of A and B, equally long.
    q : int
        The ring is R_q.
    twist : int, str or Element
        The factor λ of the entries that wrap round.

    Returns
    -------
    LinearCode

    Examples
    --------
    >>> C = four_circulant([0, 3, 3, 0, 3, 2, 2, 1], [1, 1, 3, 0, 3, 1, 0, 0], q=1)
    >>> C.is_self_dual, C.minimum_distance("lee")
    (True, 12)
    """
    first, second = circulant(a, q, twist), circulant(b, q, twist)
    if len(first) != len(second):
        raise InputError(f"a has {len(first)} entries and b has {len(second)}; they must agree.")
    halves = np.concatenate([first, second], axis=1), np.concatenate([second.T, first.T], axis=1)
    return systematic(np.concatenate(halves), q)

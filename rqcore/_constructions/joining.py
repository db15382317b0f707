"""Codes whose generator matrices are blocks of those of other codes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rqcore._algebra.entries import Entries, Words, to_matrix
from rqcore._algebra.shifts import require_room
from rqcore._base.errors import InputError
from rqcore._base.public import public
from rqcore._code.linear import LinearCode, to_code


def _matrices(codes: Sequence[LinearCode]) -> tuple[list[Words], int]:
    rings = {to_code(code).ring.q for code in codes}
    if len(rings) != 1:
        raise InputError("Give one or more codes, all over the same ring.")
    return [code.generator_matrix for code in codes], rings.pop()


@public
def concatenate(*codes: LinearCode) -> LinearCode:
    """The code of some generator matrices side by side.

    Parameters
    ----------
    *codes : LinearCode
        Over one ring, with equally many rows in their generator matrices.

    Returns
    -------
    LinearCode

    Examples
    --------
    >>> concatenate(repetition(1, 2), repetition(1, 1, "u")).generator_matrix.tolist()
    [[1, 1, 2]]
    """
    matrices, q = _matrices(codes)
    if len({len(matrix) for matrix in matrices}) > 1:
        counts = ", ".join(str(len(matrix)) for matrix in matrices)
        raise InputError(f"The generator matrices must have equally many rows, not {counts}.")
    return LinearCode(np.concatenate(matrices, axis=1), q)


@public
def direct_sum(*codes: LinearCode) -> LinearCode:
    """The code whose words are a word of each code, side by side.

    Parameters
    ----------
    *codes : LinearCode
        Over one ring.

    Returns
    -------
    LinearCode

    Examples
    --------
    >>> direct_sum(repetition(1, 2), repetition(1, 1, "u")).generator_matrix.tolist()
    [[1, 1, 0], [0, 0, 2]]
    """
    matrices, q = _matrices(codes)
    rows, columns = np.sum([matrix.shape for matrix in matrices], axis=0).tolist()
    require_room(rows, columns)
    total, row, column = np.zeros((rows, columns), np.uint64), 0, 0
    for matrix in matrices:
        total[row : row + len(matrix), column : column + matrix.shape[1]] = matrix
        row, column = row + len(matrix), column + matrix.shape[1]
    return LinearCode(total, q)


@public
def block_construction(first: LinearCode, second: LinearCode, glue: Entries) -> LinearCode:
    """The code with the block rows (0, G1) and (G0, glue).

    Its covering radius is at most the sum of those of the two codes.

    Parameters
    ----------
    first, second : LinearCode
        The codes of G0 and G1, over one ring.
    glue : array_like
        As many rows as G0, and as many columns as G1.

    Returns
    -------
    LinearCode

    Examples
    --------
    >>> C = repetition(q=1, n=2)
    >>> block_construction(C, C, [[0, "u"]]).generator_matrix.tolist()
    [[0, 0, 1, 1], [1, 1, 0, 2]]
    """
    (lower, upper), q = _matrices([first, second])
    corner = to_matrix(glue, q)
    if corner.shape != (len(lower), second.length):
        raise InputError(f"glue must have shape {(len(lower), second.length)}, not {corner.shape}.")
    zeros = np.zeros((len(upper), first.length), np.uint64)
    return LinearCode(np.block([[zeros, upper], [lower, corner]]), q)

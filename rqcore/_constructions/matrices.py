"""Codes from circulants, from polynomials, from other codes, and at random."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from rqcore import _kernels
from rqcore._algebra.entries import Entries, Words, to_matrix, to_value
from rqcore._algebra.polynomials import to_polynomial
from rqcore._algebra.ring import Ring
from rqcore._base.checks import integer, quoted
from rqcore._base.errors import InputError
from rqcore._base.limits import require_memory
from rqcore._code.linear import LinearCode, to_code
from rqcore._text.word import to_word

Seed: TypeAlias = "int | np.random.Generator | None"


def _require_room(rows: int, columns: int) -> None:
    require_memory(24 * rows * columns, "The generator matrix")


def _shifts(row: Entries, q: int, twist: Entries, left: bool) -> Words:
    q = Ring(q).q
    first = to_word(row, q)
    n, factor = len(first), to_value(twist, q)
    _require_room(n, n)
    wrapped = first if factor == 1 else _kernels.multiply(first, factor, q)
    places = np.arange(n)
    if left:
        matrix: Words = np.concatenate([first, wrapped])[places + places[:, None]]
    else:
        matrix = np.concatenate([wrapped, first])[n + places - places[:, None]]
    return matrix


def circulant(row: Entries, q: int, twist: Entries = 1) -> Words:
    """The matrix whose rows are `row` shifted right; what wraps round is multiplied by `twist` (λ).

    >>> circulant([1, 2, 0], q=1, twist="1+u").tolist()
    [[1, 2, 0], [0, 1, 2], [2, 0, 1]]
    """
    return _shifts(row, q, twist, left=False)


def reverse_circulant(row: Entries, q: int, twist: Entries = 1) -> Words:
    """As `circulant`, but shifted left, so that the matrix is symmetric."""
    return _shifts(row, q, twist, left=True)


def systematic(matrix: Entries, q: int) -> LinearCode:
    """The code of [I | matrix]."""
    right = to_matrix(matrix, Ring(q).q)
    _require_room(len(right), sum(right.shape))
    return LinearCode(np.concatenate([np.eye(len(right), dtype=np.uint64), right], axis=1), q)


def double_circulant(row: Entries, q: int, twist: Entries = 1) -> LinearCode:
    """The code of [I | A], where A is the circulant of `row`."""
    return systematic(circulant(row, q, twist), q)


def bordered_circulant(
    row: Entries,
    q: int,
    corner: Entries = 0,
    top: Entries = 1,
    left: Entries = 1,
    twist: Entries = 1,
) -> LinearCode:
    """The code of [I | B], where B is the circulant of `row` with a top row and left column."""
    inner = circulant(row, q, twist)
    matrix = np.empty((len(inner) + 1,) * 2, np.uint64)
    matrix[0], matrix[:, 0], matrix[0, 0] = (to_value(entry, q) for entry in (top, left, corner))
    matrix[1:, 1:] = inner
    return systematic(matrix, q)


def four_circulant(a: Entries, b: Entries, q: int, twist: Entries = 1) -> LinearCode:
    """The code of [I | M], where M has the block rows (A, B) and (B^T, A^T) of circulants."""
    first, second = circulant(a, q, twist), circulant(b, q, twist)
    if len(first) != len(second):
        raise InputError(f"a has {len(first)} entries and b has {len(second)}; they must agree.")
    halves = np.concatenate([first, second], axis=1), np.concatenate([second.T, first.T], axis=1)
    return systematic(np.concatenate(halves), q)


def quasi_twisted(*generators: Sequence[Entries], m: int, q: int, twist: Entries = 1) -> LinearCode:
    """The code of some generators, each a list of polynomials modulo x^m - twist.

    A polynomial is text in x, or its coefficients from the constant up. Each gives one block of
    `m` coordinates.
    """
    q, m = Ring(q).q, integer("m", m, 1)
    factor = to_value(twist, q)
    if not factor & 1:
        raise InputError(f"twist must be a unit, not {quoted(twist)}.")
    lists = [
        g for g in generators if isinstance(g, (Sequence, np.ndarray)) and not isinstance(g, str)
    ]
    sizes = {len(generator) for generator in lists}
    if len(lists) < len(generators) or len(sizes) != 1 or 0 in sizes:
        raise InputError("Give one or more generators, each a list of equally many polynomials.")
    _require_room(m * len(generators), m * max(sizes))
    blocks = [[circulant(to_polynomial(p, m, factor, q), q, factor) for p in g] for g in generators]
    return LinearCode(np.block(blocks), q)


def constacyclic(*polynomials: Entries, n: int, q: int, twist: Entries) -> LinearCode:
    """The ideal that some polynomials generate modulo x^n - twist."""
    return quasi_twisted(*([p] for p in polynomials), m=integer("n", n, 1), q=q, twist=twist)


def cyclic(*polynomials: Entries, n: int, q: int) -> LinearCode:
    """The ideal that some polynomials generate modulo x^n - 1.

    >>> cyclic("x^3 + x + 1", "u", n=7, q=1).two_dimension
    11
    """
    return constacyclic(*polynomials, n=n, q=q, twist=1)


def _random_elements(q: int, shape: tuple[int, ...], random: np.random.Generator) -> Words:
    _require_room(*shape)
    return random.integers(0, 2**2**q, shape, np.uint64)


def _generator(seed: Seed) -> np.random.Generator:
    if isinstance(seed, np.random.Generator):
        return seed
    return np.random.default_rng(None if seed is None else integer("seed", seed))


def random_code(q: int, n: int, k: int, seed: Seed = None) -> LinearCode:
    """A free code of length `n` and rank `k`, uniformly at random. A seed makes it repeatable."""
    q, n, random = Ring(q).q, integer("n", n, 1), _generator(seed)
    k = integer("k", k, 0, n)
    while True:
        code = LinearCode(_random_elements(q, (k, n), random), q)
        if code.two_dimension == k << q:
            return code


def random_lift(matrix: Entries, q: int, seed: Seed = None) -> LinearCode:
    """The code of a binary matrix, or a binary code's, with a random non-unit added to each entry.

    An identity matrix at the left is kept.
    """
    binary = to_matrix(matrix.generator_matrix if isinstance(matrix, LinearCode) else matrix, 0)
    noise = _random_elements(Ring(q).q, binary.shape, _generator(seed)) & ~np.uint64(1)
    k = len(binary)
    if k <= binary.shape[1] and np.array_equal(binary[:, :k], np.eye(k, dtype=bool)):
        noise[:, :k] = 0
    return LinearCode(binary | noise, q)


def _matrices(codes: Sequence[LinearCode]) -> tuple[list[Words], int]:
    rings = {to_code(code).ring.q for code in codes}
    if len(rings) != 1:
        raise InputError("Give one or more codes, all over the same ring.")
    return [code.generator_matrix for code in codes], rings.pop()


def concatenate(*codes: LinearCode) -> LinearCode:
    """The code of the generator matrices side by side. They need equally many rows."""
    matrices, q = _matrices(codes)
    if len({len(matrix) for matrix in matrices}) > 1:
        counts = ", ".join(str(len(matrix)) for matrix in matrices)
        raise InputError(f"The generator matrices must have equally many rows, not {counts}.")
    return LinearCode(np.concatenate(matrices, axis=1), q)


def direct_sum(*codes: LinearCode) -> LinearCode:
    """The code whose words are a word of each code, side by side."""
    matrices, q = _matrices(codes)
    rows, columns = np.sum([matrix.shape for matrix in matrices], axis=0).tolist()
    _require_room(rows, columns)
    total, row, column = np.zeros((rows, columns), np.uint64), 0, 0
    for matrix in matrices:
        total[row : row + len(matrix), column : column + matrix.shape[1]] = matrix
        row, column = row + len(matrix), column + matrix.shape[1]
    return LinearCode(total, q)


def block_construction(first: LinearCode, second: LinearCode, glue: Entries) -> LinearCode:
    """The code with the block rows (0, G1) and (G0, glue), where G0 generates `first` and G1
    `second`. Its covering radius is at most the sum of theirs."""
    (lower, upper), q = _matrices([first, second])
    corner = to_matrix(glue, q)
    if corner.shape != (len(lower), second.length):
        raise InputError(f"glue must have shape {(len(lower), second.length)}, not {corner.shape}.")
    zeros = np.zeros((len(upper), first.length), np.uint64)
    return LinearCode(np.block([[zeros, upper], [lower, corner]]), q)

"""The methods of `LinearCode` that make other codes."""

from __future__ import annotations

from collections.abc import Iterable

from rqcore._algebra import derived
from rqcore._algebra.basis import Basis, pack
from rqcore._algebra.entries import Words
from rqcore._algebra.ring import Ring
from rqcore._code.question import C


def _of_matrix(like: C, matrix: Words, q: int) -> C:
    generator = pack(matrix, int(q))
    return like._like(Basis.span(generator, int(q), matrix.shape[1]), generator)


def dual(self: C) -> C:
    return self._like(self._basis.dual())


def gray_image(self: C, metric: str = "lee", layout: str = "interleaved") -> C:
    """The binary image under the Lee or the homogeneous Gray map.

    "interleaved" keeps the bits of a coordinate together. "blocks" makes one block of each
    bit, the highest first, so that a + bu becomes (b | a+b).
    """
    return self._like(derived.gray_image(self._basis, metric, layout))


def torsion(self: C, variables: Iterable[int] | None = None) -> C:
    """The binary code Tor_A, for a set A of variable numbers from 1; by default all."""
    return self._like(derived.torsion(self._basis, derived.monomial_of(variables, self._basis.q)))


def residue(self: C) -> C:
    """The binary code of the constant terms."""
    return torsion(self, ())


def project(self: C, steps: int = 1) -> C:
    """The image under Γ, `steps` times: the last variables become 0."""
    return _of_matrix(
        self, Ring(self._basis.q).project(self.generator_matrix, steps), self._basis.q - steps
    )


def puncture(self: C, positions: int | Iterable[int]) -> C:
    """Delete coordinates, numbered from 0."""
    kept = derived.remaining_coordinates(positions, self._basis.length)
    return _of_matrix(self, self.generator_matrix[:, kept], self._basis.q)


def shorten(self: C, positions: int | Iterable[int]) -> C:
    """Keep the words that are zero at some coordinates, numbered from 0, and delete those."""
    return self._like(
        self._basis.supported_on(derived.remaining_coordinates(positions, self._basis.length))
    )

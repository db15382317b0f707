"""The public face of a linear code."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from rqcore._algebra import derived
from rqcore._algebra.basis import Basis, pack, unpack
from rqcore._algebra.element import Element
from rqcore._algebra.entries import Entries, Words, to_matrix, to_packable
from rqcore._algebra.ideal import Ideal
from rqcore._algebra.metrics import to_metric
from rqcore._algebra.ring import Ring
from rqcore._base.checks import choice, integer, quoted
from rqcore._base.errors import InputError
from rqcore._code.queries import Query
from rqcore._covering.bounds import RadiusBounds
from rqcore._equivalence import copies
from rqcore._jobs.plan import Plan
from rqcore._jobs.runner import JobOptions
from rqcore._text.word import to_word
from rqcore._weights import compositions as words
from rqcore._weights.distribution import WeightDistribution

if TYPE_CHECKING:
    from rqcore._code.coset_queries import CosetQuery


def _matrix_of(rows: Entries, q: int | None) -> tuple[NDArray[Any], int]:
    listed = isinstance(rows, (list, tuple)) and len(rows) > 0
    if isinstance(rows, str) or (listed and all(isinstance(row, str) for row in rows)):
        from rqcore._text.matrix import parse_lines, parse_matrix

        return parse_matrix(rows, q) if isinstance(rows, str) else parse_lines(rows, q)
    if q is not None:
        return to_packable(rows, q), q
    from rqcore._text.matrix import in_ring

    lists = [row for row in rows if isinstance(row, (list, tuple))] if listed else []
    known = next((e.ring.q for row in lists for e in row if isinstance(e, Element)), None)
    return in_ring(lambda ring: to_matrix(rows, ring), known, None)


class LinearCode:
    """The code over R_q that some rows generate. The rows may be dependent or zero.

    `rows` holds integers, elements or their text, or is the text of a whole matrix. Codes are
    immutable and picklable, and equal when they hold the same words.

    Metrics are "lee", "hamming" and "homogeneous" ("hom"), which `gamma` rescales. The long
    computations take the keywords `threads`, `executor`, `progress`, `checkpoint` and
    `memory_limit`.

    >>> C = LinearCode([["1", "u", "1+u"], [0, 2, 2]], q=1)
    >>> C.size, C.is_free, dict(C.weight_distribution("lee")), C.covering_radius("lee")
    (8, False, {0: 1, 2: 2, 4: 5}, 2)
    """

    __slots__ = ("_basis", "_generator")
    _basis: Basis
    _generator: Words | None  # packed; None if the code was derived from another

    def __init__(self, rows: Entries, q: int | None = None) -> None:
        matrix, q = _matrix_of(rows, None if q is None else integer("q", q, 0, 6))
        self._generator = pack(matrix, q)
        self._basis = Basis.span(self._generator, q, matrix.shape[1])

    @property
    def ring(self) -> Ring:
        return Ring(self._basis.q)

    @property
    def length(self) -> int:
        return self._basis.length

    @property
    def two_dimension(self) -> int:
        """The dimension over F2."""
        return self._basis.rank

    @property
    def size(self) -> int:
        """The number of words."""
        return 1 << self._basis.rank

    @property
    def generator_matrix(self) -> Words:
        """The rows as they were given, or fewest possible rows for a derived code. Read-only."""
        matrix = unpack(self._rows(), self._basis.q, self.length)
        matrix.flags.writeable = False
        return matrix

    def _rows(self) -> Words:
        return self._basis.minimal_rows if self._generator is None else self._generator

    @property
    def is_free(self) -> bool:
        return self._basis.is_free

    @property
    def is_self_orthogonal(self) -> bool:
        return self._basis.is_self_orthogonal

    @property
    def is_self_dual(self) -> bool:
        return self._basis.rank == self._basis.redundancy and self._basis.is_self_orthogonal

    def __eq__(self, other: object) -> bool:
        return (
            self._basis.same_words(other._basis)
            if isinstance(other, LinearCode)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(self._basis.digest)

    def __add__(self, other: LinearCode) -> LinearCode:
        """The code of all sums of a word of each."""
        if not isinstance(other, LinearCode):
            return NotImplemented
        if (self.ring, self.length) != (other.ring, other.length):
            raise InputError(f"The ring and length must agree, but these are {self} and {other}.")
        return from_packed(np.concatenate([self._rows(), other._rows()]), self.ring.q, self.length)

    def __le__(self, other: LinearCode) -> bool:
        """Whether this is a subcode of the other."""
        return self + other == other if isinstance(other, LinearCode) else NotImplemented

    def __lt__(self, other: LinearCode) -> bool:
        return self <= other and self != other

    def __contains__(self, word: Entries) -> bool:
        vector = to_word(word, self._basis.q, self.length)
        return not self._basis.reduce(pack(vector[None], self._basis.q)).any()

    def __repr__(self) -> str:
        basis = self._basis
        return f"<LinearCode over R_{basis.q}: length {basis.length}, 2^{basis.rank} words>"

    def __reduce__(self) -> tuple[Any, ...]:
        return from_packed, (self._rows(), self._basis.q, self.length)

    def encode(self, messages: Entries) -> Words:
        """A message, or each message along the last axis, times `generator_matrix`."""
        rows = len(self._rows())
        text = isinstance(messages, str)
        array = to_word(messages, self.ring.q, rows) if text else self.ring.array(messages)
        if array.shape[-1:] != (rows,):
            raise InputError(
                f"A message needs {rows} entries, one for each row; this has shape {array.shape}."
            )
        return self.ring.matmul(array, self.generator_matrix)

    def codewords(self, batch_size: int = 65536) -> Iterator[Words]:
        """Every word once, in arrays of at most `batch_size` rows."""
        return words.word_batches(self._basis, integer("batch_size", batch_size, 1))

    def two_basis(self) -> Words:
        """The reduced echelon basis over F2; a variable times a row is a sum of later rows."""
        return self._basis.symbols()

    def dual(self) -> LinearCode:
        return from_basis(self._basis.dual())

    def gray_image(self, metric: str = "lee", layout: str = "interleaved") -> LinearCode:
        """The binary image under the Lee or the homogeneous Gray map.

        "interleaved" keeps the bits of a coordinate together. "blocks" makes one block of each
        bit, the highest first, so that a + bu becomes (b | a+b).
        """
        return from_basis(derived.gray_image(self._basis, metric, layout))

    def torsion(self, variables: Iterable[int] | None = None) -> LinearCode:
        """The binary code Tor_A, for a set A of variable numbers from 1; by default all."""
        return from_basis(
            derived.torsion(self._basis, derived.monomial_of(variables, self._basis.q))
        )

    def residue(self) -> LinearCode:
        """The binary code of the constant terms."""
        return self.torsion(())

    def project(self, steps: int = 1) -> LinearCode:
        """The image under Γ, `steps` times: the last variables become 0."""
        return LinearCode(self.ring.project(self.generator_matrix, steps), self._basis.q - steps)

    def puncture(self, positions: int | Iterable[int]) -> LinearCode:
        """Delete coordinates, numbered from 0."""
        kept = derived.remaining_coordinates(positions, self.length)
        return LinearCode(self.generator_matrix[:, kept], self._basis.q)

    def shorten(self, positions: int | Iterable[int]) -> LinearCode:
        """Keep the words that are zero at some coordinates, numbered from 0, and delete those."""
        return from_basis(
            self._basis.supported_on(derived.remaining_coordinates(positions, self.length))
        )

    def copies_of(self, other: LinearCode) -> int | None:
        """The t for which this code is, up to the order of its coordinates, t copies of `other`
        side by side; None if there is none."""
        return copies.count_copies(self._basis, to_code(other)._basis)

    def word_type(self, word: Entries) -> Ideal:
        """The ideal that the entries of a word generate."""
        return self.ring.ideal(*np.unique(to_word(word, self._basis.q, self.length)).tolist())

    def type_counts(self) -> dict[Ideal, int]:
        """The number of words of each type that occurs."""
        return words.count_types(self._basis)

    def complete_weight_enumerator(self) -> dict[tuple[int, ...], int]:
        """The number of words with n_a entries equal to a, by the tuple (n_0, n_1, ...)."""
        return words.count_compositions(self._basis, None)

    def symmetrized_weight_enumerator(self, metric: str = "lee") -> dict[tuple[int, ...], int]:
        """The number of words by how many entries have each weight that an element can have."""
        return words.count_compositions(self._basis, to_metric(metric, self._basis.q))

    def weight_distribution(
        self,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        max_weight: int | None = None,
        method: str = "auto",
        **options: Unpack[JobOptions],
    ) -> WeightDistribution:
        """The exact number of words of each weight, or of each weight up to `max_weight`.

        `method` may force "enumerate", "transform", "dual", "information-sets" or "gleason".
        """
        return Query(self._basis, metric, gamma, options).weight_distribution(max_weight, method)

    def minimum_distance(
        self,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        method: str = "auto",
        **options: Unpack[JobOptions],
    ) -> int:
        """The least nonzero weight.

        `method` may be "enumerate", "transform" or "information-sets".
        """
        return Query(self._basis, metric, gamma, options).minimum(method, need_word=False)[0]

    def minimum_word(
        self,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        method: str = "auto",
        **options: Unpack[JobOptions],
    ) -> Words:
        """A nonzero word of the least weight."""
        query = Query(self._basis, metric, gamma, options)
        return query.symbols(query.minimum(method, need_word=True)[1])

    def has_distance_at_least(
        self,
        distance: int,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        method: str = "auto",
        **options: Unpack[JobOptions],
    ) -> bool:
        """Whether no nonzero word is lighter than `distance`. Stops at the first that is."""
        return Query(self._basis, metric, gamma, options).is_at_least(distance, method)

    def words_up_to(
        self,
        max_weight: int,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        **options: Unpack[JobOptions],
    ) -> Words:
        """All words of at most that weight, the zero word included, as rows in order of weight."""
        return Query(self._basis, metric, gamma, options).light_words(max_weight)

    def distance(
        self,
        word: Entries,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        method: str = "auto",
        **options: Unpack[JobOptions],
    ) -> int:
        """The distance from any word of the space to the code."""
        return Query(self._basis, metric, gamma, options).nearest(word, method)[0]

    def nearest(
        self,
        word: Entries,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        method: str = "auto",
        **options: Unpack[JobOptions],
    ) -> Words:
        """A codeword at the least distance from any word of the space."""
        return Query(self._basis, metric, gamma, options).nearest(word, method)[1]

    def coset_distribution(
        self, metric: str = "lee", *, gamma: int | None = None, **options: Unpack[JobOptions]
    ) -> WeightDistribution:
        """The number of cosets of each least weight."""
        return self._cosets(metric, gamma, options).coset_distribution()

    def covering_radius_bounds(
        self,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        time_limit: float | None = None,
        method: str = "auto",
        seed: int = 0,
        **options: Unpack[JobOptions],
    ) -> RadiusBounds:
        """Proved bounds on the covering radius, as close as `time_limit` seconds allow.

        By default the search stops after 60 s, but a coset table of up to about 15 minutes runs
        to its end. `method` may be "structure", "table", "search", "branch" or "solver".
        On Ctrl-C, the KeyboardInterrupt carries the bounds so far as `bounds`.
        """
        return self._cosets(metric, gamma, options).radius_bounds(time_limit, method, seed)

    def covering_radius(
        self,
        metric: str = "lee",
        *,
        gamma: int | None = None,
        time_limit: float | None = None,
        method: str = "auto",
        seed: int = 0,
        **options: Unpack[JobOptions],
    ) -> int:
        """The exact covering radius. Raises `UnresolvedError` if the bounds do not meet."""
        return self._cosets(metric, gamma, options).radius(time_limit, method, seed)

    def plan(
        self,
        metric: str = "lee",
        *,
        question: str = "weights",
        gamma: int | None = None,
        max_weight: int | None = None,
        method: str = "auto",
        **options: Unpack[JobOptions],
    ) -> Plan:
        """The method, steps, memory and time of the "weights" or the table of "cosets"."""
        if choice("question", question, ("weights", "cosets")) == "cosets":
            return self._cosets(metric, gamma, options).plan(max_weight, method)
        return Query(self._basis, metric, gamma, options).plan(max_weight, method)

    def _cosets(self, metric: str, gamma: int | None, options: JobOptions) -> CosetQuery:
        from rqcore._code.coset_queries import CosetQuery

        return CosetQuery(self._basis, metric, gamma, options)


def from_basis(basis: Basis, generator: Words | None = None) -> LinearCode:
    code = LinearCode.__new__(LinearCode)
    code._basis, code._generator = basis, generator
    return code


def from_packed(generator: Words, q: int, length: int) -> LinearCode:
    """A code from packed rows, which it keeps. Pickles name this function."""
    generator = np.require(generator, np.uint64, ["C", "A"])
    return from_basis(Basis.span(generator, q, length), generator)


def to_code(code: object) -> LinearCode:
    if not isinstance(code, LinearCode):
        raise InputError(f"A LinearCode is needed, not {quoted(code)}.")
    return code

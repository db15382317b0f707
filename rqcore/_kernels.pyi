from typing import Any, Self, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Words = NDArray[np.uint64]
_Indices = NDArray[np.int64]
_Bytes = NDArray[np.uint8]
_Choices = NDArray[np.int32]

C_API: object
BITS: int
NONZERO: int
SOCLE_TWICE: int
UNITS_APART: int
BRANCH_ROWS: int
MIN_BLOCK_BITS: int
FILL_BITS: int
NEAR_BITS: int
RELAX: int
AXES: int
COPY: int
CLEAR: int
PROBE_SHAPE: tuple[int, int]
__test__: dict[str, str]

def instruction_sets() -> list[str]: ...
def instruction_set() -> str: ...
def select(name: str) -> None: ...
def matrix_from_lists(rows: list[Any], q: int) -> _Words | None: ...
def pack(matrix: NDArray[Any], q: int) -> _Words: ...
def unpack(packed: _Words, q: int, length: int) -> _Words: ...
def gray(x: ArrayLike, q: int, out: _Words | None = None) -> _Words: ...
def multiply(x: ArrayLike, y: ArrayLike, q: int, out: _Words | None = None) -> _Words: ...
def weigh(words: _Words, kind: int, q: int) -> _Indices: ...
def translates(table: _Words, offsets: _Words, copies: int) -> _Words: ...
def echelon(generator: _Words, q: int, capacity: int) -> tuple[_Words, _Indices] | None: ...
def reduce(words: _Words, rows: _Words, pivots: _Indices) -> _Words: ...
def mirrored_null_space(rows: _Words, pivots: _Indices, bits: int) -> tuple[_Words, _Indices]: ...
def transpose(matrix: _Words, bits: int) -> _Words: ...
def is_self_orthogonal(matrix: _Words) -> bool: ...
def divisor_bits(matrix: _Words) -> int: ...
def support(matrix: _Words) -> _Words: ...
def count_ideal_dimensions(basis: _Words, q: int) -> dict[int, int]: ...
def add_counts(totals: dict[int, int], counts: _Words, factor: int, first: int = 0) -> None: ...
def count_columns(basis: _Words, q: int, begin: int, end: int, table: NDArray[Any]) -> None: ...
def spread_columns(
    columns: NDArray[Any],
    table: NDArray[Any],
    action: _Words,
    rank: int,
    q: int,
    kind: int,
    column: int,
) -> int: ...
def walsh(table: NDArray[Any], bits: int) -> None: ...
def walsh_columns(table: NDArray[Any], bits: int, stride: int, begin: int, end: int) -> None: ...
def count_spectrum(totals: dict[int, int], block: NDArray[Any], total: int, shift: int) -> None: ...
def search_combinations(
    items: _Words,
    scanned: int,
    costs: _Indices,
    after: _Indices,
    orbits: _Words,
    ways: _Words,
    start: _Words,
    masks: _Words,
    this_set: int,
    kind: int,
    q: int,
    level: int,
    begin: int,
    end: int,
    limit: int,
    counts: _Words | None,
    word_cap: int,
) -> tuple[_Words, int] | None: ...
def probe_lightest(
    basis: _Words, bits: int, limit: int, enough: int, divisor: int, budget: int
) -> tuple[_Words, bool]: ...
def fill_cells(
    block: _Bytes,
    begin: int,
    bits: int,
    weights: _Bytes,
    word: int,
    directions: _Words,
    codewords: _Words,
) -> None: ...
def sweep_tile(
    block: _Bytes,
    origin: int,
    segments: _Words,
    segment_bits: int,
    near: _Words,
    far: _Words,
    scratch: _Bytes,
    counts: _Words | None,
) -> tuple[int, int] | None: ...

@final
class Walk:
    def __new__(
        cls,
        rows: _Words,
        offset: _Words | None,
        kind: int,
        q: int,
        heaviest: int,
        unit_weight: int = 0,
        block_dimension: int = 0,
        unit_bits: int = 0,
        divisor_bits: int = 0,
    ) -> Self: ...
    def count_into(self, message: int, dimension: int, counts: _Words) -> None: ...
    def least(self, message: int, dimension: int, floor: int) -> tuple[int, int] | None: ...

@final
class Tabu:
    def __new__(
        cls, columns: NDArray[np.uint32], dimension: int, socle_twice: bool, seed: int
    ) -> Self: ...
    def restart(self, word: _Bytes, distances: _Choices, decay: float, tenure: int) -> None: ...
    def run(self, moves: int, goal: int) -> int: ...
    def best_word(self) -> _Bytes: ...

@final
class Branch:
    def __new__(
        cls,
        losses: NDArray[np.int16],
        first_option: _Choices,
        first_row: _Choices,
        slack: NDArray[np.int16],
        prefix: _Choices,
        leaf: int,
    ) -> Self: ...
    @property
    def finished(self) -> bool: ...
    def run(self, nodes: int, capacity: int) -> _Choices: ...

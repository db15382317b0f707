"""Repeated columns of a code or of its dual, folded into one coordinate with a new colour.

Zero columns are repeated columns, and the columns of a full space are zero in its dual.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis, to_int
from rqcore._base.lazy import lazy
from rqcore._base.limits import require_memory
from rqcore._equivalence.permutations import (
    Group,
    Indices,
    Symmetry,
    exchanges,
    moving,
    orbits,
    require_room,
)
from rqcore._jobs.runner import Runner

_COORDINATE_BYTES = 400  # the Python objects that sort one coordinate into its class


def _columns(code: Basis) -> Iterable[Hashable]:
    rows = code.minimal_rows
    size = code.bits * 8 * (len(rows) // 64 + 1) + code.length * _COORDINATE_BYTES
    require_memory(size, "The comparison of the code's columns")
    bits = _kernels.transpose(rows, code.bits)
    return map(bytes, bits.reshape(code.length, bits.shape[1] << code.q))


def _dual_columns(code: Basis) -> Iterable[Hashable]:
    """Two columns of the dual are equal when their unit vectors lie in one coset of the code.

    A coset is named by its word that is zero at the pivots, or by the place of that word's one bit.
    """
    cosets: list[Hashable] = [("bit", place << code.q) for place in range(code.length)]
    for row, pivot in zip(code.rows, code.pivots.tolist()):
        if pivot % (1 << code.q) == 0:
            rest = to_int(row) ^ 1 << pivot
            single = rest.bit_count() == 1
            cosets[pivot >> code.q] = ("bit", rest.bit_length() - 1) if single else rest
    return cosets


class _Kind(NamedTuple):
    columns: Callable[[Basis], Iterable[Hashable]]
    keep: Callable[[Basis, Indices], Basis]


# To puncture the dual is to shorten the code.
_KINDS = _Kind(_columns, Basis.restricted), _Kind(_dual_columns, Basis.supported_on)


class _Fold(NamedTuple):
    """Class j becomes coordinate j. Its members are sorted by colour."""

    classes: list[list[int]]
    colours: list[int]  # before the fold

    @classmethod
    def of(cls, columns: Iterable[Hashable], colours: list[int]) -> _Fold:
        classes: dict[Hashable, list[int]] = {}
        for place, column in enumerate(columns):
            classes.setdefault(column, []).append(place)
        return cls([sorted(c, key=colours.__getitem__) for c in classes.values()], colours)

    def new_colours(self) -> list[int]:
        mixes = [tuple(self.colours[place] for place in members) for members in self.classes]
        numbers = {mix: number for number, mix in enumerate(sorted(set(mixes)))}
        return [numbers[mix] for mix in mixes]

    def unfolded(self, order: Indices) -> Indices:
        return np.array([place for j in order.tolist() for place in self.classes[j]], np.intp)

    def _alike(self, number: int) -> Iterator[list[int]]:
        runs = itertools.groupby(self.classes[number], self.colours.__getitem__)
        return (members for _, run in runs if len(members := list(run)) > 1)

    def lifted(self, group: Group, memory_limit: int | None) -> Group:
        """The group before the fold: alike members of a class may be exchanged at will."""
        length, order, alike = len(self.colours), group.order, []
        # The folded group carries the exchanges in one class to the rest of its orbit.
        for orbit in orbits(len(self.classes), group.generators):
            for members in self._alike(orbit[0]):
                order *= math.factorial(len(members)) ** len(orbit)
                alike.append(members)
        require_room(len(group.generators) + 2 * len(alike), length, memory_limit)
        places = self.unfolded(np.arange(len(self.classes)))
        generators = [moving(length, places, self.unfolded(g)) for g in group.generators]
        for members in alike:
            generators += exchanges(length, np.array(members))
        return Group(order, generators)


class Folded:
    """The symmetry of a code, from that of what is left when no column repeats."""

    def __init__(
        self, code: Basis, solve: Callable[[Basis, Indices], Symmetry], runner: Runner
    ) -> None:
        self._memory_limit = runner.resources.memory_limit
        self._folds: list[_Fold] = []
        colours, kinds, idle = [0] * code.length, itertools.cycle(_KINDS), 0
        while idle < len(_KINDS):  # a fold of one kind can make repeats of the other
            kind = next(kinds)
            fold = _Fold.of(kind.columns(code), colours)
            if len(fold.classes) < code.length:
                code = kind.keep(code, np.array([members[0] for members in fold.classes]))
                colours, idle = fold.new_colours(), 0
                self._folds.append(fold)
            idle += 1
            runner.watch.poll()
        self._rest = solve(code, np.array(colours, np.intp))

    @lazy
    def group(self) -> Group:
        group = self._rest.group
        for fold in reversed(self._folds):
            group = fold.lifted(group, self._memory_limit)
        return group

    @lazy
    def labelling(self) -> Indices:
        labelling = self._rest.labelling
        for fold in reversed(self._folds):
            labelling = fold.unfolded(labelling)
        return labelling

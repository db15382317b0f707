"""The symmetry of a direct sum, from those of its summands."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from rqcore._algebra import columns
from rqcore._algebra.basis import Basis
from rqcore._base.lazy import lazy
from rqcore._equivalence.permutations import (
    Group,
    Indices,
    Symmetry,
    exchanges,
    moving,
    require_room,
)
from rqcore._jobs.runner import Runner

K = TypeVar("K", bound=tuple[object, ...])


def _split(code: Basis) -> list[tuple[Indices, Basis]]:
    """The summands that split no further, in the order of their first coordinates."""
    everywhere, is_zero = np.arange(code.length), np.ones(code.length, bool)
    parts = [(everywhere[places], part) for places, part in columns.summands(code)]
    for places, _ in parts:
        is_zero[places] = False
    zero = Basis.of(np.zeros((1, 1), np.uint64), code.q)
    parts += [(place, zero) for place in everywhere[is_zero, None]]
    return sorted(parts, key=lambda pair: int(pair[0][0]))


class _Summand(NamedTuple):
    places: Indices
    code: Basis
    colours: Indices
    symmetry: Symmetry

    def outline(self) -> tuple[int, tuple[int, ...]]:
        """What equivalent summands share, and takes no search."""
        return self.code.rank, tuple(sorted(self.colours.tolist()))

    def form(self) -> tuple[str, tuple[int, ...]]:
        """What only equivalent summands share."""
        labelling = self.symmetry.labelling
        return self.code.restricted(labelling).digest, tuple(self.colours[labelling].tolist())

    def labelled_places(self) -> Indices:
        return self.places[self.symmetry.labelling]


def _sorted_by(key: Callable[[_Summand], K], summands: list[_Summand]) -> list[list[_Summand]]:
    """The classes of equal keys, in the keys' order. A lone summand's key is not computed."""
    if len(summands) == 1:
        return [summands]
    classes: dict[K, list[_Summand]] = {}
    for summand in summands:
        classes.setdefault(key(summand), []).append(summand)
    return [classes[value] for value in sorted(classes)]


class DirectSum:
    """Automorphisms act within the summands, and exchange those that are equivalent."""

    def __init__(
        self,
        code: Basis,
        colours: Indices,
        solve: Callable[[Basis, Indices], Symmetry],
        runner: Runner,
    ) -> None:
        self._length, self._memory_limit = code.length, runner.resources.memory_limit
        solved: dict[tuple[str, bytes], Symmetry] = {}
        summands = []
        for places, part in _split(code):
            key = part.digest, colours[places].tobytes()
            if key not in solved:
                solved[key] = solve(part, colours[places])
            summands.append(_Summand(places, part, colours[places], solved[key]))
            runner.watch.poll()
        self._classes = [
            equivalent
            for similar in _sorted_by(_Summand.outline, summands)
            for equivalent in _sorted_by(_Summand.form, similar)
        ]

    @lazy
    def group(self) -> Group:
        order, generators = 1, list[Indices]()
        for summands in self._classes:
            # The exchanges carry the first summand's generators to the others.
            places, own = summands[0].places, summands[0].symmetry.group
            order *= own.order ** len(summands) * math.factorial(len(summands))
            require_room(len(generators) + len(own.generators), self._length, self._memory_limit)
            generators += [moving(self._length, places, places[g]) for g in own.generators]
            if len(summands) > 1:
                blocks = np.array([summand.labelled_places() for summand in summands])
                generators += exchanges(self._length, blocks)
        return Group(order, generators)

    @lazy
    def labelling(self) -> Indices:
        return np.concatenate([s.labelled_places() for same in self._classes for s in same])

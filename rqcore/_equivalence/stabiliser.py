"""The symmetry of a code, from a graph whose words do not span it.

That graph's group holds the code's, and may be larger. If it moves the code to few others, the
code's group is the stabiliser in that orbit, and the least member of the orbit is canonical.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rqcore._algebra.basis import Basis
from rqcore._base.lazy import lazy
from rqcore._equivalence.graph import WordGraph
from rqcore._equivalence.permutations import Group, Indices, inverse, sifted
from rqcore._jobs.job import Poll

_CALL_WORK = 1 << 16  # of the Python around one image, in the units of sources.py


def image_work(code: Basis) -> int:
    """Of permuting the code once."""
    return _CALL_WORK + code.rank * (4 * code.length + code.rank * code.limbs)


class Stabiliser:
    """The orbit of a code under the group of a graph, walked as far as it is asked for."""

    def __init__(self, code: Basis, graph: WordGraph, poll: Poll) -> None:
        self._code, self._graph, self._poll = code, graph, poll
        self._ways = [np.arange(code.length)]  # to each member of the orbit
        self._numbers = {code.digest: 0}
        self._arrivals: list[int] = []  # the member that each of the steps leads to
        self._unwalked = self._steps()

    def _steps(self) -> Iterator[Indices]:
        """From each member by each generator, also from those that are found on the way."""
        return (way[generator] for way in self._ways for generator in self._graph.generators)

    def _image(self, way: Indices) -> str:
        self._poll()
        return self._code.restricted(way).digest

    def orbit_is_within(self, size: int) -> bool:
        """Whether the orbit has at most that size. The answers below need it to be true."""
        while len(self._ways) <= size:
            if (step := next(self._unwalked, None)) is None:
                return True
            self._arrivals.append(self._numbers.setdefault(self._image(step), len(self._ways)))
            if len(self._numbers) > len(self._ways):
                self._ways.append(step)
        return False

    @lazy
    def group(self) -> Group:
        # Schreier's lemma: the steps, each followed by the way back, generate the stabiliser.
        backs = [inverse(way) for way in self._ways]
        loops = (step[backs[number]] for step, number in zip(self._steps(), self._arrivals))
        return Group(self._graph.group.order // len(self._ways), sifted(loops))

    @lazy
    def labelling(self) -> Indices:
        return min((way[self._graph.labelling] for way in self._ways), key=self._image)

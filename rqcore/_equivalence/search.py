"""The symmetry of a code that neither folds nor splits: gather words until they settle it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rqcore._algebra.basis import Basis
from rqcore._equivalence.graph import WordClass, WordGraph
from rqcore._equivalence.permutations import Group, Indices, Symmetry
from rqcore._equivalence.sources import Source, shadows, sides
from rqcore._equivalence.stabiliser import Stabiliser, image_work
from rqcore._jobs.runner import Runner

# In the units of sources.py.
_DEAR_WORK = 1 << 24  # before such a step, the words so far are worth a graph of their own
_ORBIT_WORK = 1 << 28  # the most that is spent on an orbit, which is often astronomically large
_QUICK_WORK = 1 << 30  # the longest step that is taken to get round a list too large for memory
# Twins are coordinates that the words so far cannot tell apart.
_MAX_TWIN_CLASS = 8  # the code can mostly tell them apart, and then its orbit has 8! members
_MAX_TWINS = 512  # BLISS finds a generator for each, in a time that grows with the cube


class _Rigid(NamedTuple):
    group: Group
    labelling: Indices


def _classes(sources: list[Source]) -> list[WordClass]:
    return [WordClass(source.q, words) for source in sources for words in source.classes]


class _Shortcut:
    """Tries to settle a code with words that do not span it."""

    def __init__(self, code: Basis, colours: Indices, runner: Runner) -> None:
        self._code, self._colours, self._runner = code, colours, runner
        self._classes_tried = -1
        self._stabiliser: Stabiliser | None = None

    def attempt(self, classes: list[WordClass], work: int) -> Symmetry | None:
        if len(classes) > self._classes_tried:
            self._classes_tried = len(classes)
            graph = WordGraph(self._colours, classes, self._runner)
            twins = graph.twins()
            if max(twins) <= _MAX_TWIN_CLASS and sum(twins) - len(twins) <= _MAX_TWINS:
                self._stabiliser = Stabiliser(self._code, graph, self._runner.watch.poll)
        size = max(min(work, _ORBIT_WORK) // image_work(self._code), 1)
        if self._stabiliser and self._stabiliser.orbit_is_within(size):
            return self._stabiliser
        return None


def search(code: Basis, colours: Indices, runner: Runner) -> Symmetry:
    """Always take the cheapest step of any source. All choices depend on invariants alone."""
    if len(set(colours.tolist())) == code.length:
        return _Rigid(Group(1, []), np.argsort(colours))
    own, shortcut = sides(code), _Shortcut(code, colours, runner)
    sources, later = own.copy(), shadows(code)
    while not (spanning := [source for source in own if source.spans]):
        if min(source.work for source in own) >= _DEAR_WORK:
            sources += later  # which is empty from then on
        source = min((s for s in sources if not s.spans), key=lambda source: source.work)
        work = source.work
        if work >= _DEAR_WORK and (settled := shortcut.attempt(_classes(sources), work)):
            return settled
        for side in own if work > _QUICK_WORK else ():
            side.require_room(runner)
        source.step(runner)
    return WordGraph(colours, _classes(spanning), runner)

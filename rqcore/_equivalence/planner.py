"""The questions about permutations of the coordinates, and the checks of their answers.

A code is folded, then split into summands, and each summand is searched.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from rqcore._algebra.basis import Basis
from rqcore._base.errors import SelfCheckError
from rqcore._equivalence.direct_sum import DirectSum
from rqcore._equivalence.folding import Folded
from rqcore._equivalence.graph import load_igraph
from rqcore._equivalence.group import AutomorphismGroup
from rqcore._equivalence.permutations import Indices, Symmetry, inverse, orbits
from rqcore._equivalence.search import search
from rqcore._jobs.runner import Runner


def _symmetry(code: Basis, runner: Runner) -> Symmetry:
    load_igraph()  # a missing extra is reported before any long work, and for every code alike
    split = partial(DirectSum, solve=partial(search, runner=runner), runner=runner)
    return Folded(code, split, runner)


def _image(code: Basis, positions: Indices, wanted: Basis | None = None) -> Basis:
    """The permuted code, if `positions` is a permutation and gives what is wanted."""
    if np.array_equal(np.sort(positions), np.arange(code.length)):
        image = code.restricted(positions)
        if wanted is None or image.same_words(wanted):
            return image
    raise SelfCheckError(
        "A permutation failed its check against the code, and the result is withheld. This is a "
        "fault in rqcore, igraph, a checkpoint or the hardware; please report it."
    )


def automorphism_group(code: Basis, runner: Runner) -> AutomorphismGroup:
    order, generators = _symmetry(code, runner).group
    for generator in generators:
        _image(code, generator, code)
        runner.watch.poll()
    return AutomorphismGroup(
        order,
        tuple(tuple(generator.tolist()) for generator in generators),
        tuple(map(tuple, orbits(code.length, generators))),
    )


def canonical_form(code: Basis, runner: Runner) -> Basis:
    return _image(code, _symmetry(code, runner).labelling)


def equivalence(code: Basis, other: Basis, runner: Runner) -> Indices | None:
    """The permutation that takes the code to the other, if there is one."""
    if (code.q, code.length, code.rank) != (other.q, other.length, other.rank):
        return None
    if code.same_words(other):
        return np.arange(code.length)
    ours = _symmetry(code, runner.within("first")).labelling
    theirs = _symmetry(other, runner.within("second")).labelling
    if not _image(code, ours).same_words(_image(other, theirs)):
        return None
    positions = ours[inverse(theirs)]
    _image(code, positions, other)
    return positions

"""The methods that bound the least weight of a code or of a coset."""

from __future__ import annotations

from functools import partial

from rqcore._algebra.basis import Basis
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric
from rqcore._distance.listing import light_words
from rqcore._distance.methods import distribution, exhaustive, probe, sets, torsion
from rqcore._distance.problem import Lightest, Record, Witness
from rqcore._distance.search import Search
from rqcore._jobs.chooser import Method, names_of
from rqcore._jobs.runner import Runner
from rqcore._visiting.sets import strategies
from rqcore._visiting.sets.family import Family

__all__ = ["light_words"]

# The number is the time that it takes to weigh the method and start it.
_PROVERS: tuple[Method[Lightest, bool], ...] = (
    Method("enumerate", exhaustive.offer_enumeration, 1e-5),
    Method("transform", exhaustive.offer_transform, 1e-4),
    *(Method(s.name, partial(sets.offer, s), s.start_seconds) for s in strategies.ALL),
)
# The others may leave a gap, and so cannot be forced.
METHODS: tuple[Method[Lightest, bool], ...] = (
    Method("torsion", torsion.offer),
    Method("probe", probe.offer, 1e-6),
    *_PROVERS,
    Method("distribution", distribution.offer, 3e-4),
)
NAMES = names_of(_PROVERS)


def narrow(problem: Lightest, runner: Runner, method: str = "auto") -> None:
    """Improve the problem's record until it is settled, or the runner's time is up."""
    Search(METHODS, problem, runner, method).run()


def coset_leader(basis: Basis, metric: Metric, word: Words, runner: Runner) -> Witness:
    """A lightest word in the coset of a packed word."""
    record = Record(Family(basis, metric, word))
    narrow(Lightest(record, record.upper), runner)
    return record.witness

"""The questions about the lightest words of a code or of a coset. Weights are in steps."""

from __future__ import annotations

import numpy as np

from rqcore import _kernels
from rqcore._algebra.basis import Basis, from_int
from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import Metric
from rqcore._base.errors import TooLargeError
from rqcore._base.limits import MAX_STEPS, require_memory
from rqcore._distance.search import Found, Search
from rqcore._jobs.chooser import Route, job_route
from rqcore._jobs.job import Job
from rqcore._jobs.runner import Runner
from rqcore._visiting.listing import Listing
from rqcore._visiting.low_weights import LowWeights, SetFamily, rough_seconds
from rqcore._weights import planner as weights
from rqcore._weights.problem import Counting


def is_at_least(basis: Basis, metric: Metric, steps: int, method: str, runner: Runner) -> bool:
    search = Search(basis, metric, runner)
    search.below, search.enough = min(search.below, steps), max(steps - 1, 1)
    return search.run(method, need_word=False) >= steps


def coset_leader(
    basis: Basis,
    metric: Metric,
    word: Words,
    runner: Runner,
    method: str = "auto",
    record: bool = False,
) -> Found:
    """A lightest word in the coset of a packed word."""
    search = Search(basis, metric, runner, word)
    step = search.next_job(method)
    if step and not isinstance(step, Route):
        search.finish(*step, record)
    return search.found


def light_words(basis: Basis, metric: Metric, limit: int, runner: Runner) -> Words:
    """The packed words up to `limit` steps, by weight and then by value."""
    if not basis.rank:
        return from_int(0, basis.limbs)
    counts = weights.count(Counting(basis, metric, limit), runner)
    total = sum(count for weight, count in counts.items() if weight <= limit)
    size = 8 * total * (basis.length + 4 * basis.limbs + 2)
    require_memory(size, f"A list of {total} words", runner.resources.memory_limit)
    limit = max(weight for weight in counts if weight <= limit)
    job = _listing(basis, metric, limit, total)
    if job.steps > MAX_STEPS:
        raise job_route(job, runner, str).too_much_work(
            "The list of words", "Try a lower max_weight."
        )
    words = np.concatenate(runner.unrecorded().run(job).words)
    steps = _kernels.weigh(metric.image(words), metric.kind, basis.q)
    return words[np.lexsort([*words.T, steps])]


def _listing(basis: Basis, metric: Metric, limit: int, total: int) -> Job:
    plain = Listing(basis, metric, limit)
    if rough_seconds(basis, metric, limit) > plain.seconds:
        return plain
    try:
        job = LowWeights(SetFamily(basis, metric), limit, word_cap=total)
    except TooLargeError:
        return plain
    return min(plain, job, key=lambda candidate: candidate.seconds)

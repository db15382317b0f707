"""The method "gleason": the distribution of a binary self-dual code from its lowest counts."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from rqcore import _kernels
from rqcore._jobs.chooser import TOO_SLOW, Declined
from rqcore._weights.problem import Counting, CountOffer, CountRequest


def _degrees(doubly_even: bool) -> tuple[int, int]:
    """The divisor of the weights, and the degree of the larger of Gleason's two invariants."""
    return (4, 24) if doubly_even else (2, 8)


def _needed_weight(length: int, doubly_even: bool) -> int:
    """The counts up to this weight determine all others."""
    divisor, degree = _degrees(doubly_even)
    return divisor * (length // degree)


def _complete(low: Mapping[int, int], length: int, doubly_even: bool) -> dict[int, int]:
    """With z = y^divisor, the enumerator is a combination of products first^a * second^i, and the
    i-th product starts with z^i: so the low counts give the coefficients one by one."""
    divisor, degree = _degrees(doubly_even)
    first, first_degree, second = [1, 1], 2, [0, 1, -2, 1]
    if doubly_even:
        first, first_degree, second = [1, 14, 1], 8, [0, 1, -4, 6, -4, 1]
    total = np.zeros(length // divisor + 1, object)
    for i in range(length // degree + 1):
        term = np.ones(1, object)
        for factor in [first] * ((length - degree * i) // first_degree) + [second] * i:
            term = np.convolve(term, np.array(factor, object))
        total[: len(term)] += (low.get(divisor * i, 0) - total[i]) * term
    return {divisor * i: count for i, count in enumerate(total.tolist()) if count}


def offer(problem: Counting, request: CountRequest) -> CountOffer:
    basis, metric = problem.basis, problem.metric
    if not (metric.is_binary and basis.rank == basis.redundancy and basis.is_self_orthogonal):
        return Declined("Gleason's theorem gives the Lee distribution of self-dual codes only.")
    doubly_even = _kernels.divisor_bits(metric.image(basis.rows)) == 2
    needed = _needed_weight(basis.bits, doubly_even)
    if needed >= problem.limit and request.to_beat < math.inf:
        return TOO_SLOW
    low = request.ask(problem._replace(limit=needed))
    # The products of polynomials in Python integers take a few nanoseconds per length cubed.
    seconds = 3e-9 * basis.bits**3
    return low.then("gleason", lambda counts: _complete(counts, basis.bits, doubly_even), seconds)

"""The method "gleason": the distribution of a binary self-dual code from its lowest counts."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np


def _degrees(doubly_even: bool) -> tuple[int, int]:
    """The divisor of the weights, and the degree of the larger of Gleason's two invariants."""
    return (4, 24) if doubly_even else (2, 8)


def needed_weight(length: int, doubly_even: bool) -> int:
    """The counts up to this weight determine all others."""
    divisor, degree = _degrees(doubly_even)
    return divisor * (length // degree)


def complete(low: Mapping[int, int], length: int, doubly_even: bool) -> dict[int, int]:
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

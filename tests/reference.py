"""The definitions, written as plainly as possible. Nothing here uses rqcore."""

import itertools
import math
from collections import Counter
from functools import cache

import numpy as np

METRICS = ("lee", "hamming", "homogeneous")


def monomials(x):
    return [a for a in range(x.bit_length()) if x >> a & 1]


@cache
def multiply(x, y):
    product = 0
    for a, b in itertools.product(monomials(x), monomials(y)):
        if not a & b:
            product ^= 1 << (a | b)
    return product


def inner(xs, ys):
    total = 0
    for x, y in zip(xs, ys, strict=True):
        total ^= multiply(int(x), int(y))
    return total


def gray(x, q):
    """The Lee image as a list of bits."""
    return [sum(a & b == b for a in monomials(x)) % 2 for b in range(2**q)]


@cache
def subsets_of(a):
    return sum(1 << b for b in range(64) if a & b == b)


@cache
def weight(x, q, metric):
    if metric == "lee":
        image = 0
        for a in monomials(x):
            image ^= subsets_of(a)
        return image.bit_count()
    if metric == "hamming":
        return int(x != 0)
    return 0 if x == 0 else 2**q * (2 if x == 1 << (2**q - 1) else 1)


def weights(words, q, metric):
    """The weight of each row."""
    words = np.asarray(words, np.uint64)
    if q <= 3:
        return np.array([weight(x, q, metric) for x in range(2**2**q)])[words].sum(axis=-1)
    values, places = np.unique(words, return_inverse=True)
    table = np.array([weight(x, q, metric) for x in values.tolist()], int)
    return table[places].reshape(words.shape).sum(axis=-1)


def basis(rows, q):
    """Multiples of the rows that are a basis of their span over F2."""
    found, kept = [], []
    for row, a in itertools.product(np.asarray(rows, np.uint64).tolist(), range(2**q)):
        multiple = [multiply(x, 1 << a) for x in row]
        rest = int.from_bytes(np.array(multiple, np.uint64).tobytes(), "little")
        for other in found:
            rest = min(rest, rest ^ other)
        if rest:
            found.append(rest)
            kept.append(multiple)
    return kept


def codewords(rows, q):
    words = np.zeros((1, np.shape(rows)[1]), np.uint8 if q <= 3 else np.uint64)
    for row in basis(rows, q):
        words = np.concatenate([words, words ^ np.array(row, words.dtype)])
    return words


def as_set(words):
    return set(map(tuple, np.asarray(words).tolist()))


def tally(values):
    return dict(sorted(Counter(np.asarray(values).tolist()).items()))


def distribution(rows, q, metric):
    return tally(weights(codewords(rows, q), q, metric))


def distance(word, rows, q, metric):
    return int(weights(codewords(rows, q) ^ np.asarray(word, np.uint64), q, metric).min())


def coset_distribution(rows, q, metric):
    """Shortest paths from the zero coset, one coordinate at a time, on syndromes."""
    s, n = 2**q, np.shape(rows)[1]
    echelon = []
    for row in basis(rows, q):
        rest = sum(x << s * j for j, x in enumerate(row))
        for other in echelon:
            rest = min(rest, rest ^ other)
        echelon.append(rest)
    free = sorted(set(range(s * n)) - {row.bit_length() - 1 for row in echelon})

    def syndrome(word):
        for row in echelon:
            word = min(word, word ^ row)
        return sum((word >> bit & 1) << i for i, bit in enumerate(free))

    cosets = np.arange(2 ** len(free))
    least = np.where(cosets == 0, 0, 10**6)
    for j in range(n):
        cheapest = {}
        for x in range(2**s):
            step = syndrome(x << s * j)
            cheapest[step] = min(cheapest.get(step, 10**6), weight(x, q, metric))
        least = np.min([least[cosets ^ step] + cost for step, cost in cheapest.items()], axis=0)
    return tally(least)


def covering_radius(rows, q, metric):
    return max(coset_distribution(rows, q, metric))


def ideal(elements, q):
    return frozenset(codewords([[x] for x in elements], q).ravel().tolist())


def binary_dual_counts(counts, n):
    """MacWilliams' identities, term by term."""
    size = sum(counts.values())
    sums = {
        j: sum(
            count * (-1) ** i * math.comb(w, i) * math.comb(n - w, j - i)
            for w, count in counts.items()
            for i in range(j + 1)
        )
        for j in range(n + 1)
    }
    return {j: total // size for j, total in sums.items() if total}

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
import rqcore as rq
import samples


@st.composite
def codes(draw, longest=6):
    q, n, rank = draw(st.integers(0, 3)), draw(st.integers(2, longest)), draw(st.integers(0, 8))
    rows = samples.matrix(draw(st.integers(0, 99)), q, n, rank)
    return rq.LinearCode(rows, q), reference.codewords(rows, q)


def words_of(code):
    return reference.as_set(np.concatenate(list(code.codewords())))


@given(codes())
def test_torsion_codes(sample):
    code, words = sample
    q, sizes = code.ring.q, []
    for a in range(2**q):
        torsion = code.torsion({i + 1 for i in range(q) if a >> i & 1})
        lower_vanish = words[(words % 2**a == 0).all(axis=1)]
        assert words_of(torsion) == reference.as_set(lower_vanish >> a & 1)
        sizes.append(torsion.size)
    assert math.prod(sizes) == code.size
    assert (code.residue().size, code.torsion().size) == (sizes[0], sizes[-1])


@given(codes())
def test_projecting_puncturing_and_shortening(sample):
    code, words = sample
    for steps in range(1, code.ring.q + 1):
        assert words_of(code.project(steps)) == reference.as_set(
            words % 2**2 ** (code.ring.q - steps)
        )
    assert words_of(code.puncture(1)) == reference.as_set(np.delete(words, 1, axis=1))
    assert words_of(code.shorten([0])) == reference.as_set(words[words[:, 0] == 0, 1:])


@given(codes())
def test_two_basis(sample):
    code, words = sample
    sums = {(0,) * code.length}
    for row in code.two_basis()[::-1].tolist():
        for variable in code.ring.gens:
            assert tuple(reference.multiply(x, int(variable)) for x in row) in sums
        sums |= {tuple(a ^ b for a, b in zip(row, word)) for word in sums}
    assert sums == reference.as_set(words) and len(code.two_basis()) == code.two_dimension


@given(codes(longest=4))
def test_types_and_enumerators(sample):
    code, words = sample
    q, size, rows = code.ring.q, code.ring.size, words.tolist()
    types = Counter(reference.ideal(word, q) for word in rows)
    spans = {t: reference.ideal([0, *map(int, t.generators)], q) for t in code.type_counts()}
    assert {spans[t]: n for t, n in code.type_counts().items()} == types
    assert spans[code.word_type(rows[-1])] == reference.ideal(rows[-1], q)
    complete = Counter(tuple(word.count(a) for a in range(size)) for word in rows)
    assert code.complete_weight_enumerator() == complete
    lee = [[reference.weight(x, q, "lee") for x in word] for word in rows]
    symmetrized = Counter(tuple(word.count(w) for w in range(2**q + 1)) for word in lee)
    assert code.symmetrized_weight_enumerator() == symmetrized


@given(codes(), st.integers(1, 3), st.integers(0, 9))
def test_copies_are_found_in_any_order_and_basis(sample, copies, seed):
    code, words = sample
    shuffled = np.random.default_rng(seed).permutation(np.tile(words, copies), axis=1)
    assert rq.LinearCode(shuffled, code.ring.q).copies_of(code) == copies


@given(st.integers(0, 999), st.integers(0, 1))
def test_copies_agree_with_trying_every_permutation(seed, q):
    first, second = (samples.matrix(seed + i, q, 4, 2, free=True) for i in (0, 1000))
    words, other = reference.codewords(first, q), reference.as_set(reference.codewords(second, q))
    orders = itertools.permutations(range(4))
    equivalent = any(reference.as_set(words[:, order]) == other for order in orders)
    found = rq.LinearCode(first, q).copies_of(rq.LinearCode(second, q))
    assert found == (1 if equivalent else None)


@pytest.mark.parametrize(("q", "k"), [(1, 1), (1, 3), (2, 2), (3, 1)])
def test_gray_images_of_simplex_alpha_are_copies_of_a_binary_one(q, k):
    binary = rq.simplex(0, k << q)
    assert rq.simplex(q, k).gray_image("lee").copies_of(binary) == 2**q
    assert rq.simplex(q, k).gray_image("hom").copies_of(binary) == max(2 << q, 2 ** (2**q - 1))

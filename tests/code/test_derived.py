import math

import numpy as np
from hypothesis import given

import reference
from strategies import codes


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

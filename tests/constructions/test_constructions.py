import itertools

import numpy as np
import pytest

import reference
import rqcore as rq
import samples


def simplex_columns(q, k, kind):
    size = 2**2**q
    if kind == "alpha":
        return [column[::-1] for column in itertools.product(range(size), repeat=k)]
    if k == 1:
        return [(1,)]
    first = [(1, *rest) for rest in simplex_columns(q, k - 1, "alpha")]
    smaller = simplex_columns(q, k - 1, "beta")
    return first + [(z, *rest) for z in range(0, size, 2) for rest in smaller]


def columns_of(code):
    return list(map(tuple, code.generator_matrix.T.tolist()))


@pytest.mark.parametrize("kind", ["alpha", "beta"])
@pytest.mark.parametrize(("q", "k"), [(1, 1), (1, 4), (2, 3), (3, 2), (4, 1)])
def test_families_have_the_defined_columns_in_order(q, k, kind):
    columns = simplex_columns(q, k, kind)
    assert columns_of(rq.simplex(q, k, kind)) == columns
    for u in range(1, k):
        deleted = {(0,) * (k - u) + rest for rest in simplex_columns(q, u, kind)}
        assert columns_of(rq.macdonald(q, k, u, kind)) == [c for c in columns if c not in deleted]


def test_binary_families():
    assert rq.simplex(0, 2).generator_matrix.tolist() == [[0, 0, 1, 1], [0, 1, 0, 1]]
    assert rq.simplex(0, 2, "beta").generator_matrix.tolist() == [[1, 1, 0], [0, 1, 1]]
    assert dict(rq.macdonald(0, 4, 2, "beta").weight_distribution()) == {0: 1, 6: 12, 8: 3}


def test_repetition_codes():
    assert rq.repetition(2, 3, "u1 + u2").generator_matrix.tolist() == [[6, 6, 6]]
    assert rq.block_repetition(1, 2).generator_matrix.tolist() == [[1, 1, 2, 2, 3, 3]]
    assert rq.repetition(6, 2, 2**63).size == 2


def test_circulants():
    assert rq.circulant([1, 2, 4], 2, twist=3).tolist() == [[1, 2, 4], [12, 1, 2], [2, 12, 1]]
    assert rq.reverse_circulant([1, 2, 3], 1).tolist() == [[1, 2, 3], [2, 3, 1], [3, 1, 2]]
    assert rq.double_circulant([1, 2], 1).generator_matrix.tolist() == [[1, 0, 1, 2], [0, 1, 2, 1]]
    four = rq.four_circulant([1, 2, 0], [3, 0, 1], 1).generator_matrix
    assert four[[0, 3], 6:].tolist() == [[1, 2, 0, 3, 0, 1], [3, 1, 0, 1, 0, 2]]
    bordered = rq.bordered_circulant([1, 0], 1, corner=2, top=3, left=1).generator_matrix
    assert bordered[:, 3:].tolist() == [[2, 3, 3], [1, 1, 0], [1, 0, 1]]


def test_the_golay_codes_come_out():
    extended = rq.bordered_circulant([1, 1, 0, 1, 1, 1, 0, 0, 0, 1, 0], 0)
    assert extended.is_self_dual and extended.weight_distribution()[8] == 759
    golay = rq.cyclic("x^11 + x^9 + x^7 + x^6 + x^5 + x + 1", n=23, q=0)
    assert (golay.two_dimension, golay.minimum_distance(), golay.covering_radius()) == (12, 7, 3)


def test_polynomial_codes_are_closed_under_their_shift():
    code = rq.quasi_twisted(["(x + 1)(x + u)", [2, 0, 4, 0, 0, 2]], m=4, q=2, twist="1 + v")
    first = code.generator_matrix[0].tolist()
    assert first == [2, 3, 1, 0, 2, reference.multiply(2, 5), 4, 0]
    for word in code.two_basis().tolist():
        halves = word[:4], word[4:]
        assert [x for h in halves for x in (reference.multiply(h[3], 5), *h[:3])] in code
    assert rq.constacyclic("x^3 + 1 + u", n=3, q=1, twist="1+u").size == 1
    assert rq.constacyclic("x^3 + 1", n=3, q=1, twist="1+u").size == 8


def test_random_codes_follow_their_seed():
    code = rq.random_code(2, 9, 4, seed=5)
    assert code == rq.random_code(2, 9, 4, seed=5) != rq.random_code(2, 9, 4, seed=6)
    assert code.is_free and code.two_dimension == 16
    binary = samples.published("KSU_36_C1")
    lift = rq.random_lift(binary, 2, seed=1)
    assert lift == rq.random_lift(binary.generator_matrix, 2, seed=1)
    assert lift.residue() == binary and lift.generator_matrix.max() > 1


def test_joining_codes():
    a, b = rq.LinearCode([[1, 2]], 1), rq.LinearCode([[3]], 1)
    assert rq.concatenate(a, b).generator_matrix.tolist() == [[1, 2, 3]]
    assert rq.direct_sum(a, b).generator_matrix.tolist() == [[1, 2, 0], [0, 0, 3]]
    assert rq.block_construction(a, b, [[2]]).generator_matrix.tolist() == [[0, 0, 3], [1, 2, 2]]
    with pytest.raises(rq.InputError, match="same ring"):
        rq.direct_sum(a, rq.repetition(2, 2))


def test_a_code_keeps_nothing_of_its_input():
    rows = np.array([[1, 2**40]], np.uint64)
    code = rq.LinearCode(rows, 6)
    rows[:] = 0
    assert code.generator_matrix.tolist() == [[1, 2**40]]
    assert not code.generator_matrix.flags.writeable

import itertools
import warnings

import numpy as np
import pytest

import rqcore as rq

CODE = rq.simplex(1, 2, "beta")
BAD = [
    (lambda: rq.Ring(7), "q must be an integer from 0 to 6"),
    (lambda: rq.LinearCode([[1, 4]], 1), "row 1, entry 2: 4 is not in R_1"),
    (lambda: rq.LinearCode(np.array([[1], [-1]]), 6), "row 2, entry 1: -1 is negative"),
    (lambda: rq.LinearCode(np.array([[1, -1]], np.int8), 3), "row 1, entry 2: -1 is negative"),
    (lambda: rq.LinearCode(np.array([[1, 4]], np.uint8), 1), "row 1, entry 2: 4 is not in R_1"),
    (lambda: rq.LinearCode([[1.5]], 1), "fractional"),
    (lambda: rq.LinearCode([[2**64]], 6), "not in R_6"),
    (lambda: rq.LinearCode([[1, 0], [1]], 1), "row 2 has 1 entries, row 1 has 2"),
    (lambda: rq.LinearCode([], 1), "one or more entries"),
    (lambda: rq.LinearCode([[1, 2]]), "least q that fits is 1"),
    (lambda: rq.LinearCode([[rq.Ring(2)(1)]], 1), "element of R_2"),
    (lambda: rq.macdonald(1, 2, 2), "u < k"),
    (lambda: rq.simplex(1, 2, "gamma"), "Choose from: alpha, beta"),
    (lambda: CODE.weight_distribution("euclid"), "Unknown metric"),
    (lambda: CODE.weight_distribution("lee", gamma=2), "homogeneous weight only"),
    (lambda: CODE.weight_distribution(threads=0), "threads must be"),
    (lambda: CODE.weight_distribution(executor="pool"), "executor must be"),
    (lambda: CODE.covering_radius(time_limit=float("nan")), "time_limit"),
    (lambda: CODE.minimum_word(time_limit=1), 'no keyword "time_limit"'),
    (lambda: CODE.minimum_distance(time_limit="soon"), "time_limit"),
    (lambda: CODE.minimum_distance_bounds(seed=-1), "seed must be"),
    (lambda: rq.cyclic(1, 1, 0, 1, n=7, q=1), "A polynomial is text"),
    (lambda: rq.LinearCode("code.txt", 1), "read_code"),
    (lambda: CODE.distance([1, 0]), "needs 6 entries"),
    (lambda: CODE.gray_image("hamming"), "no Gray map"),
    (lambda: CODE.torsion({2}), "from 1 to 1"),
]


@pytest.mark.parametrize(("call", "cause"), BAD)
def test_the_error_names_the_cause(call, cause):
    with pytest.raises(rq.InputError, match=cause):
        call()


def test_size_is_judged_by_rank():
    code = rq.LinearCode(np.tile(CODE.generator_matrix, (50_000, 1)), 1)
    assert code.weight_distribution() == CODE.weight_distribution()


ODD = [
    None, True, -1, 0, 3, 2**70, 1.5, float("nan"), "", "u", "\x1b[2J", b"1", [], [[]], [None],
    [[1], 1], {1: 2}, {1}, object(), np.zeros((0, 3)), np.array(["1", "x"]), np.ones((2, 2, 2)), 1j,
]  # fmt: skip
RING = rq.Ring(2)
CALLS = [
    rq.Ring, RING, RING.array, RING.pack, RING.weights, RING.gray, RING.character, RING.project,
    RING.ideal, CODE.encode, CODE.__contains__, CODE.torsion, CODE.project, CODE.puncture,
    CODE.shorten, CODE.copies_of, CODE.word_type, CODE.distance, CODE.words_up_to,
    CODE.has_distance_at_least, CODE.weight_distribution, CODE.gray_image, CODE.codewords,
    rq.concatenate, rq.direct_sum, rq.read_code,
    lambda x: RING.multiply(x, x), lambda x: RING.matmul(x, x), lambda x: RING.inner([1], x),
    lambda x: RING.unpack(x, 1), lambda x: RING.unpack([1], x), lambda x: rq.LinearCode(x, 1),
    lambda x: rq.LinearCode(x), lambda x: rq.simplex(1, x), lambda x: rq.macdonald(1, 4, x),
    lambda x: rq.repetition(1, x), lambda x: rq.repetition(1, 2, x),
    lambda x: rq.block_repetition(x, 1), lambda x: rq.circulant(x, 1),
    lambda x: rq.cyclic(x, n=3, q=1), lambda x: rq.cyclic("x", n=x, q=1),
    lambda x: rq.quasi_twisted(x, m=2, q=1), lambda x: rq.random_code(1, x, 1),
    lambda x: rq.random_code(1, 3, 1, x), lambda x: rq.random_lift(x, 1),
    lambda x: rq.systematic(x, 1), lambda x: rq.block_construction(CODE, CODE, x),
    lambda x: rq.formulas.length(x, q=1, k=2), lambda x: rq.formulas.length("repetition", q=1, n=x),
    lambda x: rq.formulas.covering_radius("simplex-alpha", q=1, k=x),
    lambda x: CODE.weight_distribution(max_weight=x), lambda x: CODE.coset_distribution(gamma=x),
    lambda x: CODE.covering_radius(time_limit=x), lambda x: CODE.covering_radius(seed=x),
    lambda x: CODE.covering_radius(memory_limit=x), lambda x: CODE.minimum_word(method=x),
    lambda x: CODE.plan(question=x), lambda x: CODE.weight_distribution(progress=x),
]  # fmt: skip


def test_odd_arguments_give_a_result_or_our_own_error():
    escaped = []
    for (number, call), value in itertools.product(enumerate(CALLS), ODD):
        try:
            with warnings.catch_warnings(action="error"):
                call(value)
        except rq.RqError as error:
            assert "\x1b" not in str(error)
        except Exception as error:
            escaped.append((number, value, repr(error)))
    assert not escaped, escaped

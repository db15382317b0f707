import itertools
import operator
import pickle

import numpy as np
import pytest

import reference
import rqcore as rq

R = rq.Ring(1)
A = R.matrix([[1, "u"], [0, "1+u"]])
WIDE = R.matrix([[1, 2, 3], [3, 0, 1]])


def rows(matrix):
    return np.asarray(matrix).tolist()


def product(a, b):
    return [[reference.inner(row, column) for column in zip(*b)] for row in a]


@pytest.mark.parametrize("q", range(7))
def test_the_operators_are_the_rings(q, isa):
    ring = rq.Ring(q)
    a, b = np.random.default_rng(q).integers(0, ring.size, (2, 3, 3), np.uint64)
    X, Y, c = ring.matrix(a), ring.matrix(b), int(b[0, 0])
    entrywise = [list(map(reference.multiply, x, y)) for x, y in zip(a.tolist(), b.tolist())]
    for left, right in (X, Y), (a, Y), (X, b), (a.tolist(), Y):
        assert rows(left + right) == rows(left - right) == (a ^ b).tolist()
        assert rows(left * right) == entrywise
        assert rows(left @ right) == product(a, b)
    scaled = [[reference.multiply(x, c) for x in row] for row in a.tolist()]
    assert rows(c * X) == rows(X * ring(c)) == rows(ring(c) * X) == rows(b[0, 0] * X) == scaled
    assert rows(X**5) == product(product(product(a, a), product(a, a)), a)
    assert ring.identity(3) == X**0 and -X == X and sum([X, Y]) == X + Y
    assert rows(X @ Y[:, 0]) == [row[0] for row in product(a, b)]
    assert X[0] @ Y[1] == ring(reference.inner(a[0], b[1]))


@pytest.mark.parametrize("q", range(5))
def test_a_matrix_has_an_inverse_if_its_residue_has(q):
    ring, seen = rq.Ring(q), set()
    for a in np.random.default_rng(q).integers(0, ring.size, (30, 4, 4), np.uint64):
        seen.add(regular := len(reference.basis(a & 1, 0)) == 4)
        if regular:
            assert product(a, rows(ring.matrix(a) ** -1)) == np.eye(4).tolist()
        else:
            with pytest.raises(rq.InputError, match="no inverse"):
                ring.matrix(a) ** -1
    assert seen == {True, False}


def test_slices_keep_the_ring():
    assert WIDE[1, 0] == R("1+u") and WIDE[:, 1:] == [[2, 3], [0, 1]]
    assert rows(WIDE[0] + WIDE[1]) == [2, 2, 2] and rows(WIDE.T[::-1]) == [[3, 1], [2, 0], [1, 3]]
    assert [list(row) for row in A] == [[R(1), R(2)], [R(0), R(3)]]
    assert A != WIDE and rq.Ring(2).matrix(rows(A)) != A and not A + A


def test_a_matrix_cannot_be_changed():
    source = np.ones((2, 2), np.uint64)
    matrix = R.matrix(source)
    source[0, 0] = 0
    np.array(matrix)[0, 1] = 0
    for view in np.asarray(matrix), np.asarray(pickle.loads(pickle.dumps(matrix))):
        assert view.all() and not view.flags.writeable


@pytest.mark.parametrize(
    "call",
    [np.add, np.multiply, np.matmul, np.dot, np.kron, np.inner, np.outer, np.tensordot,
     lambda a, b: np.sum(a), lambda a, b: np.linalg.matrix_power(a, 2),
     lambda a, b: np.einsum("ij,jk", a, b), lambda a, b: operator.iadd(np.array(a), b)],
)  # fmt: skip
def test_numpy_does_no_integer_arithmetic(call):
    with pytest.raises(TypeError):
        call(A, A)


def test_numpy_moves_entries():
    assert np.hstack([A, WIDE]).tolist() == [[1, 2, 1, 2, 3], [0, 3, 3, 0, 1]]
    assert np.array_equal(A, [[1, 2], [0, 3]]) and np.shape(WIDE) == (2, 3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: A + rq.Ring(2).identity(2), "R_2"),
        (lambda: A @ rq.Ring(0).identity(2), "R_0"),
        (lambda: rq.Ring(2)("u1") * A, "R_2"),
        (lambda: rq.LinearCode(A, 2), "R_1"),
        (lambda: rq.LinearCode([A[0], A[1]], 2), "R_1"),
        (lambda: rq.Ring(2).block([[A]]), "R_1"),
        (lambda: A + WIDE, r"\(2, 2\) and \(2, 3\)"),
        (lambda: A + A[0], "shapes"),
        (lambda: A * WIDE, "@"),
        (lambda: WIDE @ A, r"\(2, 3\) and \(2, 2\)"),
        (lambda: A @ 1, "no matrix product"),
        (lambda: A + 1, "identity"),
        (lambda: A * 4, "not in R_1"),
        (lambda: WIDE**2, "square"),
        (lambda: A**0.5, "exponent"),
        (lambda: A[None], "two axes"),
        (lambda: R.matrix([1, 2]), "rows"),
        (lambda: rq.Matrix([[1]], 1), r"Ring\(q\).matrix"),
        (lambda: R.block([A, A]), "list of rows"),
        (lambda: R.block([[A, WIDE.T]]), "one height"),
        (lambda: R.block([[A], [WIDE]]), "row 2 has 3 columns"),
        (lambda: R.group_matrix([1, 0], [[0, 1], [1]]), "2 rows of 2"),
        (lambda: R.group_matrix([1, 0], [[1, 2], [2, 1]]), "Row 0"),
        (lambda: R.group_matrix([1, 0], [[0, 1], [0, 1]]), "Column 0"),
        (lambda: R.group_matrix([1, 0, 0], [[0, 2, 1], [1, 0, 2], [2, 1, 0]]), "not that of a"),
    ],
)
def test_errors_name_their_cause(call, cause):
    with pytest.raises(rq.InputError, match=cause):
        call()


def test_a_matrix_is_taken_wherever_an_array_is():
    code = rq.LinearCode(WIDE)
    assert code == rq.LinearCode(rows(WIDE), 1) == rq.LinearCode(list(WIDE), 1)
    assert WIDE[0] + WIDE[1] in code and code.encode(A).tolist() == rows(A @ WIDE)
    assert rq.LinearCode.from_check_matrix(WIDE) == code.dual()
    assert rq.systematic(A, 1) == rq.LinearCode(R.block([[R.identity(2), A]]))
    assert R.weights(A).tolist() == [[1, 2], [0, 1]]


def test_the_makers():
    assert R.matrix("1 u\n0 1+u") == R.matrix(["1u", "03"]) == A
    assert rq.systematic(["1u", "03"], 1) == rq.systematic(A, 1)
    for twist in 1, "1+u":
        assert R.circulant([1, 2, 3], twist) == rq.circulant([1, 2, 3], 1, twist)
        assert R.reverse_circulant([1, 2, 3], twist) == rq.reverse_circulant([1, 2, 3], 1, twist)
    assert R.block([["u", A[0]], [A[:, 1:], A]]) == [[2, 1, 2], [2, 1, 2], [3, 0, 3]]


def test_the_matrix_of_a_group_that_is_not_abelian():
    group = list(itertools.permutations(range(3)))[::-1]  # the identity comes last

    def times(g, h):
        return group.index(tuple(g[i] for i in h))

    table = [[times(g, h) for h in group] for g in group]
    v = np.arange(3, 9)
    expected = [[v[times(np.argsort(g), h)] for h in group] for g in group]
    assert (
        rq.Ring(2).group_matrix(v, table) == expected == v[None][:, np.argsort(table)][0].tolist()
    )


def test_how_a_matrix_is_shown():
    matrix = rq.Ring(2).matrix([[9, 0], [2, 1]])
    assert str(matrix) == "[1+u1*u2 0]\n[     u1 1]"
    assert r"{cc} 1+u_1u_2 & 0 \\ u_1 & 1 \end" in matrix._repr_latex_()
    assert str(R.identity(500)).splitlines()[-1].split() == [
        "[",
        "0",
        "0",
        "0",
        "0",
        "...",
        "0",
        "0",
        "0",
        "1]",
    ]


def test_comparison_with_an_element():
    assert A + A == 0 and R(0) == A + A and A != 0
    with pytest.raises(rq.InputError, match="identity"):
        assert A @ A**-1 == 1

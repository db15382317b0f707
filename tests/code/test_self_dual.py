"""Extensions and neighbours, and published codes rebuilt from their printed rows.

GKKY is Gildea, Korban, Kaya and Yildiz, doi:10.3934/amc.2020077. KSU is Korban, Sahinkaya and
Ustun, doi:10.3934/amc.2021034.
"""

import numpy as np
import pytest

import reference
import rqcore as rq
import samples

# GKKY's C1 as a code over R_1, and the right half of the generator of their E3.
C1 = """
1000000003u1333u1000000001u13013 01000000301u33u301000000101u0331
001000001u03u333001000001u013130 00010000u1303u3300010000u1101303
0000100033u3031u000010003031011u 00000100333u30u100000100031310u1
000000103u33u103000000101330u101 00000001u3331u300000000131031u10
1000000001u13013000000000u0003u1 01000000101u033100000000u000301u
001000001u01313000000000000u1u03 00010000u11013030000000000u0u130
000010003031011u00000000031u0u00 00000100031310u10000000030u1u000
000000101330u10100000000u103000u 0000000131031u10000000001u3000u0
"""
E3 = """
u0uu0013113u130u uu0u3001u113u130 uuu013003u110u13 0uuu013013u130u1
3001u0uuu130113u 1300uu0u0u13u113 0130uuu030u13u11 00130uuu130u13u1
1u31u031uuu03100 11u31u030uuu0310 311u31u0u0uu0031 u311031uuu0u1003
1u031u310310uuu0 31u011u300310uuu 031u311u1003u0uu u031u3113100uu0u
"""


def listed_cyclic_group(exponents):
    return [[exponents.index((a + b) % len(exponents)) for b in exponents] for a in exponents]


def low_counts(code):
    assert code.is_self_dual
    return dict(code.weight_distribution("lee", max_weight=14))


def test_a_code_from_a_group_ring_and_a_reverse_circulant():
    """GKKY, Table 3, row 1."""
    R, group = rq.Ring(1), listed_cyclic_group([0, 2, 4, 6, 1, 3, 5, 7])
    A, B = R.group_matrix("(u,0,1,1,u,u,u,u)", group), R.group_matrix("(u,u,1,1,0,u,u,3)", group)
    C = R.reverse_circulant("(0,1,0,1,0,1,0,1)")
    code = rq.systematic(R.block([[A, B + C], [B.T + C, A.T]]), 1)
    assert code == samples.published("GKKY_E1")
    assert low_counts(code) == {0: 1, 12: 1312, 14: 23040}


@pytest.mark.parametrize(
    ("name", "q", "b", "c", "counts"),
    [
        ("KSU_36_C1", 0, "(0,0,0,0,0,1,0,1,1)", "(1,0,1,1,1,0,1,0,1)", {6: 6, 8: 225}),
        ("KSU_72_C1", 1, "(u,0,u,u,u,1,u,u + 1,1)", "(1,0,1,1,u + 1,0,1,u,1)", {12: 384, 14: 8640}),
    ],
)
def test_a_code_from_composite_matrices_and_its_lift(name, q, b, c, counts):
    """KSU, Tables 1 and 2, row C1."""
    R, group = rq.Ring(q), listed_cyclic_group([0, 3, 6, 1, 4, 7, 2, 5, 8])
    B, C = R.group_matrix(b, group), R.group_matrix(c, group)
    code = rq.systematic(R.block([[B, C], [C.T, B.T]]), q)
    assert code == samples.published(name) and counts.items() <= low_counts(code).items()


def test_a_published_extension():
    """GKKY, Table 2, row 1."""
    code = rq.LinearCode(C1.split(), 1).extension("(3u0u01u103103030u01u0u0301u10013)", c="1")
    assert code.generator_matrix.tolist() == samples.PUBLISHED["GKKY_M68_1"]["generator"]
    assert low_counts(code) == {0: 1, 12: 602, 14: 14640}


def test_a_published_neighbour():
    """GKKY, Table 4, row 1."""
    parent = rq.systematic(rq.LinearCode(E3.split(), 1).generator_matrix, 1)
    binary, _ = parent.gray_image(layout="blocks").standard_form()
    code = binary.neighbour("0" * 32 + "01110001001001101000011001011111")
    assert low_counts(code) == {0: 1, 12: 2240, 14: 18304}


def parent_over(q):
    """A self-dual code, which is not free unless q = 0."""
    pair = rq.LinearCode([[1, 2**2**q - 1]], q)
    return rq.direct_sum(pair, rq.repetition(q, 1, "u1") if q else rq.direct_sum(pair, pair))


def words_with_square(square, code):
    """Every third one is a multiple of a variable, if that has the square."""
    q = code.ring.q
    words = np.random.default_rng(q).integers(0, 2**2**q, (24, code.length), np.uint64)
    if q:
        words[::3] = code.ring.multiply(words[::3], f"u{q}")
    return np.array([x for x in words if reference.inner(x, x) == square and x not in code])


@pytest.mark.parametrize("q", range(7))
def test_extensions(q):
    code = parent_over(q)
    words = words_with_square(1, code)
    units = words[:, 0] | np.uint64(1)
    codes = code.extension(words, units)
    assert codes.is_self_dual.all() and len(codes) == len(words) > 3
    for member, x, c in zip(codes, words.tolist(), units.tolist()):
        rows = [[1, 0, *x]]
        for row in code.generator_matrix.tolist():
            y = reference.inner(row, x)
            rows.append([y, reference.multiply(c, y), *row])
        single = code.extension(x, c)
        assert member.generator_matrix.tolist() == single.generator_matrix.tolist() == rows


@pytest.mark.parametrize("q", range(7))
def test_neighbours(q):
    code = parent_over(q)
    words = words_with_square(0, code)
    codes = code.neighbour(words)
    assert codes.is_self_dual.all() and len(codes) == len(words) > 3
    for member, x in zip(codes, words):
        line = rq.LinearCode([x], q)
        assert member == code.neighbour(x) == line + (code & line.dual())
        if q <= 2:
            kept = reference.codewords(code.generator_matrix, q)
            assert member == rq.LinearCode([x, *(w for w in kept if not reference.inner(w, x))], q)


PAIRS = rq.LinearCode([[1, 1, 0, 0], [0, 0, 1, 1]], 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rq.repetition(1, 4).extension([1, 0, 0, 0]), "self-dual .* too small"),
        (lambda: rq.repetition(1, 3).neighbour([1, 1, 0]), "not self-orthogonal"),
        (lambda: PAIRS.extension([1, 3, 2, 0]), "x must have <x, x> = 1"),
        (lambda: PAIRS.extension([[1, 0, 0, 0], [2, 0, 0, 0]]), r"x\[1\] must have <x, x> = 1"),
        (lambda: PAIRS.extension([1, 0, 0, 0], "u"), "c must be a unit"),
        (lambda: PAIRS.extension([1, 0, 0, 0], [1, 3, 0]), r"c\[2\] must be a unit"),
        (lambda: PAIRS.extension([1, 0, 0]), "x needs 4 entries"),
        (lambda: PAIRS.neighbour([1, 0, 2, 0]), "x must have <x, x> = 0"),
        (lambda: PAIRS.neighbour([[1, 0, 1, 0], [1, 1, 2, 2]]), r"x\[1\] must lie outside"),
    ],
)
def test_the_condition_that_fails_is_named(call, cause):
    with pytest.raises(rq.InputError, match=cause):
        call()

"""Seeded benchmarks on one core: `pytest benchmarks`."""

import numpy as np
import pytest

import rqcore as rq
import samples

METRICS = pytest.mark.parametrize("metric", ["lee", "hamming", "homogeneous"])


@pytest.mark.benchmark(group="ring multiplication")
@pytest.mark.parametrize("q", range(7))
def test_packed_products(rate, cut, q):
    x, y, out = np.random.default_rng(1).integers(0, 2**64, (3, 1 << 20 - cut), np.uint64)
    ring = rq.Ring(q)
    rate(lambda: ring.multiply(x, y, packed=True, out=out), len(x) * 64 >> q, "products")
    assert ring.unpack(out, 1)[0] == ring(ring.unpack(x, 1)[0]) * ring(ring.unpack(y, 1)[0])


@pytest.mark.benchmark(group="codeword batches")
@pytest.mark.parametrize("n", [11, 32, 200])
def test_codewords(rate, cut, n):
    code = rq.random_code(1, n, 9 - cut // 2, seed=1)
    assert rate(lambda: sum(map(len, code.codewords())), code.size, "words") == code.size


@pytest.mark.benchmark(group="weight counting")
@METRICS
@pytest.mark.parametrize(
    ("q", "bits", "k"), [(1, 64, 28), (2, 64, 28), (2, 256, 24), (1, 16384, 20)]
)
def test_weights(rate, cut, metric, q, bits, k):
    code = rq.random_code(q, bits >> q, k - cut >> q, seed=1)
    steps = code.plan(metric, method="enumerate").steps  # the words that are visited
    counts = rate(
        lambda: code.weight_distribution(metric, method="enumerate", threads=1), steps, "words"
    )
    assert sum(counts.values()) == code.size


@pytest.mark.benchmark(group="low weights")
def test_counts_to_weight_16(rate, cut):
    code = samples.published("KSU_72_C1")
    counts = rate(
        lambda: code.weight_distribution(max_weight=12 if cut else 16, threads=1), 1, "codes"
    )
    assert counts[12] == 384


@pytest.mark.benchmark(group="low weights")
@METRICS
def test_minimum_distance(rate, cut, metric):
    code = rq.random_code(2, 16 - cut, 8 - cut // 2, seed=1)
    assert rate(lambda: code.minimum_distance(metric, threads=1), 1, "codes") > 0


@pytest.mark.benchmark(group="covering radius")
@METRICS
@pytest.mark.parametrize("q", [1, 2])
def test_coset_table(rate, cut, metric, q):
    code = rq.random_code(q, 48 - 2 * cut >> q, 24 - cut >> q, seed=1)
    assert rate(lambda: code.covering_radius(metric, threads=1), 2 ** (24 - cut), "cosets") > 0


@pytest.mark.benchmark(group="overhead")
def test_golay_from_lists(rate):
    rows = samples.PUBLISHED["Golay24_over_R1"]["generator"]
    assert rate(lambda: rq.LinearCode(rows, 1).weight_distribution(), 1, "codes")[8] == 759

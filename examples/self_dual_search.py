"""Search four-circulant codes over R_1 and R_2 for self-dual ones of high Lee distance.

Their Gray images are binary self-dual [64, 32] codes. The best distance at that length is 12.
"""

import argparse
import time

import numpy as np

import rqcore as rq


def self_dual_pairs(ring, n, random, batch=4096):
    """First rows a and b for which A A^T + B B^T = I, which makes the code self-dual.

    That sum is a circulant, so its first row decides; a whole batch is tested at once.
    """
    rows = random.integers(0, ring.size, (batch, 2, n), np.uint64)
    shifted = np.stack([np.roll(rows, shift, axis=2) for shift in range(n // 2 + 1)], axis=1)
    sums = ring.inner(shifted.reshape(batch, -1, 2 * n), rows.reshape(batch, 1, 2 * n))
    return batch, rows[(sums == np.eye(1, n // 2 + 1)).all(axis=1)]


def search(q, n, distance, seconds, random):
    ring, found, drawn, tested = rq.Ring(q), {}, 0, 0
    began = time.perf_counter()
    while not tested or time.perf_counter() - began < seconds:
        batch, pairs = self_dual_pairs(ring, n, random)
        drawn += batch
        for a, b in pairs:
            code = rq.four_circulant(a, b, q)
            tested += 1
            if code.is_self_dual and code.has_distance_at_least(distance):
                counts = code.weight_distribution(max_weight=14)
                found.setdefault(counts.polynomial(), (a.tolist(), b.tolist()))
    elapsed = time.perf_counter() - began
    print(
        f"R_{q}, length {4 * n}: {drawn / elapsed:.0f} candidates per second, of which "
        f"{tested / elapsed:.0f} are self-dual and have their distance tested"
    )
    if not found:
        print(f"  none has distance {distance} or more")
    for enumerator, (a, b) in sorted(found.items()):
        print(f"  a = {a}, b = {b}: {enumerator}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3, help="for each ring")
    parser.add_argument("--distance", type=int, default=12)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    for q, n in (1, 8), (2, 4):
        search(q, n, args.distance, args.seconds, np.random.default_rng(args.seed))

"""Screen self-dual four-circulant codes of length 32 over R_1, on one core.

Rates are in codes per W, the time that baseline.c takes for 2^30 words.
"""

import numpy as np

import peers
import rqcore as rq
from timing import arguments, best_time, cpu_name, markdown, time_text

GOAL = 40_000  # codes built and tested in one W
LOOPED = 500  # codes for the loop over single codes


def main():
    tiny = arguments(__doc__).parse_args().tiny
    drawn, seconds = (20_000, 0) if tiny else (2_000_000, 2)
    unit = peers.unit_seconds(tiny)
    candidates = np.random.default_rng(1).integers(0, 4, (2, drawn, 8), np.uint8)
    a, b = candidates[:, rq.four_circulant(*candidates, 1).is_self_dual]

    def batch():
        return rq.four_circulant(a, b, 1).has_distance_at_least(12, threads=1, progress=False)

    def loop():
        codes = (rq.four_circulant(*rows, 1) for rows in zip(a[:LOOPED], b))
        return [code.has_distance_at_least(12, threads=1) for code in codes]

    passed = batch()
    assert passed[:LOOPED].tolist() == loop()
    survivors = rq.four_circulant(a, b, 1)[passed]
    tasks = [
        (f"build and test for distance 12 (goal: {GOAL:,} per W)", len(a), batch),
        ("the same in a loop over single codes", min(LOOPED, len(a)), loop),
        (
            "count the survivors' words up to weight 14",
            len(survivors),
            lambda: survivors.weight_counts(max_weight=14, threads=1, progress=False),
        ),
    ]
    rows = []
    for name, count, call in tasks:
        each = best_time(call, seconds)[0] / count
        rows.append([name, count, time_text(each), f"{unit / each:,.0f}"])
    print(f"{cpu_name()}; W = {time_text(unit)}\n")
    print(markdown(["task", "codes", "for one", "per W"], rows))


if __name__ == "__main__":
    main()

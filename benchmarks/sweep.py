"""Time each method over many shapes of code, and show where `auto` loses to the best."""

import itertools
import math

import rqcore as rq
from rqcore import _kernels
from timing import arguments, best_time, random_rows, time_text

RINGS = [(0, "lee"), (1, "lee"), (1, "hamming"), (2, "lee"), (2, "hom"), (3, "hamming"), (4, "lee")]
LENGTHS = [32, 48, 64, 128, 256, 1024, 8192, 65536, 1 << 20]
DIMENSIONS = [8, 12, 16, 20, 24, 28]
LONGEST_SECONDS = 1.0


def shapes(tiny):
    if tiny:
        return [(1, "lee", 32, 12)]
    product = itertools.product(RINGS, LENGTHS, DIMENSIONS)
    return [(q, metric, n, k) for (q, metric), n, k in product if k < n and k % 2**q == 0]


def timed(code, metric, method, budget):
    """None if the method is refused, or would take long."""
    try:
        if code.plan(metric, method=method, threads=1).seconds > LONGEST_SECONDS:
            return None
    except rq.TooLargeError:
        return None
    return best_time(lambda: code.weight_distribution(metric, method=method, threads=1), budget)


def main():
    args = arguments(__doc__).parse_args()
    ratios = []
    for q, metric, n, k in shapes(args.tiny):
        code = rq.LinearCode(random_rows(q, n, k), q)
        methods = ["auto", "enumerate", "transform"] + ["dual"] * (n - k <= 32)
        runs = {m: run for m in methods if (run := timed(code, metric, m, 0.05))}
        if not runs:
            continue
        assert len({tuple(counts.items()) for _, counts in runs.values()}) == 1
        seconds, counts = runs.pop("auto", None) or best_time(
            lambda code=code, metric=metric: code.weight_distribution(metric, threads=1), 0
        )
        # Where auto chose the best method, a second timing of it would only add noise.
        best = min(runs, key=lambda method: runs[method][0], default=counts.method)
        ratios.append(1 if best == counts.method else seconds / runs[best][0])
        times = ", ".join(f"{method} {time_text(run[0])}" for method, run in runs.items())
        mark = " <--" * (ratios[-1] > 1.5)
        print(f"q={q} {metric} [{n},{k}]: auto={counts.method} {ratios[-1]:.2f}; {times}{mark}")
    mean = math.prod(ratios) ** (1 / len(ratios))
    print(
        f"{_kernels.instruction_set()}: auto is within 1.5 times the best method on "
        f"{sum(r <= 1.5 for r in ratios)} of {len(ratios)} shapes; geometric mean {mean:.2f}, "
        f"worst {max(ratios):.2f}"
    )


if __name__ == "__main__":
    main()

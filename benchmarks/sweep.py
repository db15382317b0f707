"""Time each method over many shapes of code, and show where `auto` loses to the best."""

import itertools
import math
import time
from functools import partial

import rqcore as rq
from rqcore import _kernels
from timing import arguments, best_time, shuffled_code, time_text

RINGS = [(0, "lee"), (1, "lee"), (1, "hamming"), (2, "lee"), (2, "hom"), (3, "hamming"), (4, "lee")]
LENGTHS = [32, 48, 64, 128, 256, 1024, 8192, 65536, 1 << 20]
DIMENSIONS = [8, 12, 16, 20, 24, 28]
# Binary sizes at every rate, for the distance and for the counts a little past it.
LIGHT = [
    (64, 32), (80, 40), (96, 48), (120, 60), (140, 70), (100, 36), (120, 40), (150, 50), (256, 32),
    (100, 44), (100, 60), (110, 60), (96, 64), (128, 80), (128, 96), (160, 120), (200, 150),
    (256, 224), (400, 360), (600, 550), (1000, 968),
]  # fmt: skip
SETS = ["information-sets", "balanced-sets", "collisions"]
LONGEST_SECONDS = 1.5


class TooLongError(Exception):
    """A method is given up."""


def timed(ask, method, budget):
    """The time and the answer; None if the method is refused, or takes long."""
    began = time.perf_counter()

    def watch(progress):
        if time.perf_counter() - began > LONGEST_SECONDS * (4 if method == "auto" else 1):
            raise TooLongError

    try:
        ask(method=method, threads=1, progress=watch)
    except (TooLongError, rq.RqError):
        return None
    return best_time(partial(ask, method=method, threads=1), budget)


def counts(code, metric, **options):
    found = code.weight_distribution(metric, **options)
    return found.method, dict(found)


def distance(code, metric, **options):
    found = code.minimum_distance_bounds(metric, **options)
    return found.method, (found.lower, found.upper)


def whole_distributions(tiny):
    for (q, metric), n, k in itertools.product(RINGS, LENGTHS, DIMENSIONS):
        if k < n and k % 2**q == 0 and not (tiny and (n, k) != (32, 12)):
            methods = ["enumerate", "transform"] + ["dual", "tails"] * (n - k <= 40)
            yield (
                f"q={q} {metric} [{n},{k}]",
                partial(counts, shuffled_code(q, n, k, 1), metric),
                methods,
            )


def light_words(tiny):
    for (q, metric), (n, k) in itertools.product(RINGS[:2], [(32, 16)] if tiny else LIGHT):
        code, name = shuffled_code(q, n, k, 1), f"q={q} [{n},{k}]"
        methods = SETS + ["enumerate"] * (k <= 32)
        yield f"distance {name}", partial(distance, code, metric), methods
        limit = code.minimum_distance(metric)
        methods = methods + ["dual"] * (n - k <= 32)
        yield f"counts to {limit} {name}", partial(counts, code, metric, max_weight=limit), methods


def sweep(cases):
    ratios = []
    for name, ask, methods in cases:
        runs = {m: run for m in ["auto", *methods] if (run := timed(ask, m, 0.05))}
        if "auto" not in runs:
            continue
        seconds, (chosen, answer) = runs.pop("auto")
        assert all(other == answer for _, (_, other) in runs.values()), name
        # Where auto chose the best method, a second timing of it would only add noise.
        best = min(runs, key=lambda method: runs[method][0], default=chosen)
        ratios.append(1 if best == chosen else seconds / runs[best][0])
        times = ", ".join(f"{method} {time_text(run[0])}" for method, run in runs.items())
        mark = " <--" * (ratios[-1] > 1.5)
        print(f"{name}: auto={chosen} {time_text(seconds)}; {times}{mark}", flush=True)
    mean = math.prod(ratios) ** (1 / len(ratios))
    print(
        f"{_kernels.instruction_set()}: auto is within 1.5 times the best method on "
        f"{sum(r <= 1.5 for r in ratios)} of {len(ratios)} shapes; geometric mean {mean:.2f}, "
        f"worst {max(ratios):.2f}"
    )


def main():
    parser = arguments(__doc__)
    parser.add_argument("--only", choices=("whole", "light"), help="one of the two sweeps")
    args = parser.parse_args()
    for name, cases in ("whole", whole_distributions), ("light", light_words):
        if args.only in (None, name):
            sweep(cases(args.tiny))


if __name__ == "__main__":
    main()

"""Print the times of distances, whole distributions and enumerators, against their goals.

All are for `auto` on one core, in units of W: the time of baseline.c for 2^30 words.
"""

import re
from functools import partial

from peers import unit_seconds
from rqcore import _kernels
from timing import arguments, best_time, cpu_name, markdown, residue_code, shuffled_code, time_text

# Length, dimension, the distance that the seed gives, and the goal. The last two are long enough
# to show the gain of a second thread.
DISTANCES = [
    (110, 60, 12, 1, 0.25), (140, 70, 17, 3, 2), (160, 120, 8, 2, 0.5), (150, 50, 27, 9, 1.5),
    (200, 150, 9, 2, 5), (600, 550, 7, 1, 5), (156, 78, 19, 1, ""), (168, 56, 31, 1, ""),
]  # fmt: skip
DISTRIBUTIONS = [
    (0, 32, 0.04),
    (0, 36, 0.2),
    (1, 36, 0.2),
    (2, 36, 0.2),
    (0, 40, 1.5),
    (0, 48, 100),
]
ENUMERATORS = [(1, 32, 30, 3), (2, 16, 28, 2)]


def distance(code, expected, threads):
    bounds = code.minimum_distance_bounds(threads=threads, time_limit=3600)
    assert bounds.exact and expected in (None, bounds.lower)
    return bounds.method


def distribution(code, threads):
    return code.weight_distribution(threads=threads).method


def enumerator(code, threads):
    assert sum(code.symmetrized_weight_enumerator(threads=threads).values()) == code.size
    return "enumerate"


def works(tiny):
    """Names, goals, and calls that take the threads and return the method."""
    for n, k, d, seed, goal in DISTANCES:
        code = shuffled_code(0, n // 4, k // 4, seed) if tiny else shuffled_code(0, n, k, seed)
        yield f"distance, [{n},{k},{d}]", goal, partial(distance, code, None if tiny else d)
    for q, k, goal in DISTRIBUTIONS:
        code = shuffled_code(q, 24, 12, 1) if tiny else shuffled_code(q, 2 * k, k, 1)
        yield f"weights, [{2 * k},{k}] over R_{q}", goal, partial(distribution, code)
    for q, n, k, goal in ENUMERATORS:
        code = shuffled_code(q, n << q, 12 if tiny else k, 1)
        yield f"symmetrized, 2^{k} words over R_{q}", goal, partial(enumerator, code)


def decodings(tiny):
    """The lightest word that the bounds have after a time, for several seeds."""
    for name, code, seconds, goal in [
        ("random [1280,640]", shuffled_code(0, 1280, 640, 1), 10, 243),
        ("quadratic-residue [192,96]", residue_code(191), 3, 28),
    ]:
        options = {"time_limit": 0.02 if tiny else seconds, "threads": 1}
        found = [code.minimum_distance_bounds(seed=seed, **options) for seed in range(5)]
        weights = ", ".join(str(bounds.upper) for bounds in found)
        yield [name, time_text(seconds), weights, goal, min(bounds.lower for bounds in found)]


def main():
    parser = arguments(__doc__)
    parser.add_argument("--only", default="", help="a regular expression for the rows")
    args = parser.parse_args()
    unit, rows = unit_seconds(args.tiny), []
    for name, goal, call in works(args.tiny):
        if re.search(args.only, name):
            one, method = best_time(partial(call, 1), 0 if args.tiny else 3)
            two = best_time(partial(call, 2), 0 if args.tiny else 3)[0]
            rows.append(
                [name, method, time_text(one), f"{one / unit:.2g}", goal, f"{one / two:.2f}×"]
            )
    print(f"{cpu_name()}, {_kernels.instruction_set()}; W = {time_text(unit)}\n")
    print(markdown(["work", "method", "time", "in W", "goal", "two threads"], rows))
    if re.search(args.only, "decoding"):
        header = ["code", "time", "lightest word, for 5 seeds", "goal", "lower bound"]
        print(markdown(header, list(decodings(args.tiny))))


if __name__ == "__main__":
    main()

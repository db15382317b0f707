"""Print what the default method shows of the radii of the β codes, which have no known formula."""

import rqcore as rq
from timing import arguments, best_time, markdown, time_text

CODES = [
    (1, 2, 1), (1, 2, 0), (1, 3, 2), (1, 3, 1), (1, 3, 0), (2, 2, 1), (2, 2, 0), (1, 4, 0),
    (2, 3, 0),
]  # fmt: skip


def cell(code, metric, seconds):
    elapsed, bounds = best_time(lambda: code.covering_radius_bounds(metric, time_limit=seconds), 0)
    assert code.distance(bounds.deep_hole, metric) == bounds.lower
    if not bounds.exact:
        return f"{bounds.lower}..{bounds.upper}"
    return f"**{bounds.lower}** ({bounds.method}, {time_text(elapsed)})"


def main():
    parser = arguments(__doc__)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for each radius")
    args = parser.parse_args()
    rows = []
    for q, k, u in CODES[: 2 if args.tiny else None]:
        code = rq.macdonald(q, k, u, "beta") if u else rq.simplex(q, k, "beta")
        name = f"MacDonald β ({q},{k},{u})" if u else f"simplex β ({q},{k})"
        lee, hamming = (cell(code, metric, args.time_limit) for metric in ("lee", "hamming"))
        homogeneous = cell(code, "homogeneous", args.time_limit) if q > 1 else "twice Lee"
        rows.append([name, code.length, lee, homogeneous, hamming])
    print(markdown(["code", "length", "Lee", "homogeneous", "Hamming"], rows))


if __name__ == "__main__":
    main()

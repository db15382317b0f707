"""The commands on a code. Each prints its result and returns the exit status."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Mapping
from typing import Any

from rqcore._algebra.entries import Words
from rqcore._algebra.metrics import to_metric
from rqcore._algebra.notation import format_element
from rqcore._base.errors import InputError, TooLargeError
from rqcore._code.coset_queries import CosetQuery
from rqcore._code.linear import LinearCode
from rqcore._code.queries import Query
from rqcore._covering.bounds import RadiusBounds
from rqcore._files.writing import format_code, write_code
from rqcore._jobs.runner import JobOptions
from rqcore._weights.distribution import WeightDistribution
from rqcore._weights.plotting import picture_format

ONLY_BOUNDS = 3
_SHOWN_ENTRIES = 512


def _print_json(code: LinearCode, args: Namespace, **fields: Any) -> None:
    metric = to_metric(args.metric, code.ring.q, args.gamma)
    head = {"q": code.ring.q, "length": code.length, "two_dimension": code.two_dimension}
    scale = {} if metric.gamma is None else {"gamma": metric.gamma}
    print(json.dumps({**head, "metric": metric.name, **scale, **fields}))


def _print_fields(code: LinearCode, fields: Mapping[str, object]) -> None:
    """Values are never wrapped or cut, so that they can be copied."""
    head = f"length {code.length} over R_{code.ring.q}, 2^{code.two_dimension} words"
    rows = {"code": head, **fields}
    width = max(map(len, rows))
    print("\n".join(f"{name:{width}}  {value}" for name, value in rows.items()))


def _metric_text(code: LinearCode, args: Namespace) -> str:
    metric = to_metric(args.metric, code.ring.q, args.gamma)
    return metric.name + ("" if metric.gamma is None else f" (gamma = {metric.gamma})")


def _word_text(word: Words, q: int) -> str:
    if len(word) > _SHOWN_ENTRIES:
        return f"{len(word)} entries; --json prints them"
    return " ".join(str(v) if q > 2 else format_element(v, q, "+") for v in word.tolist())


def info(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    facts = {name: getattr(code, f"is_{name}") for name in ("free", "self_orthogonal", "self_dual")}
    plans: dict[str, Any] = {}
    wanted = {"weights": {"max_weight": args.max_weight, "method": args.method}, "cosets": {}}
    for question, settings in wanted.items():
        try:
            plan = code.plan(
                args.metric, question=question, gamma=args.gamma, **settings, **options
            )
            plans[question] = plan._asdict() if args.json else plan
        except TooLargeError as error:
            plans[question] = {"refused": str(error)} if args.json else error
    if args.json:
        _print_json(code, args, **facts, plans=plans)
        return 0
    answers = {name.replace("_", "-"): "yes" if fact else "no" for name, fact in facts.items()}
    image = f"[{code.length << code.ring.q}, {code.two_dimension}]"
    costs = {f"plan for {question}": plan for question, plan in plans.items()}
    metric = _metric_text(code, args)
    _print_fields(code, {"binary Lee image": image, **answers, "metric": metric, **costs})
    return 0


def _distribution(
    code: LinearCode, args: Namespace, count: Callable[[], WeightDistribution]
) -> int:
    if args.plot is not None:
        picture_format(args.plot)
    counts = count()
    if args.json:
        cut = {} if counts.max_weight is None else {"max_weight": counts.max_weight}
        _print_json(code, args, method=counts.method, **cut, distribution=dict(counts))
    elif args.format == "table":
        _print_fields(code, {"method": counts.method})
        print(f"\n{counts}")
    else:
        print(counts.latex() if args.format == "latex" else counts.polynomial())
    if args.plot is not None:
        counts.plot(args.plot)
    return 0


def weights(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    settings = {"gamma": args.gamma, "max_weight": args.max_weight, "method": args.method}
    return _distribution(
        code, args, lambda: code.weight_distribution(args.metric, **settings, **options)
    )


def cosets(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    return _distribution(
        code, args, lambda: code.coset_distribution(args.metric, gamma=args.gamma, **options)
    )


def distance(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    query = Query(code._basis, args.metric, args.gamma, options)
    least, packed, method = query.minimum(args.method, need_word=True)
    word = query.symbols(packed)
    if args.json:
        _print_json(code, args, method=method, minimum_distance=least, minimum_word=word.tolist())
    else:
        shown = {"minimum distance": least, "minimum word": _word_text(word, code.ring.q)}
        _print_fields(code, {"metric": _metric_text(code, args), "method": method, **shown})
    return 0


def _print_bounds(code: LinearCode, args: Namespace, bounds: RadiusBounds) -> None:
    if args.json:
        names = "method", "lower", "upper", "exact", "reason"
        fields = {name: getattr(bounds, name) for name in names}
        _print_json(code, args, **fields, deep_hole=bounds.deep_hole.tolist())
        return
    interval = f"in {bounds.lower}..{bounds.upper} (bounds only)"
    shown = {
        "metric": _metric_text(code, args),
        "method": bounds.method,
        "covering radius": f"{bounds.lower} (exact)" if bounds.exact else interval,
        "upper bound by": bounds.reason,
        f"hole at {bounds.lower}": _word_text(bounds.deep_hole, code.ring.q),
    }
    _print_fields(code, shown)


def radius(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    query = CosetQuery(code._basis, args.metric, args.gamma, options)
    try:
        bounds = query.radius_bounds(args.time_limit, args.method, args.seed)
    except KeyboardInterrupt as interrupt:
        if "bounds" in vars(interrupt):
            _print_bounds(code, args, vars(interrupt)["bounds"])
        raise
    _print_bounds(code, args, bounds)
    if bounds.exact:
        return 0
    sys.stdout.flush()
    print(query.radius_advice(args.method), file=sys.stderr)
    return ONLY_BOUNDS


def matrix(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    if args.json and args.format not in (None, "json"):
        raise InputError(f"--json and --format {args.format} ask for different things.")
    format = "json" if args.json else args.format
    code = code.dual() if args.dual else code
    image = {"metric": args.metric, "layout": args.layout}
    if args.image:
        code, image = code.gray_image(**image), {}
    if args.output in (None, "-"):
        sys.stdout.write(format_code(code, format or "text", **image))
    else:
        write_code(code, args.output, format, **image)
    return 0


COMMANDS = {run.__name__: run for run in (info, weights, cosets, distance, radius, matrix)}

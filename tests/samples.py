"""Seeded codes and stored values that several test files use."""

import json
from functools import cache
from pathlib import Path

import numpy as np

import reference
import rqcore as rq

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parent.parent
FAMILIES = json.loads((DATA / "families.json").read_text())["cases"]
PUBLISHED = {c["name"]: c for c in json.loads((DATA / "published.json").read_text())["cases"]}
SET_METHODS = ["information-sets", "balanced-sets", "collisions"]


def numbered(counts):
    return {int(weight): count for weight, count in counts.items()}


def published(name):
    return rq.LinearCode(PUBLISHED[name]["generator"], PUBLISHED[name]["q"])


def family(name, **parameters):
    maker, _, kind = name.partition("-")
    if kind in ("alpha", "beta"):
        return getattr(rq, maker)(kind=kind, **parameters)
    return getattr(rq, name.replace("-", "_"))(**parameters)


def case_id(case):
    return f"{case['family']}-{'-'.join(map(str, case['parameters'].values()))}"


@cache
def matrix(seed, q, n, rank, free=False):
    """Random rows whose span has a 2-dimension of at most `rank`, and near it.

    Unless `free`, most rows are multiples of a non-unit, and some columns are zero or repeated.
    """
    random, s = np.random.default_rng([seed, q, n, rank]), 2**q
    rows = [[0] * n]
    for _ in range(4 * rank):
        row = random.integers(0, 2**s, n, np.uint64).tolist()
        if not free:
            for variable in random.permutation(q)[: random.integers(q + 1)].tolist():
                row = [reference.multiply(x, 1 << (1 << variable)) for x in row]
            if n > 3 and seed % 3 == 0:
                row[0], row[-1] = 0, row[1]
        size = len(reference.basis([*rows, row], q))
        if size <= rank:
            rows.append(row)
        if size == min(rank, n * s) or (free and size + s > rank):
            break
    shared = np.array(rows[1:] or rows, np.uint64)
    shared.flags.writeable = False
    return shared

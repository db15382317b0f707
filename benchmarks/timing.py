"""What the benchmark scripts share."""

import argparse
import json
import platform
import re
import time
from pathlib import Path

import numpy as np

import rqcore as rq


def arguments(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--tiny", action="store_true", help="only check that everything runs")
    return parser


def best_time(call, seconds=2.0):
    """The least time of the calls that fit in `seconds`, and the result."""
    best, began = float("inf"), time.perf_counter()
    while True:
        start = time.perf_counter()
        result = call()
        end = time.perf_counter()
        best = min(best, end - start)
        if end - began >= seconds:
            return best, result


def time_text(seconds):
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"


def cpu_name():
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.processor()


def markdown(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def random_rows(q, bits, dimension):
    """The generator of a seeded free code whose binary image is [bits, dimension]."""
    return rq.random_code(q, bits >> q, dimension >> q, seed=1).generator_matrix


def shuffled_code(q, bits, dimension, seed):
    """A seeded free code of that binary size, with its columns in a random order."""
    rows = rq.random_code(q, bits >> q, dimension >> q, seed=seed).generator_matrix
    return rq.LinearCode(np.random.default_rng(seed).permutation(rows, axis=1), q)


def circulant_code(length, kind, numbers):
    """A double, bordered or four-circulant binary code. Bit i of a first row is its entry i."""
    size = {"double": length // 2, "bordered": length // 2 - 1, "four": length // 4}[kind]
    rows = [[number >> i & 1 for i in range(size)] for number in numbers]
    return getattr(rq, f"{kind}_circulant")(*rows, 0)


def residue_code(prime):
    """The extended binary quadratic-residue code, for a prime that is 7 modulo 8."""
    row = np.isin(np.arange(prime), np.arange(1, prime) ** 2 % prime).astype(int)
    rows = rq.circulant(row, 0)
    return rq.LinearCode(np.column_stack([rows, rows.sum(axis=1) % 2]), 0)


def self_dual_rows():
    """The [72, 36, 12] code over R_1 that the tests hold, with its source."""
    cases = json.loads((Path(__file__).parents[1] / "tests/data/published.json").read_text())
    return next(case["generator"] for case in cases["cases"] if case["name"] == "KSU_72_C1")

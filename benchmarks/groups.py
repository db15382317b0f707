"""Print the time of the automorphism group of extremal self-dual codes, on one core.

The goal is under 2 W for each, where W is the time of baseline.c for 2^30 words, and a hundredth
of GUAVA's time. A peer's time leaves out its start-up, but its cap does not.
"""

import importlib.util
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import peers
import rqcore as rq
from timing import arguments, best_time, cpu_name, markdown, time_text

DATA = Path(__file__).parents[1] / "tests/data"
GOAL = 2  # in W
START_SECONDS = 5  # added to the cap, for a peer to load

# Length, distance, construction and first rows, from a random search. Bit i is entry i.
CIRCULANTS = [
    (12, 4, "double", 0x1F), (16, 4, "double", 0xBF), (20, 4, "double", 0x253),
    (22, 6, "double", 0x12E), (32, 8, "double", 0xA943), (32, 8, "bordered", 0x468A),
    (36, 8, "bordered", 0x142D9), (38, 8, "double", 0x18579), (40, 8, "double", 0x30BBD),
    (40, 8, "four", 0x291, 0xBC), (44, 8, "double", 0x2980F4), (46, 10, "double", 0x520C6A),
    (56, 12, "bordered", 0x495D395), (56, 12, "four", 0x1564, 0x30E),
    (60, 12, "four", 0x6D27, 0x6840), (64, 12, "double", 0x56DA8958),
    (64, 12, "four", 0xFA39, 0xBB02), (68, 12, "four", 0xF1AF, 0xDF51),
]  # fmt: skip
# By prime, the distance of the extended code. That of length 72 is not extremal.
RESIDUE_CODES = {7: 4, 23: 8, 31: 8, 47: 12, 71: 12}

GUAVA = """
if LoadPackage("guava") = fail then QuitGap(3); fi;
Read("code.g");; t := NanosecondsSinceEpoch();; order := Size(AutomorphismGroup(C));;
Print("@", [NanosecondsSinceEpoch() - t, order], "\\n");
"""
# The search behind permutation_automorphism_group, which itself needs Sage's interface to GAP.
SAGE = """
import json, time
import sage.all__sagemath_modules as sage
from sage.groups.perm_gps.partn_ref.refinement_binary import LinearBinaryCodeStruct
matrix = sage.matrix(sage.GF(2), json.load(open("rows.json")))
began = time.perf_counter_ns()
order = LinearBinaryCodeStruct(matrix).automorphism_group()[1]
print("@", [time.perf_counter_ns() - began, int(order)])
"""


def circulant_code(length, kind, numbers):
    size = {"double": length // 2, "bordered": length // 2 - 1, "four": length // 4}[kind]
    rows = [[number >> i & 1 for i in range(size)] for number in numbers]
    return getattr(rq, f"{kind}_circulant")(*rows, 0)


def residue_code(p):
    squares = {i * i % p for i in range(1, p)}
    rows = rq.circulant([int(i in squares) for i in range(p)], 0)
    return rq.LinearCode(np.column_stack([rows, rows.sum(axis=1) % 2]), 0)


def stored_codes():
    """The codes of the tests that have length 56 or more. All have distance 12."""
    published = json.loads((DATA / "published.json").read_text())["cases"]
    for case in json.loads((DATA / "group-orders.json").read_text())["cases"]:
        if "rows" in case:
            rows = [[int(b) for b in f"{int(r, 16):0{4 * len(r)}b}"] for r in case["rows"]]
            code = rq.LinearCode(rows, 0)
        else:
            found = next(other for other in published if other["name"] == case["name"])
            code = rq.LinearCode(found["generator"], found["q"]).gray_image()
        if code.length >= 56:
            yield case["name"], code, 12


def all_codes():
    found = [(f"{kind} circulant", circulant_code(n, kind, r), d) for n, d, kind, *r in CIRCULANTS]
    found += [("quadratic residue", residue_code(p), d) for p, d in RESIDUE_CODES.items()]
    return sorted([*found, *stored_codes()], key=lambda case: case[1].length)


def peer_cell(command, program, code, order, cap):
    """A peer's time for one run in a process of its own, or why there is none."""
    with tempfile.TemporaryDirectory() as folder:
        rq.write_code(code, f"{folder}/code.g")
        Path(folder, "rows.json").write_text(json.dumps(code.two_basis().tolist()))
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        environment = {**os.environ, "TMPDIR": folder}
        with subprocess.Popen(
            command, cwd=folder, env=environment, text=True, start_new_session=True, **pipes
        ) as child:
            try:
                output = child.communicate(program, cap + START_SECONDS)[0]
            except subprocess.TimeoutExpired:
                return f"over {time_text(cap)}"
            finally:
                if child.poll() is None:  # GUAVA starts programs of its own
                    os.killpg(child.pid, signal.SIGKILL)
    if "@" not in output:
        return "missing" if child.returncode == 3 else "failed"
    nanoseconds, answer = json.loads(output.rpartition("@")[2].replace("\\\n", ""))
    return time_text(nanoseconds * 1e-9) if answer == order else f"another order: {answer}"


def peer_cells(code, order, cap):
    programs = [
        (shutil.which("gap"), ["gap", "-q", "-b", "-o", "8g"], GUAVA),
        (importlib.util.find_spec("sage"), [sys.executable, "-"], SAGE),
    ]
    return [
        peer_cell(command, program, code, order, cap) if installed else "missing"
        for installed, command, program in programs
    ]


def unit_seconds(tiny):
    """W, or None without a compiler."""
    dimension = 20 if tiny else 30
    try:
        seconds, _ = peers.baseline(rq.random_code(0, 64, dimension, seed=1), 0 if tiny else 3)
    except peers.MissingError:
        return None
    return seconds * 2 ** (30 - dimension)


def row(name, code, distance, unit, args):
    assert code.is_self_dual and code.minimum_distance() == distance
    seconds, group = best_time(lambda: code.automorphism_group(threads=1), 0 if args.tiny else 1)
    in_units = f"{seconds / unit:.2g}" + " (over)" * (seconds > GOAL * unit) if unit else "missing"
    parameters = f"[{code.length},{code.two_dimension},{distance}]"
    others = peer_cells(code, group.order, args.cap)
    return [name, parameters, group.order, time_text(seconds), in_units, *others]


def main():
    parser = arguments(__doc__)
    parser.add_argument("--cap", type=float, default=35, help="seconds for each peer on each code")
    args = parser.parse_args()
    unit, codes = unit_seconds(args.tiny), all_codes()
    codes[0][1].automorphism_group()  # imports igraph
    rows = [row(*case, unit, args) for case in codes[: 1 if args.tiny else None]]
    print(f"{cpu_name()}; W is {time_text(unit) if unit else 'missing'}.\n")
    print(markdown(["code", "parameters", "order", "rqcore", "in W", "GUAVA", "Sage"], rows))


if __name__ == "__main__":
    main()

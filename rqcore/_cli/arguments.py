"""The commands and their options."""

from __future__ import annotations

import argparse
import re
from fractions import Fraction
from typing import Any, NoReturn

from rqcore._algebra.metrics import LAYOUTS
from rqcore._base.checks import printable, quoted
from rqcore._base.version import VERSION
from rqcore._covering import planner as covering
from rqcore._distance import search as distance
from rqcore._files.writing import FORMATS
from rqcore._weights import planner as weights

_CODE_HELP = (
    "a matrix file, - for standard input, or a family: simplex-alpha:q=2,k=2, "
    "simplex-beta:q=2,k=2, macdonald-alpha:q=2,k=3,u=1, macdonald-beta:q=2,k=3,u=1, "
    "repetition:q=2,n=5,element=u1, block-repetition:q=2,n=1"
)
_EXIT_HELP = "Exit status: 0 done, 2 bad input or too large, 3 only bounds, 130 interrupted."


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation would stop working when a later option shares it.
        super().__init__(allow_abbrev=False, epilog=_EXIT_HELP, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"rqcore: {printable(message)[:500]}. See {self.prog} --help.\n")


def size(text: str) -> int:
    """Bytes, from a number with an optional unit. GB is 10^9; G and GiB are 2^30."""
    found = re.fullmatch(r"(\d{1,20}(?:\.\d{1,9})?) ?(?:([kmgt])(ib|b)?|b)?", text.lower())
    if not found:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is no size such as 512MiB or 2GB")
    power = "kmgt".index(found[2]) + 1 if found[2] else 0
    return int(Fraction(found[1]) * (1000 if found[3] == "b" else 1024) ** power)


def _on_code(commands: Any, name: str, purpose: str) -> Any:
    parser = commands.add_parser(name, help=purpose, description=f"Print {purpose}.")
    parser.add_argument("code", metavar="CODE", help=_CODE_HELP)
    parser.add_argument("--q", type=int, help="the ring R_q, if the file does not state it")
    parser.add_argument("--metric", default="lee", help="lee (default), hamming or homogeneous")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    return parser


def _computation(commands: Any, name: str, purpose: str, methods: tuple[str, ...]) -> Any:
    parser = _on_code(commands, name, purpose)
    parser.add_argument("--gamma", type=int, help="the scale of the homogeneous weight (2^q)")
    if methods:
        parser.add_argument("--method", default="auto", choices=methods)
    jobs = parser.add_argument_group("long jobs")
    jobs.add_argument("--threads", type=int, help="default: the cores that may be used")
    jobs.add_argument("--memory-limit", type=size, metavar="SIZE", help="such as 512MiB or 2GB")
    jobs.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    if name != "info":
        jobs.add_argument("--checkpoint", metavar="FILE", help="save to this file, or resume it")
        jobs.add_argument("--no-progress", action="store_true", help="show no progress bar")
    return parser


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="rqcore",
        description="Exact weight distributions and covering radii of linear codes over "
        "R_q = F2[u1..uq]/(ui^2).",
    )
    parser.add_argument("--version", action="version", version=f"rqcore {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    info = _computation(commands, "info", "a code's parameters and its plans", weights.METHODS)
    counts = _computation(commands, "weights", "the weight distribution", weights.METHODS)
    for command in info, counts:
        command.add_argument("--max-weight", type=int, metavar="W", help="count only up to W")

    _computation(commands, "distance", "the minimum distance and a word", distance.METHODS)

    radius = _computation(commands, "radius", "the covering radius, or bounds", covering.METHODS)
    radius.add_argument("--time-limit", type=float, metavar="SECONDS", help="default: 60")
    radius.add_argument("--seed", type=int, default=0, help="of the search for deep holes")

    cosets = _computation(commands, "cosets", "the number of cosets of each weight", ())
    for command in counts, cosets:
        command.add_argument("--format", default="table", choices=("table", "polynomial", "latex"))
        command.add_argument("--plot", metavar="FILE", help="also draw it, as .png, .pdf or .svg")

    matrix = _on_code(commands, "matrix", "the generator matrix, or source for its Gray image")
    matrix.add_argument("--format", choices=FORMATS, help="default: by the output's ending")
    matrix.add_argument("--dual", action="store_true", help="of the dual code")
    matrix.add_argument("--image", action="store_true", help="of the Gray image, in any format")
    matrix.add_argument("--layout", default="interleaved", choices=LAYOUTS, help="of the image")
    matrix.add_argument("--output", "-o", metavar="FILE", help="write to this file")

    purpose = "the verdicts on the statements of Chatouh, Guenda, Gulliver and Noui"
    claims = commands.add_parser("claims", help=purpose, description=f"Print {purpose}.")
    claims.add_argument("number", nargs="?", help="show one statement in full, such as 7.1")
    form = claims.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON object")
    form.add_argument("--markdown", action="store_true", help="print the page docs/claims.md")
    return parser

"""The options of long jobs, from the command line."""

from __future__ import annotations

import argparse
import contextlib
import re
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from rqcore._base import extras
from rqcore._base.checks import printable, quoted
from rqcore._base.errors import InputError
from rqcore._jobs.resources import JobOptions


def size(text: str) -> int:
    """Bytes, from a number with an optional unit. GB is 10^9; G and GiB are 2^30."""
    found = re.fullmatch(r"(\d{1,20}(?:\.\d{1,9})?) ?(?:([kmgt])(ib|b)?|b)?", text.lower())
    if not found:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is no size such as 512MiB or 2GB")
    power = "kmgt".index(found[2]) + 1 if found[2] else 0
    return int(Fraction(found[1]) * (1000 if found[3] == "b" else 1024) ** power)


def add_arguments(parser: argparse.ArgumentParser, runs: bool = True) -> None:
    jobs = parser.add_argument_group("long jobs")
    jobs.add_argument("--threads", type=int, help="default: the cores that may be used")
    jobs.add_argument("--memory-limit", type=size, metavar="SIZE", help="such as 512MiB or 2GB")
    jobs.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    if runs:
        jobs.add_argument("--checkpoint", metavar="FILE", help="save to this file, or resume it")
        jobs.add_argument("--no-progress", action="store_true", help="show no progress bar")


@contextlib.contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    distributed = extras.load("cluster", "distributed")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        cause = printable(str(error))[:200]
        raise InputError(f"The scheduler {quoted(address)} cannot be reached: {cause}.") from None
    with client:
        if not client.nthreads():
            print("rqcore: The scheduler has no worker yet; waiting for one.", file=sys.stderr)
        yield client


@contextlib.contextmanager
def job_options(args: argparse.Namespace) -> Iterator[JobOptions]:
    given = vars(args)
    with _cluster(given.get("scheduler")) as executor:
        yield JobOptions(
            threads=given.get("threads"),
            executor=executor,
            progress=not given.get("no_progress"),
            checkpoint=given.get("checkpoint"),
            memory_limit=given.get("memory_limit"),
        )

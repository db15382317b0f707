"""The options of long jobs, from the command line."""

from __future__ import annotations

import argparse
import contextlib
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from rqcore._base import extras
from rqcore._base.checks import printable, quoted
from rqcore._base.errors import ClusterError, InputError
from rqcore._cli.output import tell
from rqcore._jobs.resources import JobOptions

_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 0.5  # a scheduler that takes longer notices by itself that we have gone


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
    import logging  # deferred for start-up time

    # Dask logs a traceback for each request that a lost scheduler leaves unanswered.
    logging.disable(logging.ERROR)
    client = None
    try:
        try:
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            has_workers = bool(client.nthreads())
        except Exception as error:  # a port that serves something else fails in many ways
            kind = InputError if isinstance(error, ValueError) else ClusterError
            cause = printable(str(error))[:200].rstrip(".") or type(error).__name__
            raise kind(f"The scheduler {quoted(address)} cannot be reached: {cause}.") from None
        if not has_workers:
            tell("The scheduler has no worker yet; waiting for one.")
        yield client
    finally:
        if client is not None:
            with contextlib.suppress(OSError):
                client.close(_CLOSE_SECONDS)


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

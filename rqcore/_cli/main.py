"""The entry point: runs a command, and turns errors into messages and exit statuses."""

from __future__ import annotations

import contextlib
import io
import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from typing import Any

from rqcore import _kernels
from rqcore._base import extras
from rqcore._base.checks import printable, quoted
from rqcore._base.errors import InputError, RqError, SelfCheckError
from rqcore._cli.arguments import make_parser
from rqcore._cli.commands import COMMANDS
from rqcore._cli.source import load_code
from rqcore._jobs.runner import JobOptions

FAULT, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141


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


def _run(args: Namespace) -> int:
    _kernels.instruction_set()  # fails here, before any file is blamed, if it cannot run
    if args.command == "claims":
        from rqcore._cli import verdicts

        return verdicts.run(args)
    code, given = load_code(args.code, args.q), vars(args)
    # Counts may have any number of digits. The limit stays on while input is read.
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        with _cluster(given.get("scheduler")) as executor:
            options = JobOptions(
                threads=given.get("threads"),
                executor=executor,
                progress=not given.get("no_progress"),
                checkpoint=given.get("checkpoint"),
                memory_limit=given.get("memory_limit"),
            )
            return COMMANDS[args.command](code, args, options)
    finally:
        sys.set_int_max_str_digits(digits)


def _fail(message: object, status: int) -> int:
    print(f"rqcore: {message}", file=sys.stderr)
    return status


def main(argv: Sequence[str] | None = None) -> int:
    args = make_parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(args)
        sys.stdout.flush()
        return status
    except RqError as error:
        return _fail(error, FAULT if isinstance(error, SelfCheckError) else BAD_INPUT)
    except MemoryError:
        return _fail("The memory ran out. Try a lower --memory-limit or --threads.", BAD_INPUT)
    except KeyboardInterrupt:
        saved = " The same command resumes it." if vars(args).get("checkpoint") else ""
        return _fail(f"Interrupted.{saved}", INTERRUPTED)
    except OSError as error:
        # Otherwise Python would try again to write the rest at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        return _fail(f"The system reports: {printable(str(error))}.", BAD_INPUT)

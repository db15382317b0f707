"""The entry point: runs a command, and turns errors into messages and exit statuses."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence

from rqcore import _kernels
from rqcore._base.checks import printable
from rqcore._base.errors import RqError, SelfCheckError
from rqcore._cli.parser import make_parser

FAULT, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141


def _fail(message: object, status: int) -> int:
    print(f"rqcore: {message}", file=sys.stderr)
    return status


def main(argv: Sequence[str] | None = None) -> int:
    args = make_parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _kernels.instruction_set()  # fails here, before any file is blamed, if it cannot run
        status: int = args.run(args)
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

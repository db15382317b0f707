"""The entry point: runs a command, and turns errors into messages and exit statuses."""

from __future__ import annotations

import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence

from rqcore import _kernels
from rqcore._base.checks import printable
from rqcore._base.errors import ClusterError, InputError, RqError, SelfCheckError
from rqcore._cli.output import checked_output, tell
from rqcore._cli.parser import make_parser

FAULT, BAD_INPUT, CLUSTER_LOST, INTERRUPTED, PIPE_CLOSED = 1, 2, 4, 130, 141


def _fail(message: object, status: int) -> int:
    tell(message)
    return status


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    tell(f"warning: {printable(str(message))}")


def _run(args: Namespace) -> int:
    if sys.stdout is None and vars(args).get("output") in (None, "-"):
        raise InputError("Standard output is closed.")
    _kernels.instruction_set()  # fails here, before any file is blamed, if it cannot run
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        status: int = args.run(args)
    return status


def main(argv: Sequence[str] | None = None) -> int:
    resuming = ""
    try:
        with checked_output():
            args = make_parser().parse_args(argv)
            resuming = " The same command resumes the job." if vars(args).get("checkpoint") else ""
            return _run(args)
    except ClusterError as error:
        return _fail(f"{error}{resuming}", CLUSTER_LOST)
    except RqError as error:
        if isinstance(error.__cause__, BrokenPipeError):  # a pipe that was named as a file
            return PIPE_CLOSED
        return _fail(error, FAULT if isinstance(error, SelfCheckError) else BAD_INPUT)
    except MemoryError:
        return _fail("The memory ran out. Try a lower --memory-limit or --threads.", BAD_INPUT)
    except KeyboardInterrupt:
        return _fail(f"Interrupted.{resuming}", INTERRUPTED)
    except BrokenPipeError:
        return PIPE_CLOSED
    except OSError as error:
        return _fail(f"The system reports: {printable(str(error))}.", BAD_INPUT)

"""Standard output and error, such that no failure to write a result goes unnoticed."""

from __future__ import annotations

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from typing import TextIO


def _flush(stream: TextIO) -> None:
    try:
        stream.flush()
    except OSError:
        # Otherwise Python would try again to write the rest at exit, and change the status.
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def tell(message: object) -> None:
    """Write a line to standard error. If that fails, the exit status still tells."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            try:
                sys.stderr.write(f"rqcore: {message}\n")
            finally:
                _flush(sys.stderr)


@contextlib.contextmanager
def checked_output() -> Iterator[None]:
    """When the block ends, all that it printed has been written, or else OSError is raised."""
    with contextlib.ExitStack() as stack:
        if sys.stderr is None:  # `print` would send what is meant for it to standard output
            stack.enter_context(contextlib.redirect_stderr(io.StringIO()))
        stream = sys.stdout
        if isinstance(stream, io.TextIOWrapper):
            if isinstance(stream.buffer, io.FileIO):
                # Under `python -u`, text goes straight to the system, and the rest of a short
                # write is dropped in silence. A buffer writes it, and so meets the error.
                lines = stack.enter_context(
                    open(stream.fileno(), "w", 1, stream.encoding, closefd=False)
                )
                stream = stack.enter_context(contextlib.redirect_stdout(lines))
            stream.reconfigure(errors="backslashreplace")
        if stream is not None:
            stack.callback(_flush, stream)
        yield

"""Writing a file so that it is whole or untouched, even after a power cut."""

from __future__ import annotations

import contextlib
import os
import stat

from rqcore._base.checks import printable, quoted
from rqcore._base.errors import InputError


def to_path(name: str, path: object) -> str:
    text = os.fsdecode(path) if isinstance(path, (str, bytes, os.PathLike)) else ""
    if not text or "\0" in text:
        raise InputError(f"{name} must be the path of a file, not {quoted(path)}.")
    return text


def write_atomically(path: str, data: bytes, scratch: str | None = None) -> None:
    """Replace the file that `path` leads to. A caller with a lock may name the scratch file."""
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:  # a pipe or a device must not be replaced
            stream.write(data)
        return
    path = os.path.realpath(path)
    scratch = scratch or f"{path}.{os.urandom(4).hex()}.tmp"
    try:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(scratch)
        with open(scratch, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(FileNotFoundError):
            os.chmod(scratch, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(scratch, path)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(scratch)
        raise
    with contextlib.suppress(OSError):  # not every system can sync a folder
        folder = os.open(os.path.dirname(path), os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def save_file(path: object, data: bytes) -> None:
    """Write a file that the user named."""
    name = to_path("path", path)
    try:
        write_atomically(name, data)
    except OSError as error:
        raise InputError(f"{printable(name)} cannot be written: {error.strerror}.") from error

"""Writing a file so that it is whole or untouched, even after a power cut."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import stat
import sys
import warnings

from rqcore._base.checks import printable, quoted
from rqcore._base.errors import InputError

# The ways in which a shared or foreign file system says that it lacks a feature.
UNSUPPORTED = frozenset(
    {errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL, errno.EPERM}
)
_MAX_LINKS = 40  # as many as Linux follows


def to_path(name: str, path: object) -> str:
    text = os.fsdecode(path) if isinstance(path, (str, bytes, os.PathLike)) else ""
    if not text or "\0" in text:
        raise InputError(f"{name} must be the path of a file, not {quoted(path)}.")
    return text


def _descriptor_of(path: str) -> int | None:
    """The open descriptor that a path such as /dev/stdout or /dev/fd/3 stands for."""
    for _ in range(_MAX_LINKS):
        folder, name = os.path.split(path)
        place = f"{os.path.realpath(folder)}/{name}"
        if found := re.fullmatch(
            rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d{{1,9}})", place
        ):
            return int(found[1])
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _sync(descriptor: int, path: str) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in UNSUPPORTED:
            raise
        message = f"The file system cannot sync {printable(path)}, so a power cut may damage it."
        warnings.warn(message, RuntimeWarning, stacklevel=1)


def _set_mode(scratch: str, mode: int, path: str) -> None:
    try:
        os.chmod(scratch, mode)
    except OSError as error:
        if error.errno not in UNSUPPORTED | {errno.EACCES}:
            raise
        if stat.S_IMODE(os.stat(scratch).st_mode) != mode:
            message = f"The file system cannot keep the permissions of {printable(path)}."
            warnings.warn(message, RuntimeWarning, stacklevel=1)


def _replace(path: str, data: bytes, scratch: str) -> None:
    mode = stat.S_IMODE(os.stat(path).st_mode) if os.path.exists(path) else None

    def create(name: str, flags: int) -> int:
        """Never more open to others than the file that it replaces."""
        return os.open(name, flags, 0o666 if mode is None else mode | stat.S_IWUSR)

    try:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(scratch)
        with open(scratch, "xb", opener=create) as file:
            file.write(data)
            file.flush()
            _sync(file.fileno(), path)
        if mode is not None:
            _set_mode(scratch, mode, path)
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


def write_atomically(path: str, data: bytes, scratch: str | None = None) -> None:
    """Replace the file that `path` leads to. A caller with a lock may name the scratch file."""
    if (descriptor := _descriptor_of(path)) is not None:
        # It may lead to a log that is open for appending, which opening it anew would empty.
        if descriptor == 1 and sys.stdout is not None:
            sys.stdout.flush()
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(data)
    elif os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:  # a pipe or a device must not be replaced
            stream.write(data)
    else:
        path = os.path.realpath(path)
        _replace(path, data, scratch or f"{path}.{os.urandom(4).hex()}.tmp")


def save_file(path: object, data: bytes) -> None:
    """Write a file that the user named."""
    name = to_path("path", path)
    try:
        write_atomically(name, data)
    except OSError as error:
        raise InputError(f"{printable(name)} cannot be written: {error.strerror}.") from error

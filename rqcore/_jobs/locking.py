"""A lock that the system releases when its process dies."""

from __future__ import annotations

import contextlib
import errno
import os
import sys

from rqcore._base.atomic import UNSUPPORTED

# POSIX locks belong to a process: a forked child does not inherit them, which suits us, and
# threads do not exclude each other, which this table makes up for.
_holders: dict[tuple[int, str], object] = {}


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno not in (errno.EAGAIN, errno.EACCES):
            raise
        return False
    return True


class FileLock:
    """Holds the file `path`, which exists only while it is held or after a crash."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.key = os.getpid(), path
        self.descriptor: int | None = None
        self.held = False
        self.excludes = True  # other processes; false on a file system without locks

    def acquire(self) -> bool:
        """Take the lock unless another job has it. Call `release` whatever the outcome."""
        if _holders.setdefault(self.key, self) is not self:
            return False
        while not self.held:
            self.descriptor = os.open(self.path, os.O_RDWR | os.O_CREAT, 0o666)
            try:
                if not _try_lock(self.descriptor):
                    return False
            except OSError as error:
                if error.errno not in UNSUPPORTED:
                    raise
                self.held, self.excludes = True, False
                break
            # The last holder may have removed the file between our opening and locking it.
            with contextlib.suppress(FileNotFoundError):
                self.held = os.path.samestat(os.fstat(self.descriptor), os.stat(self.path))
            if not self.held:
                os.close(self.descriptor)
                self.descriptor = None
        return True

    def release(self) -> None:
        if self.descriptor is not None:
            if self.held and not os.fstat(self.descriptor).st_size:  # else it is a user's file
                with contextlib.suppress(OSError):
                    os.unlink(self.path)
            os.close(self.descriptor)
        self.descriptor, self.held = None, False
        if _holders.get(self.key) is self:
            del _holders[self.key]

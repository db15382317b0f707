"""A lock that the system releases when its process dies."""

from __future__ import annotations

import contextlib
import errno
import os
import sys
import threading
from collections.abc import Iterator

from rqcore._base.atomic import UNSUPPORTED

# POSIX locks belong to a process: a forked child does not inherit them, which suits us, and
# threads do not exclude each other, which this table makes up for.
_holders: dict[tuple[int, str], FileLock] = {}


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
        self._busy_thread: threading.Thread | None = threading.current_thread()

    @contextlib.contextmanager
    def calling_back(self) -> Iterator[None]:
        """Marks the user's code, which may start another job in the holder's own thread."""
        self._busy_thread = None
        try:
            yield
        finally:
            self._busy_thread = threading.current_thread()

    def acquire(self) -> bool:
        """Take the lock unless another job has it. Call `release` whatever the outcome."""
        holder = _holders.get(self.key)
        if holder is not None and holder._busy_thread is threading.current_thread():
            holder.release()  # its call is over, and Ctrl-C came just before it could let go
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
                self._close()
        return True

    def _close(self) -> None:
        descriptor, self.descriptor = self.descriptor, None  # so that none is closed twice
        if descriptor is not None:
            os.close(descriptor)

    def release(self) -> None:
        """After Ctrl-C it may be called again."""
        held, self.held = self.held, False
        if held and self.descriptor is not None:
            with contextlib.suppress(OSError):
                if not os.fstat(self.descriptor).st_size:  # else it is a user's file
                    os.unlink(self.path)
        self._close()
        if _holders.get(self.key) is self:
            del _holders[self.key]

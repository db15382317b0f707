"""Local threads, and sharing the steps of one chunk, or of one search, among them."""

from __future__ import annotations

import _thread
import threading
import time
from collections.abc import Callable, Iterable
from queue import SimpleQueue
from typing import TypeVar

from rqcore._jobs.job import Poll, never_stop

T = TypeVar("T")


class Crew:
    """Threads that are all joined, at whatever moment Ctrl-C comes.

    Ctrl-C within `Thread.start`, or within a future of a `ThreadPoolExecutor`, can leave a lock
    held or turn into a RuntimeError. So the calling thread uses only bare locks and `SimpleQueue`,
    and a bare thread, which no signal reaches, starts the others.
    """

    def __init__(self) -> None:
        self._threads: list[threading.Thread] = []
        self._starting, self._dismissed = threading.Lock(), False

    def start(
        self, count: int, work: Callable[[], None], failed: Callable[[BaseException], None]
    ) -> None:
        """`failed` is given what `work` raises, or the error of a thread that cannot start."""

        def guarded(action: Callable[[], None]) -> None:
            try:
                action()
            except BaseException as error:
                failed(error)

        def start_all() -> None:
            with self._starting:
                while len(self._threads) < count and not self._dismissed:
                    thread = threading.Thread(None, guarded, "rqcore", [work], daemon=True)
                    thread.start()
                    self._threads.append(thread)

        _thread.start_new_thread(guarded, (start_all,))

    def join(self) -> None:
        """Wait for threads that have been told to stop. After Ctrl-C it may be called again."""
        self._dismissed = True
        with self._starting:
            for thread in self._threads:
                thread.join()
                while thread in threading.enumerate():  # an interrupted join marks it as ended
                    time.sleep(0.001)


def in_threads(tasks: Iterable[Callable[[], T]], threads: int, poll: Poll) -> list[T]:
    """Run short tasks that share memory, and return their results in any order."""
    remaining, lock, stopping = iter(tasks), threading.Lock(), False
    results: list[T] = []

    def drain(between: Poll) -> None:
        while not stopping:
            with lock:
                task = next(remaining, None)
            if task is None:
                return
            results.append(task())
            between()

    if threads == 1:
        drain(poll)
        return results
    crew = Crew()
    ends: SimpleQueue[BaseException | None] = SimpleQueue()

    def assist() -> None:
        drain(never_stop)
        ends.put(None)

    try:
        crew.start(threads - 1, assist, ends.put)
        drain(poll)
        for _ in range(threads - 1):
            if (error := ends.get()) is not None:
                raise error
    finally:
        stopping = True
        try:
            crew.join()
        except KeyboardInterrupt:
            crew.join()
            raise
    return results

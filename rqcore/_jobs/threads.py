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

    Ctrl-C within `Thread.start` or `join`, or within a future of a `ThreadPoolExecutor`, can leave
    a lock held or become a RuntimeError, and it is lost while a `Thread` is freed. So a bare
    thread, which no signal reaches, owns the others, and the caller waits on a bare lock.
    """

    def __init__(self) -> None:
        self._running, self._dismissed = threading.Lock(), False

    def start(
        self, count: int, work: Callable[[], None], failed: Callable[[BaseException], None]
    ) -> None:
        """`failed` is given what `work` raises, or the error of a thread that cannot start."""
        ended: SimpleQueue[None] = SimpleQueue()

        def guarded(action: Callable[[], None]) -> None:
            try:
                action()
            except BaseException as error:
                failed(error)

        def serve() -> None:
            guarded(work)
            ended.put(None)

        def start_all(threads: list[threading.Thread]) -> None:
            while len(threads) < count and not self._dismissed:
                thread = threading.Thread(target=serve, name="rqcore", daemon=True)
                thread.start()
                threads.append(thread)

        def lead() -> None:
            threads: list[threading.Thread] = []
            with self._running:
                guarded(lambda: start_all(threads))
                for _ in threads:
                    ended.get()
                # `Thread.join` would enter this bare thread in Python's list of threads for good.
                while any(thread.is_alive() for thread in threads):
                    time.sleep(0)

        _thread.start_new_thread(lead, ())

    def join(self) -> None:
        """Wait for threads that have been told to stop. After Ctrl-C it may be called again."""
        self._dismissed = True
        with self._running:
            pass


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

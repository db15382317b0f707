"""Local threads, and sharing the steps of one chunk, or of one search, among them."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable
from queue import SimpleQueue
from typing import TypeVar

from rqcore._jobs.job import Poll, never_stop

T = TypeVar("T")

_START_SECONDS = 0.3  # for a thread whose start Ctrl-C cut short, and which may never run


class Crew:
    """Threads that are all joined, at whatever moment Ctrl-C comes.

    A `ThreadPoolExecutor` forgets a thread whose start is interrupted, and an interruption can
    leave the lock of one of its futures held. A `SimpleQueue` is safe from both.
    """

    def __init__(self) -> None:
        self.threads: list[threading.Thread] = []

    def start(self, work: Callable[[], None]) -> None:
        self.threads.append(threading.Thread(target=work, name="rqcore", daemon=True))
        self.threads[-1].start()

    def join(self) -> None:
        """Wait for threads that have been told to stop."""
        patience = time.monotonic() + _START_SECONDS
        for thread in self.threads:
            while not thread.is_alive() and thread in threading.enumerate():
                if time.monotonic() > patience:
                    break
                time.sleep(0.001)
            if thread.is_alive():
                thread.join()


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
        try:
            drain(never_stop)
            ends.put(None)
        except BaseException as error:
            ends.put(error)

    try:
        for _ in range(threads - 1):
            crew.start(assist)
        drain(poll)
        for _ in range(threads - 1):
            if (error := ends.get()) is not None:
                raise error
    finally:
        stopping = True
        crew.join()
    return results

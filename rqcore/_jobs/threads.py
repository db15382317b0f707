"""Sharing the steps of one chunk, or of one search, among local threads."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from rqcore._jobs.job import Poll, never_stop

T = TypeVar("T")


def in_threads(tasks: Iterable[Callable[[], T]], threads: int, poll: Poll) -> list[T]:
    """Run short tasks that share memory, and return their results in any order."""
    remaining, lock, stopping = iter(tasks), threading.Lock(), threading.Event()
    results: list[T] = []

    def drain(between: Poll) -> None:
        while not stopping.is_set():
            with lock:
                task = next(remaining, None)
            if task is None:
                return
            results.append(task())
            between()

    if threads == 1:
        drain(poll)
        return results
    with ThreadPoolExecutor(threads - 1, "rqcore") as pool:
        try:
            helpers = [pool.submit(drain, never_stop) for _ in range(threads - 1)]
            drain(poll)
        finally:
            stopping.set()
    for helper in helpers:
        helper.result()
    return results

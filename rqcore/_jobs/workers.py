"""The places where chunks run: this thread, local threads, an executor or a Dask cluster."""

from __future__ import annotations

import os
import pickle
import queue
import sys
import time
from abc import ABC, abstractmethod
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Any, NamedTuple

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._base.lazy import lazy
from rqcore._base.limits import usable_cores
from rqcore._jobs.job import Job, Poll, Tally, never_stop


class Outcome(NamedTuple):
    start: int
    stop: int
    tally: Tally
    seconds: float


class CancelledError(Exception):
    """Ends a chunk whose result is not wanted."""


def run_range(job: Job, start: int, stop: int, poll: Poll = never_stop) -> Outcome:
    job.prepared(1, poll)
    began = time.perf_counter()
    tally = job.run(start, stop, poll)
    return Outcome(start, stop, tally, time.perf_counter() - began)


class Workers(ABC):
    """Takes ranges of chunks, and hands back their outcomes in any order."""

    task_seconds = 0.03

    def __init__(self, job: Job, slots: int) -> None:
        self.job, self.slots = job, slots
        self.pending: dict[Any, tuple[int, int]] = {}
        self.finished: queue.SimpleQueue[Any] = queue.SimpleQueue()

    @abstractmethod
    def launch(self, start: int, stop: int) -> Any:
        """A future for the outcome of a range."""

    def has_room(self) -> bool:
        return len(self.pending) < 2 * self.slots

    def submit(self, start: int, stop: int) -> None:
        self.watch(self.launch(start, stop), start, stop)

    def watch(self, future: Any, start: int, stop: int) -> None:
        self.pending[future] = start, stop
        future.add_done_callback(self.finished.put)

    def collect(self, timeout: float) -> Outcome | None:
        try:
            future = self.finished.get(timeout=timeout)
        except queue.Empty:
            return None
        return self.outcome(future, *self.pending.pop(future))

    def outcome(self, future: Any, start: int, stop: int) -> Outcome | None:
        outcome: Outcome = future.result()
        return outcome

    def close(self) -> None:
        for future in self.pending:
            future.cancel()


class Inline(Workers):
    """Runs each range in the calling thread when its outcome is asked for."""

    def __init__(self, job: Job, poll: Poll) -> None:
        super().__init__(job, 1)
        self.poll = poll
        self.waiting: tuple[int, int] | None = None

    def has_room(self) -> bool:
        return self.waiting is None

    def launch(self, start: int, stop: int) -> Outcome:
        return run_range(self.job, start, stop, self.poll)

    def submit(self, start: int, stop: int) -> None:
        self.waiting = start, stop

    def collect(self, timeout: float) -> Outcome | None:
        waiting, self.waiting = self.waiting, None
        return self.launch(*waiting) if waiting else None


class Threads(Workers):
    """Threads of this process: our own, or those of a pool that the user lends."""

    def __init__(self, job: Job, slots: int, pool: ThreadPoolExecutor | None = None) -> None:
        super().__init__(job, slots)
        self.own = pool is None
        self.pool = pool or ThreadPoolExecutor(slots, "rqcore")
        self.closed = False

    def poll(self) -> None:
        if self.closed:
            raise CancelledError

    def launch(self, start: int, stop: int) -> Any:
        return self.pool.submit(run_range, self.job, start, stop, self.poll)

    def close(self) -> None:
        self.closed = True
        super().close()
        if self.own:
            self.pool.shutdown(cancel_futures=True)


# In a worker process: the latest jobs that it was sent, by token.
_received: dict[str, Job] = {}


def _run_received(token: str, payload: bytes | None, start: int, stop: int) -> Outcome | None:
    job = _received.get(token)
    if job is None:
        if payload is None:
            return None
        for stale in list(_received)[:-1]:
            _received.pop(stale, None)
        job = _received.setdefault(token, pickle.loads(payload))
    return run_range(job, start, stop)


class Remote(Workers):
    """Any executor. A task names the job by a token, and a worker that lacks it asks for it."""

    task_seconds = 0.2

    def __init__(self, job: Job, slots: int, executor: Executor) -> None:
        super().__init__(job, slots)
        self.executor = executor
        self.token, self.payload = os.urandom(16).hex(), pickle.dumps(job)

    def launch(self, start: int, stop: int, payload: bytes | None = None) -> Any:
        return self.executor.submit(_run_received, self.token, payload, start, stop)

    def outcome(self, future: Any, start: int, stop: int) -> Outcome | None:
        outcome = super().outcome(future, start, stop)
        if outcome is None:
            self.watch(self.launch(start, stop, self.payload), start, stop)
        return outcome


class _Parcel:
    """A pickled job, opened once on each worker and freed with its future.

    Dask would move the job's own arrays without their alignment.
    """

    def __init__(self, payload: bytes) -> None:
        self.payload = payload

    @lazy
    def job(self) -> Job:
        job: Job = pickle.loads(self.payload)
        return job

    def run(self, start: int, stop: int) -> Outcome:
        return run_range(self.job, start, stop)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Parcel, (self.payload,)


class Cluster(Workers):
    """A Dask cluster. The job is a task of its own, which the scheduler can redo if it is lost."""

    task_seconds = 0.5

    def __init__(self, job: Job, client: Any) -> None:
        super().__init__(job, 1)
        self.client = client
        self.shared = client.submit(_Parcel, pickle.dumps(job), pure=False)
        self.counted_at = -float("inf")

    def has_room(self) -> bool:
        if time.monotonic() - self.counted_at > 2:  # workers come and go
            self.slots = cluster_threads(self.client)
            self.counted_at = time.monotonic()
        return len(self.pending) < 3 * self.slots

    def launch(self, start: int, stop: int) -> Any:
        return self.client.submit(_Parcel.run, self.shared, start, stop, pure=False)

    def close(self) -> None:
        if self.client.status == "running":
            self.client.cancel([*self.pending, self.shared])


def cluster_threads(client: Any) -> int:
    return max(sum(client.nthreads().values()), 1)


def is_cluster(executor: object) -> bool:
    distributed = sys.modules.get("distributed")
    return distributed is not None and isinstance(executor, distributed.Client)


def executor_slots(executor: object) -> int:
    """How many chunks an executor runs at once. Also checks that it is one."""
    if is_cluster(executor):
        return cluster_threads(executor)
    if not isinstance(executor, Executor):
        raise InputError(
            "executor must be a concurrent.futures.Executor or a dask.distributed.Client, "
            f"not {quoted(executor)}."
        )
    return int(getattr(executor, "_max_workers", None) or usable_cores())


def workers_for(job: Job, slots: int, executor: Any, poll: Poll) -> Workers:
    if executor is None:
        return Threads(job, slots) if slots > 1 else Inline(job, poll)
    if isinstance(executor, ThreadPoolExecutor):
        return Threads(job, slots, executor)
    return Cluster(job, executor) if is_cluster(executor) else Remote(job, slots, executor)

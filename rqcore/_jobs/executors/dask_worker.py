"""What runs on a Dask worker."""

from __future__ import annotations

import contextlib
import socket
import threading
from typing import Any, NamedTuple

from rqcore._base import extras
from rqcore._base.limits import memory_budget
from rqcore._jobs.executors.site import Process
from rqcore._jobs.executors.tasks import Parcel
from rqcore._jobs.job import Job
from rqcore._jobs.watch import WAIT_SECONDS
from rqcore._jobs.workers import CancelledError, Outcome, run_range

# By default Dask spills at 70% of a worker's limit, pauses it at 80% and kills it at 95%.
_USABLE_PERCENT = 65
_IDLE_BYTES = 150 << 20  # Python with Dask, NumPy and rqcore


class Facts(NamedTuple):
    """What a worker says of itself."""

    process: Process
    host: str
    budget: int  # of its machine


def _process(worker: Any) -> Process:
    limit, room = worker.memory_manager.memory_limit, None
    if limit:
        room = max(limit * _USABLE_PERCENT // 100 - _IDLE_BYTES, limit // 10)
    return Process(worker.state.nthreads, False, room, worker.address)


def facts(dask_worker: Any) -> Facts:
    """Dask passes the worker to an argument of this name."""
    return Facts(_process(dask_worker), socket.gethostname(), memory_budget())


class Shared:
    """The job as the result of a task, which Dask copies to each worker and frees at the end."""

    def __init__(self, build: str, pickled: bytes) -> None:
        self.parcel = Parcel(build, pickled)
        self.lock = threading.Lock()
        self.job: Job | None = None
        self.seats: threading.Semaphore | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Shared, tuple(self.parcel)

    def opened(self, worker: Any, keep: bool) -> tuple[Job, threading.Semaphore]:
        """The job, and the seats that keep this worker's threads within its memory."""
        with self.lock:
            job = self.job or self.parcel.opened(f"The worker {worker.address}")
            self.job = job if keep else None
            self.seats = self.seats or threading.Semaphore(_process(worker).threads_for(job))
            return job, self.seats


def rqcore_chunks(shared: Shared, start: int, stop: int, keep: bool) -> Outcome | None:
    """A task; Dask's dashboard shows this name."""
    worker = extras.load("cluster", "distributed").get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    job, seats = shared.opened(worker, keep)

    def poll() -> None:
        # Dask cannot stop a running task, and only marks it.
        if task is not None and task.state == "cancelled":
            raise CancelledError

    with contextlib.suppress(CancelledError):
        while not seats.acquire(timeout=WAIT_SECONDS):
            poll()
        try:
            return run_range(job, start, stop, poll)
        finally:
            seats.release()
    return None

"""The keywords of a long computation, and the cores and memory that they grant it."""

from __future__ import annotations

import os
from typing import Any, TypedDict

from rqcore._base.checks import integer
from rqcore._base.lazy import lazy
from rqcore._base.limits import fits, memory_budget, require_memory, usable_cores
from rqcore._jobs.job import INLINE_SECONDS, Job
from rqcore._jobs.progress import Reporter
from rqcore._jobs.workers import executor_slots

MAX_THREADS = 1024


class JobOptions(TypedDict, total=False):
    """The keywords of every long computation."""

    threads: int | None
    executor: Any
    progress: bool | Reporter | None
    checkpoint: str | os.PathLike[str] | None
    memory_limit: int | None


class Resources:
    """What one call may use."""

    def __init__(
        self, threads: object = None, executor: Any = None, memory_limit: object = None
    ) -> None:
        self._asked = None if threads is None else integer("threads", threads, 1, MAX_THREADS)
        if isinstance(memory_limit, float) and memory_limit.is_integer():
            memory_limit = int(memory_limit)
        self.memory_limit = (
            None if memory_limit is None else integer("memory_limit", memory_limit, 1)
        )
        self.executor = executor
        self._slots = 0 if executor is None else max(executor_slots(executor), self._asked or 1)

    @lazy
    def threads(self) -> int:
        """Of this process."""
        return self._asked or usable_cores()

    @property
    def parallelism(self) -> int:
        """How many chunks can run at once."""
        return self._slots or self.threads

    def memory(self) -> int:
        return self.memory_limit or memory_budget()

    def fits(self, size: int) -> bool:
        return fits(size, self.memory_limit)

    def require_memory_for(self, job: Job) -> None:
        require_memory(job.least_memory, f'The method "{job.method}"', self.memory_limit)

    def slots_for(self, job: Job) -> int:
        """How many chunks of a job to run at once."""
        if self.executor is not None:
            return self._slots
        if job.seconds < INLINE_SECONDS:
            return 1
        slots = min(self.threads, job.chunks)
        if not self.fits(job.memory + slots * job.thread_memory):
            slots = (self.memory() - job.memory) // max(job.thread_memory, 1)
        return max(slots, 1)

"""Workers whose ranges are futures, and how a job travels to another process."""

from __future__ import annotations

import pickle
from abc import abstractmethod
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import NamedTuple, TypeAlias

from rqcore._jobs.executors import build
from rqcore._jobs.executors.site import Seats
from rqcore._jobs.job import Job
from rqcore._jobs.workers import Outcome, Workers

# A task that gives None did not run its range, and is launched again.
Task: TypeAlias = Future[Outcome | None]

_WORK_PER_PREPARATION = 4  # so that a job that is prepared for each task loses a fifth at most


class Parcel(NamedTuple):
    """A pickled job. Executors would move the job's own arrays without their alignment."""

    build: str
    pickled: bytes

    @classmethod
    def of(cls, job: Job) -> Parcel:
        return cls(build.BUILD, pickle.dumps(job))

    def opened(self, place: str) -> Job:
        """A worker that joined after the first check is refused here."""
        build.require_same(place, build.BUILD, ours=self.build)
        job: Job = pickle.loads(self.pickled)
        return job


class Tasks(Workers):
    """Keeps some futures in flight for each seat."""

    tasks_per_seat = 2

    def __init__(self, job: Job, seats: Seats) -> None:
        super().__init__(job, seats.slots)
        self.scarce = seats.are_scarce
        self.pending: dict[Task, tuple[int, int]] = {}
        self.finished: SimpleQueue[Task] = SimpleQueue()

    @abstractmethod
    def launch(self, start: int, stop: int, again: bool) -> Task: ...

    def has_room(self) -> bool:
        return len(self.pending) < self.slots * (1 if self.scarce else self.tasks_per_seat)

    def submit(self, start: int, stop: int, again: bool = False) -> None:
        task = self.launch(start, stop, again)
        self.pending[task] = start, stop
        task.add_done_callback(self.finished.put)

    def result_of(self, task: Task) -> Outcome | None:
        return task.result()

    def collect(self, timeout: float) -> Outcome | None:
        try:
            task = self.finished.get(timeout=timeout)
        except Empty:
            return None
        chunks, outcome = self.pending.pop(task), self.result_of(task)
        if outcome is None:
            self.submit(*chunks, again=True)
        elif self.scarce:
            worthwhile = _WORK_PER_PREPARATION * outcome.preparing_seconds
            self.task_seconds = max(self.task_seconds, worthwhile)
        return outcome

"""Runs the jobs of one public call, with the keywords that all long computations share."""

from __future__ import annotations

import contextlib
import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from types import TracebackType
from typing import TYPE_CHECKING, Any, TypedDict

from rqcore._base.atomic import to_path
from rqcore._base.checks import integer, quoted
from rqcore._base.errors import InputError, TooLargeError
from rqcore._base.limits import (
    MAX_STEPS,
    fits,
    memory_budget,
    require_memory,
    seconds_text,
    steps_text,
    usable_cores,
)
from rqcore._jobs.job import INLINE_SECONDS, Job, Layout, Tally
from rqcore._jobs.ledger import EMPTY, Ledger
from rqcore._jobs.progress import Bar, Progress, Reporter

if TYPE_CHECKING:
    from rqcore._jobs.checkpoint import Checkpoint, Section

SAVE_SECONDS = 2.0
REPORT_SECONDS = 0.2
MAX_THREADS = 1024


class JobOptions(TypedDict, total=False):
    """The keywords of every long computation."""

    threads: int | None
    executor: Any
    progress: bool | Reporter | None
    checkpoint: str | os.PathLike[str] | None
    memory_limit: int | None


class OutOfTimeError(Exception):
    """The runner's deadline has passed."""


class _Terminated(BaseException):
    """SIGTERM arrived; it is raised again once the checkpoint is safe."""


def too_much_work(job: Job, subject: str, advice: str) -> TooLargeError:
    estimate = f", or {seconds_text(job.seconds)} on one core" if job.seconds < 1e18 else ""
    return TooLargeError(
        f"{subject} is too large: it needs about {steps_text(job.steps)} steps{estimate}, "
        f"and the limit is {steps_text(MAX_STEPS)} steps. {advice}"
    )


class Runner:
    """A context for one call. `task` describes the call, should a checkpoint need that."""

    def __init__(
        self,
        task: Callable[[], dict[str, Any]] = dict,
        /,
        *,
        threads: int | None = None,
        executor: Any = None,
        progress: bool | Reporter | None = True,
        checkpoint: str | os.PathLike[str] | None = None,
        memory_limit: int | None = None,
        **unknown: object,
    ) -> None:
        if unknown:
            raise InputError(
                f"This computation takes no keyword {quoted(next(iter(unknown)))}. Besides its "
                f"own, it takes: {', '.join(JobOptions.__annotations__)}."
            )
        self._threads = None if threads is None else integer("threads", threads, 1, MAX_THREADS)
        if isinstance(memory_limit, float) and memory_limit.is_integer():
            memory_limit = int(memory_limit)
        self.memory_limit = memory_limit
        if memory_limit is not None:
            self.memory_limit = integer("memory_limit", memory_limit, 1)
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be True, False or a function, not {quoted(progress)}.")
        self.reporter = Bar() if progress is True or progress is None else progress
        self.executor, self.slots = executor, 0
        if executor is not None:
            from rqcore._jobs.workers import executor_slots

            self.slots = max(executor_slots(executor), self._threads or 1)
        self.checkpoint: Checkpoint | None = None
        if checkpoint is not None:
            from rqcore._jobs import checkpoint as files

            self.checkpoint = files.Checkpoint(to_path("checkpoint", checkpoint), task())
        self.began = self.saved_at = self.reported_at = time.monotonic()
        self.deadline = math.inf
        self.bounds: Callable[[], tuple[int, int] | None] = lambda: None
        self.status: Callable[[], Progress] | None = None
        self.unsaved = self.terminated = False
        self.old_handler: Any = None
        self.prefix = ""

    @property
    def threads(self) -> int:
        if self._threads is None:
            self._threads = usable_cores()
        return self._threads

    @property
    def parallelism(self) -> int:
        return self.slots or self.threads

    def memory(self) -> int:
        return self.memory_limit or memory_budget()

    def has_memory_for(self, job: Job) -> bool:
        return fits(job.memory + job.thread_memory, self.memory_limit)

    def require_memory_for(self, job: Job) -> None:
        size = job.memory + job.thread_memory
        require_memory(size, f'The method "{job.method}"', self.memory_limit)

    def __enter__(self) -> Runner:
        if self.checkpoint:
            try:
                if threading.current_thread() is threading.main_thread() and signal.getsignal(
                    signal.SIGTERM
                ) not in (signal.SIG_IGN, None):
                    self.old_handler = signal.signal(signal.SIGTERM, self._on_sigterm)
                self.checkpoint.open()
            except BaseException:
                self.__exit__(None, None, None)
                raise
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        try:
            if isinstance(self.reporter, Bar):
                self.reporter.close()
            self.save()
        finally:
            if self.checkpoint:
                self.checkpoint.close()
            if self.old_handler is not None:
                signal.signal(signal.SIGTERM, self.old_handler)
            if self.terminated:
                signal.raise_signal(signal.SIGTERM)
        if kind is _Terminated:  # the program's own handler let the process live
            raise SystemExit(128 + signal.SIGTERM)

    def _on_sigterm(self, number: int, frame: object) -> None:
        if self.checkpoint and self.checkpoint.lock.key[0] != os.getpid():  # a forked worker
            signal.signal(signal.SIGTERM, self.old_handler)
            signal.raise_signal(signal.SIGTERM)
        self.terminated = True

    def save(self) -> None:
        if self.checkpoint and self.unsaved:
            self.checkpoint.write()
            self.unsaved, self.saved_at = False, time.monotonic()

    @contextlib.contextmanager
    def scope(self, prefix: str) -> Iterator[None]:
        """Keep the checkpoint sections of work on another code apart."""
        outer, self.prefix = self.prefix, self.prefix + prefix
        try:
            yield
        finally:
            self.prefix = outer

    def _section(self, key: str | None) -> Section | None:
        return self.checkpoint.sections.get(self.prefix + key) if self.checkpoint and key else None

    def saved_layout(self, key: str) -> Layout | None:
        """The layout with which a job must be made to resume the section `key`."""
        section = self._section(key)
        return section.layout if section else None

    def resumed(self, key: str, make: Callable[[Layout | None], Job]) -> Job:
        """Make a job, with the saved layout if there is one."""
        layout = self.saved_layout(key)
        if self.checkpoint is None or layout is None:
            return make(None)
        try:
            job = make(layout)
            if (
                job.layout == layout
                and job.chunks == self.checkpoint.sections[self.prefix + key].chunks
            ):
                return job
        except (KeyError, ValueError):
            pass
        raise self.checkpoint.refusal("is damaged: its chunks are not those of this job")

    def saved(self, key: str | None) -> Ledger:
        section = self._section(key)
        return section.ledger if section else EMPTY

    def record(self, key: str | None, layout: Layout, chunks: int, ledger: Ledger) -> None:
        if self.checkpoint and key:
            from rqcore._jobs.checkpoint import Section

            self.checkpoint.sections[self.prefix + key] = Section(layout, chunks, ledger)
            self.unsaved = True

    def note(self, key: str, best: tuple[int, int, int]) -> None:
        """Record a finding that belongs to no job. `saved(key).tally.best` gives it back."""
        self.record(key, {}, 0, Ledger((), Tally({}, best)))

    def poll(self) -> None:
        """Attend to signals, checkpoint, display and deadline, in the calling thread."""
        if self.terminated:
            raise _Terminated
        now = time.monotonic()
        if now - self.saved_at >= SAVE_SECONDS:
            self.save()
        if now - self.reported_at >= REPORT_SECONDS:
            self.report()
        if now >= self.deadline:
            raise OutOfTimeError

    @contextlib.contextmanager
    def until(self, deadline: float) -> Iterator[None]:
        """Abandon the block at a time of the monotonic clock."""
        outer, self.deadline = self.deadline, deadline
        try:
            yield
        except OutOfTimeError:
            pass
        finally:
            self.deadline = outer

    def report(self) -> None:
        self.reported_at = time.monotonic()
        if self.reporter and self.status:
            self.reporter(self.status())

    def announce_search(self, method: str, end: float) -> None:
        """Report the bounds and the time left until another job or search begins."""

        def status() -> Progress:
            now = time.monotonic()
            left = max(end - now, 0) if end < math.inf else None
            return Progress(method, 0, 0, now - self.began, 0, left, self.bounds())

        self.status = status

    def slots_for(self, job: Job) -> int:
        """How many chunks to run at once."""
        if self.executor is not None:
            return self.slots
        if job.seconds < INLINE_SECONDS:
            return 1
        slots = min(self.threads, job.chunks)
        if not fits(job.memory + slots * job.thread_memory, self.memory_limit):
            slots = (self.memory() - job.memory) // max(job.thread_memory, 1)
        return max(slots, 1)

    def run(self, job: Job, key: str | None = None) -> Tally:
        """Run what is left of a job. With a `key`, its state is that section of the checkpoint."""
        self.require_memory_for(job)
        plain = not (self.executor or self.checkpoint) and isinstance(self.reporter, (Bar, bool))
        if job.seconds < INLINE_SECONDS and (plain or key is None):
            return job.run(0, job.chunks, self.poll)
        from rqcore._jobs.schedule import run_chunks

        return run_chunks(self, job, key)

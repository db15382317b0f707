"""Runs the jobs of one public call."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from rqcore._base.atomic import to_path
from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._jobs.checkpoint import Checkpoint
from rqcore._jobs.job import INLINE_SECONDS, Job, Tally
from rqcore._jobs.journal import Journal
from rqcore._jobs.ledger import Ledger
from rqcore._jobs.progress import Bar
from rqcore._jobs.resources import JobOptions, Resources
from rqcore._jobs.schedule import Schedule
from rqcore._jobs.watch import Watch


class Runner(NamedTuple):
    """What a method gets from its call. As a context, it opens and closes the watch."""

    resources: Resources
    watch: Watch
    journal: Journal = Journal()

    def __enter__(self) -> Runner:
        self.watch.__enter__()
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.watch.__exit__(kind)

    def within(self, *names: str) -> Runner:
        """The runner of a part of the work, which has its own place in the checkpoint."""
        if self.journal.checkpoint is None:
            return self
        return Runner(self.resources, self.watch, self.journal.within(*names))

    def unrecorded(self) -> Runner:
        """The runner of work that no checkpoint keeps."""
        return Runner(self.resources, self.watch)

    def run(self, job: Job, seen: Callable[[Ledger], None] | None = None) -> Tally:
        """Run what is left of a job. `seen` may be shown the work so far, now and then."""
        self.resources.require_memory_for(job)
        reporter = self.watch.reporter
        attended = self.resources.site or not (reporter is None or isinstance(reporter, Bar))
        if job.seconds < INLINE_SECONDS and not (attended or self.journal.checkpoint):
            return job.run(0, job.chunks, self.watch.poll)
        return Schedule(job, self.resources, self.watch, self.journal).run(seen)


def runner_for(options: JobOptions, task: Callable[[], dict[str, Any]] = dict) -> Runner:
    """The runner of a public call. `task` describes the call, should a checkpoint need that."""
    for name in options.keys() - JobOptions.__optional_keys__:
        raise InputError(
            f"This computation takes no keyword {quoted(name)}. Besides its own, it takes: "
            f"{', '.join(JobOptions.__annotations__)}."
        )
    path = options.get("checkpoint")
    checkpoint = None if path is None else Checkpoint(to_path("checkpoint", path), task())
    watch = Watch(options.get("progress"), checkpoint)
    resources = Resources(
        options.get("threads"), options.get("executor"), options.get("memory_limit"), watch.poll
    )
    return Runner(resources, watch, Journal(checkpoint))

"""What a job would cost, without running it."""

from __future__ import annotations

import time
from typing import NamedTuple

from rqcore._base.limits import bytes_text, seconds_text, steps_text
from rqcore._jobs.job import Job, never_stop
from rqcore._jobs.runner import Runner

_SAMPLE_SECONDS = 0.03


class Plan(NamedTuple):
    """The method that a computation would use, and its cost."""

    method: str
    steps: int
    memory: int  # bytes, beyond the code itself
    seconds: float  # scaled up from a short sample
    threads: int

    def __str__(self) -> str:
        return (
            f"{self.method}: {steps_text(self.steps)} steps, {bytes_text(self.memory)}, about "
            f"{seconds_text(self.seconds)} on {self.threads} thread{'s' * (self.threads > 1)}"
        )


def plan_of(job: Job, runner: Runner) -> Plan:
    runner.require_memory_for(job)
    slots = runner.slots_for(job)
    trial, scale = job.sample()
    began = time.perf_counter()
    trial.prepared()
    prepared = time.perf_counter()
    # An odd multiplier near the golden ratio spreads the sample over the job.
    count = 0
    while count < trial.chunks and time.perf_counter() - prepared < _SAMPLE_SECONDS:
        chunk = (count * 0x9E3779B97F4A7C15 + trial.chunks // 2) % trial.chunks
        trial.run(chunk, chunk + 1, never_stop)
        count += 1
    running = (time.perf_counter() - prepared) * trial.chunks / max(count, 1)
    seconds = (prepared - began + running / slots) * scale
    return Plan(job.method, job.steps, job.memory + slots * job.thread_memory, seconds, slots)

"""The loop that hands out a job's chunks and merges what comes back."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from rqcore._jobs.job import INLINE_SECONDS, Job, Tally
from rqcore._jobs.progress import Progress
from rqcore._jobs.workers import Threads, workers_for

if TYPE_CHECKING:
    from rqcore._jobs.runner import Runner


def run_chunks(runner: Runner, job: Job, key: str | None) -> Tally:
    ledger = runner.saved(key)
    needed = job.needed(ledger.tally)
    resumed, began = ledger.count(needed), time.monotonic()

    def status() -> Progress:
        now, done, chunks = time.monotonic(), ledger.count(needed), max(job.chunks, 1)
        speed = max(done - resumed, 0) / max(now - began, 1e-9)
        return Progress(
            job.method,
            job.steps * done // chunks,
            job.steps * needed // chunks,
            now - runner.began,
            speed * job.steps / chunks,
            (needed - done) / speed if speed else None,
            runner.bounds(),
        )

    runner.status = status
    if runner.saved_layout(key or "") is None:
        runner.record(key, job.layout, job.chunks, ledger)
        runner.save()
    if resumed < needed:
        workers = workers_for(job, runner.slots_for(job), runner.executor, runner.poll)
        try:
            if runner.executor is None or isinstance(workers, Threads):
                job.prepared(1 if job.seconds < INLINE_SECONDS else runner.threads, runner.poll)
            if runner.executor is None and job.seconds >= INLINE_SECONDS:
                job.threads_per_chunk = max(runner.threads // workers.slots, 1)
            position, pace = 0, 2 * job.seconds / job.chunks  # seconds for one chunk
            while ledger.count(needed) < needed:
                while workers.has_room():
                    start, stop = ledger.next_gap(position, needed)
                    if start == stop:
                        break
                    # Ranges shrink towards the end, so that the workers finish together.
                    share = (needed - start) // (2 * workers.slots - 1)
                    size = max(min(int(workers.task_seconds / max(pace, 1e-9)), share), 1)
                    position = min(stop, start + size)
                    workers.submit(start, position)
                if outcome := workers.collect(0.05):
                    ledger = ledger.adding(outcome.start, outcome.stop, outcome.tally)
                    runner.record(key, job.layout, job.chunks, ledger)
                    needed = job.needed(ledger.tally)
                    # Chunks may differ: slow down at once, but speed up step by step.
                    pace = max(outcome.seconds / (outcome.stop - outcome.start), pace / 2)
                if ledger.count(needed) < needed:
                    runner.poll()
        finally:
            workers.close()
    runner.report()
    return ledger.tally

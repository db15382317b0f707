"""Reports of how far a computation is."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from rqcore._base.limits import seconds_text

QUIET_SECONDS = 2.0


class Progress(NamedTuple):
    """What a `progress=` callback receives, a few times a second and when a job ends."""

    method: str
    done: int  # steps, those of a resumed checkpoint included
    total: int  # 0 for a search, whose end is not known
    elapsed: float  # seconds since the call began
    rate: float  # steps per second
    remaining: float | None  # seconds
    bounds: tuple[int, int] | None  # of a covering radius or a distance

    def __str__(self) -> str:
        return self._text("value")

    def _text(self, subject: str) -> str:
        parts = [f"{subject} in {self.bounds[0]}..{self.bounds[1]}"] if self.bounds else []
        if self.total:
            parts += [f"{self.done / self.total:.1%}", f"{self.rate:.3g} steps/s"]
        if self.remaining is not None:
            parts.append(f"{seconds_text(round(self.remaining) or 1)} left")
        return ", ".join(parts)


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook."""
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return True
    return sys.stderr is not None and sys.stderr.isatty()


class Bar:
    """Draws on standard error once a call has taken a while, and leaves nothing behind."""

    def __init__(self) -> None:
        self.display: Any = None
        self.task: Any = None
        self.subject = "value"  # what the bounds enclose

    def __call__(self, progress: Progress) -> None:
        if progress.elapsed < QUIET_SECONDS or not _is_watched():
            return
        if self.display is None:
            self.open()
        self.display.update(
            self.task,
            description=progress.method,
            completed=progress.done / progress.total if progress.total else 0,
            total=1,
            status=progress._text(self.subject),
        )
        self.display.tasks[0].total = 1 if progress.total else None
        self.display.refresh()

    def open(self) -> None:
        from rich import progress
        from rich.console import Console

        self.display = progress.Progress(
            progress.TextColumn("{task.description}"),
            progress.BarColumn(bar_width=20),
            progress.TextColumn("{task.fields[status]}"),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self.task = self.display.add_task("", status="")
        self.display.start()

    def close(self) -> None:
        if self.display is not None:
            self.display.stop()


Reporter = Callable[[Progress], object]

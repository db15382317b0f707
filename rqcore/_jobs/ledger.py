"""Which chunks of a job are done, and what they came to."""

from __future__ import annotations

from typing import NamedTuple

from rqcore._jobs.job import Tally


class Ledger(NamedTuple):
    """Immutable, so that an interruption can never separate a result from its range.

    Chunks are handed out in order and few are in flight, so `done` stays a short list of sorted,
    separate ranges however many chunks there are.
    """

    done: tuple[tuple[int, int], ...]
    tally: Tally

    def adding(self, start: int, stop: int, tally: Tally) -> Ledger:
        ranges: list[tuple[int, int]] = []
        for low, high in sorted([*self.done, (start, stop)]):
            if ranges and ranges[-1][1] == low:
                low = ranges.pop()[0]
            ranges.append((low, high))
        return Ledger(tuple(ranges), self.tally.merged(tally))

    def count(self, limit: int) -> int:
        """How many chunks below `limit` are done."""
        return sum(max(min(high, limit) - low, 0) for low, high in self.done)

    def next_gap(self, position: int, limit: int) -> tuple[int, int]:
        """The first range still to do from `position` on; it is empty if there is none."""
        for low, high in self.done:
            if position < low:
                return position, max(min(low, limit), position)
            position = max(position, high)
        return position, max(limit, position)


EMPTY = Ledger((), Tally({}))

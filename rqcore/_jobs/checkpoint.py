"""The checkpoint file: a line that names the format, a line of JSON, and a checksum of both."""

from __future__ import annotations

import hashlib
import json
import os
import re
from typing import Any, NamedTuple, TypeAlias

from rqcore._base.atomic import write_atomically
from rqcore._base.checks import printable, quoted
from rqcore._base.errors import CheckpointError
from rqcore._base.released import section_path
from rqcore._jobs.job import Find, Layout, Tally
from rqcore._jobs.ledger import Ledger
from rqcore._jobs.locking import FileLock

VERSION = 1
MAX_BYTES = 1 << 26
_DIFFERENCES = {
    "code": "words of another code",
    "limit": "counts up to another max_weight",
    "steps": "test of another distance",
    "word": "distance of another word",
}


# Names a section: the methods that led to its job, from the outermost.
Path: TypeAlias = tuple[str, ...]


class Section(NamedTuple):
    """The state of one of the jobs of a call."""

    layout: Layout
    chunks: int
    ledger: Ledger


def encode(task: dict[str, Any], sections: dict[Path, Section]) -> bytes:
    # Hexadecimal, because Python limits the length of decimal integers.
    jobs = {
        "/".join(path): {
            "layout": dict(layout),
            "chunks": chunks,
            "done": done,
            "counts": [[weight, hex(count)] for weight, count in sorted(tally.counts.items())],
            "best": None if tally.best is None else [hex(part) for part in tally.best],
        }
        for path, (layout, chunks, (done, tally)) in sections.items()
    }
    body = f"rqcore checkpoint {VERSION}\n{json.dumps({'task': task, 'jobs': jobs})}\n".encode()
    return body + f"sha256 {hashlib.sha256(body).hexdigest()}\n".encode()


def decode(data: bytes) -> tuple[dict[str, Any], dict[Path, Section]]:
    """Raises ValueError with the rest of a sentence about the file."""
    header = re.match(rb"rqcore checkpoint ([0-9]{1,6})\n", data)
    if not header:
        raise ValueError("is not an rqcore checkpoint")
    body, _, checksum = data.rpartition(b"sha256 ")
    if checksum != f"{hashlib.sha256(body).hexdigest()}\n".encode():
        raise ValueError("is damaged: its checksum does not match")
    if int(header[1]) != VERSION:
        raise ValueError(f"has format version {int(header[1])}, which needs a later rqcore")
    try:
        content = json.loads(body[header.end() :])
        task, jobs = dict(content["task"]), content["jobs"].items()
        return task, {section_path(name, task["question"]): _section(**job) for name, job in jobs}
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise ValueError("is damaged: its content is not that of a checkpoint") from None


def _natural(value: object) -> int:
    if type(value) is not int or not 0 <= value < 2**64:
        raise ValueError
    return value


def _section(layout: Any, chunks: Any, done: Any, counts: Any, best: Any) -> Section:
    ranges = tuple((_natural(low), _natural(high)) for low, high in done)
    ends = [-1, *(end for pair in ranges for end in pair), _natural(chunks) + 1]
    tally = Tally(
        {_natural(weight): int(count, 16) for weight, count in counts},
        None if best is None else Find(*(int(part, 16) for part in best)),
    )
    if ends != sorted(set(ends)) or any(count <= 0 for count in tally.counts.values()):
        raise ValueError
    if tally.best is not None and min(tally.best) < 0:
        raise ValueError
    return Section({k: _natural(v) for k, v in layout.items()}, chunks, Ledger(ranges, tally))


class Checkpoint:
    """An open checkpoint, locked against other jobs until it is closed."""

    def __init__(self, path: str, task: dict[str, Any]) -> None:
        self.name, self.path, self.task = printable(path), os.path.realpath(path), task
        self.sections: dict[Path, Section] = {}
        self.lock = FileLock(self.path + ".lock")
        self.unsaved = False

    def refusal(self, cause: str) -> CheckpointError:
        return CheckpointError(
            f"{self.name} {cause}. It was left as it is; name another checkpoint file."
        )

    def open(self) -> None:
        try:
            if os.path.exists(self.path) and not os.path.isfile(self.path):
                raise self.refusal("is not a regular file")
            if not self.lock.acquire():
                raise self.refusal("is in use by a running job")
            if not os.path.exists(self.path):
                self.write()
                return
            with open(self.path, "rb") as file:
                data = file.read(MAX_BYTES)
        except OSError as error:
            raise CheckpointError(
                f"The checkpoint {self.name} cannot be opened: {error.strerror}."
            ) from error
        try:
            task, self.sections = decode(data)
        except ValueError as error:
            raise self.refusal(str(error)) from None
        for name in [*self.task, *task]:
            if task.get(name) != self.task.get(name):
                other = _DIFFERENCES.get(name, f"{printable(name)} {quoted(task.get(name))}")
                raise self.refusal(f"belongs to another job, with the {other}")

    def write(self) -> None:
        try:
            write_atomically(self.path, encode(self.task, self.sections), self.path + ".rqtmp")
        except OSError as error:
            raise CheckpointError(
                f"The checkpoint {self.name} cannot be written: {error.strerror}. "
                "The last good file, if there was one, is kept."
            ) from error
        self.unsaved = False

    def close(self) -> None:
        self.lock.release()

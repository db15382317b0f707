"""Which rqcore a process has. Jobs travel as pickles, so all must have the same."""

from __future__ import annotations

import hashlib
from pathlib import Path

from rqcore._base.checks import printable
from rqcore._base.errors import InputError
from rqcore._base.version import VERSION


def _digest() -> str:
    """Of the Python sources, since checkouts between two releases share a version."""
    state = hashlib.sha256()
    for path in sorted(Path(__file__).parents[2].rglob("*.py"), key=Path.as_posix):
        if all(part.isidentifier() for part in (path.parent.name, path.stem)):  # no editor's copy
            state.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return state.hexdigest()[:8]


BUILD = f"{VERSION} (sources {_digest()})"
# Workers are asked for these through `pkgutil.resolve_name`, which they have whatever they lack.
# Every release has the second.
NAMES = f"{__name__}:BUILD", "rqcore:__version__"


def require_same(place: str, build: object, version: object = None, ours: str = BUILD) -> None:
    """Refuse a place by its answers for `NAMES`, each of which is text or an exception."""
    if build == ours:
        return
    if isinstance(build, str):
        found = f"rqcore {build}"
    elif isinstance(version, str):
        found = f"another build of rqcore {version}"
    else:
        found = f"no working rqcore ({version})"
    raise InputError(
        f"{place} has {printable(found)}, but the caller has rqcore {ours}. "
        "Install the same rqcore everywhere, and restart the workers."
    )

"""The methods of `LinearCode` about permutations of its coordinates."""

from __future__ import annotations

from rqcore._code.question import Code, basis_of
from rqcore._equivalence import copies


def copies_of(self: Code, other: Code) -> int | None:
    """The t for which this code is, up to the order of its coordinates, t copies of `other`
    side by side; None if there is none."""
    return copies.count_copies(self._basis, basis_of(other))

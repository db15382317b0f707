"""The ring, as it is known to what it makes. `Ring` imports those, so they cannot import it."""

from __future__ import annotations

from typing import Any, Protocol, TypeAlias

# A `Ring` that is handed back to a user, who may call any of its methods.
AnyRing: TypeAlias = Any


class Parent(Protocol):
    """A `Ring`. There is one for each q, so rings compare by identity."""

    @property
    def q(self) -> int: ...

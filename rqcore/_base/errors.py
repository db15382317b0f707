"""The exceptions of rqcore."""

from __future__ import annotations

from typing import Any


class RqError(Exception):
    """The base of every error that rqcore raises."""


class InputError(RqError, ValueError):
    """An argument or a file is not valid."""


class TooLargeError(RqError):
    """The request is valid, but past a limit on memory or work."""


class UnresolvedError(RqError):
    """The exact value is not known. `bounds` holds what was proved, if anything."""

    def __init__(self, message: str, bounds: Any = None) -> None:
        super().__init__(message)
        self.bounds = bounds

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.bounds)


class CheckpointError(InputError):
    """A checkpoint cannot be read, resumed or written."""


class MissingExtraError(RqError, ImportError):
    """An optional dependency is not installed."""


class InputWarning(UserWarning):
    """The input was read, but may mean something else."""


class SelfCheckError(RqError):
    """A result failed its own check and was withheld: a fault in rqcore or in the hardware."""

"""Warnings about input, shown at the line of the user's program that caused them."""

from __future__ import annotations

import inspect
import warnings

from rqcore._base.errors import InputWarning


def warn_input(message: str) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("rqcore."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)

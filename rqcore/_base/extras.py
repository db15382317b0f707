"""Optional dependencies, imported on first use."""

from __future__ import annotations

import importlib
from typing import Any

from rqcore._base.errors import MissingExtraError

EXTRAS = {"solver": "ortools", "cluster": "distributed", "plot": "matplotlib", "groups": "igraph"}


def is_installed(extra: str) -> bool:
    from importlib.util import find_spec

    try:
        return find_spec(EXTRAS[extra]) is not None
    except (ImportError, ValueError):
        return False


def load(extra: str, module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f'This needs the extra "{extra}" ({EXTRAS[extra]}). '
            f'Install it from the rqcore checkout with: pip install ".[{extra}]"'
        ) from error

"""Facts about this installation."""

from __future__ import annotations

import os
import sys

import numpy as np

from rqcore import _kernels
from rqcore._base import extras, limits
from rqcore._base.public import public
from rqcore._base.version import VERSION


@public
def get_include() -> str:
    """The folder of `rqcore.h`, for a compiler's include path.

    Returns
    -------
    str

    Examples
    --------
    >>> import os
    >>> "rqcore.h" in os.listdir(get_include())
    True
    """
    return os.path.join(os.path.dirname(__file__), "include")


@public
def show_config() -> None:
    """Print the versions, instruction sets, cores, memory and extras in use.

    Examples
    --------
    >>> show_config()  # doctest: +ELLIPSIS
    rqcore ..., NumPy ..., Python ...
    instruction set: ...
    available sets: ...
    threads: ...
    default memory limit: ...
    extras: ...
    """
    installed = [name for name in extras.EXTRAS if extras.is_installed(name)]
    print(f"rqcore {VERSION}, NumPy {np.__version__}, Python {sys.version.split()[0]}")
    print(f"instruction set: {_kernels.instruction_set()}")
    print(f"available sets: {', '.join(_kernels.instruction_sets())}")
    print(f"threads: {limits.usable_cores()}")
    print(f"default memory limit: {limits.bytes_text(limits.memory_budget())}")
    print(f"extras: {', '.join(installed) or 'none'}")

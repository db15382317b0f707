"""Exact weight distributions and covering radii of linear codes over F2[u1..uq]/(ui^2).

>>> code = simplex(q=1, k=2, kind="beta")
>>> dict(code.weight_distribution("lee")), code.covering_radius("lee")
({0: 1, 6: 12, 8: 3}, 4)
"""

import importlib as _importlib
import typing as _typing

try:
    from rqcore._kernels import C_API as c_api
except ModuleNotFoundError as _error:
    if _error.name != "rqcore._kernels":
        raise
    raise ImportError(
        "rqcore's compiled core is not built in this folder. Build it here with "
        '"pip install -e .", or install it with "pip install ." and start Python elsewhere.'
    ) from None

from rqcore._algebra.element import Element
from rqcore._algebra.ideal import Ideal
from rqcore._algebra.matrix import Matrix
from rqcore._algebra.ring import Ring
from rqcore._base import released as _released
from rqcore._base.errors import (
    CheckpointError,
    InputError,
    InputWarning,
    MissingExtraError,
    RqError,
    SelfCheckError,
    TooLargeError,
    UnresolvedError,
)
from rqcore._base.version import VERSION as __version__
from rqcore._batch.codes import CodeBatch
from rqcore._code.linear import LinearCode
from rqcore._config import get_include, show_config
from rqcore._constructions.circulants import (
    bordered_circulant,
    circulant,
    double_circulant,
    four_circulant,
    reverse_circulant,
    systematic,
)
from rqcore._constructions.families import block_repetition, macdonald, repetition, simplex
from rqcore._constructions.joining import block_construction, concatenate, direct_sum
from rqcore._constructions.polynomial import constacyclic, cyclic, polynomial_code, quasi_twisted
from rqcore._constructions.sampling import random_code, random_lift
from rqcore._covering.bounds import RadiusBounds
from rqcore._distance.bounds import DistanceBounds
from rqcore._equivalence.group import AutomorphismGroup
from rqcore._jobs.plan import Plan
from rqcore._jobs.progress import Progress
from rqcore._weights.distribution import WeightDistribution

_released.admit_old_pickles()

if _typing.TYPE_CHECKING:
    from rqcore import claims, formulas
    from rqcore._files.reading import read_code, read_codes
    from rqcore._files.writing import write_code
else:

    def __getattr__(name: str) -> object:
        """Import the parts that few programs need when they are first used."""
        if name in ("claims", "formulas"):
            return _importlib.import_module(f"rqcore.{name}")
        if name in ("read_code", "read_codes", "write_code"):
            module = "writing" if name == "write_code" else "reading"
            return getattr(_importlib.import_module(f"rqcore._files.{module}"), name)
        raise AttributeError(f"module 'rqcore' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)


__all__ = [
    "AutomorphismGroup",
    "CheckpointError",
    "CodeBatch",
    "DistanceBounds",
    "Element",
    "Ideal",
    "InputError",
    "InputWarning",
    "LinearCode",
    "Matrix",
    "MissingExtraError",
    "Plan",
    "Progress",
    "RadiusBounds",
    "Ring",
    "RqError",
    "SelfCheckError",
    "TooLargeError",
    "UnresolvedError",
    "WeightDistribution",
    "__version__",
    "block_construction",
    "block_repetition",
    "bordered_circulant",
    "c_api",
    "circulant",
    "claims",
    "concatenate",
    "constacyclic",
    "cyclic",
    "direct_sum",
    "double_circulant",
    "formulas",
    "four_circulant",
    "get_include",
    "macdonald",
    "polynomial_code",
    "quasi_twisted",
    "random_code",
    "random_lift",
    "read_code",
    "read_codes",
    "repetition",
    "reverse_circulant",
    "show_config",
    "simplex",
    "systematic",
    "write_code",
]

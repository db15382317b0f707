"""The statements of Chatouh, Guenda, Gulliver and Noui, checked against computation.

Each statement is evaluated as printed on small parameters, and compared with what rqcore computes
from the generator matrices. No verdict is stored.

>>> result = check("7.1")[1]
>>> result.label, result.verdict, str(result.counterexample)
('7.1 (ii)', 'fails', 'q=1, k=1: printed 16, computed 5')
"""

from __future__ import annotations

from functools import partial

from rqcore._base.checks import choice
from rqcore._base.errors import InputError
from rqcore._base.public import public
from rqcore.claims import _macdonald, _radii, _ring, _simplex_alpha, _simplex_beta
from rqcore.claims._claim import Case, Interval, Result

__all__ = ["Case", "Interval", "Result", "check", "numbers"]

_public = partial(public, module=__name__)
_CLAIMS = [
    claim
    for section in (_ring, _simplex_alpha, _simplex_beta, _macdonald, _radii)
    for claim in section.CLAIMS
]


@_public
def numbers() -> list[str]:
    """The numbers of the statements, which count the paper's theorem environments by section.

    Returns
    -------
    list of str
        In the paper's order.

    Examples
    --------
    >>> "7.1" in rq.claims.numbers()
    True
    """
    return list(dict.fromkeys(claim.number for claim in _CLAIMS))


@_public
def check(number: str | None = None) -> list[Result]:
    """Evaluate statements of the paper, and compare them with computation.

    Parameters
    ----------
    number : str, optional
        One of `numbers`, such as "7.1". By default, all statements are checked.

    Returns
    -------
    list of Result
        One for each part of a statement.

    Examples
    --------
    >>> [result.label for result in rq.claims.check("7.1")]
    ['7.1 (i)', '7.1 (ii)']
    """
    if isinstance(number, float):
        raise InputError('Give the number as text, such as "7.1": 2.1 and 2.10 are different.')
    wanted = numbers() if number is None else [choice("statement", number, numbers())]
    return [claim.check() for claim in _CLAIMS if claim.number in wanted]

"""A distribution of weights, and the ways to show it."""

from __future__ import annotations

import numbers
import os
from collections.abc import ItemsView, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._base.limits import require_memory
from rqcore._base.public import public
from rqcore._weights.plotting import draw

_METRIC_TITLES = {"lee": "Lee", "hamming": "Hamming", "homogeneous": "Homogeneous"}


def digits(number: int) -> str:
    """A decimal integer of any length; `str` refuses more than 4300 digits."""
    if number.bit_length() < 2000:
        return str(number)
    from decimal import Decimal  # deferred for start-up time

    return str(Decimal(number))


class _Items(ItemsView[int, int]):
    """The items of a dict, except that counts of any length can be printed."""

    _mapping: dict[int, int]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._mapping.items())

    def __reversed__(self) -> Iterator[tuple[int, int]]:
        return reversed(self._mapping.items())

    def __repr__(self) -> str:
        return f"dict_items([{', '.join(f'({digits(a)}, {digits(b)})' for a, b in self)}])"


@public
class WeightDistribution(Mapping[int, int]):
    """Exact counts by weight, in order of weight, without zero counts.

    A weight that does not occur has the count 0. A weight past `max_weight` was not counted, and
    asking for its count is an error; ``in`` and iteration cover only the weights that were counted.
    Distributions are read-only, and compare as dicts do.

    Attributes
    ----------
    metric, method, title : str
        The weight, the method that computed the counts, and what was counted in words.
    gamma : int or None
        The scale of a homogeneous weight.
    max_weight : int or None
        The weight at which the counts were cut.

    Examples
    --------
    >>> W = simplex(q=1, k=2, kind="beta").weight_distribution("lee")
    >>> dict(W), W[7], W.polynomial()
    ({0: 1, 6: 12, 8: 3}, 0, '1 + 12*y^6 + 3*y^8')
    """

    __slots__ = ("_counts", "_gamma", "_max_weight", "_method", "_metric", "_noun")

    def __init__(
        self,
        counts: Mapping[int, int],
        metric: str,
        method: str,
        gamma: int | None = None,
        max_weight: int | None = None,
        noun: str = "words",
    ) -> None:
        self._counts = {weight: counts[weight] for weight in sorted(counts) if counts[weight]}
        self._metric, self._method, self._gamma = metric, method, gamma
        self._max_weight, self._noun = max_weight, noun

    @property
    def metric(self) -> str:
        """The weight: "lee", "hamming" or "homogeneous".

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution("hom").metric
        'homogeneous'
        """
        return self._metric

    @property
    def method(self) -> str:
        """The method that computed the counts.

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution(method="transform").method
        'transform'
        """
        return self._method

    @property
    def gamma(self) -> int | None:
        """The scale of a homogeneous weight, or None for another metric.

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution("hom").gamma
        2
        """
        return self._gamma

    @property
    def max_weight(self) -> int | None:
        """The weight at which the counts were cut, or None if they are complete.

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution(max_weight=7).max_weight
        7
        """
        return self._max_weight

    def __getitem__(self, weight: int) -> int:
        if not isinstance(weight, numbers.Real):
            raise KeyError(weight)
        if self._max_weight is not None and weight > self._max_weight:
            raise InputError(
                f"Weight {quoted(weight)} was not counted: max_weight is "
                f"{quoted(self._max_weight)}."
            )
        return self._counts.get(weight, 0)

    def get(self, weight: int, default: Any = None) -> Any:
        """The count of a weight that occurs, or else `default`.

        Parameters
        ----------
        weight : int
        default : object, optional

        Returns
        -------
        int or object

        Raises
        ------
        InputError
            If the weight is past `max_weight`, since its count is not known.

        Examples
        --------
        >>> W = simplex(1, 2, "beta").weight_distribution()
        >>> W.get(6), W.get(7)
        (12, None)
        """
        return (self[weight] if isinstance(weight, numbers.Real) else 0) or default

    def __contains__(self, weight: object) -> bool:
        return weight in self._counts

    def __iter__(self) -> Iterator[int]:
        return iter(self._counts)

    def __reversed__(self) -> Iterator[int]:
        return reversed(self._counts)

    def __len__(self) -> int:
        return len(self._counts)

    def items(self) -> ItemsView[int, int]:
        """The weights that occur, in order, each with its count.

        Returns
        -------
        view of (int, int)

        Examples
        --------
        >>> list(simplex(1, 2, "beta").weight_distribution().items())
        [(0, 1), (6, 12), (8, 3)]
        """
        return _Items(self._counts)

    @property
    def title(self) -> str:
        """What was counted, in words.

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution(max_weight=7).title
        'Lee weight distribution, only up to weight 7'
        """
        subject = "weight" if self._noun == "words" else "coset weight"
        scale = "" if self._gamma is None else f" (gamma = {digits(self._gamma)})"
        cut = "" if self._max_weight is None else f", only up to weight {digits(self._max_weight)}"
        return f"{_METRIC_TITLES[self._metric]} {subject} distribution{scale}{cut}"

    def _rows(self) -> list[tuple[str, str]]:
        return [(digits(weight), digits(count)) for weight, count in self._counts.items()]

    def __repr__(self) -> str:
        counts = ", ".join(f"{weight}: {count}" for weight, count in self._rows())
        cut = "" if self._max_weight is None else f", max_weight={digits(self._max_weight)}"
        return f"WeightDistribution({{{counts}}}, {self._metric!r}, {self._method!r}{cut})"

    def __str__(self) -> str:
        rows = [("weight", self._noun), *self._rows()]
        left, right = (max(map(len, column)) for column in zip(*rows))
        return "\n".join([self.title, *(f"{a:>{left}}  {b:>{right}}" for a, b in rows)])

    def _repr_html_(self) -> str:
        body = "".join(f"<tr><td>{a}</td><td>{b}</td></tr>" for a, b in self._rows())
        return (
            f'<table><caption style="white-space: nowrap">{self.title}</caption><thead><tr>'
            f"<th>weight</th><th>{self._noun}</th></tr></thead><tbody>{body}</tbody></table>"
        )

    def _enumerator(self, variable: str, times: str, power: str) -> str:
        if not (isinstance(variable, str) and variable.isascii() and variable.isalpha()):
            raise InputError(f"variable must consist of letters, not {quoted(variable)}.")

        def monomial(weight: str) -> str:
            return variable if weight == "1" else variable + power.format(weight)

        terms = [
            count if weight == "0" else (count + times) * (count != "1") + monomial(weight)
            for weight, count in self._rows()
        ]
        if self._max_weight is not None:
            terms.append(f"O({monomial(digits(self._max_weight + 1))})")
        return " + ".join(terms)

    def polynomial(self, variable: str = "y") -> str:
        """The weight enumerator as text. Counts that were cut end in an O(...) term.

        Parameters
        ----------
        variable : str, default "y"
            Letters only.

        Returns
        -------
        str

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution(max_weight=7).polynomial("z")
        '1 + 12*z^6 + O(z^8)'
        """
        return self._enumerator(variable, "*", "^{}")

    def latex(self, variable: str = "y") -> str:
        """The weight enumerator for LaTeX's maths mode.

        Parameters
        ----------
        variable : str, default "y"
            Letters only.

        Returns
        -------
        str

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution().latex()
        '1 + 12y^{6} + 3y^{8}'
        """
        return self._enumerator(variable, "", "^{{{}}}")

    def to_numpy(self) -> NDArray[Any]:
        """The counts indexed by weight, up to `max_weight` or the greatest weight that occurs.

        Returns
        -------
        numpy.ndarray
            Of int64 if the sum of the counts fits, else of Python integers.

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution().to_numpy().tolist()
        [1, 0, 0, 0, 0, 0, 12, 0, 3]
        """
        size = (max(self._counts, default=0) if self._max_weight is None else self._max_weight) + 1
        require_memory(8 * size, "An array with one entry per weight")
        array = np.zeros(size, np.int64 if sum(self._counts.values()) < 2**63 else object)
        array[list(self._counts)] = list(self._counts.values())
        return array

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.to_numpy(), dtype)

    def plot(
        self, path: str | os.PathLike[str] | None = None, *, ax: Any = None, log: bool | None = None
    ) -> Any:
        """Draw the counts. This needs the extra "plot".

        Parameters
        ----------
        path : path, optional
            Where to save the figure; its ending, such as .png, .pdf or .svg, gives the format.
        ax : matplotlib.axes.Axes, optional
            Where to draw, in place of a new figure.
        log : bool, optional
            Whether the scale is logarithmic; by default if the counts span a factor of 100.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> simplex(1, 2, "beta").weight_distribution().plot("lee.png").get_title()
        'Lee weight distribution'
        """
        return draw(self._counts, self.title, self._noun, path, ax, log)

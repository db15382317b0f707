"""Answers for the members of a family that are too large to compute with."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from typing import TypeVar

from rqcore import formulas
from rqcore._cli.report import Report
from rqcore._constructions.families import PARAMETERS, Member

T = TypeVar("T")
NO_WORD = "none: the formula gives the value alone"


def evaluate(formula: Callable[..., T], member: Member, args: Namespace) -> tuple[Report, T]:
    """One of `rqcore.formulas`, in the metric that was asked for."""
    family = member.family
    parameters = {name: getattr(member, name) for name in PARAMETERS[family]}
    value = formula(family, args.metric, gamma=args.gamma, **parameters)
    sizes = formulas.length(family, **parameters), formulas.two_dimension(family, **parameters)
    return Report(args, member.q, *sizes), value

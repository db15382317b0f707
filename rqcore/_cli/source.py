"""The CODE argument: a file, standard input or a family, and running a command on it."""

from __future__ import annotations

import contextlib
import os
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError, TooLargeError, UnresolvedError
from rqcore._cli.jobs import job_options
from rqcore._code.linear import LinearCode
from rqcore._constructions import families
from rqcore._files.reading import read_code, read_stream
from rqcore._jobs.resources import JobOptions

# Prints its result for one code, and returns the exit status.
OnCode = Callable[[LinearCode, Namespace, JobOptions], int]

_CODE_HELP = (
    "a matrix file, - for standard input, or a family: simplex-alpha:q=2,k=2, "
    "simplex-beta:q=2,k=2, macdonald-alpha:q=2,k=3,u=1, macdonald-beta:q=2,k=3,u=1, "
    "repetition:q=2,n=5,element=u1, block-repetition:q=2,n=1"
)


def add_reading_options(parser: ArgumentParser) -> None:
    """The options that `load_code` needs."""
    parser.add_argument("--q", type=int, help="the ring R_q, if the file does not state it")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", help=_CODE_HELP)
    add_reading_options(parser)


def _member(source: str, q: int | None) -> families.Member | None:
    """The member of a family that the argument names, unless it names a file."""
    name, _, settings = source.partition(":")
    if os.path.isfile(source) or not (name in families.PARAMETERS or "=" in settings):
        return None
    parameters: dict[str, int | str] = {}
    for setting in filter(str.strip, settings.split(",")):
        key, equals, value = map(str.strip, setting.partition("="))
        if not equals:
            raise InputError(f"{quoted(setting)} must have the form name=value, as in q=2.")
        if key in parameters:
            raise InputError(f"{quoted(key)} is given twice.")
        number = key != "element" and re.fullmatch(r"-?[0-9]{1,4000}", value)
        parameters[key] = int(value) if number else value
    if q is not None and parameters.setdefault("q", q) != q:
        raise InputError(f"The family has q = {quoted(parameters['q'])}, but --q is {quoted(q)}.")
    return families.member(name, parameters)


def load_code(source: str, args: Namespace) -> LinearCode:
    """The one code that an argument names."""
    if member := _member(source, args.q):
        return member.build()
    if source != "-":
        return read_code(source, args.q)
    if sys.stdin is None:
        raise InputError("Standard input is closed.")
    return read_stream(sys.stdin.buffer, "standard input", args.q)


@contextlib.contextmanager
def _any_digits() -> Iterator[None]:
    """Counts may have any number of digits. The limit stays on while input is read."""
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(digits)


def _by_formula(args: Namespace, refusal: TooLargeError) -> int:
    member = _member(args.code, args.q)
    if not (member and args.by_formula and args.method == "auto"):
        raise refusal
    try:
        with _any_digits():
            status: int = args.by_formula(member, args)
    except UnresolvedError:
        raise TooLargeError(f"{refusal} No formula is known for this question.") from None
    except TooLargeError:
        raise refusal from None
    return status


def run_on_codes(args: Namespace) -> int:
    try:
        code = load_code(args.code, args)
        with _any_digits(), job_options(args) as options:
            status: int = args.on_code(code, args, options)
    except TooLargeError as refusal:
        return _by_formula(args, refusal)
    return status

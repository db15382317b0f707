"""The CODE argument: a file, standard input or a family, and running a command on it."""

from __future__ import annotations

import contextlib
import json
import os
import re
import sys
import warnings
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable, Iterator

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError, InputWarning, TooLargeError, UnresolvedError
from rqcore._cli.jobs import job_options
from rqcore._code.linear import LinearCode
from rqcore._constructions import families
from rqcore._files.reading import read_path, read_stream
from rqcore._jobs.resources import JobOptions

# Prints its result for one code, and returns the exit status.
OnCode = Callable[[LinearCode, Namespace, JobOptions], int]

_BAD_INPUT = 2  # the exit status
_FILE_OPTIONS = "checkpoint", "output", "plot"
_CODE_HELP = (
    "a matrix file, - for standard input, or a family: simplex-alpha:q=2,k=2, "
    "simplex-beta:q=2,k=2, macdonald-alpha:q=2,k=3,u=1, macdonald-beta:q=2,k=3,u=1, "
    "repetition:q=2,n=5,element=u1, block-repetition:q=2,n=1"
)


def add_reading_options(parser: ArgumentParser) -> None:
    """The options that `load_code` needs."""
    parser.add_argument("--q", type=int, help="the ring R_q, if the file does not state it")
    parser.add_argument(
        "--parity-check",
        action=BooleanOptionalAction,
        help="whether the file holds a parity-check matrix instead of a generator matrix",
    )


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("code", metavar="CODE", help=_CODE_HELP)
    add_reading_options(parser)
    parser.add_argument(
        "--each",
        action="store_true",
        help="answer for each matrix of the file; files that are written get its number",
    )
    parser.set_defaults(headings=True)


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


@contextlib.contextmanager
def _printed_warnings() -> Iterator[None]:
    """Show each warning as one plain line, whatever filters Python was started with."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        yield
    for warning in caught:
        print(f"rqcore: warning: {warning.message}", file=sys.stderr)


def _load(source: str, args: Namespace, each: bool) -> list[LinearCode]:
    if member := _member(source, args.q):
        if args.parity_check:
            raise InputError("--parity-check describes a file, not a family.")
        return [member.build()]
    with _printed_warnings():
        if source != "-":
            return read_path(source, args.q, args.parity_check, each)
        if sys.stdin is None:
            raise InputError("Standard input is closed.")
        return read_stream(sys.stdin.buffer, "standard input", args.q, args.parity_check, each)


def load_code(source: str, args: Namespace) -> LinearCode:
    """The one code that an argument names."""
    return _load(source, args, each=False)[0]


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


def _run(code: LinearCode, args: Namespace) -> int:
    with _any_digits(), job_options(args) as options:
        status: int = args.on_code(code, args, options)
    return status


def _numbered(args: Namespace, number: int) -> Namespace:
    """The arguments for one of several codes: out.txt becomes out-2.txt for the second."""
    given = dict(vars(args))
    for option in _FILE_OPTIONS:
        path = given.get(option)
        if path and path != "-" and (os.path.isfile(path) or not os.path.exists(path)):
            stem, ending = os.path.splitext(path)
            given[option] = f"{stem}-{number}{ending}"
    return Namespace(**given)


def _run_on_each(codes: list[LinearCode], args: Namespace) -> int:
    """A code that is refused does not cost the others their answers."""
    statuses = set()
    for number, code in enumerate(codes, 1):
        if args.headings and not args.json:
            print("\n" * (number > 1) + f"matrix {number} of {len(codes)}", flush=True)
        try:
            statuses.add(_run(code, _numbered(args, number)))
        except (InputError, TooLargeError) as refusal:
            statuses.add(_BAD_INPUT)
            print(f"rqcore: matrix {number}: {refusal}", file=sys.stderr)
            if args.json and args.headings:  # so that line i stays the answer for matrix i
                print(json.dumps({"error": str(refusal)}))
    return _BAD_INPUT if _BAD_INPUT in statuses else max(statuses)


def run_on_codes(args: Namespace) -> int:
    try:
        codes = _load(args.code, args, args.each)
        if args.each and not _member(args.code, args.q):
            return _run_on_each(codes, args)
        return _run(codes[0], args)
    except TooLargeError as refusal:
        return _by_formula(args, refusal)

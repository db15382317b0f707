"""The CODE argument: a file, standard input or a family."""

from __future__ import annotations

import os
import re
import sys

from rqcore._base.checks import quoted
from rqcore._base.errors import InputError
from rqcore._code.linear import LinearCode
from rqcore._constructions import families
from rqcore._files.reading import read_code, read_stream


def _family(name: str, settings: str, q: int | None) -> LinearCode:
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
    return families.member(name, parameters).build()


def load_code(source: str, q: int | None) -> LinearCode:
    if source == "-":
        if sys.stdin is None:
            raise InputError("Standard input is closed.")
        return read_stream(sys.stdin.buffer, "standard input", q)
    name, _, settings = source.partition(":")
    if not os.path.isfile(source) and (name in families.PARAMETERS or "=" in settings):
        return _family(name, settings, q)
    return read_code(source, q)

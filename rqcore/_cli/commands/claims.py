"""The command `claims`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from rqcore._cli.arguments import add_command


def _run(args: Namespace) -> int:
    from rqcore._cli import verdicts  # the other commands start faster without the claims

    return verdicts.run(args)


def add(commands: Any) -> None:
    purpose = "the verdicts on the statements of Chatouh, Guenda, Gulliver and Noui"
    parser = add_command(commands, "claims", purpose)
    parser.add_argument("number", nargs="?", help="show one statement in full, such as 7.1")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON object")
    form.add_argument("--markdown", action="store_true", help="print the page docs/claims.md")
    parser.set_defaults(run=_run)

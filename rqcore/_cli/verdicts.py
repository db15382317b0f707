"""Printing the verdicts on the paper's statements."""

from __future__ import annotations

import io
import json
import re
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from rqcore import claims
from rqcore.claims._claim import text_of

_PAPER = (
    'K. Chatouh, K. Guenda, T. A. Gulliver and L. Noui, "Simplex and MacDonald Codes over R_q" '
    "(2015, arXiv:1505.05428)"
)
_NOTATION = (
    "s = 2^q; U = 2^(s−1) units; ω = u1⋯uq; m is the ideal of non-units; γ = 2^q; "
    "L = max(2^(q+1), U); β(k) = U^(k−1)·(2^k − 1); S and M are the simplex and MacDonald codes."
)
_PREFACE = f"""\
# The paper's statements

`rqcore claims --markdown` prints this page. It checks the numbered statements of
{_PAPER}.

The paper's definitions are rqcore's specification. Each statement is evaluated as printed on small
parameters, and compared with what rqcore computes from the generator matrices. *Holds* means on
the cases tried, which is no proof. *Undecided* means that only bounds are known, and that the
printed value lies within them. Numbers count the theorem environments by section.
`rqcore claims 7.1` lists every case of one statement. [Mathematics](mathematics.md) proves the
corrected forms.

Notation: {_NOTATION}
"""
_COLOURS = {"holds": "green", "fails": "red", "undecided": "yellow"}


def _plain(value: Any) -> Any:
    """As JSON can hold it."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, claims.Interval):
        return {"lower": value.lower, "upper": value.upper}
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else str(value)
    return value


def _record(result: claims.Result) -> dict[str, Any]:
    first = result.counterexample
    return {
        **result._asdict(),
        "verdict": result.verdict,
        "counterexample": first and _plain(first._asdict()),
        "cases": [_plain(case._asdict()) for case in result.cases],
    }


def _tally(results: list[claims.Result]) -> str:
    counts = Counter(result.verdict for result in results)
    return (
        f"Of {len(results)} parts, {counts['holds']} hold on the cases tried, "
        f"{counts['fails']} fail, and {counts['undecided']} are undecided."
    )


def _notes(result: claims.Result) -> dict[str, str]:
    notes = {
        "Reading": result.reading,
        "Smallest counterexample": f"{result.counterexample}." if result.counterexample else "",
        "Corrected": result.correction,
    }
    return {name: note for name, note in notes.items() if note}


def _markdown(results: list[claims.Result]) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"([*\[\]<])", r"\\\1", text)

    lines, section = [_PREFACE, _tally(results)], ""
    for result in results:
        if section != result.number[0]:
            section = result.number[0]
            lines += ["", f"## Section {section}", ""]
        lines.append(f"- **{result.label}: {result.verdict}.** {escaped(result.statement)}")
        lines += [f"  - {name}: {escaped(note)}" for name, note in _notes(result).items()]
    return "\n".join(lines)


def _show(results: list[claims.Result], in_full: bool) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    def table(*headers: str) -> Table:
        columns = (Column(header, overflow="fold") for header in headers)
        return Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)

    def verdict(name: str) -> Text:
        return Text(name, _COLOURS[name])

    # Rich would take a closed pipe for a failure, so it draws into a buffer.
    drawn, screen = io.StringIO(), Console()
    console = Console(
        file=drawn,
        width=screen.width,
        force_terminal=screen.is_terminal,
        markup=False,
        highlight=False,
        emoji=False,
    )
    if in_full:
        for result in results:
            console.print(Text(f"{result.label}: ", "bold") + verdict(result.verdict))
            console.print(f"Printed: {result.statement}")
            for name, note in _notes(result).items():
                console.print(f"{name}: {note}")
            cases = table("case", "printed", "computed", "verdict")
            for case in result.cases:
                values = text_of(case.printed), text_of(case.computed)
                cases.add_row(case.place, *values, verdict(case.verdict))
            console.print(cases, "")
    else:
        summary = table("statement", "verdict", "cases", "smallest counterexample, and correction")
        for result in results:
            detail = f"{result.counterexample}\n{result.correction}" * (result.verdict == "fails")
            summary.add_row(result.label, verdict(result.verdict), str(len(result.cases)), detail)
        console.print(summary, "")
        console.print(f"{_tally(results)} `rqcore claims 7.1` shows one statement in full.")
    console.print(f"Notation: {_NOTATION}")
    print(drawn.getvalue(), end="")


def run(args: Namespace) -> int:
    results = claims.check(args.number)
    if args.json:
        print(json.dumps({"paper": _PAPER, "claims": [_record(result) for result in results]}))
    elif args.markdown:
        print(_markdown(results))
    else:
        _show(results, in_full=args.number is not None)
    return 0

"""The commands `distance` and `nearest`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from rqcore import formulas
from rqcore._cli import closed_forms
from rqcore._cli.arguments import add_computation
from rqcore._cli.report import Report
from rqcore._code.distances import METHODS, closest, minimum
from rqcore._code.linear import LinearCode
from rqcore._code.question import Question
from rqcore._constructions.families import Member
from rqcore._jobs.resources import JobOptions


def _distance(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    question, report = Question(code, args.metric, args.gamma, options), Report.on(code, args)
    least, packed, method = minimum(question, args.method, need_word=True)
    word = question.symbols(packed)
    report.show(
        {"minimum_distance": least, "minimum_word": word.tolist()},
        {"minimum distance": least, "minimum word": report.word_text(word)},
        method,
    )
    return 0


def _distance_by_formula(member: Member, args: Namespace) -> int:
    report, least = closed_forms.evaluate(formulas.minimum_distance, member, args)
    report.show(
        {"minimum_distance": least, "minimum_word": None},
        {"minimum distance": least, "minimum word": closed_forms.NO_WORD},
        "formula",
    )
    return 0


def _nearest(code: LinearCode, args: Namespace, options: JobOptions) -> int:
    question, report = Question(code, args.metric, args.gamma, options), Report.on(code, args)
    distance, word = closest(question, args.word, args.method)
    report.show(
        {"distance": distance, "nearest": word.tolist()},
        {"distance": distance, "nearest codeword": report.word_text(word)},
        args.method,
    )
    return 0


def add(commands: Any) -> None:
    purpose = "the minimum distance and a word"
    distance = add_computation(commands, "distance", purpose, _distance, METHODS)
    distance.set_defaults(by_formula=_distance_by_formula)
    purpose = "a codeword at the least distance from a word"
    nearest = add_computation(commands, "nearest", purpose, _nearest, METHODS)
    nearest.add_argument("word", metavar="WORD", help='the text of a row, such as "1 0 u 1+u"')

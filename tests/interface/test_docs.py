"""The examples in the docs and docstrings are true, and the links lead somewhere."""

import doctest
import importlib
import pkgutil
import re
import shlex

import pytest

import rqcore as rq
from rqcore._cli.main import main
from samples import ROOT

PAGES = pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)


@PAGES
def test_examples_and_links(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text = page.read_text("utf-8")
    assert not doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL):
        for command, expected in re.findall(r"^\$ rqcore (.*)\n((?:(?!\$).*\n)*)", block, re.M):
            assert main(shlex.split(command)) == 0
            printed = capsys.readouterr().out
            assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), (
                printed
            )
    targets = re.findall(r"\]\((?!http)([\w./-]+)[#)]", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_docstrings():
    public = {name: getattr(rq, name) for name in rq.__all__}
    modules = [
        rq,
        *(importlib.import_module(m.name) for m in pkgutil.walk_packages(rq.__path__, "rqcore.")),
    ]
    results = [doctest.testmod(module, extraglobs=public) for module in modules]
    assert sum(r.attempted for r in results) > 15 and not any(r.failed for r in results)


def test_the_reference_names_everything_public():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    names = [*rq.__all__, *rq.formulas.__all__, *dir(rq.LinearCode), *dir(rq.Ring)]
    assert [name for name in names if name[0] != "_" and name not in text] == []

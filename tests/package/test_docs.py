"""The examples in the docs and docstrings are true, and the links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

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


def test_the_architecture_page_quotes_the_source():
    source = "".join(path.read_text("utf-8") for path in Path(rq.__file__).parent.rglob("*.py"))
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    blocks += re.findall(r"^\+(.*\n)", page, re.MULTILINE)
    assert blocks and [block for block in blocks if block not in source] == []


def test_the_reference_page_names_everything():
    named = set(re.findall(r"\w+", (ROOT / "docs/api.md").read_text("utf-8")))
    members = (name for kind in (rq.LinearCode, rq.Ring, rq.CodeBatch) for name in dir(kind))
    assert {name for name in (*rq.__all__, *members) if name[0] != "_"} - named == set()

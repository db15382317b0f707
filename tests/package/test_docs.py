"""The examples in the docs and docstrings are true, and the links lead somewhere."""

import doctest
import re
import shlex

import pytest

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

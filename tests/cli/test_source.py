"""The CODE argument: warnings, --parity-check and --each."""

import io
import json
import sys
import warnings
from pathlib import Path

import pytest

import rqcore as rq
from rqcore._cli.main import main

TWO = "# first code\n1 1 0 0\n0 0 1 1\n\n# second code\n1 1 1 0\n0 1 1 1\n"
CODES = [rq.LinearCode(rows, 0) for rows in (["1100", "0011"], ["1110", "0111"])]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, command, *options, status=0):
        Path("c.txt").write_text(text)
        assert main([command, "c.txt", "--q", "0", *options]) == status
        return capsys.readouterr()

    return run


def test_a_warning_is_one_plain_line_that_a_flag_settles(run):
    text = "H = [1 1 0; 0 1 1]"
    with warnings.catch_warnings(action="error"):
        out, err = run(text, "distance", "--json")
    assert json.loads(out)["minimum_distance"] == 2
    assert err.startswith('rqcore: warning: c.txt: It calls the matrix "H"')
    assert err.count("\n") == 1
    for flag, distance in ("--parity-check", 3), ("--no-parity-check", 2):
        out, err = run(text, "distance", "--json", flag)
        assert (json.loads(out)["minimum_distance"], err) == (distance, "")


def test_a_family_is_no_check_matrix(capsys):
    assert main(["info", "simplex-beta:q=1,k=2", "--parity-check"]) == 2
    assert "not a family" in capsys.readouterr().err


def test_each_answers_for_every_matrix(run, monkeypatch, capsys):
    assert "2 blocks" in run(TWO, "weights").err
    out, err = run(TWO, "weights", "--each", "--json")
    counts = [json.loads(line)["distribution"] for line in out.splitlines()]
    assert (counts, err) == ([{"0": 1, "2": 2, "4": 1}, {"0": 1, "2": 1, "3": 2}], "")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TWO.encode())))
    assert main(["distance", "-", "--q", "0", "--each"]) == 0
    assert "\n\nmatrix 2 of 2\n" in capsys.readouterr().out


def test_each_numbers_the_files_that_it_writes(run):
    run(TWO, "matrix", "--each", "--output", "out.json")
    assert [rq.read_code(f"out-{number}.json") for number in (1, 2)] == CODES
    first = run(TWO, "weights", "--each", "--checkpoint", "work").out
    assert run(TWO, "weights", "--each", "--checkpoint", "work").out == first
    assert Path("work-1").exists() and Path("work-2").exists()


def test_each_draws_a_picture_of_every_code(run):
    pytest.importorskip("matplotlib")
    run(TWO, "weights", "--each", "--plot", "w.svg")
    assert sorted(path.name for path in Path().glob("w*")) == ["w-1.svg", "w-2.svg"]


@pytest.mark.parametrize("format", ["text", "json", "latex", "magma"])
def test_what_matrix_prints_for_each_reads_back(run, format):
    Path("all").write_text(run(TWO, "matrix", "--each", "--format", format).out)
    assert rq.read_codes("all") == CODES


def test_a_refused_code_does_not_stop_the_others(run):
    text = "1 1 0\n0 1 1\n\n1 1 1 1\n0 0 1 1\n"
    out, err = run(text, "nearest", "1 1 1 0", "--each", "--json", status=2)
    refusal, answer = map(json.loads, out.splitlines())
    assert "needs 3 entries" in refusal["error"] and err.startswith("rqcore: matrix 1: ")
    assert answer["distance"] == 1

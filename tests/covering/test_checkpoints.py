"""Checkpoints of radii and coset distributions, those of the first release among them."""

import hashlib
import json

import pytest

import processes
import rqcore as rq

BETA = rq.macdonald(1, 3, 1, "beta")


def sections(path):
    return json.loads(path.read_bytes().splitlines()[1])["jobs"]


def with_sections(path, jobs):
    task = json.loads(path.read_bytes().splitlines()[1])["task"]
    body = f"rqcore checkpoint 1\n{json.dumps({'task': task, 'jobs': jobs})}\n".encode()
    path.write_bytes(body + f"sha256 {hashlib.sha256(body).hexdigest()}\n".encode())


@pytest.mark.parametrize(
    ("name", "words"), [("upper-solver", "a single solve"), ("upper-branch", "exhaustive search")]
)
def test_a_bound_of_the_first_release_keeps_its_proof(tmp_path, name, words):
    path = tmp_path / "job"
    BETA.covering_radius_bounds(method="structure", checkpoint=path)
    digest = next(iter(sections(path))).split("/")[0]
    note = {"layout": {}, "chunks": 0, "done": [], "counts": [], "best": [hex(23), "0x0", "0x0"]}
    with_sections(path, {f"{name}/{digest}": note})
    for _ in range(2):  # the second call reads today's spelling
        bounds = BETA.covering_radius_bounds(method="structure", checkpoint=path)
        assert bounds.upper == 23 and words in bounds.reason
    assert f"{name}/{digest}" not in sections(path)


def test_the_methods_are_imported_on_first_use():
    source = "import sys; print([m for m in sys.modules if m.startswith('rqcore._covering.')])"
    assert processes.output(processes.script(source)).strip() == "['rqcore._covering.bounds']"

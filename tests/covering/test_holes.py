"""Each lower bound in the table of docs/covering-radius.md has a word that lies so far."""

import json
import re

import pytest

import reference
import samples

CASES = json.loads((samples.DATA / "deep-holes.json").read_text())["cases"]


def name(case):
    parameters = ",".join(f"{key}={value}" for key, value in case["parameters"].items())
    return f"{case['family']}:{parameters} {case['metric']}"


@pytest.mark.parametrize("case", CASES, ids=name)
def test_the_hole_lies_at_its_depth(case):
    rows = samples.family(case["family"], **case["parameters"]).generator_matrix
    q = case["parameters"]["q"]
    assert reference.distance(case["hole"], rows, q, case["metric"]) == case["depth"]


def test_the_docs_claim_these_lower_bounds():
    page = (samples.ROOT / "docs" / "covering-radius.md").read_text("utf-8")
    claimed = {
        f"{code} {metric}": int(lower[1])
        for code, cells in re.findall(r"`(\w+-beta:\S+)` \|(.*)\|", page)
        for metric, cell in zip(("lee", "homogeneous", "hamming"), cells.split("|"), strict=True)
        if (lower := re.match(r"[ *]+(\d+)", cell))
    }
    assert claimed == {name(case): case["depth"] for case in CASES}

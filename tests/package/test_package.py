"""What importers see, and the examples."""

import inspect
import shutil
import sys
from pathlib import Path

import pytest

import processes
import rqcore as rq
from samples import DATA, ROOT

EXAMPLES = ROOT / "examples"


def test_the_import_is_light():
    loaded = processes.output(processes.script("print(*sys.modules)")).split()
    heavy = ("rich", "ortools", "distributed", "dask", "matplotlib", "argparse", "rqcore._cli")
    assert [name for name in loaded if name.startswith(heavy)] == []


def test_an_unbuilt_checkout_says_how_to_build(tmp_path):
    built = shutil.ignore_patterns("*.so", "*.pyd")
    shutil.copytree(Path(rq.__file__).parent, tmp_path / "rqcore", ignore=built)
    done = processes.run([sys.executable, "-S", "-c", "import rqcore"], cwd=tmp_path)
    assert "pip install" in done.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    ("module", "extra", "call"),
    [
        ("ortools", "solver", lambda code: code.covering_radius(method="solver")),
        ("matplotlib", "plot", lambda code: code.weight_distribution().plot()),
    ],
)
def test_a_missing_extra_is_named(monkeypatch, module, extra, call):
    for name in [module, *(name for name in sys.modules if name.startswith(f"{module}."))]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(rq.MissingExtraError, match=rf"\[{extra}\]"):
        call(rq.simplex(1, 3, "beta"))


def public_names():
    """Each public name, with the arguments that it takes."""
    for module in rq, rq.formulas, rq.claims:
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            members = vars(value).items() if inspect.isclass(value) else ()
            made = ("__init__",) if value is rq.LinearCode else ()  # the others are results
            found = {f"{path}.{k}": v for k, v in members if k[0] != "_" or k in made}
            for key, item in {path: value, **found}.items():
                yield key
                if inspect.isfunction(item):
                    arguments = inspect.signature(item).parameters.values()
                    for i, argument in enumerate(arguments):
                        place = f"{i}:" * (argument.kind != argument.KEYWORD_ONLY)
                        if argument.kind != argument.VAR_KEYWORD and argument.name != "self":
                            yield f"{key}({place}{argument.name})"


def test_no_released_name_or_argument_is_lost():
    assert set((DATA / "public-names.txt").read_text().split()) - set(public_names()) == set()


def test_galois_arrays_are_taken():
    galois = pytest.importorskip("galois")
    rows = galois.GF2([[1, 0, 1], [0, 1, 1]])
    assert dict(rq.LinearCode(rows, 0).weight_distribution()) == {0: 1, 2: 3}
    assert rq.Ring(1).multiply(rows, "u").tolist() == [[2, 0, 2], [0, 2, 2]]


def test_the_search_example():
    argv = [sys.executable, EXAMPLES / "self_dual_search.py", "--seconds", "0", "--distance", "8"]
    lines = processes.output(argv).splitlines()
    assert sum("candidates per second" in line for line in lines) == 2
    assert any("y^8" in line for line in lines)


@pytest.mark.slow
def test_the_numba_example():
    pytest.importorskip("numba")
    assert processes.output([sys.executable, EXAMPLES / "from_numba.py"]).startswith("256 of 256")


@pytest.mark.slow
def test_the_downstream_package_builds_and_runs(tmp_path):
    pytest.importorskip("Cython")
    source = shutil.copytree(EXAMPLES / "downstream", tmp_path / "source")
    options = ["--no-build-isolation", "--no-deps", "--no-index", "--target", tmp_path / "site"]
    processes.output([sys.executable, "-m", "pip", "install", *options, source], cwd=tmp_path)
    program = f"""
        sys.path.append({str(tmp_path / "site")!r})
        import lee_tools
        code = lee_tools.Code(rq.Ring(1).pack(rq.simplex(1, 2, "beta").generator_matrix), 1, 6)
        print(code.lee_counts()[:9], code.count_unit_entries())
    """
    assert processes.output(processes.script(program)) == "[1, 0, 0, 0, 0, 0, 12, 0, 3] 48\n"

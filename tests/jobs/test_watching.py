"""Plans, progress and Ctrl-C."""

import contextlib
import os
import sys

import pytest

import processes
import rqcore as rq
from rqcore._base import limits

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")


def test_a_plan_does_not_run_the_job():
    code = rq.random_code(0, 110, 50, seed=1)
    plan = code.plan(threads=2)
    assert (plan.method, plan.steps, plan.threads) == ("enumerate", 2**50, 2) and plan.seconds > 99
    table = rq.random_code(0, 76, 36, seed=1).plan(question="cosets", memory_limit=1 << 32)
    assert (table.method, table.steps) == ("table", 2**40) and table.memory <= 1 << 32


@pytest.mark.parametrize(
    ("shape", "method"),
    [((0, 60, 26), "enumerate"), ((0, 60, 44), "dual"), ((0, 2_000_000, 22), "transform")],
)
def test_the_planner_takes_the_clearly_cheapest_method(isa, shape, method):
    assert rq.random_code(*shape, seed=1).plan().method == method


def test_the_callback_sees_the_job_through():
    seen = []
    rq.random_code(0, 60, 28, seed=1).weight_distribution(progress=seen.append)
    assert [p.done for p in seen] == sorted(p.done for p in seen)
    assert (seen[-1].method, seen[-1].done, seen[-1].total) == ("enumerate", 2**28, 2**28)
    bounds = rq.simplex(1, 4, "beta").covering_radius_bounds(time_limit=0.5, progress=seen.append)
    assert seen[-1].bounds == (bounds.lower, bounds.upper)


def test_a_cpu_quota_limits_the_threads(monkeypatch):
    files = {"/proc/self/cgroup": ["0::/job"], "/sys/fs/cgroup//job/cpu.max": ["50000", "100000"]}
    monkeypatch.setattr(limits, "_fields", lambda path: files.get(path, []))
    assert rq.random_code(0, 70, 34, seed=1).plan().threads == 1


SEARCH = """
    from rqcore._jobs import progress
    progress.QUIET_SECONDS = 0.1
    rq.simplex(1, 4, "beta").covering_radius_bounds(time_limit=0.8, progress={})
"""


@posix
@pytest.mark.parametrize("wanted", [True, False])
def test_a_terminal_shows_the_bounds(wanted, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    ours, theirs = os.openpty()
    shown = b""
    with processes.start(processes.script(SEARCH.format(wanted)), stderr=theirs):
        os.close(theirs)
        with contextlib.suppress(OSError):
            while data := os.read(ours, 4096):
                shown += data
    os.close(ours)
    assert (b"radius in" in shown) if wanted else (shown == b"")


def test_a_pipe_gets_nothing():
    done = processes.run(processes.script(SEARCH.format(True)))
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@posix
@pytest.mark.parametrize(
    "call",
    [
        "rq.random_code(0, 110, 50, 1).weight_distribution()",
        "rq.random_code(0, 200, 100, 1).minimum_distance()",
        "rq.random_code(0, 70, 30, 1).coset_distribution(memory_limit=1 << 32)",
        "rq.simplex(2, 3, 'beta').covering_radius()",
        "rq.simplex(1, 4, 'beta').covering_radius(method='branch')",
        "rq.simplex(1, 4, 'beta').covering_radius(method='solver')",
    ],
)
def test_ctrl_c_leaves_no_thread_and_a_usable_interpreter(call):
    if "solver" in call:
        pytest.importorskip("ortools")
    source = f"""
        if "solver" in {call!r}:
            from ortools.sat.python import cp_model
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.6)
        try:
            {call}
        except KeyboardInterrupt as interrupt:
            if "radius" in {call!r}:
                assert interrupt.bounds.lower < interrupt.bounds.upper
            print(threading.active_count(), rq.simplex(1, 1).covering_radius())
    """
    assert processes.output(processes.script(source)).split() == ["1", "5"]

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import processes
import rqcore as rq
import samples

CODE = rq.random_code(1, 24, 13, seed=3)
QUESTIONS = [
    lambda **o: dict(CODE.weight_distribution("hamming", method="enumerate", **o)),
    lambda **o: dict(CODE.dual().weight_distribution(method="transform", **o)),
    lambda **o: dict(CODE.weight_distribution(max_weight=12, method="information-sets", **o)),
    lambda **o: dict(CODE.coset_distribution(memory_limit=1 << 21, **o)),
    lambda **o: CODE.minimum_distance(method="enumerate", **o),
    lambda **o: rq.simplex(1, 3, "beta").covering_radius(method="branch", **o),
]


def answers(**options):
    return [question(**options) for question in QUESTIONS]


@pytest.fixture(scope="module")
def expected():
    return answers(threads=1)


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_threads_and_pools(expected):
    assert answers(threads=5) == expected
    with ThreadPoolExecutor(3) as pool:
        assert answers(executor=pool) == expected
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert answers(executor=pool) == expected


def test_calls_from_several_threads_at_once(expected):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: answers(), range(4))) == [expected] * 4


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_child_forked_in_mid_job_gets_right_answers():
    source = """
        code = rq.random_code(0, 60, 27, seed=1)
        expected = dict(code.weight_distribution(threads=2))
        busy = threading.Thread(target=rq.random_code(0, 66, 33, seed=1).weight_distribution)
        busy.start()
        time.sleep(0.05)
        if not (child := os.fork()):
            os._exit(7 * (dict(code.weight_distribution(threads=2)) == expected))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    """
    assert processes.output(processes.script(source)).strip() == "7"


def test_a_small_job_starts_no_thread(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", None)
    golay = samples.published("Golay24_over_R1")
    assert (golay.weight_distribution()[8], golay.covering_radius()) == (759, 4)


class Idle(Executor):
    """Takes tasks and never runs them."""

    _max_workers = 4

    def __init__(self):
        self.tasks = []

    def submit(self, *task):
        self.tasks.append(task)
        return Future()


def test_a_huge_job_keeps_few_small_tasks_in_flight():
    def stop(progress):
        assert progress.total >= 2**49
        raise KeyboardInterrupt

    executor = Idle()
    with pytest.raises(KeyboardInterrupt):
        rq.random_code(0, 120, 50, seed=1).weight_distribution(executor=executor, progress=stop)
    assert len(executor.tasks) == 8 and all(task[2] is None for task in executor.tasks)


def test_a_dask_cluster(client, expected):
    assert answers(executor=client) == expected
    address = client.scheduler.address
    argv = processes.command("weights", "simplex-beta:q=1,k=2", "--scheduler", address)
    assert processes.output([*argv, "--format", "polynomial"]) == "1 + 12*y^6 + 3*y^8\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_worker_killed_in_mid_job(client, monkeypatch):
    monkeypatch.setattr("rqcore._jobs.watch.REPORT_SECONDS", 0)
    victims, tasks = list(client.run(os.getpid).values())[:1], []

    def watch(progress):
        tasks.append(client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)))
        if victims and 0 < progress.done < progress.total:
            os.kill(victims.pop(), signal.SIGKILL)

    code = samples.published("KSU_72_C1")
    counts = code.weight_distribution(method="enumerate", executor=client, progress=watch)
    expected = samples.PUBLISHED["KSU_72_C1"]["computed"]["lee_distribution"]
    assert not victims and dict(counts) == samples.numbered(expected) and max(tasks) < 40

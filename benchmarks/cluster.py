"""Two one-thread Dask workers against two local threads, on a job of about a minute."""

from functools import partial

from distributed import Client, LocalCluster

import rqcore as rq
from timing import arguments, best_time, time_text


def main():
    tiny = arguments(__doc__).parse_args().tiny
    codes = (rq.random_code(0, 2 * k, k, seed=1) for k in range(20, 50))
    code = next(
        code for code in codes if tiny or code.plan(method="enumerate", threads=2).seconds > 40
    )
    count = partial(code.weight_distribution, method="enumerate")
    local, expected = best_time(lambda: count(threads=2), 0)
    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **settings) as cluster, Client(cluster) as client:
        remote, counts = best_time(lambda: count(executor=client), 0)
    assert counts == expected
    print(
        f"[{code.length},{code.two_dimension}]: threads {time_text(local)}, workers "
        f"{time_text(remote)}, which is {local / remote:.0%} of the speed"
    )


if __name__ == "__main__":
    main()

"""Running rqcore in a process of its own."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import rqcore

# The child must import the same rqcore, and finds the tests' modules too.
_PATH = [str(Path(rqcore.__file__).parent.parent), str(Path(__file__).parent)]
_PREAMBLE = "import os, signal, sys, threading, time\nimport numpy as np\nimport rqcore as rq\n"


def environment(**extra):
    return {**os.environ, "PYTHONPATH": os.pathsep.join(_PATH), **extra}


def script(source):
    return [sys.executable, "-P", "-c", _PREAMBLE + textwrap.dedent(source)]


def command(*arguments):
    return [sys.executable, "-P", "-m", "rqcore", *map(str, arguments)]


def run(argv, env=None, **options):
    env = environment(**(env or {}))
    return subprocess.run(argv, env=env, capture_output=True, text=True, timeout=300, **options)


def output(argv, **options):
    done = run(argv, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def start(argv, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(argv, env=environment(), text=True, **{**pipes, **options})

import pytest

from rqcore import _kernels

RATES = []


def pytest_addoption(parser):
    parser.addoption("--tiny", action="store_true", help="only check that everything runs")


@pytest.fixture
def cut(request):
    """How many bits to take off each size."""
    return 12 if request.config.getoption("--tiny") else 0


@pytest.fixture
def rate(benchmark, request):
    """Times a call that handles `count` things, and records things per second."""

    def run(call, count, things):
        result = benchmark(call)
        if benchmark.stats:
            per_second = benchmark.extra_info[f"{things}/s"] = count / benchmark.stats["min"]
            RATES.append(f"{request.node.name:44} {per_second:9.3g} {things}/s")
        return result

    return run


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section(f"rates on {_kernels.instruction_set()}")
    for line in RATES:
        terminalreporter.line(line)

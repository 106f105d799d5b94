# SPDX-License-Identifier: MIT
"""What holds for every test in a guest."""
import os
import subprocess
from contextlib import ExitStack

import pytest

from emulate import Desktop
from kernel_log import KernelLog
from machine import BACKENDS, NEWSPAPER, Machine, run
from support.cases import DATE

KERNEL = os.environ.get("PUBSCAN_KERNEL")
if not KERNEL:
    pytest.exit("tests/guest loads kernel modules: run it through tests/vm/run", returncode=4)
run("date", "--set", f"{DATE} 09:00")


def pytest_collection_modifyitems(config, items):
    if KERNEL != "debug":
        stress = [item for item in items if item.get_closest_marker("stress")]
        config.hook.pytest_deselected(items=stress)
        items[:] = [item for item in items if item not in stress]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    report = (yield).get_result()
    if report.failed:
        journal = subprocess.run(
            ["journalctl", "--quiet", "--no-hostname", "--output=short-monotonic", "--lines=40",
             "--boot"], capture_output=True, text=True, errors="replace")
        report.sections.append(("journal", journal.stdout))


@pytest.fixture(scope="session", autouse=True)
def whole_kernel_log():
    log = KernelLog()
    yield log
    log.check()


@pytest.fixture(autouse=True)
def kernel_log(whole_kernel_log):
    """Fails the test if the kernel has logged a fault since the test before."""
    yield whole_kernel_log
    whole_kernel_log.check()


@pytest.fixture
def desktop():
    with Desktop() as witness:
        yield witness


@pytest.fixture(scope="session", autouse=True)
def whole_journal():
    yield
    log = run("journalctl", "--boot", "--output=cat", "SYSLOG_IDENTIFIER=pubscand").stdout
    assert [line for line in log.splitlines() if "our fault" in line or NEWSPAPER in line] == []


@pytest.fixture
def machine():
    with ExitStack() as stack:
        yield Machine(stack)


@pytest.fixture(params=BACKENDS)
def either(request):
    """A machine with the module, and one without."""
    with ExitStack() as stack:
        yield Machine(stack, request.param)

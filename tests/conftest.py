# SPDX-License-Identifier: MIT
"""What every pytest suite shares, on the host and in the guests."""
import os
from pathlib import Path

import pytest

from support.shop import open_shop

TOP = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def build():
    """The folder that holds the programs under test."""
    return TOP / os.environ.get("PUBSCAN_BUILD", "build")


@pytest.fixture
def shop(build, tmp_path_factory):
    # A short name, as a socket's path has little room.
    with open_shop(build, tmp_path_factory.mktemp("shop")) as opened:
        yield opened


def refuse_skip(report):
    if report.skipped:
        report.outcome = "failed"
        report.longrepr = f"a test that does not run has failed: {report.longrepr}"
        vars(report).pop("wasxfail", None)


@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    refuse_skip((yield).get_result())


@pytest.hookimpl(hookwrapper=True)
def pytest_make_collect_report():
    refuse_skip((yield).get_result())

# SPDX-License-Identifier: MIT
"""The example clients, and the demo."""

import contextlib
import datetime
import os
import signal
import subprocess
from pathlib import Path

import pytest

from support.client import until

TOP = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["scans.c", "scans.py", "scans.sh"])
def test_an_example_prints_the_issue(shop, till, name):
    program = TOP / "examples" / name
    if program.suffix == ".c":
        subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", program, "-lsystemd", "-o",
                        shop.folder / "scans"], check=True)
        program = shop.folder / "scans"
    today = datetime.date.today()
    example = shop.start(program, start_new_session=True)

    def has_printed():
        shop.port.send(f"9770862592005{today:%y%j}\r")
        return "\n" in example.out

    try:
        until(has_printed, "a line")
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(example.process.pid, signal.SIGTERM)
    assert example.out.splitlines()[0] == f"9770862592005 {today}"


def test_the_demo_shows_todays_newspaper(build):
    demo = subprocess.run([TOP / "tools" / "demo", build], capture_output=True, text=True,
                          timeout=120, check=True)
    today = datetime.date.today()
    assert f"Lidové noviny · ISSN 0862-5921 · {today:%A} {today.day} {today:%B %Y} · on sale" \
        in demo.stdout
    assert demo.stdout.count('"scanner":') == 6

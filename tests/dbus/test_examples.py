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
from support.web import Web, message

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


def test_the_demo_shows_a_newspaper_and_serves_the_pages(shop):
    demo = shop.start(TOP / "tools/demo", shop.build, "--pages", stdin=subprocess.PIPE)
    out = demo.wait_for("Ctrl+D").out
    assert "Lidové noviny · ISSN 0862-5921 · Friday 18 December 2026 · on sale" in out
    assert out.count('"scanner":') == 6
    with Web(out.split("are at")[1].split()[0]).ask("/returns/events") as page:
        message(page)
        os.write(demo.process.stdin.fileno(), b"977086259200526351\n")
        assert until(lambda: message(page)["data"].get("replies"), "a copy")[0]["delivered"] == 30
    demo.process.stdin.close()
    assert demo.wait() == 0

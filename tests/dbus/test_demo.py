# SPDX-License-Identifier: MIT
"""The demo."""

import os
import subprocess
from pathlib import Path

from support.client import until
from support.web import Web, message

TOP = Path(__file__).parents[2]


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

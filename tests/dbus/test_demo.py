# SPDX-License-Identifier: MIT
"""The demo, and the menu's launcher."""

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


def test_the_launchers_page_is_where_a_snap_may_read(shop):
    (home := shop.folder / "home").mkdir()
    (shop.folder / "snap").touch(0o755)
    (shop.folder / "token1").write_text("0a")
    address = subprocess.check_output([TOP / "rules/open-desk", "echo"], text=True, env={
        "PATH": f"{shop.folder}:{os.environ['PATH']}", "HOME": home, "XDG_RUNTIME_DIR": shop.folder,
        "PUBSCAN_TOKEN_FILE": shop.folder / "token1"})
    [page] = home.iterdir()
    assert address == f"file://{page}\n" and not page.name.startswith(".")
    assert page.stat().st_mode & 0o777 == 0o600 and "token=0a" in page.read_text()

# SPDX-License-Identifier: MIT
"""What the server's desk tells its page."""

import itertools
import json
import re
import struct
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support.big_day import gtin, write_notes
from support.client import until
from support.web import message, serve


def state_with(page, wanted):
    def next_state():
        state = message(page)["data"]
        return wanted(state) and state

    return until(next_state, "that state")


@pytest.fixture
def web(shop):
    write_notes(shop.folder / "notes.csv")
    shop.start_daemon("--deliveries", shop.folder / "notes.csv")
    return serve(shop, "--tally", shop.folder / "t", "--on", "2026-12-15")


def test_a_scan_sends_only_its_own_line(shop, web):
    with web.ask("/returns/events") as page:
        message(page)
        shop.port.send("".join(f"{gtin(number)}50\r" for number in range(200)))
        state_with(page, lambda state: state["last_scan"] == 200)
        whole = json.load(web.ask("/returns/lines"))
        shop.port.send(f"{gtin(3)}50\r")
        state = state_with(page, lambda state: state["last_scan"] == 201)
    assert (len(whole["lines"]), len(whole["shelf"])) == (200, 400)
    assert state["base"] == whole["revision"] and len(json.dumps(state)) < 5000
    [line] = state["changes"]
    [issue] = [issue for issue in whole["shelf"] if issue["delivery"] == line["delivery"]]
    assert (line["copies"], issue["gtin"]) == (2, gtin(3))


def test_a_note_is_headed_by_the_settings_as_they_are_now(shop):
    def send():
        return web.ask("/returns/send", method="POST", tally="t", scan=1, supplier="Supplier 4")

    write_notes(shop.folder / "notes.csv")
    shop.start_daemon()
    web = serve(shop, "--tally", shop.folder / "t", "--on", "2026-12-15", "--config", shop.config,
                "--deliveries", shop.folder / "notes.csv")
    with web.ask("/returns/events") as page:
        message(page)
        shop.port.send(f"{gtin(4)}50\r")
        state_with(page, lambda state: state["last_scan"])
        shop.config.write_text("[pubscan]\nshop Kiosk\n")
        assert b"settings cannot be read" in send().read()
        shop.config.write_text("[pubscan]\nshop = Kiosk\n[supplier Supplier 4]\naccount = A-17\n")
        draft = web.ask("/returns/note", supplier="Supplier 4").read()
        assert json.load(send())["note"] == 1
        for text in draft, web.ask("/returns/note", number=1).read():
            assert b"Kiosk" in text and b"A-17" in text


def test_the_page_is_told_at_midnight(shop):
    """In a time zone whose offset jumps by a day in three seconds."""
    zone = shop.folder / "zone"
    zone.write_bytes(b"TZif" + struct.pack(">16x6l", 0, 0, 0, 1, 2, 4)
                     + struct.pack(">lB", int(time.time()) + 3, 1)
                     + struct.pack(">lBBlBB", -43200, 0, 0, 43200, 0, 0) + b"ZZZ\0")
    shop.start_daemon()
    shop.env = shop.env | {"TZ": str(zone)}
    web = serve(shop, "--tally", shop.folder / "t")
    with web.ask("/returns/events") as page:
        first = message(page)["data"]["revision"]
        assert state_with(page, lambda state: state["revision"] != first)["base"] == 0


def test_the_desks_lock_outlasts_a_stock_report_and_a_turn(shop, web):
    """Closing any descriptor of a file would drop the locks that SQLite has on it."""
    def is_locked():
        inode = (shop.folder / "t").stat().st_ino
        return re.search(rf"POSIX .* {web.program.process.pid} \S+:{inode} ",
                         Path("/proc/locks").read_text())

    sales = "date,barcode\n" + f"2026-12-08,{gtin(1)}50\n" * 100000
    with web.ask("/returns/events") as page, ThreadPoolExecutor() as pool:
        message(page)
        origin = {"Origin": f"http://127.0.0.1:{web.port}"}
        stock = pool.submit(lambda: [web.ask("/returns/stock", origin, "POST", sales).read()
                                     for _ in range(3)])
        for side in itertools.cycle(["arrivals", "returns"]):
            page.close()
            page = web.ask(f"/{side}/events")
            state_with(page, lambda state: state["side"] == side)
            assert is_locked()
            if stock.done():
                break
        assert all(b"html" in answer for answer in stock.result()) and is_locked()
        page.close()


def test_a_tally_that_does_not_follow_the_closed_one_is_left_and_pointed_out(shop):
    for name in "t", "t-2":
        shop.start("pubscan", "returns", "scan", shop.folder / name, "--stdin", "--config",
                   shop.config, stdin=subprocess.DEVNULL).wait()
    shop.run("pubscan", "returns", "close", shop.folder / "t", "--config", shop.config)
    shop.start_daemon()
    web = serve(shop, "--tally", shop.folder / "t")
    with web.ask("/returns/events") as page:
        assert message(page)["data"]["tally"] == "t-3"
    assert "t-2 was not begun with --after" in web.program.err

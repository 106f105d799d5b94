# SPDX-License-Identifier: MIT
"""One desk behind /returns and /arrivals: each scan is counted once, on the side that has it."""

import json
import random

import pytest

from support.big_day import gtin, write_notes
from support.client import until
from support.web import message, restart, serve

SIDES = "returns", "arrivals"


def wait_for_side(page, side):
    wanted = {"side": side, "daemon": 1}
    until(lambda: message(page).get("data", {}).items() >= wanted.items(), side)


@pytest.mark.parametrize("seed", range(3))
def test_the_first_page_keeps_the_scanner_over_a_seeded_run(shop, seed):
    chance, tally = random.Random(seed), shop.folder / "t"
    write_notes(shop.folder / "notes.csv", 3)
    shop.start_daemon("--deliveries", shop.folder / "notes.csv")
    flags = "--tally", tally, "--on", "2026-12-15"
    web, pages, counts = serve(shop, *flags), {}, dict.fromkeys(SIDES, 0)

    def open_page(side):
        pages[side] = web.ask(f"/{side}/events")
        wait_for_side(pages[side], next(iter(pages)))

    def copies(side):
        return sum(line["copies"] for line in json.load(web.ask(f"/{side}/lines"))["lines"])

    for _ in range(60):
        side, step = chance.choice(SIDES), chance.choice(["page", "scan", "scan", "restart"])
        first = next(iter(pages), None)
        if step == "page" and side in pages:
            pages.pop(side).close()
            if side == first and pages:
                wait_for_side(*pages.values(), *pages)
        elif step == "page" or not pages:
            open_page(side)
        else:
            if step == "restart":
                web = restart(shop, web, *flags)
                [pages.pop(each).close() for each in [*pages]]
            shop.port.send(f"{gtin(1)}50\r")
            counts[first] += 1
            if step == "restart":
                open_page(first)
            until(lambda: copies(first) == counts[first], "the copy")
            other = SIDES[first == "returns"]
            assert web.ask(f"/{other}/command", method="POST", line="undo").status == 409
    for side, field in zip(SIDES, ("copies", "arrived")):
        report = shop.run("pubscan", side, "report", tally, "--json", "--on=2026-12-15").stdout
        assert sum(json.loads(line)[field] for line in report.splitlines()) == counts[side] > 0


def test_a_page_that_follows_the_other_is_never_told_to_stop(shop):
    shop.start_daemon()
    web = serve(shop, "--tally", shop.folder / "t")
    for side in SIDES * 3:
        with web.ask(f"/{side}/events") as page:
            assert until(lambda: message(page).get("data"), "a state")["side"] == side

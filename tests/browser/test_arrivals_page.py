# SPDX-License-Identifier: MIT
"""The page /arrivals in a shop and in a library, the stock report, and the reading room's kiosk."""

import functools
import http.server
import shutil
import threading

import pytest

from support.big_day import gtin, write_notes
from support.client import until
from support.kiosk import TOP
from support.returns import day
from support.web import serve


def test_a_short_delivery_from_the_door_to_the_stock_report(kiosk, page):
    write_notes(kiosk.notes / "notes.csv", 3)
    kiosk.start(7)
    colour = "return getComputedStyle(document.body).backgroundColor"
    returns_colour = page.run(colour)
    kiosk.tap("To arrivals")
    page.shows("progress", "0 of 1 issues")
    assert page.driver.title == "Arrivals" and page.run(colour) != returns_colour
    kiosk.tap("2", "6", "Copies for next scan")
    page.shows("pending", "26 copies")
    kiosk.scan(0, "Booked in", "26 of 30")
    kiosk.scan(0, "27 of 30")
    kiosk.tap("Expected", "Đời sống", "None came")
    page.shows("progress", "3 short · 135.00 CZK", "30 short")
    kiosk.tap("Claim", "Send to Supplier 0", "Send and print")
    assert "Claimed as short: 3 copies, 135.00 CZK" in kiosk.printed()
    kiosk.scan(0, "Came after the claim", "28 of 30")
    page.shows("progress", "1 came later")
    kiosk.tap("Archive")
    page.shows("notes", "1 · Supplier 0", "3 short")

    kiosk.start(15, page="arrivals")
    kiosk.tap("To returns")
    page.shows("progress", "0 due")
    kiosk.scan(0, "Accepted", "1 of 28 delivered")
    kiosk.tap("Send", "Send to Supplier 0", "Send and print", "Office", "Stock")
    sales = (f"date,barcode,quantity\n07/12/2026,{gtin(0)}50,20\n12/12/2026,{gtin(0)}50,4\n"
             "2026-12-13,x,1\n")
    kiosk.pick("Choose the file", "sales.csv", sales.encode())
    page.shows("prompt", "04/12")
    kiosk.tap("Cancel")
    page.shows("office-list", "Row 2", "ambiguous")
    kiosk.tap("Go on", "4 December", "Show the report")
    until(lambda: "28\t24\t1\t3" in kiosk.framed(), "three missing copies")
    kiosk.tap("Save for a spreadsheet")
    assert ",28,,24,1,3," in kiosk.downloaded("stock.csv").read_text()


def test_a_library_sees_its_gaps_and_no_suppliers(kiosk, page, shop):
    shop.titles.write_text(f"code,title,periodicity,price\n{gtin(1)},<b>Week,weekly,77.70\n")
    kiosk.start(21, page="arrivals")
    shop.port.send(f"{gtin(1)}47\r")
    page.shows("last", "Booked in", "<b>Week")
    kiosk.scan(1, "Issues missing before it: 2")
    kiosk.scan(1, "A second copy")
    assert page.run("return document.getElementById('last').className") == "warn"
    kiosk.tap("Missing", "<b>Week · Week 48", "Do not wait")
    page.shows("missing", "No longer waited for", "Week 49", "Week 51")
    kiosk.tap("<b>Week · Week 51", "This title has ended")
    until(lambda: "Week 51" not in page.text("missing"), "the end")
    kiosk.tap("Save for a spreadsheet")
    assert [row.split(",")[2] for row in kiosk.downloaded(
        f"missing-{day(21)}.csv").read_text().splitlines()] == ['issue', '"2026-W49"']
    page.driver.refresh()
    kiosk.tap("Missing", "Wait again for <b>Week · has ended")
    page.shows("missing", "Week 51")
    for views in ["Lines"], ["Office"]:
        kiosk.tap(*views)
        seen = page.run("return document.body.innerText").lower()
        assert not any(word in seen for word in ("supplier", "77.7", "claim", "stock"))


@pytest.mark.parametrize("language", ["en", "cs", "uk", "vi"])
def test_no_word_overflows(kiosk, page, language):
    write_notes(kiosk.notes / "notes.csv", 10)
    kiosk.start(7, "--language", language, page="arrivals")
    kiosk.shop.port.send(f"{gtin(0)}50\r" * 31)
    until(lambda: page.run("return document.querySelector('#last.bad')"), "a copy too many")
    for selector in ("#keys button", "#next", *(f"nav :nth-child({n})" for n in (5, 4, 2, 3)),
                     "#shelf button", "#to-office", "#stock-tab"):
        until(lambda: page.run("const found = document.querySelector(arguments[0]);"
                               "found?.click(); return Boolean(found)", selector), selector)
        assert page.fits() and kiosk.spilling() == [], selector


def test_the_reading_rooms_example(shop, page):
    site = shop.folder / "site"
    site.mkdir()
    for file in [*TOP.glob("examples/reading-room.*"), TOP / "web/pages/pubscan.js"]:
        shutil.copy(file, site)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(
            http.server.SimpleHTTPRequestHandler, directory=site)) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            origin = f"http://127.0.0.1:{server.server_port}"
            shop.start_daemon("--on", "2026-12-18")
            page.driver.get(f"{origin}/reading-room.html#{serve(shop, '--origin', origin).address}")
            page.shows("answer", "Scan a magazine")
            for scan, answer in (("977086259200526352", "stays in the reading room"),
                                 ("977086259200526351", "may borrow"),
                                 ("9770862592005", "ask at the desk"), ("card 17", "no magazine")):
                shop.port.send(f"{scan}\r")
                page.shows("answer", answer)
                assert page.run("return document.documentElement.scrollHeight <= innerHeight")
        finally:
            server.shutdown()

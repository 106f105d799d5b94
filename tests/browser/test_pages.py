# SPDX-License-Identifier: MIT
"""Both pages, and a till's own, in headless Chromium against the real daemon."""

import functools
import http.server
import json
import re
import signal
import threading
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains, Keys

from support.chromium import resize
from support.client import until
from support.returns import BARE, COLUMNS, row
from support.web import restart, serve

TOP = Path(__file__).parents[2]
YESTERDAY, TODAY = "977086259200526351\r", "977086259200526352\r"
HOSTILE = "<img src=x onerror=alert(1)>" + "W" * 300


@pytest.fixture
def station(shop, page):
    flags = "--on", "2026-12-18", "--deliveries", TOP / "examples/deliveries.csv"
    shop.titles.write_text(shop.titles.read_text() + f"9780306406157,{HOSTILE}\n")
    shop.start_daemon(*flags)
    shop.flags = "--tally", shop.folder / "w.tally", "--on", "2026-12-18"
    shop.web = serve(shop, *shop.flags)
    return shop


def open_page(station, page, path):
    page.driver.get(station.web.url(path))
    page.shows("status", "Scanner ready")


def counted(station):
    out = station.run("pubscan", "returns", "report", station.folder / "w.tally", "--json").stdout
    return {(line.get("addon"), line["status"]): line["copies"]
            for line in map(json.loads, out.splitlines()) if line["copies"]}


def printed(page, words):
    def text():
        return page.run("const { body } = document.getElementById('note').contentDocument;"
                        "return body ? body.textContent : ''")

    until(lambda: words in text(), "the note")
    return text()


def test_the_first_page_shows_scans_and_what_is_away(station, page):
    open_page(station, page, "/")
    station.port.send(TODAY)
    page.shows("last", "On sale", "Lidové noviny", "Friday", "18 December 2026", "32.50 CZK")
    station.port.send(YESTERDAY)
    page.shows("last", "Off sale since 18 December 2026")
    station.port.send("977123456700351\r")
    page.shows("last", "The date is a guess", "Probably week 51 of 2026", "from 14 December 2026")
    station.port.send("893850597419412\r")
    page.shows("last", "The date is a guess", "Probably December 2026")
    page.shows("scanners", "till", "reading")
    station.port.unplug()
    page.shows("status", "No scanner")
    station.daemon.stop()
    page.shows("status", "not running")
    station.web.program.stop()
    page.shows("status", "No connection")


def test_a_line_break_of_any_kind_in_a_barcode_does_not_end_the_stream(station, page):
    open_page(station, page, "/")
    station.port.send("left\u2028\u2029\x85right\r".encode())
    page.shows("last", "left", "right")
    station.port.send(TODAY)
    page.shows("last", "On sale")


def test_a_whole_desk_by_touch(station, page):
    open_page(station, page, "/returns")
    page.run("""window.tones = [];
        OscillatorNode.prototype.start = function () { tones.push(this.frequency.value); };
        OscillatorNode.prototype.stop = () => {};""")
    station.port.send(YESTERDAY)
    page.shows("last", "Accepted", "Lidové noviny", "1 of 30 delivered", "City News")
    station.port.send(TODAY)
    page.shows("last", "Set aside: still on sale")
    assert page.run("return [document.getElementById('last').className, tones]") == \
        ["bad", [1320, 220, 220]]
    page.touch("Undo last")
    page.shows("last", "Undone")
    page.touch("3", "Copies for next", "Next scan is one copy")
    page.shows("last", "one copy again")
    page.touch("Lines", "Set the count of", "7", "Cancel", "2", "5", "Copies for next")
    page.shows("pending", ": 25 copies")
    station.port.send(YESTERDAY)
    page.shows("last", "26 of 30")
    page.touch("1", "9", "Backspace", "0", "Copies of last")
    page.shows("progress", "City News", "11 due", "293.15 CZK", "1 of 2 issues")
    page.touch("Lines", "Undo one of Lidové")
    page.shows("lines", "10 × Lidové")
    page.touch("Set the count of", "7", "Set the count to")
    page.shows("progress", "7 due")
    page.touch(*"977001306120650", "Add as barcode", "Shelf")
    page.shows("shelf", "✓ A Weekly", "3 days left", "Build a Steam Engine")
    assert counted(station) == {("26351", "due"): 7, ("50", "due"): 1}
    page.touch("Build a Steam", "None left")
    page.shows("last", "sold out")

    page.touch("Send", "Send to City News")
    page.shows("question", "Send 8 to City News?")
    page.run("document.getElementById('confirm').click()")
    assert "186.55 CZK" in printed(page, "Number1") and "Draft" not in printed(page, "Number1")
    station.port.send(YESTERDAY)
    page.shows("last", "8 of 30 delivered", "7 sent earlier")
    page.touch("Print a draft for City")
    printed(page, "Draft")
    page.touch("Archive", "Print number 1")
    assert "Magazine Post" not in printed(page, "Number1")
    page.touch("Shelf")
    page.shows("shelf", "National Geographic", "✓ Build a Steam Engine", "sold out")
    assert "Lidové" not in page.text("shelf")
    assert counted(station) == {("26351", "due"): 1}


def test_the_desk_is_told_the_truth_by_touch(shop, page):
    notes = shop.folder / "notes.csv"
    notes.write_text("\n".join([",".join(COLUMNS), row(BARE), row(BARE, delivered=None, price=1),
                                row(BARE, on_sale=14, recall=21, deadline=28)]))
    shop.start_daemon("--deliveries", notes)
    shop.web = serve(shop, "--tally", shop.folder / "w.tally", "--on", "2026-12-15")
    open_page(shop, page, "/returns")
    shop.port.send(f"{BARE}\r" * 2)
    page.shows("last", "2 of 12", "on sale 7 December", "Doubt: ")
    page.touch("Other issue")
    page.shows("last", "still on sale", "on sale 14 December")
    page.touch("Allow")
    page.shows("last", "Accepted", "1 as agreed")
    page.touch("Send", "Send to City News")
    for question in "Send 2 to", "notes disagree":
        page.shows("question", question)
        page.run("document.getElementById('confirm').click()")
    assert "1 early or late, as agreed" in printed(page, "Number1") and counted(shop) == {}


def test_a_line_stays_under_the_finger_that_takes_copies_back(station, page):
    open_page(station, page, "/returns")
    station.port.send(YESTERDAY * 2 + TODAY + YESTERDAY)
    page.touch("Lines")
    for copies in 3, 2:
        page.shows("lines", f"{copies} × Lidové")
        page.touch("Undo one of")
    page.shows("last", "Undone", "1 of 30")
    assert counted(station) == {("26351", "due"): 1, ("26352", "on-sale"): 1}


def test_setting_the_copies_that_are_too_many_leaves_the_others(station, page):
    open_page(station, page, "/returns")
    station.port.send(YESTERDAY * 32)
    page.touch("Lines")
    page.shows("lines", "2 × Lidové", "30 × Lidové")
    page.run("document.querySelector('.apart button:last-child').click()")
    page.touch("1", "Set the count to")
    page.shows("last", "Undone: 1")
    assert counted(station) == {("26351", "due"): 30, ("26351", "excess"): 1}


def test_a_reload_or_a_killed_server_loses_no_copy(station, page):
    open_page(station, page, "/returns")
    station.port.send(YESTERDAY * 5)
    page.driver.get("about:blank")
    station.port.send(YESTERDAY * 5)
    open_page(station, page, "/returns")
    page.shows("last", "10 of 30")
    client = station.client()
    station.web.program.process.send_signal(signal.SIGSTOP)
    station.port.send(YESTERDAY * 5)
    until(lambda: client.scanners()[0]["Counters"]["scans"] == 15, "the scans")
    station.web.program.process.kill()
    page.shows("last", "Do not scan")
    station.port.send(YESTERDAY * 5)
    restart(station, station.web, *station.flags)
    station.port.send(YESTERDAY)
    page.shows("last", "21 of 30")
    page.touch("The desk was away")
    assert counted(station) == {("26351", "due"): 21} and client.settle() == []


def test_the_desk_works_by_keyboard_and_names_its_controls(station, page):
    open_page(station, page, "/returns")
    station.port.send(YESTERDAY)
    page.shows("last", "Accepted")
    reached = []
    while "Copies of last scan" not in reached and len(reached) < 40:
        ActionChains(page.driver).send_keys(Keys.TAB).perform()
        focused = page.driver.switch_to.active_element
        reached.append(focused.accessible_name)
        if focused.tag_name == "input":
            focused.send_keys("12")
    ActionChains(page.driver).send_keys(Keys.ENTER).perform()
    page.shows("last", "12 of 30")
    page.driver.find_element("id", "number").send_keys("5", Keys.ENTER)
    assert page.driver.switch_to.active_element.text == "Copies for next scan"
    assert all(reached) and page.run("return document.getElementById('last').ariaLive")


@pytest.mark.parametrize("path", ["/", "/returns"])
def test_a_page_fits_both_screens_and_keeps_text_as_text(station, page, path):
    open_page(station, page, path)
    station.port.send(f"<b>{'9' * 3000}\r9780306406157\r")
    page.shows("last", HOSTILE[:28])
    for size in (800, 480), (1920, 1080):
        resize(page.driver, *size)
        assert page.run("""const root = document.documentElement;
            const boxes = [...document.querySelectorAll('button, #last p')]
                .filter((each) => each.offsetHeight).map((e) => [e, e.getBoundingClientRect()]);
            return [root.scrollWidth, root.scrollHeight, document.images.length,
                boxes.filter(([each, box]) => box.top < 0 || box.bottom > innerHeight ||
                    (each.tagName === 'BUTTON' && box.height < 44)).length]""") == [*size, 0, 0]


@pytest.fixture
def site(shop):
    """Another origin, with the manual's five lines on its page."""
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(
        http.server.SimpleHTTPRequestHandler, directory=shop.folder))
    threading.Thread(target=server.serve_forever).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()
    server.server_close()


def write_till(shop, web, example=0):
    lines = re.findall(r"(?s)```js\n(.*?)```", (TOP / "docs/browser.md").read_text())[example]
    (shop.folder / "till.html").write_text(
        "<p id=scans></p><p id=state></p><script type=module "
        "onerror=\"document.getElementById('state').append('blocked')\">"
        "function sell(gtin, start) { document.getElementById('scans').append(start + ' '); }"
        "function show(text) { document.getElementById('state').textContent = text; }"
        + lines.replace("8977", str(web.port)).replace("TOKEN", web.token) + "</script>")


def test_another_origin_gets_scans_only_when_it_is_allowed(station, page, site):
    write_till(station, station.web)
    page.driver.get(f"{site}/till.html")
    page.shows("state", "blocked")
    assert page.run("return fetch(arguments[0]).then(() => 'read', () => 'refused')",
                    station.web.url("/events")) == "refused"
    web = restart(station, station.web, "--origin", site)
    page.driver.refresh()
    page.shows("state", "ready")
    client = station.client()
    client.wait_for_scanner(Claimed=True)
    station.port.send(YESTERDAY)
    page.shows("scans", "2026-12-17")

    page.driver.get("about:blank")
    client.wait_for_scanner(Claimed=False)
    station.port.send(TODAY)
    page.driver.get(f"{site}/till.html")
    page.shows("scans", "2026-12-18")
    web.program.process.kill()
    page.shows("state", "server-away")
    station.port.send(YESTERDAY)
    restart(station, web, "--origin", site)
    page.shows("scans", "2026-12-17")
    assert page.text("scans").split() == ["2026-12-18", "2026-12-17"]


def test_a_hosted_till_is_given_its_machines_address_once(station, page, site):
    web = restart(station, station.web, "--origin", site)
    write_till(station, web, example=1)
    (station.folder / "pubscan.js").write_bytes(web.ask("/pubscan.js").read())
    for address in f"{site}/till.html#{web.address}", f"{site}/till.html?later":
        page.driver.get(address)
        page.shows("state", "ready")
        station.port.send(TODAY)
        page.shows("scans", "2026-12-18")


def test_a_page_that_had_to_wait_gets_none_of_the_other_claimants_scans(station, page, site):
    web = restart(station, station.web, "--origin", site)
    write_till(station, web)
    page.driver.get(f"{site}/till.html")
    page.shows("state", "ready")
    page.run("""const original = fetch;
        window.refusals = 0;
        window.fetch = (...given) => original(...given).then((answer) => {
            refusals += answer.status === 409; return answer; });""")
    web.program.stop()
    with station.client() as other:
        other.scanner(other.wait_for_scanner(Claimed=False), "Claim")
        station.port.send(YESTERDAY)
        other.take(1)
        restart(station, web, "--origin", site)
        until(lambda: page.run("return refusals") > 1, "the page to be refused")
    page.shows("state", "ready")
    station.port.send(TODAY)
    page.shows("scans", "2026-12-18")
    assert page.text("scans").split() == ["2026-12-18"]


def test_a_second_tab_does_not_take_the_scanner_at_a_restart(station, page, site):
    web = restart(station, station.web, "--origin", site)
    write_till(station, web)
    page.driver.get(f"{site}/till.html")
    page.shows("state", "ready")
    page.run("""window.asked = 0;
        const original = fetch, frame = document.createElement('iframe');
        // The second asks as soon as it can, and the first only after the second has asked again.
        window.fetch = async (...given) => {
            for (const seen = asked; asked === seen;) await new Promise((go) => setTimeout(go, 9));
            return original(...given);
        };
        frame.src = 'till.html';
        frame.onload = () => { frame.contentWindow.fetch = (...given) =>
            original(...given).then((answer) => { asked++; return answer; }); };
        document.body.append(frame);""")
    until(lambda: page.run("return asked") > 1, "the second to be refused")
    web.program.stop()
    station.client().wait_for_scanner(Claimed=False)
    station.port.send(YESTERDAY)
    restart(station, web, "--origin", site)
    page.shows("scans", "2026-12-17")

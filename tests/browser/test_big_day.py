# SPDX-License-Identifier: MIT
"""The page /returns with 400 issues due, by touch."""

import json
import random
import re

import pytest
from selenium.webdriver import ActionChains

from support.big_day import gtin, name, write_notes
from support.client import until
from support.web import restart, serve


@pytest.fixture
def desk(shop, page):
    write_notes(shop.folder / "notes.csv")
    shop.start_daemon("--deliveries", shop.folder / "notes.csv")
    shop.flags = "--tally", shop.folder / "w.tally", "--on", "2026-12-15"
    shop.web = serve(shop, *shop.flags)
    reopen(shop, page)
    return shop


def reopen(shop, page):
    page.driver.get(shop.web.url("/returns"))
    page.shows("status", "Scanner ready")
    page.shows("progress", "Supplier 7")


def scan(shop, number, addon="50"):
    shop.port.send(f"{gtin(number)}{addon}\r")


def counted(shop):
    out = shop.run("pubscan", "returns", "report", shop.folder / "w.tally", "--json").stdout
    return {(line.get("title"), line.get("addon")): line["copies"]
            for line in map(json.loads, out.splitlines()) if line["copies"]}


def titles(page, id="shelf"):
    return page.run(f"return [...document.querySelectorAll('#{id} b')].map((b) => b.textContent)")


def search(page, *keys):
    page.driver.find_element("id", "search").click()
    for key in keys:
        page.driver.find_element("css selector", f"#picker [aria-label='{key}']").click()


def double_touch(page, selector):
    ActionChains(page.driver).double_click(page.driver.find_element("css selector", selector)) \
        .perform()


def test_an_issue_is_found_by_a_few_letters_whatever_its_accents(desk, page):
    page.touch("Shelf")
    assert len(titles(page)) == 400
    for keys, found in ("ctyr", [name(0)] * 2), ("dois", [name(1)]), \
            (["Letters абв", *"іжа"], [name(2)]), ("y398", [name(398)]):
        search(page, "Clear the search", *keys)
        assert titles(page) == found and page.fits()
    page.touch("Weekly 398", "Count one")
    page.shows("last", "Accepted", "Weekly 398", "1 of 30")
    assert len(titles(page)) == 400
    page.touch("All suppliers", "Show Supplier 6")
    assert len(titles(page)) == 50 and "✓ Weekly 398" in titles(page)
    page.touch("Still to do", "Weekly 6 ", "1", "2", "Count this many")
    until(lambda: len(titles(page)) == 48, "the counted issue to go")
    page.touch("Weekly 14 ", "None left")
    until(lambda: len(titles(page)) == 47, "the sold issue to go")
    page.touch("Back on the shelf")
    until(lambda: "Weekly 14" in titles(page), "it to be back")
    assert counted(desk) == {("Weekly 398", "50"): 1, ("Weekly 6", "50"): 12}


def test_a_scan_with_no_addon_offers_the_issues_and_keeps_its_quantity(desk, page):
    page.touch("9", "Copies for next")
    page.shows("pending", "9 copies")
    scan(desk, 0, "")
    until(lambda: titles(page) == [name(0)] * 2, "the offer")
    assert "9 copies" in page.text("pending") and page.fits()
    page.touch(f"{name(0)} · Monday, 30 November")
    page.shows("last", "9 of 30")
    scan(desk, 5, "")
    page.shows("which", "Which issue")
    page.touch("Count", "5", "0", "Add-on")
    page.shows("last", "Accepted", "Weekly 5")
    assert counted(desk) == {(name(0), "49"): 9, ("Weekly 5", "50"): 1}


def test_a_double_touch_takes_back_once_and_that_can_be_undone(desk, page):
    for number in 4, 5:
        scan(desk, number)
        page.shows("last", name(number))
        page.touch("8", "Copies of last")
        page.shows("last", "8 of 30")
    double_touch(page, "#undo")
    until(lambda: not page.driver.find_element("id", "undo").is_enabled(), "it to be taken back")
    assert counted(desk) == {("Weekly 4", "50"): 8}
    page.touch("Redo")
    page.shows("last", "Weekly 5", "8 of 30")
    page.touch("Shelf")
    double_touch(page, "#shelf li:nth-child(2) button")
    page.shows("last", "How many")
    assert page.run("return document.getElementById('number').value") == ""
    assert counted(desk) == {("Weekly 4", "50"): 8, ("Weekly 5", "50"): 8}


def test_a_scan_clears_the_keypad_and_offers_what_was_typed(desk, page):
    page.touch("7")
    scan(desk, 3)
    page.shows("last", "1 of 30", "It was 7")
    assert page.fits()
    page.touch("5", "Copies of last")
    page.shows("last", "5 of 30", "+4")
    page.touch("Lines", "Set the count of")
    assert page.fits() and counted(desk) == {(name(3), "50"): 5}


def test_a_page_that_is_opened_again_shows_nothing_old_as_new(desk, page):
    scan(desk, 4)
    page.shows("last", "Accepted")
    reopen(desk, page)
    page.shows("last", "Earlier: Accepted")
    assert page.run("return document.getElementById('last').className") == "plain"
    page.touch("9", "Copies for next")
    page.shows("last", "counts as 9")
    page.driver.get("about:blank")
    until(lambda: not (desk.folder / "w.tally-wal").exists(), "the desk to close")
    reopen(desk, page)
    assert (page.text("last"), page.text("pending")) == ("Scan a copy", "")


@pytest.mark.parametrize("seed", [1, 2])
def test_the_lists_follow_a_seeded_run_of_steps(desk, page, seed):
    chance, model, issues = random.Random(seed), {}, 400

    def add(number, copies):
        model[number] = model.get(number, 0) + copies

    def is_shown():
        due = sum(min(copies, 30) for copies in model.values())
        text = page.text("progress")
        page.touch("Lines")
        return sorted(titles(page, "lines")) == sorted(
            f"{part} × {name(number)}" for number, copies in model.items()
            for part in (min(copies, 30), copies - 30) if part > 0) and \
            sum(map(float, re.findall(r"([\d.]+) CZK", text))) == 45 * due and \
            [*map(sum, zip(*(map(int, pair) for pair in re.findall(r"(\d+) of (\d+) ", text))))] \
            == [sum(map(bool, model.values())), issues]

    for _ in range(20):
        number, copies = chance.randrange(4, 8), chance.randint(2, 19)
        step = chance.choice("scan scan name terminal back redo set reload restart note".split())
        if step == "scan":
            desk.port.send(f"{gtin(number)}50\r" * copies)
            add(number, copies)
        elif step == "name":
            page.touch("Shelf", f"{name(number)} ", *str(copies), "Count this many")
            add(number, copies)
        elif step == "terminal":
            desk.start("sh", "-c", f"echo '{copies}*{gtin(number)}+50' | pubscan returns scan "
                       f"--stdin --on 2026-12-15 --deliveries notes.csv w.tally",
                       cwd=desk.folder).wait()
            add(number, copies)
        elif step in ("back", "redo") and model.get(number):
            page.touch(f"Undo one of {name(number)} ")
            add(number, -1)
            if step == "redo":
                until(is_shown, "the copy to be taken back")
                page.touch("Redo")
                add(number, 1)
        elif step == "set" and 0 < model.get(number, 0) <= 30:
            page.touch(f"Set the count of {name(number)} ", *str(copies), "Set the count to")
            model[number] = copies
        elif step == "note":
            issues += 1
            write_notes(desk.folder / "new.csv", issues)
            (desk.folder / "new.csv").rename(desk.folder / "notes.csv")
        elif step == "restart":
            desk.web = restart(desk, desk.web, *desk.flags)
            page.touch("The desk was away")
        elif step == "reload":
            reopen(desk, page)
        until(is_shown, f"{model} after {step}", 30)
    assert counted(desk).keys() == {(name(number), "50") for number in model if model[number]}

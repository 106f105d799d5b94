# SPDX-License-Identifier: MIT
"""The page does what was touched, once, where suppliers and issues share barcodes."""

import json
import re

import pytest

from support.client import until
from support.histories import History, Office
from support.returns import BARE, COLUMNS, DAILY, W, day, row

POST = row(supplier="Post", deadline=24)
WEEKS = [row(BARE, on_sale=on, recall=on + 7, deadline=on + 20) for on in (0, 7)]


def run(kiosk, *words):
    return kiosk.shop.run("pubscan", *map(str, words), "--config", kiosk.shop.config)


def lines_of(kiosk, side, action, *flags):
    done = run(kiosk, side, action, kiosk.shop.folder / "returns.tally", "--json", *flags)
    return [*map(json.loads, done.stdout.splitlines())]


def start(kiosk, on, *rows, page="returns"):
    if rows:
        (kiosk.notes / "note.csv").write_text("\n".join(
            [",".join(COLUMNS) + ",title", *(f"{each},Mag" for each in rows)]))
    kiosk.start(on, page=page)


def scan(kiosk, code, *shown, copies=1):
    if copies > 1:
        kiosk.tap("Count", *str(copies), "Copies for next scan")
        kiosk.page.shows("pending", f"{copies} copies")
    kiosk.shop.port.send(code.replace("+", "") + "\r")
    kiosk.page.shows("last", *shown)


def tap_in(kiosk, panel, start, *parts):
    """The button whose name has that start, and all those parts."""
    kiosk.tap(until(lambda: next((label for label in kiosk.page.run(
        f"return [...document.querySelectorAll('#{panel} button')].map((b) => b.ariaLabel)")
        if label.startswith(start) and all(part in label for part in parts)), None), parts))


def test_set_gives_a_line_its_count_though_too_many_were_scanned(kiosk, page):
    start(kiosk, 15, row(delivered=6))
    scan(kiosk, W, "Set aside (2): more than", copies=8)
    kiosk.tap("Lines", "Set the count of Mag", "4", "Set the count to")
    page.shows("progress", "4 due")
    assert "aside" not in page.text("progress")


def test_only_the_line_that_was_touched_changes(kiosk, page):
    start(kiosk, 15, row(), POST)
    kiosk.tap("Shelf")
    tap_in(kiosk, "shelf", "Mag", "Post")
    kiosk.tap("5", "Count this many")
    page.shows("last", "5 of 12", "Post")
    scan(kiosk, W, "3 of 12", "City News", copies=3)
    kiosk.tap("Lines")
    tap_in(kiosk, "lines", "Undo one", "Post")
    page.shows("last", "4 of 12", "Post")
    tap_in(kiosk, "lines", "Set the count", "City News")
    kiosk.tap("0", "Set the count to")
    page.shows("progress", "City News\n0 due", "Post\n4 due · 180.00")


def test_none_came_leaves_the_other_supplier_and_can_be_undone_later(kiosk, page):
    start(kiosk, 7, row(delivered=30), POST, page="arrivals")
    scan(kiosk, W, "30 of 30", copies=30)
    kiosk.tap("Expected")
    tap_in(kiosk, "shelf", "Mag", "Post")
    kiosk.tap("0", "Count this many")
    page.shows("progress", "City News\n0 short", "Post\n12 short")
    start(kiosk, 8, page="arrivals")
    kiosk.tap("Lines", "Undo that none came")
    page.shows("progress", "City News\n0 short", "Post\n0 short")


def test_a_sold_out_issue_has_a_tick_and_is_on_the_note(kiosk, page):
    start(kiosk, 15, row(), row(DAILY))
    kiosk.tap("Shelf", "Mag", "None left")
    page.shows("shelf", "✓ Mag", "sold out")
    start(kiosk, 16)
    kiosk.tap("Shelf")
    tap_in(kiosk, "shelf", "Mag", "sold out")
    kiosk.tap("Undo “None left”")
    page.shows("progress", "0 of 2")
    kiosk.tap("Mag", "None left")
    page.shows("progress", "1 of 2")
    scan(kiosk, DAILY, "Accepted")
    kiosk.tap("Send", "Send to City", "Send and print")
    assert "sold out" in kiosk.printed()


def test_send_asks_again_when_copies_have_come_meanwhile(kiosk, page):
    start(kiosk, 15, row(delivered=30))
    scan(kiosk, W, "12 of 30", copies=12)
    kiosk.tap("Send", "Send to City")
    page.shows("question", "Send 12 to")
    scan(kiosk, f"{W}\r{W}", "14 of 30")
    kiosk.tap("Send and print")
    page.shows("question", "Send 14 to", "has changed")
    assert lines_of(kiosk, "returns", "notes") == []
    kiosk.tap("Send and print")
    assert "630.00" in kiosk.printed()


def test_a_double_tap_is_one(kiosk, page):
    start(kiosk, 15, row())
    scan(kiosk, W, "5 of 12", copies=5)
    kiosk.tap(*W.replace("+", ""))
    kiosk.tap("Add as barcode", times=2)
    page.shows("last", "Accepted", "6 of 12")
    kiosk.tap("Lines")
    kiosk.tap("Undo one", times=2)
    page.shows("last", "Undone: 1", "5 of 12")
    scan(kiosk, W, "6 of 12")


def test_taking_back_waits_through_a_misread_and_ends_at_a_touch(kiosk, page):
    start(kiosk, 15, row())
    scan(kiosk, W, "5 of 12", copies=5)
    kiosk.tap("Lines", "Scan a copy to undo")
    page.shows("pending", "undoes")
    scan(kiosk, W[:13], "not read whole")
    scan(kiosk, W, "4 of 12")
    kiosk.tap("Scan a copy to undo")
    page.shows("pending", "undoes")
    kiosk.tap("Shelf", "Mag")
    until(lambda: not page.text("pending"), "the wait to end")
    kiosk.tap("2", "Count this many")
    page.shows("last", "6 of 12")


def test_copies_with_no_add_on_can_be_named_later_or_scanned_again(kiosk, page):
    start(kiosk, 15, row(), row(DAILY))
    scan(kiosk, "\r".join([W[:13]] * 3), "Set aside", "Mag", "3 counted")
    scan(kiosk, DAILY, "Accepted")
    kiosk.tap("Send", "Send to City")
    page.shows("question", "no add-on, which are not sent: 3")
    kiosk.tap("Go on", "Lines", "Name the issue", "Mag")
    page.shows("progress", "4 due")
    scan(kiosk, "\r".join([W[:13]] * 2), "Set aside", "2 counted")
    scan(kiosk, W, "4 of 12")
    kiosk.tap("In place of the 2")
    page.shows("progress", "6 due")
    assert "aside" not in page.text("progress")


def test_naming_one_copy_does_not_offer_to_drop_the_others(kiosk, page):
    start(kiosk, 15, row())
    scan(kiosk, "\r".join([W[:13]] * 3), "3 counted")
    kiosk.tap("Mag")
    page.shows("progress", "1 due", "2 set aside")
    assert "In place" not in page.text("last")


def test_other_supplier_reaches_the_third(kiosk, page):
    start(kiosk, 7, row(), POST, row(supplier="Third", deadline=25), page="arrivals")
    scan(kiosk, W, "City News", "Doubt", copies=5)
    assert page.run("const facts = document.querySelector('.facts');"
                    "return facts.scrollHeight <= facts.clientHeight")
    for supplier in "Post", "Third":
        kiosk.tap("Other supplier")
        page.shows("last", f"5 of 12 · {supplier}")


def test_a_bundle_of_two_issues_names_both_and_can_be_allowed_when_late(kiosk, page):
    start(kiosk, 15, *WEEKS)
    scan(kiosk, BARE, "12 × ", "30 November", "3 × ", "7 December", copies=15)
    assert page.fits()
    start(kiosk, 21)
    kiosk.tap("Lines", "Allow")
    page.shows("lines", "12 as agreed")
    assert "doubt" not in page.text("lines")


def test_a_late_copy_with_no_add_on_is_offered_to_its_claim(kiosk, page):
    start(kiosk, 7, WEEKS[1], page="arrivals")
    scan(kiosk, BARE, "10 of 12", copies=10)
    kiosk.tap("Claim", "Send to City", "Send and print")
    kiosk.printed()
    start(kiosk, 14, page="arrivals")
    scan(kiosk, BARE, "not on any delivery note")
    kiosk.tap("Mag")
    page.shows("last", "Came after the claim", "11 of 12")


@pytest.mark.parametrize("site, tab", [("Shop", "Expected"), ("Library", "Missing")])
def test_a_new_desk_asks_whose_it_is_once(kiosk, page, site, tab):
    kiosk.shop.titles.write_text(f"code,periodicity\n{W[:13]},weekly\n")
    start(kiosk, 7, page="arrivals")
    page.shows("site", "a shop's or a library's")
    kiosk.tap(site, tab)
    until(lambda: not page.text("site"), "the answer")
    start(kiosk, 8, row(), page="arrivals")
    kiosk.tap(tab)
    assert not page.text("site")


def test_a_holiday_is_dismissed_for_all_dailies(kiosk, page):
    dailies = DAILY[:13], W[:13]
    kiosk.shop.titles.write_text("code,title,periodicity,addon5\n" + "".join(
        f"{code},Daily {code[-1]},daily,YYDDD\n" for code in dailies))
    start(kiosk, 20, page="arrivals")
    for code in (f"{code}{day(on):%y%j}" for on in (7, *range(9, 21)) for code in dailies):
        kiosk.shop.port.send(code + "\r")
    kiosk.tap("Missing")
    until(lambda: page.text("missing").count("Tuesday, 8 December") == 2, "both gaps")
    kiosk.tap("Daily 5 · Tuesday", "No daily came")
    page.shows("missing", "No issue is missing", "Daily 5", "Daily 6")


def test_nothing_typed_is_stored_or_dropped_in_silence(kiosk, page):
    start(kiosk, 15, row(), POST, row(DAILY, supplier="Third", deadline=25))
    kiosk.tap(*"9770013061207", "Add as barcode")
    page.shows("last", "not a valid code")
    kiosk.tap(*"97700")
    scan(kiosk, DAILY, "97700 was typed, and not used")
    page.shows("progress", "1 due")
    assert sum(line["copies"] for line in lines_of(kiosk, "returns", "report")) == 1
    assert page.run("""const list = document.getElementById('progress');
        return list.scrollHeight <= list.clientHeight""")


class Clerk:
    """Counts by touching the issue's own row, and sends one supplier's note after another."""
    scans = False

    def __init__(self, kiosk):
        self.kiosk, self.page, self.place, self.sent = kiosk, kiosk.page, None, 0

    def face(self, side, on):
        if not self.place or self.place[1] != on:
            self.kiosk.start(on, page=side)
        elif self.place[0] != side:
            self.kiosk.tap(f"To {side}")
            until(lambda: self.page.run("return document.title + document.querySelector("
                                        "'#status.good')?.id") == f"{side.title()}status", side)
        self.place = side, on

    def look_in(self, on):
        self.face("arrivals", on)
        self.place = None

    def count(self, parts, copies, is_top_up=False):
        def find_row():
            return next((label for label in self.page.run(
                "return [...document.querySelectorAll('#shelf button')].map((b) => b.ariaLabel)")
                if all(part in label for part in parts) and ("top-up" in label) == is_top_up), None)

        self.kiosk.tap("Expected" if self.place[0] == "arrivals" else "Shelf")
        self.kiosk.tap(until(find_row, parts), *str(copies), "Count this many")
        until(lambda: not re.search("How many|Scan a copy", self.page.text("last")), "the count")

    @staticmethod
    def name(issue, supplier):
        return [f"{issue.title} ·", f"· {issue.article}.", f"· {supplier}"]

    def count_in(self, line, copies, on):
        self.face("arrivals", on)
        is_top_up = line is not line.issue.of(line.supplier)[0]
        self.count(self.name(line.issue, line.supplier) +
                   [f"top-up of {day(line.day):%-d %B}"] * is_top_up, copies, is_top_up)

    def count_out(self, issue, supplier, copies, on):
        self.face("returns", on)
        self.count(self.name(issue, supplier), copies)

    def send(self, side, on):
        self.face(side, on)
        doubts, lines = [], []
        self.kiosk.tap("Claim" if side == "arrivals" else "Send")
        until(lambda: self.page.text("drafts"), "the drafts")
        for supplier in "City", "Post":
            if not self.kiosk.place_of(f"Send to {supplier}"):
                continue
            self.kiosk.tap(f"Send to {supplier}", "Send and print")
            self.sent += 1
            while f"Number {self.sent} is made" not in self.page.text("last"):
                if "unsettled" in self.page.text("question"):
                    doubts += self.page.text("remarks").splitlines()
                    self.kiosk.tap("Send anyway")
            lines += lines_of(self.kiosk, side, "report", "--note", self.sent)
        return lines, doubts


@pytest.mark.timeout(900)
def test_each_sum_is_exact_or_has_a_doubt(kiosk):
    office = Office(lambda *words: run(kiosk, *words), kiosk.notes, by_add=True)
    history = History(office, Clerk(kiosk), "touch")
    history.live(weeks=2, weeks_next_year=1)
    assert history.seen["exact"] > 10 and history.seen["second"], history.seen

# SPDX-License-Identifier: MIT
"""A simulated fortnight in a shop with two suppliers, over New Year, and the notes for them.

The figures were worked out from the notes below, and not by running pubscan.
"""

import csv
import json
import sqlite3
from datetime import date
from html.parser import HTMLParser

import pytest

from support.workbooks import xlsx

DAILY, WEEKLY, MONTHLY, PART = "9770862592005", "9770013061206", "9771507596044", "8594000123453"
TITLES = ("code,title,periodicity,profile,price,currency\n0862-5921,Daily,daily,cz,29.90,CZK\n"
          "0013-0613,Weekly,weekly,,59.90,CZK\n1507-5966,Monthly,monthly,,,\n")
CITY = f"""EAN;Číslo;issue_end;V prodeji od;Remitenda;Vrátit do;Dodáno;Cena;Rabat
{DAILY}+26357;;;23.12.2026;24.12.2026;30.12.2026;30;;18
{DAILY}+26365;;;31.12.2026;1.1.2027;7.1.2027;30;;18
{DAILY}+27002;;;2.1.2027;3.1.2027;9.1.2027;30;39,90;18 %
{DAILY}+27002;;;2.1.2027;;;10;;
{DAILY}+27008;;;8.1.2027;9.1.2027;15.1.2027;30;;18
{DAILY}+26340;;;6.12.2026;7.12.2026;13.12.2026;30;;18
{WEEKLY}+52;Double;3.1.2027;21.12.2026;4.1.2027;11.1.2027;20;89,90;22,5
"""
POST = xlsx([
    ["code", "addon", "title", "recall", "deadline", "delivered", "price", "net_price", "currency"],
    [int(WEEKLY), 52, None, date(2027, 1, 4), date(2027, 1, 8), 5, 89.9, 70, "CZK"],
    [int(PART), 37, "Engine <b>", date(2026, 12, 23), date(2026, 12, 28), 4, 199, 149.25, "CZK"],
    [int(MONTHLY), 12, None, date(2026, 12, 30), date(2027, 1, 15), 6, 4.99, 3.745, "EUR"]])
DAYS = {
    "2026-12-24": [f"{DAILY}26357"] * 3 + ["9*", f"{DAILY}26357", f"{PART}37", "*2"],
    "2026-12-29": [f"{PART}37", f"{MONTHLY}01", "u"],
    "2026-12-31": [f"7*{MONTHLY}12", f"{DAILY}26357"],
    "2027-01-02": [f"{DAILY}27002"],
    "2027-01-04": [f"25*{DAILY}27002", f"add {WEEKLY}+52 8", "9780306406158", "x" * 3000],
}
# The supplier, the add-on and the status, with the copies, delivered, sold, net price and credit.
LINES = {
    # 29.90 less 18% is 24.518, and 12 of them are 294.216.
    ("City", "26357", "due"): (12, 30, 18, "24.518", "294.22"),
    # Saturday's 39.90 less 18%. The top-up makes it 40 copies.
    ("City", "27002", "due"): (25, 40, 15, "32.718", "817.95"),
    # Post's deadline is earlier, so it gets its 5 of the 8. 3 at 69.6725 are 209.0175.
    ("City", "52", "due"): (3, 20, 17, "69.6725", "209.02"),
    ("City", "26357", "late"): (1, 30, None, "24.518", None),
    ("City", "26365", "not-scanned"): (0, 30, 30, "24.518", None),
    ("Post", "37", "due"): (2, 4, 2, "149.25", "298.50"),
    ("Post", "12", "due"): (6, 6, 0, "3.745", "22.47"),
    ("Post", "52", "due"): (5, 5, 0, "70", "350.00"),
    ("Post", "12", "excess"): (1, 6, None, "3.745", None),
    ("Post", "37", "late"): (1, 4, None, "149.25", None),
}


def scan(cli, day, lines, tally="w1.tally", *flags):
    return cli.run("returns", "scan", tally, "--stdin", "--on", day, *flags, input="\n".join(lines))


def report(cli, *flags, tally="w1.tally"):
    return cli.run("returns", "report", tally, "--on", "2027-01-06", *flags).out


def figures(cli, *flags, **tally):
    lines = [*map(json.loads, report(cli, "--json", *flags, **tally).splitlines())]
    return {(line["supplier"], line["addon"], line["status"]): tuple(
        map(line.get, ("copies", "delivered", "sold", "net_price", "credit")))
        for line in lines if "supplier" in line}


def write_notes(cli):
    (cli.folder / "notes/City.csv").write_text(CITY)
    (cli.folder / "notes/Post.xlsx").write_bytes(POST)


@pytest.fixture
def empty_shop(cli):
    cli.list_titles(TITLES)
    (cli.folder / "notes").mkdir()
    cli.config.write_text(cli.config.read_text() + f"deliveries = {cli.folder}/notes\n"
                          "shop = Kiosk #2 & Co\nreference = R-{tally}-{date}\n"
                          "[supplier city]\naccount = 0042\n")
    return cli


@pytest.fixture
def fortnight(empty_shop):
    write_notes(empty_shop)
    empty_shop.shown = {day: scan(empty_shop, day, lines).out for day, lines in DAYS.items()}
    return empty_shop


def test_each_note_has_the_figures(fortnight):
    assert figures(fortnight) == figures(fortnight, "--afresh") == LINES
    assert figures(fortnight, "--supplier", "post") == \
        {key: value for key, value in LINES.items() if key[0] == "Post"}
    rows = [*csv.DictReader(report(fortnight, "--csv")[1:].splitlines())]
    assert [(row["copies"], row["credit"]) for row in rows if row["supplier"]] == \
        [(str(line[0]), line[4] or "") for line in figures(fortnight).values()]
    assert [rows[0][name] for name in ("shop", "account", "date", "reference")] == \
        ["Kiosk #2 & Co", "0042", "2027-01-06", "R-w1-2027-01-06"]
    table = report(fortnight)
    for total in ("Due for credit: 40 copies, 1321.19 CZK", "13 copies, 648.50 CZK, 22.47 EUR",
                  "In all: 53 copies, 1969.69 CZK, 22.47 EUR", "account 0042"):
        assert total in table
    assert max(map(len, table.splitlines())) < 110


def test_the_desk_shows_the_supplier_the_count_and_the_reason(fortnight):
    shown = " ".join("".join(fortnight.shown.values()).split())
    for line in ("12 × Daily · Wednesday 23 December 2026 · City · 12 of 30 delivered",
                 "ASIDE 1 × Engine <b> · 37 · Post · 4 delivered · past the deadline",
                 "6 × Monthly · December 2026 · Post · 6 of 6 delivered ASIDE 1 × Monthly · "
                 "December 2026 · Post · 6 delivered · more than were delivered",
                 "Post · 5 of 5 delivered", "City · 3 of 20 delivered"):
        assert line in shown


def test_notes_that_come_after_the_scans_give_the_same_but_for_what_was_shelved(empty_shop):
    for day, lines in DAYS.items():
        scan(empty_shop, day, lines)
    write_notes(empty_shop)
    lines = {key: value for key, value in LINES.items() if key[1] != "12"} | \
        {("Post", "12", "on-sale"): (7, 6, None, "3.745", None)}
    assert figures(empty_shop) == {}
    assert figures(empty_shop, "--deliveries", "notes") == lines and figures(empty_shop) == {}
    assert "the lists have changed" in scan(empty_shop, "2027-01-05", []).err
    assert figures(empty_shop) == lines


def test_a_desk_that_lacks_the_lists_forgets_nothing(fortnight):
    fortnight.config.write_text("")
    scan(fortnight, "2027-01-05", [])
    assert figures(fortnight) == LINES


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.rows = set(), []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags |= {tag, *dict(attributes)}
        self.rows += [[]] * (tag in ("tr", "dl"))

    def handle_data(self, data):
        if self.rows and data.strip():
            self.rows[-1].append(data)


def test_the_page_has_the_same_and_needs_no_other_file(fortnight):
    page = Page(report(fortnight, "--html"))
    assert not page.tags & {"b", "script", "link", "src", "href"}
    assert ["Engine <b>", f"{PART}+37", "4", "2", "2", "149.25", "298.50 CZK"] in page.rows
    assert "Due for credit: 40 copies, 1321.19 CZK" in report(fortnight, "--html")
    assert page.rows[0][:4] == ["From", "Kiosk #2 & Co", "Account", "0042"]


def test_what_was_sent_never_changes(fortnight):
    assert fortnight.run("returns", "close", "w1.tally", "--on", "2027-01-06").returncode == 0
    forms = [], ["--csv"], ["--json"], ["--html"]
    sent = [report(fortnight, *form) for form in forms]
    assert figures(fortnight) == LINES and "Draft" not in sent[3]
    fortnight.config.write_text(fortnight.config.read_text().replace("0042", "7"))
    (fortnight.folder / "notes/City.csv").write_text(CITY.replace(";18", ";50"))
    for refused in (scan(fortnight, "2027-01-07", [f"{WEEKLY}52"]),
                    fortnight.run("returns", "undo", "w1.tally")):
        assert refused.returncode == 2 and "was closed on 2027-01-06" in refused.err
    assert "as of 2027-01-06" in fortnight.run("returns", "close", "w1.tally", "--afresh").out
    with pytest.raises(sqlite3.IntegrityError):
        sqlite3.connect(fortnight.folder / "w1.tally", isolation_level=None).execute(
            "DELETE FROM copies")
    assert [fortnight.run("returns", "report", "w1.tally", "--afresh", *form).out
            for form in forms] == sent


def test_a_copy_that_turns_up_later_goes_into_the_next_tally(fortnight):
    assert "still open" in scan(fortnight, "2027-01-07", [], "w2", "--after", "w1.tally").err
    fortnight.run("returns", "close", "w1.tally", "--on", "2027-01-06")
    shown = scan(fortnight, "2027-01-07", [f"{WEEKLY}52", f"{MONTHLY}12"], "w2", "--after",
                 "w1.tally").out
    assert "City · 4 of 20 delivered" in shown
    assert figures(fortnight, tally="w2") == {
        ("City", "52", "due"): (1, 20, 16, "69.6725", "69.67"),
        ("Post", "12", "excess"): (1, 6, None, "3.745", None)}


@pytest.mark.parametrize("name, old, new", [
    ("A.csv", "12-07", "12-08"), ("B.csv", "", ""), ("A.csv", "2026-12-07", "")])
def test_a_note_that_is_corrected_between_tallies_credits_nothing_twice(empty_shop, name, old, new):
    note = f"barcode,on_sale,recall,delivered\n{WEEKLY}50,2026-12-07,2026-12-14,12\n"
    (empty_shop.folder / "notes/A.csv").write_text(note)
    scan(empty_shop, "2026-12-18", [f"10*{WEEKLY}50"], "w1")
    empty_shop.run("returns", "close", "w1", "--on", "2026-12-18")
    (empty_shop.folder / "notes/A.csv").unlink()
    (empty_shop.folder / "notes" / name).write_text(note.replace(old, new))
    scan(empty_shop, "2026-12-19", [f"10*{WEEKLY}50"], "w2", "--after", "w1")
    scan(empty_shop, "2026-12-19", [], "w2", "--after", "w1")
    assert [line[0] for line in figures(empty_shop, tally="w2").values()] == [2, 8]


def test_a_recall_note_with_no_supplier_is_about_the_one_who_delivered(empty_shop):
    (empty_shop.folder / "notes/A.csv").write_text(
        f"barcode,on_sale,delivered,net_price\n{PART}37,2026-12-07,12,2\n")
    (empty_shop.folder / "notes/recall.csv").write_text(f"barcode,recall\n{PART}37,2026-12-14\n")
    scan(empty_shop, "2026-12-18", [f"15*{PART}37"])
    assert figures(empty_shop) == {("A", "37", "due"): (12, 12, 0, "2", "24.00"),
                                   ("A", "37", "excess"): (3, 12, None, "2", None)}


def test_afresh_goes_by_the_desks_lists_and_a_change_of_them_is_pointed_out(empty_shop):
    note = empty_shop.folder / "A.csv"
    note.write_text(f"barcode,delivered\n{WEEKLY}50,12\n")
    scan(empty_shop, "2026-12-18", [f"10*{WEEKLY}50"], "w1.tally", "--deliveries", "A.csv")
    assert empty_shop.run("returns", "report", "w1.tally").err == ""
    note.write_text(f"barcode,delivered\n{WEEKLY}50,8\n")
    assert "the lists have changed" in empty_shop.run("returns", "report", "w1.tally").err
    assert figures(empty_shop, "--afresh")["A", "50", "due"][0] == 8


def test_the_shelf_has_the_nearest_deadline_first(fortnight):
    def due(*flags):
        out = fortnight.run("returns", "due", "--json", *flags).out
        return [(item["supplier"], item["addon"], item["days_left"])
                for item in map(json.loads, out.splitlines())]

    assert due("--on", "2027-01-04") == [("City", "26365", 3), ("City", "27002", 5),
                                         ("City", "52", 7), ("Post", "52", 4), ("Post", "12", 11)]
    assert due("--on", "2026-12-28") == [("Post", "37", 0), ("City", "26357", 2)]
    assert due("--on", "2026-12-28", "--supplier", "City") == [("City", "26357", 2)]
    assert "2026-12-28  TODAY" in fortnight.run("returns", "due", "--on", "2026-12-28").out
    assert fortnight.run("returns", "due", "--supplier", "Nobody").returncode == 1


@pytest.mark.parametrize("cells, credit", [
    ("0.335,,,EUR", "1.01"), ("1.10,,15,EUR", "2.81"), ("99,,,CZK", "297.00"),
    ("25000,,33.333,VND", "50000"), (",2.50,,GBP", "7.50"), ("5,,100,EUR", "0.00"),
    ("9999999999999999999,,,EUR", "too large")])
def test_credit_is_rounded_half_up_once(empty_shop, cells, credit):
    (empty_shop.folder / "notes/A.csv").write_text(
        f"barcode,price,net_price,discount,currency\n{MONTHLY}11,{cells}\n")
    scan(empty_shop, "2027-01-04", [f"{MONTHLY}11"] * 3)
    assert figures(empty_shop)["A", "11", "due"][4] == credit


def test_a_recall_that_cannot_be_read_gives_no_credit(empty_shop):
    (empty_shop.folder / "notes/A.csv").write_text(f"barcode,issue,recall\n{PART}37,37,1/2/2027\n")
    assert "ASIDE" in scan(empty_shop, "2027-01-04", [f"{PART}37"]).out

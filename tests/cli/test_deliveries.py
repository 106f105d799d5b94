# SPDX-License-Identifier: MIT
"""Deliveries and recalls, and what they make of an event."""

import datetime

import pytest

from support.cases import has
from support.workbooks import ods, xlsx

WEEKLY, PARTWORK = "9770013061206", "8594000123453"


@pytest.fixture
def notes(cli):
    cli.list_titles("code,title,periodicity,price,currency\n0013-0613,Listed,weekly,4.20,EUR\n")
    folder = cli.folder / "notes"
    folder.mkdir()
    cli.config.write_text(cli.config.read_text() + f"deliveries = {folder}\n")
    return folder


@pytest.mark.parametrize("note, code, on, fields", [
    (f"barcode,title,issue,issue_start,issue_end,recall,deadline,price / {WEEKLY}51,Cover,Double,"
     "14.12.2026,27.12.2026,29 Dec 2026,2027-01-09,6", WEEKLY + "51", "2026-12-28",
     "title=Cover; issue=Double; issue_end=2026-12-27; sale_status=on-sale; off_sale=2026-12-29; "
     "deadline=2027-01-09; price=6; currency=EUR; supplier=News; warnings="),
    (f"barcode,issue_end / {WEEKLY}51,2026-12-27", WEEKLY + "51", "2026-12-22",
     "title=Listed; issue=2026-W51; off_sale=2026-12-28; price=4.20"),
    (f"code,addon,issue,on_sale,recall / {PARTWORK},7,Part 7,2026-12-02,2026-12-16",
     PARTWORK + "07", "2026-12-16", "kind=serial; issue_status=numbered; issue=Part 7; "
     "on_sale=2026-12-02; sale_status=off-sale"),
    (f"barcode,recall / {PARTWORK}+07,2026-12-16", PARTWORK + "07", "2026-12-15",
     "issue_status=ambiguous; sale_status=on-sale"),
    ("issn,addon,supplier / 0013-0613,51,A", WEEKLY + "51", "2026-12-18", "supplier=A"),
    (f"barcode / {WEEKLY}51", WEEKLY + "50", "2026-12-18", "supplier="),
    ("isbn,recall,price / 9780306406157,2026-12-01,9", "978030640615751299", "2026-12-18",
     "kind=book; sale_status=off-sale; price=9; issue_status="),
    ("barcode,price / 419123450490051,5.10", "419123450490051", "2026-12-18",
     "price=5.10; currency=EUR; cover_price="),
    (f"barcode,on_sale / {WEEKLY}03,2026-01-12", WEEKLY + "03", "2026-12-28",
     "issue=2026-W03; supplier=News; warnings="),
    (f"barcode,on_sale,recall / {WEEKLY}51,2025-12-15,2025-12-22", WEEKLY + "51", "2026-12-18",
     "issue=2026-W51; sale_status=on-sale; supplier="),
    (f"barcode,on_sale,recall / {WEEKLY}23,05/06/2026,13/06/2026", WEEKLY + "23", "2026-06-09",
     "on_sale=2026-06-05"),
    (f"barcode,on_sale,recall / {WEEKLY}19,05/06/2026,05/13/2026", WEEKLY + "19", "2026-05-09",
     "on_sale=2026-05-06"),
    (f"EAN;Dodavatel;Název;Remitenda;Dodáno;Cena / {WEEKLY}51;PNS;A;20.12.2026;3;49,90",
     WEEKLY + "51", "2026-12-18", "supplier=PNS; off_sale=2026-12-20; price=49.90"),
])
def test_a_delivery_wins_over_the_rule(cli, notes, note, code, on, fields):
    (notes / "News.csv").write_text(note.replace(" / ", "\n"))
    has(cli.decode(code, "--on", on), fields)
    assert cli.run("deliveries", "check").returncode == 0


@pytest.mark.parametrize("on, fields", [
    ("2025-11-01", "supplier="), ("2025-12-14", "price=1; issue=2025-W51"),
    ("2026-12-13", "price=1; issue=2025-W51"), ("2026-12-14", "price=2; supplier=Early"),
    ("2026-12-24", "supplier=Early; deadline=2026-12-24"), ("2026-12-25", "supplier=Late"),
    ("2027-02-01", "supplier=Late; issue=2026-W51")])
def test_a_barcode_that_comes_round_and_has_two_suppliers(cli, notes, on, fields):
    (notes / "all.csv").write_text(
        "barcode,supplier,on_sale,recall,deadline,price\n"
        f"{WEEKLY}51,Late,2026-12-15,2026-12-21,2026-12-31,2\n"
        f"{WEEKLY}51,Early,2025-12-15,2025-12-22,2025-12-29,1\n"
        f"{WEEKLY}51,Early,2026-12-14,2026-12-21,2026-12-24,2\n")
    has(cli.decode(WEEKLY + "51", "--on", on), fields)


@pytest.mark.parametrize("save, ending", [(xlsx, "xlsx"), (ods, "ods")])
def test_a_second_copy_of_a_note_is_reported_and_not_added(cli, notes, save, ending):
    (notes / "A.csv").write_text(f"barcode,recall,delivered\n{WEEKLY}51,21.12.2026,30\n")
    (notes / f"A (1).{ending}").write_bytes(save([
        ["barcode", "recall", "delivered"], [int(WEEKLY + "51"), datetime.date(2026, 12, 21), 30]]))
    result = cli.run("deliveries", "check")
    assert result.returncode == 1 and result.out.endswith("1 issue, 0 bad rows, 1 file left out\n")
    assert f"A (1).{ending}: it has the same rows as {notes}/A.csv" in result.err


def test_check_points_out_what_may_be_a_correction(cli, notes):
    for name, copies in ("A", 12), ("A new", 10):
        (notes / f"{name}.csv").write_text(f"barcode,supplier,delivered\n{WEEKLY}51,A,{copies}\n")
    assert "A.csv:2 adds 12 to the 10 of" in cli.run("deliveries", "check").out


def test_a_bad_file_costs_only_itself(cli, notes):
    for name in "scan.pdf", ".~lock.A.csv#", "~$A.xlsx", "B.csv.part":
        (notes / name).write_bytes(b"%PDF\0")
    (notes / "old").mkdir()
    (notes / "A.csv").write_text(f"barcode\n{WEEKLY}51\n")
    has(cli.decode(WEEKLY + "51"), "supplier=A")
    assert cli.run("deliveries", "check").err.count("\n") == 1


@pytest.mark.parametrize("rows, cause", [
    (f"{WEEKLY}51,,05/06/2026", ":2: on_sale '05/06/2026' is ambiguous"),
    (f"{WEEKLY}51,,2026-12-14,2026-12-01", "recall '2026-12-01' is before on_sale"),
    (f"{WEEKLY}51,50", "the add-on is 50, but the barcode ends in 51"),
    (WEEKLY, "has no add-on"), ("0013-0613", "names no issue"),
    (f"{WEEKLY}51,,,,many", "delivered 'many' is no number"),
    (f"{WEEKLY}51,,,,,0.25", "no clear percentage"), (f"{WEEKLY}51,,,,,101", "no clear percentage"),
    (f"{WEEKLY}51,,,,,20\n{WEEKLY}51,,,,,25", ":3: this issue has another discount on line 2"),
])
def test_a_fault_gets_its_line_and_cause(cli, notes, rows, cause):
    (notes / "A.csv").write_text(f"barcode,addon,on_sale,recall,delivered,discount\n{rows}\n")
    result = cli.run("deliveries", "check")
    assert result.returncode == 1 and cause in result.err


def test_check_says_what_is_lacking(cli, notes):
    assert "will do nothing" in cli.run("deliveries", "check").err
    (notes / "A.csv").write_text(f"barcode,Zpět\n{WEEKLY}51,2026-12-21\n")
    out = cli.run("deliveries", "check").out
    assert "Zpět     nothing" in out and "0 of 1 have a recall date; without one" in out
    assert "1 of 1 have a recall" in cli.run("deliveries", "check", "--columns=recall:Zpět").out

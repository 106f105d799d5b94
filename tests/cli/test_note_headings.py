# SPDX-License-Identifier: MIT
"""Whose note a file is, and of which kind: by its heading, its sheet, and what was answered."""

import csv
import json
import random
from datetime import timedelta

import pytest

from support.big_day import gtin
from support.returns import M, W, day
from support.workbooks import xlsx

TOLD = "--supplier=A", "--date=7.12.2026"


def note(heading, code=W, count=12):
    return f"{heading}\n\nEAN,Qty\n{code},{count}\n"


@pytest.mark.parametrize("heading, kind", [
    ("Накладна на повернення", "recall"), ("Recall of the copies on invoice 77", "recall"),
    ("Delivery note\nReturns are collected on Mondays", "delivery"),
    ("Returns by 04.01.2027", "delivery"),
])
def test_a_heading_that_may_be_of_either_kind_is_asked_about_once(desk, add, heading, kind):
    asked = add(note(heading), *TOLD)
    assert asked.returncode == 2 and f"--kind recall; it may be '{kind}'" in asked.err
    assert add(note(heading), *TOLD, f"--kind={kind}").returncode == 0
    assert add(note(heading.replace("77", "78"), M), "--date=8.12.2026").returncode == 0
    assert desk.listed("supplier", "kind") == [("A", kind)] * 2


@pytest.mark.parametrize("heading, kind", [
    ("PHIẾU TRẢ HÀNG", "recall"), ("Dodací list\nRemitenda do 4.1.2027", "delivery"),
    ("Phiếu giao hàng\nHạn trả hàng: 24/12/2026", "delivery"),
])
def test_a_heading_with_one_kind_needs_no_question(desk, add, heading, kind):
    assert add(note(heading), *TOLD).returncode == 0 and desk.listed("kind") == [(kind,)]


def test_new_words_over_issues_that_were_delivered_are_asked_about(desk, add):
    add(note("A\nSzállítólevél 1"), *TOLD)
    assert add(note("A\nSzállítólevél 2", count=3), "--date=9.12.2026").returncode == 0
    assert "--kind" in add(note("A\nVisszáru 3", count=5), "--date=14.12.2026").err


def test_a_dropped_note_of_either_kind_is_in_doubt(desk):
    (desk.notes / "A.csv").write_text(f"A, Накладна на повернення\nEAN,Qty,date\n{W},12,{day(7)}")
    assert desk.listed("kind", "in_doubt") == [("recall", 1)]


def test_another_heading_over_the_same_columns_may_be_another_supplier(desk, add):
    add(note("PNS a.s., dodací list 1 z 7. prosince 2026"), *TOLD)
    assert add(note("PNS a.s., dodací list 2 z 4. ledna 2027", M), TOLD[1]).returncode == 0
    assert "--supplier" in add(note("Mediaprint, dodací list 1", M, 5), TOLD[1]).err


def test_a_deadline_is_not_offered_as_the_day_of_the_recall(desk, add):
    text = f"Recall\nReturn by 21.12.2026\nEAN\n{W}"
    asked = add(text, "--supplier=A")
    assert "--date" in asked.err and "may be" not in asked.err
    assert add(text, "--supplier=A", "--date=14.12.2026").returncode == 0
    assert desk.lines("due", tally=None)[0]["deadline"] == "2026-12-21"


def test_the_day_that_is_called_the_deliverys_is_offered(add):
    text = note("Datum vystavení: 30.10.2026\nDatum dodání: 2.11.2026")
    assert "it may be '2026-11-02'" in add(text, "--supplier=A").err


@pytest.mark.parametrize("first, second, is_asked", [
    ("Vystaveno:,4.12.2026,Dodáno:,7.12.2026", "Dodáno:,14.12.2026,Vystaveno:,11.12.2026", False),
    ("Issued 4 Dec 2026; delivery 7 Dec 2026", "Delivery 14 Dec 2026; issued 11 Dec 2026", False),
    ("Ngày lập 7.12.2026\nNgày giao hàng 7.12.2026",
     "Ngày lập 11.12.2026\nNgày giao hàng 14.12.2026", False),
    ("Kelt,Nap\n4.12.2026,7.12.2026", "Kelt,Nap\n11.12.2026,14.12.2026", False),
    ("Kelt 7.12.2026\nNap 7.12.2026", "Kelt 11.12.2026\nNap 14.12.2026", True),
    ("Дата: 7.12.2026", "Сплатити до: 28.12.2026", True),
])
def test_a_notes_day_is_remembered_by_its_label(desk, add, first, second, is_asked):
    assert add(note(f"A\nDelivery note\n{first}"), *TOLD).returncode == 0
    done = add(note(f"A\nDelivery note\n{second}", M))
    assert ("Give --date" in done.err) == is_asked
    assert desk.listed("date") == [("2026-12-07",)] + [("2026-12-14",)] * (not is_asked)


@pytest.mark.parametrize("words", ["Saturday 19th December", "December 19", "the 19th of December"])
def test_a_deadline_in_words_with_no_year_is_asked_for(add, words):
    text = f"Recall\nUnsolds must reach us no later than {words}\nEAN\n{W}"
    assert "Give --deadline" in add(text, *TOLD).err


def test_a_flag_that_would_change_a_note_that_is_there_is_not_ignored(desk, add):
    text, flags = f"Recall\nHatáridő 21.12.2026\nEAN\n{W}", [*TOLD, "--deadline=21.12.2026"]
    add(text, *TOLD)
    [(name,)] = desk.listed("note")
    done = add(text, *flags)
    assert done.returncode == 1 and f"--replaces {name}" in done.err
    assert add(text, *flags, f"--replaces={name}").returncode == add(text, *flags).returncode == 0
    assert [each["deadline"] for each in desk.lines("due", "--on=2026-12-14", tally=None)] == \
        ["2026-12-21"]


def test_a_later_day_in_a_recalls_heading_is_pointed_out_and_then_remembered(desk, add):
    text = "Recall\nNgày {} tháng 12 năm 2026\nHatáridő {}.12.2026\nEAN\n{}"
    flags = "--supplier=A", "--date=14.12.2026"
    assert "heading's 2026-12-21" in add(text.format(14, 21, W), *flags, typed="n\n").err
    assert add(text.format(14, 21, W), *flags, "--deadline=21.12.2026").err == ""
    assert add(text.format(15, 22, M)).err == ""
    assert [each["deadline"] for each in desk.lines("due", tally=None)] == \
        ["2026-12-21", "2026-12-22"]


def test_a_supplier_may_be_named_only_at_the_foot(desk, add):
    add(note("Dodací list") + "Vystavil: Alfa Tisk", "--supplier=Alfa", TOLD[1])
    assert add(note("Dodací list", M) + "Vystavil: Alfa Tisk", TOLD[1]).returncode == 0
    assert "--supplier" in add(note("Dodací list", M, 3) + "Vystavil: Beta", TOLD[1]).err


@pytest.mark.parametrize("caption, in_doubt", [("RETURNS DUE THIS WEEK", 0), ("Visszáru", 1)])
def test_rows_below_the_totals_are_not_taken_as_delivered_unseen(desk, add, caption, in_doubt):
    done = add(f"EAN,Qty\n{W},20\nTotal,20\n\n{caption}\nEAN,Qty\n{M},20", *TOLD)
    assert "totals have it" not in done.out and desk.listed("in_doubt") == [(in_doubt,)]
    assert ("off_sale" in desk.cli.decode(M)) != in_doubt


def test_a_delivery_note_that_also_recalls_keeps_the_two_apart(desk, add):
    add(f"To be returned by 19.12.2026\nEAN,Qty\n{W},20\nReturns\n{M},30", *TOLD)
    [saved] = desk.notes.glob("*.csv")
    assert [row["deadline"] for row in csv.DictReader(saved.open())] == ["", "2026-12-19"]
    assert desk.listed("kind", "copies") == [("delivery", 20)]


@pytest.mark.parametrize("header, flags", [
    ("Mã vạch,Số lượng,,Giá bìa\n,Yêu cầu,Thực xuất,\nA,1,2,3", []),
    ("EAN,Množství,\n,objednáno,dodáno,cena", []),
    ("EAN,Qty,,Price\n,Kért,Adott,", ["--columns=delivered:Adott"]),
])
def test_two_counts_under_one_name(desk, add, header, flags):
    assert add(f"{header}\n{W},50,40,55", *TOLD, *flags).returncode == 0
    assert desk.listed("supplier", "copies") == [("A", 40)]


def test_each_sheet_of_a_workbook_can_be_added_week_after_week(desk, add):
    def name(book):
        book.worksheets[0].title, book.worksheets[1].title = "Delivery", "Recall"

    for number, code in enumerate((W, M)):
        book = xlsx(*[[["EAN", "supplier", "date", "Qty"], [code, "A", str(day(on + number)), 12]]
                      for on in (7, 14)], change=name)
        assert "'Recall' has rows too" in add(book).err
        assert [json.loads(add(book, "--sheet=Recall", "--json").out)["added"]
                for _ in range(2)] == [1, 0]
    assert desk.listed("kind") == [("delivery",)] * 2 + [("recall",)] * 2


@pytest.mark.parametrize("rows, left_out", [
    (f"{M},10+2\nTotal,99", (1, 89)), (f"{M},10+2", (1, 0)),
    (f"{M[:12]}0+11,5\nTotal,15", (1, 5)), (f"{M[:12]}0+11,5\n{M},?\nTotal,22", (2, 12)),
])
def test_what_is_left_out_is_said_and_kept(desk, add, rows, left_out):
    done = add(f"EAN,Qty\n{W},10\n{rows}", *TOLD)
    assert done.returncode == 1 and "totals" not in done.out
    assert f"10 copies; {left_out[1] or 'some'} copies are left out" in done.out
    assert desk.listed("rows_left_out", "copies_left_out") == [left_out]


def test_a_row_with_a_cell_too_many_is_still_of_the_supplier_that_was_named(desk, add):
    assert add(f"EAN,Qty\n{W},50,40", *TOLD).returncode == 1
    assert desk.listed("supplier") == [("A",)]


def test_a_count_that_is_merged_over_two_rows_is_not_doubled(desk, add):
    book = xlsx([["EAN", "Qty", "Price"], [W, 12, 60], [M]], change=lambda book: [
        book.worksheets[0].merge_cells(cells) for cells in ("B2:B3", "C2:C3")])
    assert "merged" in add(book, *TOLD).err
    assert desk.listed("copies", "in_doubt") == [(12, 1)] and desk.cli.decode(M)["price"] == "60"


@pytest.mark.parametrize("cells, copies", [
    ("2.000;60.00", 2), ("2.000;60,00", 2000), (f"2.000;60\n{M};5;60", 2005),
    ("1.200;60", 1200), ("2.000;60", None),
])
def test_a_count_with_three_zeros(desk, add, cells, copies):
    done = add(f"EAN;Qty;Price\n{W};{cells}", *TOLD)
    if not copies:
        assert done.returncode == 2 and "--counts" in done.err
        add(f"EAN;Qty;Price\n{W};{cells}", *TOLD, "--counts=decimal")
        add(f"EAN;Qty;Price\n{M};{cells}", *TOLD)
    assert desk.listed("copies") == ([(copies,)] if copies else [(2,)] * 2)


def test_all_suppliers_of_a_note_are_named(desk, add):
    done = add(f"EAN,supplier,Qty\n{W},City,1\n{M},Post,2\n{M[:14]}12,city,3", TOLD[1])
    assert "from City, Post" in done.out and desk.listed("supplier") == [("City, Post",)]


HEADINGS = [("Delivery note", "Recall"), ("Видаткова накладна", "Накладна на повернення"),
            ("Szállítólevél", "Visszáru"), ("Invoice, returns by 31.12.2027", "Returns of invoice"),
            ("PHIẾU GIAO HÀNG", "PHIẾU TRẢ HÀNG"), ("Returns by 31.12.2027", "Rückgabe")]


@pytest.mark.parametrize("seed", range(3))
def test_suppliers_with_one_layout_are_filed_rightly_and_soon_asked_nothing(desk, add, seed):
    """The clerk answers only what is asked, and calls each supplier by a name of the shop's."""
    chance, filed = random.Random(seed), []
    firms = dict(zip(("Alfa s.r.o.", "ТОВ Преса", "Công ty Sách"), chance.sample(HEADINGS, 3)))
    for week in range(4):
        for number, firm in chance.sample([*enumerate(firms)], 3):
            for kind, words in zip(("delivery", "recall"), firms[firm]):
                on = day(21 + 7 * week) + timedelta(5 * (kind == "recall"))
                text = note(f"{firm}\n{on:%-d %B %Y}\n{words} no. {chance.randrange(999)}",
                            f"{gtin(number)}+{week + 1:02}", chance.randint(1, 30))
                truth = {"--supplier": f"S{number}", "--kind": kind, "--date": on}
                flags = []
                while (done := add(text, *flags)).returncode:
                    asked = [f"{flag}={value}" for flag, value in truth.items()
                             if f"Give {flag} " in done.err]
                    assert asked and not week, done.err
                    flags += asked
                filed.append((f"S{number}", kind, str(on)))
    assert sorted(desk.listed("supplier", "kind", "date")) == sorted(filed)

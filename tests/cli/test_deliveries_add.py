# SPDX-License-Identifier: MIT
"""`pubscan deliveries add`, `list` and `remove`."""

import csv
import json

import pytest

from support.faults import each_fault
from support.returns import M, W, day

NOTE = ("City News Ltd\nDelivery note {number} of {day}\n\n"
        "EAN,Title,Qty,Cover,Disc %\n{code},A,12,60,25\n")


def delivered(desk):
    return [(issue["supplier"], issue.get("delivered"))
            for issue in desk.lines("due", tally=None, on=15)]


def test_it_offers_what_the_heading_says_and_then_needs_only_a_yes(desk, add):
    first = NOTE.format(number=7, day="7 December 2026", code=W)
    refused = add(first)
    assert refused.returncode == 2 and "--supplier" in refused.err and "--date" in refused.err
    assert [*desk.notes.iterdir()] == []
    done = add(first, typed="\n\ny\n")
    assert done.returncode == 0 and "[City News Ltd]" in done.err and "[2026-12-07]" in done.err
    assert "A delivery from City News Ltd, 2026-12-07" in done.out and "45" in done.out
    assert add(NOTE.format(number=8, day="9 December 2026", code=M)).returncode == 0
    assert desk.listed("supplier", "kind", "date", "copies") == [
        ("City News Ltd", "delivery", day, 12) for day in ("2026-12-07", "2026-12-09")]
    other = add(NOTE.format(number=1, day="9.12.2026", code=M).replace("City News Ltd", "Post"))
    assert other.returncode == 2 and "it may be 'Post'" in other.err


def test_the_saved_note_is_plain_and_keeps_text_as_text(desk, add):
    text = ('Code;Název;Ks;Cena;Nákupní cena;EAN\nX17;"=1+1 ""a""";1 200;1,50;1,125;' + W +
            "\nY18;'B;-2;;;ISSN 1507-5966+05").encode("cp1250")
    done = add(text, "--supplier=@A/..", "--date=7.12.2026", "--encoding=1250", "--json")
    [saved] = desk.notes.glob("*.csv")
    assert json.loads(done.out)["note"] == saved.name and saved.stat().st_mode & 0o044 == 0o044
    assert [[row[name] for name in ("barcode", "addon", "article", "title", "delivered")]
            for row in csv.DictReader(saved.open())] == [
        [W, "", "X17", "'=1+1 \"a\"", "1200"], ["1507-5966", "05", "Y18", "''B", "-2"]]
    assert desk.cli.run("deliveries", "check").err == ""
    assert desk.cli.decode(W).items() >= {"title": '=1+1 "a"', "supplier": "@A/.."}.items()
    assert add(text.replace(b"+50", b"+51").replace(b";-2;", b";2;"),
               "--date=14.12.2026").returncode == 0


def test_the_same_file_again_adds_nothing(desk, add):
    text = f"barcode,Qty,recall\n{W},12,14.12.2026"
    flags = "--supplier=A", "--kind=delivery", "--date=7.12.2026"
    results = [json.loads(add(text, *more, "--json", name=name).out)
               for name, more in (("a.csv", flags), ("a.csv", flags), ("a (1).csv", flags[:2]))]
    assert [result["added"] for result in results[:2]] == [1, 0]
    assert len({result["note"] for result in results}) == 1 and delivered(desk) == [("A", 12)]


def test_a_recalls_count_adds_nothing(desk, add):
    add(f"barcode,Qty\n{W},12", "--supplier=A", "--date=7.12.2026")
    unsure = add(f"EAN,Qty\n{W},12", "--supplier=A", "--date=14.12.2026")
    assert unsure.returncode == 2 and "--kind" in unsure.err
    for count in 12, 5:
        assert add(f"EAN,Qty\n{W},{count}", "--supplier=a", "--date=14.12.2026",
                   "--kind=recall").returncode == 0
    desk.scan(f"15*{W}")
    assert desk.counts("send") == {"due": 12, "excess": 3}


@pytest.mark.parametrize("answer, copies", [("replace", 10), ("add", 22)])
def test_a_second_note_for_one_day_is_asked_about(desk, add, answer, copies):
    text = f"barcode,supplier,on_sale,recall,delivered\n{W},A,2026-12-07,2026-12-14,"
    name = json.loads(add(text + "12", "--json").out)["note"]
    assert f"--replaces {name}" in add(text + "10").err
    assert add(text + "10", typed=f"what\n{answer}\ny\n").returncode == 0
    assert delivered(desk) == [("A", copies)]
    desk.scan(W)
    assert desk.counts("send") == {"due": 1}


@pytest.mark.parametrize("text, flag, answer, credit", [
    (f"barcode,supplier,on_sale,recall,net_price\n{W},A,04/12/2026,11/12/2026,3", "--dates",
     "--dates=day-first", "3.00"),
    (f"barcode,supplier,on_sale,recall,Qty,Net\n{W},A,4.12.2026,11.12.2026,12,36", "--columns",
     "--columns=line_total:Net", "3.00"),
    (f"Zeichen,supplier,on_sale,recall,net_price\n{W},A,4.12.2026,11.12.2026,3", "--columns",
     "--columns=code:Zeichen", "3.00")])
def test_an_answer_is_remembered_with_the_header(desk, add, text, flag, answer, credit):
    refused = add(text)
    assert refused.returncode == 2 and flag in refused.err
    assert add(text, answer).returncode == add(text.replace(W, M)).returncode == 0
    desk.scan(M)
    assert desk.lines("send")[0]["credit"] == credit


@pytest.mark.parametrize("heading, count, flag, answer", [
    ("CORRECTED delivery note", 10, "--replaces", "replace"),
    ("Dobropis", 2, "--kind shortage", "shortage")])
def test_a_later_correction_is_no_top_up(desk, add, heading, count, flag, answer):
    text = "{} of {}.12.2026\nbarcode,supplier,Qty,recall\n" + W + ",A,{},14.12.2026"
    add(text.format("Delivery note", 7, 12), "--date=7.12.2026")
    later = text.format(heading, 9, count)
    assert flag in add(later).err
    assert add(later, "--date=9.12.2026", typed=f"{answer}\ny\n").returncode == 0
    assert delivered(desk) == [("A", 10)]
    assert add(text.format("", 10, 3), "--date=10.12.2026").returncode == 0
    assert delivered(desk) == [("A", 13)]


def test_it_asks_what_a_lone_unit_price_is_and_how_the_headings_day_reads(desk, add):
    done = add(f"Delivery date: 04/12/2026\nEAN,supplier,Qty,Unit price\n{W},A,12,45",
               typed="day-first\n04/12/2026\n\nnet_price\ny\n")
    assert done.returncode == 0 and "[2026-12-04]" in done.err and "a day such as" in done.err
    assert "price" not in desk.cli.decode(W)


def test_a_doubt_is_said_and_kept(desk, add):
    done = add(f"barcode,supplier,on_sale,recall,price,net_price\n{W},A,4.12.2026,11.12.2026,3,4")
    assert done.returncode == 1 and "above the cover price" in done.err
    assert "DOUBT: the prices" in desk.scan(W).out


def test_a_note_that_is_removed_is_kept_aside(desk, add):
    name = json.loads(add(f"barcode,supplier,on_sale\n{W},A,4.12.2026", "--json").out)["note"]
    assert name in desk.cli.run("deliveries", "list").out
    assert [desk.cli.run("deliveries", "remove", each).returncode
            for each in ("../download.csv", ".answers", name, name)] == [2, 2, 0, 2]
    assert desk.listed() == [] and (desk.notes / ".removed" / name).exists()


@pytest.mark.parametrize("words", ["list --yes", "check --supplier A", "remove", "add a b",
                                   "add titles.csv --kind gift", "add titles.csv --replaces x",
                                   "add titles.csv --sheet x", "check --dates soon"])
def test_a_wrong_flag_is_refused(desk, words):
    assert desk.cli.run("deliveries", *words.split()).returncode == 2


@pytest.mark.parametrize("fault", ["kill", "full"])
def test_a_fault_leaves_the_old_note_or_the_new_one(desk, add, fault):
    text, seen = f"barcode,supplier,on_sale,recall,delivered\n{W},A,2026-12-07,2026-12-14,", set()
    add(text + "12")
    [old] = desk.notes.glob("*.csv")
    before = old.read_bytes()
    (desk.cli.folder / "new.csv").write_text(text + "10")
    for _ in each_fault(desk.cli.command("deliveries", "add", desk.cli.folder / "new.csv", "--yes",
                                         "--replaces", old.name), fault, desk.cli.folder):
        seen |= {*delivered(desk)}
        [now] = desk.notes.glob("*.csv")
        now.unlink()
        old.write_bytes(before)
    assert seen == {("A", 12), ("A", 10)}


def test_naming_one_column_keeps_those_that_were_named_before(desk, add):
    for number, columns in enumerate([["--columns=delivered:Xa"], ["--columns=price:Xb"], []]):
        done = add(f"EAN,Xa,Xb,on_sale\n{W[:-2]}4{number},12,60,{day(7)}\n", "--supplier=City",
                   "--json", *columns)
        assert json.loads(done.out)["copies"] == 12
    assert desk.cli.decode(f"{W[:-2]}42")["price"] == "60"


@pytest.mark.parametrize("deadline", ["19.12.", "31.11.2026", "19. 12."])
def test_a_deadline_in_the_heading_that_is_no_day_is_asked_for(desk, add, deadline):
    text = f"Výzva k remitendě\nVrátit do: {deadline}\nEAN,recall,price\n{W},{day(14)},60\n"
    assert "Give --deadline DATE" in add(text, "--supplier=City").err
    assert add(text, "--supplier=City", "--deadline=19.12.2026").returncode == 0
    assert desk.cli.decode(W)["deadline"] == "2026-12-19"
    assert "cannot be read" in desk.cli.run("deliveries", "check", "download.csv").out


def test_a_currency_settles_prices_with_a_mark_and_is_remembered(desk, add):
    def text(addon):
        return f"EAN,SL,Giá bìa,Giá nhập,on_sale\n{W[:-2]}{addon},3,5.500,4.400,{day(7)}\n"

    assert "Give --currency CODE" in add(text(50), "--supplier=City").err
    assert add(text(50), "--supplier=City", "--currency=vnd").returncode == 0
    assert add(text(51), "--supplier=City").returncode == 0
    assert desk.cli.decode(f"{W[:-2]}51").items() >= {"price": "5500", "currency": "VND"}.items()


@pytest.mark.parametrize("header, cells", [("Price,Net price", "5.50 EUR,4.40"),
                                           ("Price,Net price", "5.50,4.40 EUR"),
                                           ("Price (EUR),Net price", "5.50,4.40"),
                                           ("Price,Net price,Currency", "5.50,4.40,EUR")])
def test_the_currency_that_a_row_names_beats_the_one_that_is_given(desk, add, header, cells):
    done = add(f"EAN,Qty,on_sale,{header}\n{W},3,{day(7)},{cells}\n", "--supplier=City",
               "--currency=VND")
    assert done.returncode == 0 and "--currency is not used" in done.err
    assert desk.cli.decode(W).items() >= {"price": "5.50", "currency": "EUR"}.items()


def test_two_columns_may_both_be_named_as_codes(add):
    done = add(f"Xa,Xb,Qty,on_sale\n{W},,3,{day(7)}\n,{M},4,{day(7)}\n", "--supplier=City",
               "--columns=code:Xa, code:Xb", "--json")
    assert json.loads(done.out).items() >= {"rows": 2, "copies": 7, "faults": 0}.items()


def test_a_last_row_with_a_bad_code_and_a_bad_count_is_not_taken_for_the_foot(add):
    done = add(f"EAN,Title,Qty,on_sale\n{W},A,3,{day(7)}\n123,B,x,{day(7)}\n", "--supplier=City")
    assert done.returncode == 1 and "download.csv:3: " in done.err


@pytest.mark.parametrize("heading", ["PNS Dodací list", "PNS - Výzva k remitendě"])
def test_no_word_of_the_kind_is_offered_as_the_supplier(add, heading):
    assert "it may be 'PNS'" in add(f"{heading}\nEAN,Qty\n{W},3\n").err

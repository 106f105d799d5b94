# SPDX-License-Identifier: MIT
"""A new shop at a touch screen of 800×480, with no terminal and no keyboard."""

import csv
import os

import pytest

from support.big_day import gtin, write_notes
from support.client import until
from support.returns import day
from support.workbooks import xlsx

DELIVERY = f"""Kód zboží;EAN;Název;Dodáno;Prodejní cena;Rabat
T-1;{gtin(1)}50;Žena a život;12;60,00;25%
T-2;{gtin(2)}50;Chatař;30;1250,00;20%
T-3;{gtin(3)}50;Čtyřlístek;8;40,00;25%
"""
RECALL = "Výzva k remitendě, faktura 7\nEAN;Vrátit do\n" + "".join(
    f"{gtin(number)}50;21.12.2026\n" for number in (3, 1, 2))
SALES = f"""Okamžik;Naskenováno;Položek;Stav
7.12.2026 9:00;{gtin(1)}50;5.000;Uzavřeno
9.12.2026 9:00;{gtin(1)}50;4.000;Smazáno
13.12.2026 9:00;{gtin(1)}50;3;Uzavřeno
13.12.2026 9:05;žvýkačky;1;Uzavřeno
"""


def test_the_first_week(kiosk, page):
    kiosk.start(7)
    kiosk.tap("Office", "Shop", "Language", "Čeština", "Název prodejny")
    kiosk.type("Trafika Růže")
    page.shows("office-list", "Trafika Růže")

    kiosk.tap("Dodací listy a výzvy")
    kiosk.pick("Přidat dodací list nebo", "export.csv", DELIVERY.encode("cp1250"))
    kiosk.tap("Česká a polská", "Jiný…")
    kiosk.type("Pns")
    kiosk.tap("7. prosince 2026")
    page.shows("office-list", "Pns", "3 řádky", "50 výtisků", "30 × Chatař", "1\xa0000,00")
    assert not os.listdir(kiosk.notes) and not page.text("office-message")
    kiosk.tap("Přidat dodací list")
    page.shows("office-list", "Dodací list · 7. prosince 2026")
    kiosk.tap("Dodavatelé", "Zákaznické číslo · Pns")
    kiosk.type("42")
    kiosk.tap("Pořadí řádků", "Jako ve výzvě")
    page.shows("office-list", "42", "Jako ve výzvě")

    kiosk.start(8)
    kiosk.tap("Kancelář", "Pns")
    kiosk.pick("Nahradit", "oprava.csv", DELIVERY.replace(";30;", ";31;").encode("cp1250"))
    kiosk.tap("8. prosince 2026", "Změnit…", "Datum", "7. prosince 2026")
    page.shows("office-list", "Nahrazuje Pns · Dodací list · 7. prosince 2026")
    kiosk.tap("Přidat dodací list")
    page.shows("office-message", "Přidáno: Pns")
    page.shows("office-list", "7. prosince 2026 · 3 řádky · 51 výtisků")
    assert "50 výtisků" not in page.text("office-list")

    kiosk.start(14)
    (kiosk.notes / "fax.pdf").write_text("%PDF-1.4")
    kiosk.tap("Kancelář ⚠ 1", "⚠ fax.pdf")
    page.shows("office-list", "Je to dokument PDF")
    kiosk.tap("Odebrat", "Odebrat soubor")
    kiosk.pick("Přidat dodací list nebo", "vyzva.csv", RECALL.encode())
    kiosk.tap("Pns", "Výzva k remitendě", "14. prosince 2026", "Přidat výzvu")
    page.shows("office-list", "Výzva k remitendě · 14. prosince 2026 · 3 řádky")
    until(lambda: page.run("return document.querySelector('#progress progress')"), "the shelf")
    # A scan brings the desk back, so that its verdict is seen.
    kiosk.scan(1, "K vrácení", "Žena a život", "1 z dodaných 12")
    assert page.run("return document.getElementById('office').hidden")
    assert page.text("to-office") == "Kancelář"
    kiosk.tap("4", "Počet pro příští sken")
    page.shows("pending", "Příští sken: 4 kusy")
    kiosk.scan(2, "4 z dodaných 31")
    kiosk.tap("Regál", "Čtyřlístek", "Nic nezbylo")
    page.shows("progress", "3/3 vydání")
    kiosk.tap("Odeslat", "Odeslat pro Pns", "Odeslat a vytisknout")
    sent = kiosk.printed()
    assert all(words in sent for words in (
        "Remitenda pro Pns", "Trafika Růže", "42", "14. 12. 2026", "4\xa0045,00", "podpis"))
    assert sent.index("T-3") < sent.index("T-1") < sent.index("T-2")

    kiosk.start(15)
    kiosk.tap("Kancelář", "Bilance")
    kiosk.pick("Vybrat soubor", "prodej.csv", SALES.encode())
    for wanted, name in ("kódy", "Naskenováno"), ("dny", "Okamžik"), ("počty", "Položek"):
        page.shows("office-list", "Klepněte", wanted, "žvýkačky")
        kiosk.tap(name)
    kiosk.tap("5", "Bylo to stornováno")
    for again in False, True:
        page.shows("office-list", "Použité řádky: 2 z 4", "stornováno: 1")
        kiosk.tap("Zobrazit přehled")
        until(lambda: "12\t8\t1\t3" in kiosk.framed(), "three missing copies")
        if not again:
            kiosk.pick("Jiný soubor", "prodej2.csv", SALES.encode())
    kiosk.tap("Prodejna", "Uložit zálohu")
    copy = kiosk.downloaded("returns-2026-12-15.tally")
    assert "Trafika Růže" in kiosk.shop.run("pubscan", "returns", "report", copy, "--note=1").stdout
    kiosk.tap("Jazyk", "Українська", "Назад до підрахунку", "Архів", "Надрукувати документ 1")
    assert kiosk.printed() == sent
    kiosk.tap("Інші дії з документом 1", "Зберегти як таблицю, з числами 1,50")
    rows = csv.DictReader(kiosk.downloaded("returns-1.csv").open(), delimiter=";")
    assert [(row["article"], row["copies"], row["credit"]) for row in rows] == \
        [("T-3", "0", ""), ("T-1", "1", "45,00"), ("T-2", "4", "4000,00")]


def test_a_scan_in_the_middle_of_a_question_loses_nothing(kiosk, page):
    kiosk.start(7, "--language", "cs")
    kiosk.tap("Kancelář")
    kiosk.pick("Přidat dodací list", "a.csv", f"EAN,SL,Giá bìa\n{gtin(1)}50,7,5.500\n".encode())
    kiosk.tap("Jiný…", "A")
    kiosk.scan(2, "Dát stranou")
    assert not page.run("return document.querySelector('dialog[open]')")
    kiosk.tap("Kancelář")
    kiosk.type("bc")
    kiosk.tap("7. prosince 2026", "VND")
    page.shows("office-list", "Abc", "7 výtisků", "5\xa0500 VND")


def test_a_file_that_is_too_large_is_not_sent(kiosk, page):
    kiosk.start(7)
    kiosk.tap("Office")
    kiosk.pick("Add a delivery note", "huge.csv", bytes(8 * 2**20 + 1))
    page.shows("office-message", "larger than 8 MB")


def test_columns_can_be_named_by_touch(kiosk, page):
    kiosk.start(7, "--language", "cs")
    kiosk.tap("Kancelář")
    kiosk.pick("Přidat dodací list nebo", "a.csv",
               f"Xa,<i>b,supplier,on_sale\n{gtin(1)}50,7,City,{day(7)}\n".encode())
    kiosk.tap("Xa")
    page.shows("office-list", "Žádný sloupec se nebere jako počet")
    kiosk.tap("<i>b", "Kusů", "Přidat dodací list")
    page.shows("office-list", "City", "7 výtisků")


def test_both_sheets_of_a_workbook_are_added(kiosk, page):
    rows = [[["EAN", "supplier", name, "Qty"], [f"{gtin(1)}+50", "City", str(day(on)), 10],
             [f"{gtin(2)}+50", "City", str(day(on)), "10+2"], ["Total", "", "", 99]][:count]
            for name, on, count in (("on_sale", 7, 4), ("recall", 14, 2))]
    kiosk.start(7)
    kiosk.tap("Office")
    kiosk.pick("Add a delivery note", "week.xlsx", xlsx([["Cover"]], *rows))
    kiosk.tap("Sheet1")
    page.shows("office-list", "left out: 89 copies")
    kiosk.tap("Sheet Sheet")
    page.shows("office-message", "cannot be added")
    kiosk.tap("Sheet Sheet1")
    page.shows("office-list", "10 copies")
    assert "agree" not in page.text("office-list") and not page.text("office-message")
    kiosk.tap("Add the delivery note", "Read that sheet", "Recall", "Add the recall")
    page.shows("office-list", "Recall · 14 December", "Delivery note", "left out: 89 copies")


def test_no_failure_loses_the_file(kiosk, page):
    kiosk.start(7)
    kiosk.tap("Office")
    away = kiosk.notes.rename(kiosk.notes.with_name("away"))
    kiosk.pick("Add a delivery note", "a.csv", f"EAN,on_sale,Qty\n{gtin(1)}50,{day(7)},7".encode())
    page.shows("office-message", "notes cannot be changed")
    away.rename(kiosk.notes)
    kiosk.tap("Try again", "Another…", "(", ")", "Done")
    page.shows("office-message", "cannot be used")
    kiosk.tap("Back", "Another…", "(", ")")
    page.run("document.querySelector('#prompt input').setSelectionRange(1, 1)")
    kiosk.tap("a", "x", "Backspace", "+", "@", "Done")
    page.shows("office-list", "(a+@)", "7 copies")
    kiosk.web.program.stop()
    kiosk.tap("Add the delivery note")
    page.shows("office-actions", "Try again")
    assert "Reading" not in page.text("office-list")


@pytest.mark.parametrize("language", ["en", "cs", "uk", "vi"])
def test_no_word_overflows_its_button(kiosk, page, language):
    write_notes(kiosk.notes / "notes.csv", 10)
    kiosk.start(15, "--language", language)
    kiosk.shop.port.send(f"{gtin(0)}50\r" * 31)
    until(lambda: page.run("return document.querySelector('#last.bad')"), "a copy too many")
    for selector in ("#keys button", "#next", *(f"nav :nth-child({n})" for n in range(5, 1, -1)),
                     "nav :nth-child(3)", "#shelf button", "#to-office", "#office-list button",
                     "#suppliers-tab", "#shop-tab", "#office-list :nth-child(2) button"):
        until(lambda: page.run("const found = document.querySelector(arguments[0]);"
                               "found?.click(); return Boolean(found)", selector), selector)
        assert page.fits() and kiosk.spilling() == [], selector

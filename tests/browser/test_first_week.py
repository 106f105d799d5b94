# SPDX-License-Identifier: MIT
"""A new shop at a touch screen of 800×480, with no terminal and no keyboard."""

import csv
import os

import pytest

from support.big_day import gtin, write_notes
from support.client import until
from support.returns import day

DELIVERY = f"""Kód zboží;EAN;Název;Dodáno;Prodejní cena;Rabat
T-1;{gtin(1)}50;Žena a život;12;60,00;25%
T-2;{gtin(2)}50;Chatař;30;1250,00;20%
T-3;{gtin(3)}50;Čtyřlístek;8;40,00;25%
"""
RECALL = "Výzva k remitendě\nEAN;Vrátit do\n" + "".join(
    f"{gtin(number)}50;21.12.2026\n" for number in (3, 1, 2))


def test_the_first_week(kiosk, page):
    kiosk.start(7)
    kiosk.tap("Office", "Shop", "Language", "Čeština", "Název prodejny")
    kiosk.type("Trafika Růže")
    page.shows("office-list", "Trafika Růže")

    kiosk.tap("Dodací listy a výzvy")
    kiosk.pick("Přidat doklad ze souboru", "export.csv", DELIVERY.encode("cp1250"))
    kiosk.tap("Česká a polská", "Jiný…")
    kiosk.type("Pns")
    kiosk.tap("7. prosince 2026")
    page.shows("office-list", "Pns", "3 řádky", "50 výtisků", "30 × Chatař", "1\xa0000,00")
    assert not os.listdir(kiosk.notes)
    kiosk.tap("Přidat doklad")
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
    kiosk.tap("Přidat doklad")
    page.shows("office-message", "byl přidán")
    page.shows("office-list", "7. prosince 2026 · 3 řádky · 51 výtisků")
    assert "50 výtisků" not in page.text("office-list")

    kiosk.start(14)
    (kiosk.notes / "fax.pdf").write_text("%PDF-1.4")
    kiosk.tap("Kancelář ⚠ 1", "⚠ fax.pdf")
    page.shows("office-list", "Je to dokument PDF")
    kiosk.tap("Odebrat", "Odebrat doklad")
    kiosk.pick("Přidat doklad ze souboru", "vyzva.csv", RECALL.encode())
    kiosk.tap("Pns", "14. prosince 2026", "Přidat doklad")
    page.shows("office-list", "Výzva k remitendě · 14. prosince 2026 · 3 řádky")
    until(lambda: page.run("return document.querySelector('#progress progress')"), "the shelf")
    # A scan brings the desk back, so that its verdict is seen.
    kiosk.scan(1, "Přijato", "Žena a život", "1 z dodaných 12")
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
    kiosk.tap("Kancelář", "Prodejna", "Uložit zálohu")
    copy = kiosk.downloaded("returns-2026-12-15.tally")
    assert "Trafika Růže" in kiosk.shop.run("pubscan", "returns", "report", copy, "--note=1").stdout
    kiosk.tap("Jazyk", "Українська", "Назад до підрахунку", "Архів", "Надрукувати накладну 1")
    assert kiosk.printed() == sent
    kiosk.tap("Інші дії з накладною 1", "Зберегти як таблицю, з числами 1,50")
    rows = csv.DictReader(kiosk.downloaded("returns-1.csv").open(), delimiter=";")
    assert [(row["article"], row["copies"], row["credit"]) for row in rows] == \
        [("T-3", "0", ""), ("T-1", "1", "45,00"), ("T-2", "4", "4000,00")]


def test_a_scan_in_the_middle_of_a_question_loses_nothing(kiosk, page):
    kiosk.start(7, "--language", "cs")
    kiosk.tap("Kancelář")
    kiosk.pick("Přidat doklad ze", "a.csv", f"EAN,SL,Giá bìa\n{gtin(1)}50,7,5.500\n".encode())
    kiosk.tap("Jiný…", "A")
    kiosk.scan(2, "Zvlášť")
    assert not page.run("return document.querySelector('dialog[open]')")
    kiosk.tap("Kancelář")
    kiosk.type("bc")
    kiosk.tap("7. prosince 2026", "VND")
    page.shows("office-list", "Abc", "7 výtisků", "5\xa0500 VND")


def test_a_file_that_is_too_large_is_not_sent(kiosk, page):
    kiosk.start(7)
    kiosk.tap("Office")
    kiosk.pick("Add a note", "huge.csv", bytes(8 * 2**20 + 1))
    page.shows("office-message", "larger than 8 MB")


def test_columns_can_be_named_by_touch(kiosk, page):
    kiosk.start(7, "--language", "cs")
    kiosk.tap("Kancelář")
    kiosk.pick("Přidat doklad ze", "a.csv",
               f"Xa,<i>b,supplier,on_sale\n{gtin(1)}50,7,City,{day(7)}\n".encode())
    kiosk.tap("Změnit…", "Sloupce")
    kiosk.type("Xa")
    page.shows("office-list", "nepoužité sloupce: <i>b", "V žádném sloupci není počet")
    kiosk.tap("Změnit…", "Sloupce", "<i>b", "Kusů", "Přidat doklad")
    page.shows("office-list", "City", "7 výtisků")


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

# SPDX-License-Identifier: MIT
"""A new shop at a touch screen of 800×480, with no terminal and no keyboard."""

import csv
import os
import subprocess
import time
import unicodedata
from pathlib import Path

import pytest

from support.big_day import gtin, write_notes
from support.client import until
from support.returns import day
from support.web import restart, serve

TOP = Path(__file__).parents[2]
ACCENTS = {"\u0301": "ó", "\u030c": "č", "\u030a": "ů"}
DELIVERY = f"""Kód zboží;EAN;Název;Dodáno;Prodejní cena;Rabat
T-1;{gtin(1)}50;Žena a život;12;60,00;25%
T-2;{gtin(2)}50;Chatař;30;1250,00;20%
T-3;{gtin(3)}50;Čtyřlístek;8;40,00;25%
"""
RECALL = "Výzva k remitendě\nEAN;Vrátit do\n" + "".join(
    f"{gtin(number)}50;21.12.2026\n" for number in (3, 1, 2))


class Kiosk:
    """Every tap is a touch event, at the middle of a button that is scrolled into view."""

    def __init__(self, shop, page):
        self.shop, self.page, self.web, self.time = shop, page, None, time.time()
        self.notes, self.downloads = shop.folder / "notes", shop.folder / "downloads"
        self.notes.mkdir()
        shop.titles.write_text("code\n")
        shop.start_daemon("--deliveries", self.notes)
        page.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
        page.driver.execute_cdp_cmd("Page.setInterceptFileChooserDialog", {"enabled": True})
        page.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(self.downloads)})

    def start(self, number, *flags):
        """Switches the machine on, on that day of December, and touches the launcher."""
        flags = "--tally", self.shop.folder / "returns.tally", "--on", str(day(number)), *flags
        self.page.driver.get("about:blank")
        self.web = restart(self.shop, self.web, *flags) if self.web else serve(self.shop, *flags)
        address = subprocess.check_output([TOP / "rules/open-desk", "echo"], text=True, env={
            "PATH": os.environ["PATH"], "XDG_RUNTIME_DIR": self.shop.folder,
            "PUBSCAN_PORT": str(self.web.port), "PUBSCAN_TOKEN_FILE": self.shop.folder / "token1"})
        assert self.web.token not in address
        assert (self.shop.folder / "pubscan-desk.html").stat().st_mode & 0o777 == 0o600
        self.page.driver.get(address.strip())
        until(lambda: self.page.run("return document.querySelector('#status.good')"), "the desk")

    def place_of(self, name):
        return self.page.run("""const top = document.querySelector('dialog[open]') || document;
            const label = (each) => each.getAttribute('aria-label') || each.textContent;
            const shown = [...top.querySelectorAll('button')].filter((each) => each.offsetHeight);
            const found = shown.find((each) => label(each) === arguments[0]) ||
                shown.find((each) => label(each).startsWith(arguments[0]));
            if (!found) return null;
            found.scrollIntoView({block: 'nearest'});
            const box = found.getBoundingClientRect();
            window.wasTapped = false;
            found.addEventListener('click', () => { window.wasTapped = true; });
            return {x: box.x + box.width / 2, y: box.y + box.height / 2};""", name)

    def tap(self, *names):
        for name in names:
            place = until(lambda: self.place_of(name), name, 30)
            assert self.page.fits(), name
            # Each a second after the last, so that none is half of a double touch.
            self.time += 1
            for kind, points in ("touchStart", [place]), ("touchEnd", []):
                self.page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {
                    "type": kind, "touchPoints": points, "timestamp": self.time})
            until(lambda: self.page.run("return window.wasTapped !== false"), f"{name}'s tap", 30)

    def type(self, text):
        """The keys start with a capital."""
        for index, letter in enumerate(unicodedata.normalize("NFD", text)):
            if index and letter.isupper():
                self.tap("Velké písmeno")
            self.tap(f"Znaménko jako v {ACCENTS[letter]}" if letter in ACCENTS else
                     "Mezera" if letter == " " else letter)
        self.tap("Hotovo")

    def pick(self, button, name, data):
        """The browser's own dialog for files cannot be driven, so the file is handed over."""
        (self.shop.folder / name).write_bytes(data)
        self.tap(button)
        self.page.driver.find_element("id", "file").send_keys(str(self.shop.folder / name))

    def scan(self, number, *shown):
        self.shop.port.send(f"{gtin(number)}50\r")
        self.page.shows("last", *shown)

    def downloaded(self, name):
        until((self.downloads / name).exists, name)
        return self.downloads / name

    def printed(self):
        return until(lambda: self.page.run(
            "return document.getElementById('note').contentDocument.body?.innerText"), "a note")


@pytest.fixture
def kiosk(shop, page):
    return Kiosk(shop, page)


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
    page.shows("progress", "2/2 vydání")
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
    def spilling():
        return page.run("""return [...document.querySelectorAll('button, header p')]
            .filter((each) => each.scrollHeight > each.clientHeight + 2 ||
                each.scrollWidth > each.clientWidth + 2).map((each) => each.textContent)""")

    write_notes(kiosk.notes / "notes.csv", 10)
    kiosk.start(15, "--language", language)
    kiosk.shop.port.send(f"{gtin(0)}50\r" * 31)
    until(lambda: page.run("return document.querySelector('#last.bad')"), "a copy too many")
    for selector in ("#keys button", "#next", *(f"nav :nth-child({n})" for n in range(5, 1, -1)),
                     "nav :nth-child(3)", "#shelf button", "#to-office", "#office-list button",
                     "#suppliers-tab", "#shop-tab", "#office-list :nth-child(2) button"):
        until(lambda: page.run("const found = document.querySelector(arguments[0]);"
                               "found?.click(); return Boolean(found)", selector), selector)
        assert page.fits() and spilling() == [], selector

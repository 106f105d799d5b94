# SPDX-License-Identifier: MIT
"""The desk and the notes in other languages, and the check of the translations."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from support.big_day import gtin
from support.returns import W, day, row

TOP = Path(__file__).parents[2]
NBSP = "\xa0"
TITLES = ["Zvon", "Čtyřlístek", "Chatař", "Cosmo", "Hrom", "Đời", "Dza", "Їжак", "Іскра", "Яр"]


def deliver_titles(desk):
    (desk.notes / "a.csv").write_text(
        "barcode,supplier,article,title,recall,deadline,delivered,net_price,currency\n" + "".join(
            f"{gtin(n)}+50,City,<{n}>,{title},{day(14)},{day(21)},50,1234.5,CZK\n"
            for n, title in enumerate(TITLES)))
    desk.scan(*(f"{gtin(n)}50" for n in range(len(TITLES))))


@pytest.mark.parametrize("language, words, order", [
    ("en", ["Returns to City", "2026-12-15", "12345.00 CZK"],
     "Chatař Cosmo Čtyřlístek Đời Dza Hrom Zvon Їжак Іскра Яр"),
    ("cs", ["Remitenda pro City", "15. 12. 2026", f"12{NBSP}345,00 CZK"],
     "Cosmo Čtyřlístek Đời Dza Hrom Chatař Zvon Їжак Іскра Яр"),
    ("uk", ["Повернення постачальникові City", "15.12.2026", f"12{NBSP}345,00 CZK"],
     "Іскра Їжак Яр Chatař Cosmo Čtyřlístek Đời Dza Hrom Zvon"),
    ("vi", ["Phiếu trả hàng cho City", "15/12/2026", "12.345,00 CZK"],
     "Chatař Cosmo Čtyřlístek Dza Đời Hrom Zvon Їжак Іскра Яр"),
])
def test_a_note_follows_the_language_with_no_locale(desk, language, words, order, monkeypatch):
    monkeypatch.setenv("LC_ALL", "xx_XX.UTF-8")
    deliver_titles(desk)
    desk.configure(f"language = {language}\n")
    for form in [], ["--html"]:
        text = desk.run("report", *form).out
        assert [word for word in words if word not in text] == []
        assert re.findall("|".join(TITLES), text) == order.split()
    assert f'<html lang="{language}">' in text and "<b>&#60;3&#62;</b>" in text
    assert re.findall("|".join(TITLES), desk.run("due").out) == order.split()


@pytest.mark.parametrize("language, forms", [
    ("cs", {1: "1 výtisk,", 3: "3 výtisky,", 5: "5 výtisků,", 21: "21 výtisků,"}),
    ("uk", {1: "1 примірник,", 3: "3 примірники,", 11: "11 примірників,", 21: "21 примірник,"}),
    ("vi", {1: "1 bản,", 3: "3 bản,"}),
])
def test_plurals(desk, language, forms):
    desk.deliver(row(delivered=30))
    desk.scan(W)
    for count, words in forms.items():
        desk.scan(f"set {W} {count}")
        assert words in desk.run("report", "--language", language).out


@pytest.mark.parametrize("issue, start, name", [
    ("2026-12-07", "2026-12-07", "7. 12. 2026"), ("2026-12", "2026-12-01", "prosinec 2026"),
    ("2026-W05", "", "týden 5/2026"), ("2026 winter", "", "zima 2026"), ("No. 37", "", "č. 37"),
    ("2026 Q4", "", "4. čtvrtletí 2026"), ("%s %n", "", "%s %n"),
    # The year's eleventh issue, and not November's.
    ("2026-11", "2026-12-01", "2026-11"),
])
def test_the_names_of_issues(desk, issue, start, name):
    (desk.notes / "a.csv").write_text("barcode,title,issue,issue_start,recall\n"
                                      f"{W},A,{issue},{start},{day(14)}\n")
    assert f"A · {name} ·" in desk.scan(W, flags=["--language=cs"]).out
    assert desk.lines("report", "--language=cs")[0]["issue"] == issue


def test_the_terminals_desk_gives_reasons_doubts_and_refusals(desk):
    desk.deliver(row(delivered=1), row(delivered=1, price=70), name="a")
    done = desk.scan("allow", f"3*{W}", flags=["--language", "cs"])
    assert "takový výtisk k uznání tu není" in done.err
    assert "NEJASNOST: " in done.out and "STRANOU" in done.out and "více, než bylo" in done.out
    assert "nejasnost: " in desk.run("send", "--language", "cs").err


def test_what_programs_read_is_the_same_in_every_language(desk):
    desk.deliver(row(delivered=1), row(delivered=1, price=70))
    desk.scan(f"3*{W}")
    for form in "--json", "--csv":
        english = desk.run("report", form).out
        assert "supplier's notes" in english
        assert desk.run("report", form, "--language", "uk").out == english


def test_a_note_reprints_in_the_language_that_it_was_sent_in(desk):
    desk.deliver(row(delivered=1), row(supplier="Post", deadline=24))
    desk.scan(f"2*{W}")
    desk.configure("language = vi\n[supplier post]\nlanguage = uk\n")
    both = desk.run("send", "--html").out
    assert "Phiếu trả hàng cho City News" in both and '<section lang="uk">' in both
    # Sheets are counted through the whole file.
    assert "counter(page)" not in both
    desk.configure("language = cs\n")
    again = desk.run("report", "--note", 2, "--html", "--language", "en")
    assert "Повернення постачальникові Post" in again.out and "counter(page)" in again.out
    assert "shown as it was then" in again.err


def test_an_unknown_language_is_refused(desk):
    assert "use one of en cs uk vi" in desk.run("report", "--language", "cz").err
    desk.configure("language = cs_CZ\n")
    assert "language cannot be 'cs_CZ'; use one of en cs" in desk.run("report").err


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("po") / "pubscan.pot"
    subprocess.run(["po/extract", path], cwd=TOP, check=True)
    return path


def test_xgettext_sees_every_text_of_the_pages(template):
    """It does not fully parse JavaScript, and would pass over what follows a mistake."""
    known = subprocess.check_output(["msgcat", "--no-wrap", template], text=True)
    texts = [text for page in TOP.glob("web/pages/*.js")
             for text in re.findall(r'\b(?:_|plural)\(\s*("[^"]*")', page.read_text())]
    assert len(texts) > 200 and [text for text in texts if f"msgid {text}\n" not in known] == []


@pytest.mark.parametrize("language", ["cs", "uk", "vi"])
def test_no_two_labels_share_a_word(language):
    """Those of the pages and the printed sheets, which start with a capital."""
    text = subprocess.check_output(["msgcat", "--no-wrap", TOP / f"po/{language}.po"], text=True)
    same = {"In all": "Total", "Suppliers": "Supplier"}
    meanings = {}
    for label, word in re.findall(r'^msgid "([A-Z][a-z][^%."]*)"\nmsgstr "(.*)"', text, re.M):
        meanings.setdefault(word, set()).add(same.get(label, label))
    assert len(meanings) > 150 and [each for each in meanings.values() if len(each) > 1] == []


@pytest.mark.parametrize("old, new, passes", [
    ("", "", True),
    ('msgstr "Nic nezbylo"', 'msgstr ""', False),
    ('msgid "None left"', '#, fuzzy\nmsgid "None left"', False),
    ('msgid "None left"', 'msgid "Gone"\nmsgstr "Pryč"\n\nmsgid "None left"', False),
    ('"Bylo jich %s"', '"Bylo jich"', False),
    ('"dodáno %lld"', '"dodáno %s"', False),
    ('msgstr[2] "za %d dní"\n', "", False),
])
def test_a_missing_or_mismatched_translation_fails_the_check(template, tmp_path, old, new, passes):
    text = (TOP / "po/cs.po").read_text()
    assert old in text
    (tmp_path / "cs.po").write_text(text.replace(old, new))
    done = subprocess.run([TOP / "po/check", template, tmp_path / "cs.po"], capture_output=True,
                          env=os.environ | {"LC_ALL": "C"})
    assert (done.returncode == 0) == passes, done.stderr

# SPDX-License-Identifier: MIT
"""MARC as libraries export it."""

import random
import unicodedata

import pytest

from support.big_day import gtin
from support.cases import has
from support.workbooks import iso_record

WEEKLY, MONTHLY = "977001306120650", "977150759604410"


def serial(title, coding=" ", encoding="utf-8", issn="0013-0613", rhythm="wr", more={}):
    name = b"$a" + title if isinstance(title, bytes) else f"$a{title}"
    return iso_record({"008": f"{rhythm:>20}", "022": f"$a{issn}", "245": name} | more,
                      coding, encoding)


def title_of(event):
    return unicodedata.normalize("NFC", event.get("title", ""))


@pytest.mark.parametrize("content, setting, flags, title", [
    (serial("Вечірній вісник", encoding="cp1251"), "", ["--encoding=1251"], "Вечірній вісник"),
    (serial("Вісник", "a", "cp1251"), "encoding = windows-1251", [], "Вісник"),
    (serial("Květy", encoding="cp1250"), "", ["--encoding=windows-1250"], "Květy"),
    (serial("Večerní příloha"), "", [], "Večerní příloha"),
    (serial("Večerní příloha"), "", ["--encoding=1251"], "Večerní příloha"),
    (serial(b"T\xe2yden"), "encoding = windows-1250", [], "Týden"),
    (serial("Mureşeană".encode().decode("latin-1")), "", [], "Mureşeană"),
    (serial(b"T\xe2yden"), "", ["--encoding=MARC-8"], "Týden"),
], ids=range(8))
def test_a_title_is_read_in_its_encoding(cli, content, setting, flags, title):
    cli.config.write_text(cli.config.read_text() + setting)
    cli.list_titles(content)
    assert title_of(cli.decode(WEEKLY, *flags)) == title
    assert cli.run("titles", "check", *flags).err == ""


def test_a_code_page_that_nobody_names_costs_the_names_and_not_the_dates(cli):
    cli.list_titles(serial("Вечірній вісник", encoding="cp1251"))
    done = cli.run("titles", "check")
    assert done.returncode == 1 and "set --encoding" in done.err
    has(cli.decode(WEEKLY), "title=; issue=2026-W50")
    assert "cannot be read" in cli.run("titles", "check", "--encoding=utf-8").err
    assert "there is no encoding 'klingon'" in cli.run("titles", "check", "--encoding=klingon").err


@pytest.mark.parametrize("rhythm, more, periodicity", [
    ("mr", {}, "monthly"), ("mx", {}, "numbered"), ("mx", {"310": "$aMonthly"}, "numbered"),
    ("mn", {}, "numbered"), ("mn", {"310": "$aMonthly (except July)"}, "monthly"),
    (" x", {}, "numbered"), ("dx", {}, "daily")])
def test_an_irregular_title_is_numbered(cli, rhythm, more, periodicity):
    cli.list_titles(serial("A", issn="1507-5966", rhythm=rhythm, more=more))
    assert cli.decode(MONTHLY)["periodicity"] == periodicity


def test_unimarc(cli):
    cli.list_titles(b"".join(map(iso_record, [
        {"011": "$a0013-0613", "110": "$aaua", "200": "$a\x98The \x9cВісник$eother$hЧ. 2",
         "326": "$aЩотижня"},
        {"011": "$a1507-5966", "100": "$a" + "0" * 26 + "0103", "110": "$aafa",
         "200": b"$aCaf\xc2e"},
        {"010": "$a0-306-40615-2", "200": "$aA book"},
        {"011": "$a0307-1758", "110": "$aafy", "200": "$aNow and then",
         "326": "$aLunar"}])))
    weekly, monthly, book, other = cli.decode_all([WEEKLY, MONTHLY, "9780306406157",
                                                   "977030717500810"])
    has(weekly, "title=The Вісник Ч. 2; issue=2026-W50")
    assert (title_of(monthly), monthly["issue"], book["title"], other["periodicity"]) == \
        ("Café", "2026-10", "A book", "numbered")
    assert cli.run("titles", "check").err == ""


@pytest.mark.parametrize("title", ["Lidové noviny".encode("cp1250"), "Україна".encode("cp1251")])
def test_a_code_page_is_not_taken_for_the_iso_5426_that_unimarc_claims(cli, title):
    cli.list_titles(iso_record({"011": "$a0013-0613", "100": "$a" + "0" * 26 + "0103",
                                "200": b"$a" + title}))
    assert "set --encoding" in cli.run("titles", "check").err and "title" not in cli.decode(WEEKLY)


@pytest.mark.parametrize("seed", range(6))
def test_a_bad_record_costs_only_itself_and_is_named(cli, seed):
    chance, records, kept, named = random.Random(seed), [], [], []
    flaws = ["", *chance.choices(["", "byte", "length", "directory", "code", "line"], k=30), "cut"]
    flaws[9:11] = "cut", ""
    for number, flaw in enumerate(flaws):
        title = f"Žena {number}x"
        fields = {"020": f"$a{gtin(number)}", "245": f"$a{title}", "500": b"$aSome words"}
        fields |= {"byte": {"500": b"$a\xf8\xbf"}, "code": {"020": "$z1"}}.get(flaw, {})
        whole = iso_record(fields, "a")
        records.append({"length": b"00007" + whole[5:], "cut": whole[:-6],
                        "line": b"\r\n\x1a\xef\xbb\xbf" + whole,
                        "directory": whole[:51] + b"9999" + whole[55:]}.get(flaw, whole))
        kept.append("" if flaw in ("directory", "code", "cut") else title)
        named += [title] * (flaw in ("byte", "directory", "code", "cut"))
    cli.list_titles(b"".join(records))
    assert [*map(title_of, cli.decode_all([*map(gtin, range(len(flaws)))]))] == kept
    done = cli.run("titles", "check")
    assert done.returncode == 1 and f"{kept.count('')} bad rows" in done.out
    assert [sum(title in line for line in done.err.splitlines()) for title in named] == \
        [1] * len(named) == [1] * done.err.count(".csv:")


def test_a_whole_catalogue_is_read(cli):
    """As MARCXML it would be above the limit on a file."""
    notes = {"500": "$a<" * 200}
    cli.list_titles(b"".join(iso_record({"020": f"$a{gtin(number)}", "245": "$aA"} | notes, "a")
                             for number in range(50000)))
    assert "50000 titles, 0 bad rows" in cli.run("titles", "check").out

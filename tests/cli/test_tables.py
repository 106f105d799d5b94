# SPDX-License-Identifier: MIT
"""Tables as other programs write them. Each small file has the trait of a public one."""

import datetime
import random
import subprocess

import pytest

from support.cases import has
from support.workbooks import MARC_XML, parts_of, raw_ods, raw_xlsx, xls, xlsx, zipped

WEEKLY = "977001306120650"


def text(*cells):
    return "".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in cells)


def rows(*lines):
    return "".join(f"<row>{text(*line)}</row>" for line in lines)


def moved(workbook, rename):
    parts = parts_of(workbook)
    return zipped({rename(name): content.replace(b"xl/", b"") if rename("xl/") == "" else content
                   for name, content in parts.items()})


def merged(book):
    book.worksheets[0].merge_cells("B2:B3")


TIDY = xlsx([["issn", "title"], ["0013-0613", "Weekly"]])
ODS_ROW = "<t:table-row><t:table-cell><p>{}</p></t:table-cell>{}</t:table-row>"


@pytest.mark.parametrize("table, fields", [
    ("issn,Retail price (case),Retail price\n0013-0613,300,10", "price=10"),
    ("title,issn,e-issn,title 2,issn,e-issn\nWeekly,,n/a,Other,0013-0613", "title=Weekly"),
    (xlsx([["issn", "title"], ["0307-1758", "Both"], ["0013-0613"]], change=merged), "title=Both"),
    (raw_ods(ODS_ROW.format("issn", "<t:table-cell><p>title</p></t:table-cell>") + ODS_ROW.format(
        "0307-1758", '<t:table-cell t:number-rows-spanned="2"><p>Both</p></t:table-cell>')
        + ODS_ROW.format("0013-0613", "<t:covered-table-cell/>")), "title=Both"),
    (raw_xlsx(rows(["issn", "price"]) + f'<row>{text("0013-0613")}<c t="inlineStr"><v>5</v>'
              "<is><t>5</t></is></c></row>"), "price=5"),
    (moved(TIDY, lambda name: name.replace("sharedS", "SharedS")), "title=Weekly"),
    (moved(TIDY, lambda name: name.replace("/", "\\")), "title=Weekly"),
    (moved(TIDY, lambda name: name.replace("xl/", "")), "title=Weekly"),
    (raw_xlsx(rows(["issn", "x", "title"]) + f'<row r="2">{text("0013-0613")}</row>'
              '<row r="2"><c r="c2"/><c r="c2" t="str"><v>Weekly</v></c></row>'), "title=Weekly"),
    (xlsx([["Field", "Meaning"], ["isbn", "the book's number"], ["year", "as in 2026"]],
          [["issn", "title"], ["0013-0613", "Weekly"]]), "title=Weekly"),
    (xls([["Read me"]], [["EAN", "Název", "Cena"], [9770013061206, "Týdeník <&>", 49.9]]),
     "title=Týdeník <&>; price=49.90"),
    ('<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">'
     '<Worksheet ss:Name="A"><Table><Row><Cell><Data>issn</Data></Cell><Cell ss:Index="3"><Data>'
     'price</Data></Cell></Row><Row><Cell ss:MergeAcross="1"><Data>0013-0613</Data></Cell><Cell>'
     '<Data ss:Type="Number">4.2000000000000002</Data><Comment><Data>x</Data></Comment></Cell>'
     "</Row></Table></Worksheet></Workbook>", "price=4.20"),
], ids=range(12))
def test_a_title_list_is_read_as_it_shows(cli, table, fields):
    cli.list_titles(table)
    has(cli.decode(WEEKLY), fields)
    assert cli.run("titles", "check").returncode == 0


def test_a_formula_with_no_stored_value_is_reported(cli):
    cli.list_titles(xlsx([["issn", "title", "price", "x"], ["0013-0613", "A", "=2*2", "=1"]]))
    assert cli.run("titles", "check").err.count(":2: price is a formula with no stored") == 1
    has(cli.decode(WEEKLY), "title=A; price=")


def test_a_moment_before_midnight_is_shown_as_the_next_day(cli):
    def as_date(book):
        book.worksheets[0]["B2"].number_format = "yyyy-mm-dd"

    cli.list_titles(xlsx([["issn", "day"], ["0013-0613", 46376.9999999999]], change=as_date))
    assert cli.decode(WEEKLY)["extra"] == {"day": "2026-12-21"}


def test_a_sheet_can_be_named(cli):
    cli.list_titles(xlsx(*[[["issn", "title"], ["0013-0613", title]] for title in "AB"]))
    has(cli.decode(WEEKLY, "--sheet", "sheet1"), "title=B")
    assert "the sheets are 'Sheet', 'Sheet1'" in cli.run("titles", "check", "--sheet", "C").err


def test_a_catalogues_isbns_are_one_title(cli):
    cli.list_titles("isbn,title\n[0306406152],A\n039304002X; 9780393040029,B\n")
    done = cli.run("titles", "check")
    assert done.err == "" and ": 2 titles" in done.out and "2 named" in done.out


def test_sales_are_read_from_the_column_with_addons(cli):
    (cli.folder / "sales.csv").write_text("date,GTIN,SKU\n" + "".join(
        f"{day},{WEEKLY[:13]},{WEEKLY[:13]}{day:%V}\n"
        for day in (datetime.date(2026, 6, 2) + datetime.timedelta(weeks=n) for n in range(20))))
    assert "20 of 20 sales fit" in cli.run("titles", "suggest", "sales.csv").out


def test_an_old_workbook_has_dates_and_percentages(desk):
    (desk.notes / "A.xls").write_bytes(xls([["barcode", "recall", "price", "discount"],
                                            [WEEKLY, datetime.date(2026, 12, 14), 60, 0.25]]))
    desk.scan(WEEKLY)
    assert desk.lines("send")[0]["credit"] == "45.00"


def marc(folder, *flags):
    (folder / "records.xml").write_text(MARC_XML)
    return subprocess.check_output(["yaz-marcdump", "-i", "marcxml", "-o", "marc", *flags,
                                    folder / "records.xml"])


@pytest.mark.parametrize("flags", [None, [], "-f utf-8 -t marc-8 -l 9=32".split()], ids=str)
def test_a_librarys_records_are_a_title_list(cli, flags):
    cli.list_titles(MARC_XML if flags is None else marc(cli.folder, *flags))
    weekly, monthly, book = cli.decode_all([WEEKLY, "977150759604411", "9780306406157"])
    assert weekly["title"] in ("Týden. Part 2", "Ty\u0301den. Part 2")
    assert (weekly["issue"], monthly["issue"], book["title"]) == ("2026-W50", "2026-11", "A book")
    assert cli.run("titles", "check").err == ""


@pytest.mark.parametrize("table, cause", [
    ("<html><table><tr><td>issn</td></tr></table></html>", "this is a web page"),
    ("%PDF-1.4\n\xe2\xe3", "this is a PDF document"), ('<?xml version="1.0"?><a/>', "unknown kind"),
    (b"\xd0\xcf\x11\xe0" + bytes(600), "it is damaged")], ids=range(4))
def test_what_is_no_table_is_named_for_what_it_is(cli, table, cause):
    cli.list_titles(table)
    done = cli.run("titles", "check")
    assert done.returncode == 2 and cause in done.err


def test_damaged_files_cost_only_themselves(desk):
    chance = random.Random(1)
    for number, whole in enumerate([xls([["ean"], [WEEKLY]]), marc(desk.cli.folder)] * 30):
        damaged = bytearray(whole)
        for _ in range(20):
            damaged[chance.randrange(24, min(len(whole), 2000))] = chance.randrange(256)
        (desk.notes / f"{number}.xls").write_bytes(damaged)
    (desk.notes / "good.csv").write_text("barcode\n977150759604411\n")
    has(desk.cli.decode("977150759604411"), "supplier=good")

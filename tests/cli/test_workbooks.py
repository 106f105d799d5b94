# SPDX-License-Identifier: MIT
"""XLSX and ODS load as their CSV would."""

import datetime
import struct

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from support.cases import has
from support.workbooks import ods, raw_ods, raw_xlsx, xlsx, zipped

ROWS = [["Our titles"], [], ["EAN", "Název", None, "Periodicita", "Cena", "Since", "Note"],
        [9770013061206, 'Týdeník "A"\n<&>', None, "týdeník", 49.9, datetime.date(2026, 3, 5), -0.5],
        [], [36000291452, "B", None, "whenever", 0.1 + 0.2], [9770307175008, "C", None, None, 1200]]
CSV = ('Our titles\n\nEAN,Název,,Periodicita,Cena,Since,Note\n'
       '9770013061206,"Týdeník ""A"" <&>",,týdeník,49.9,2026-03-05,-0.5\n'
       '\n036000291452,B,,whenever,0.3\n9770307175008,C,,,1200\n')
CODES = ["977001306120650", "036000291452"]
HEADER = '<row><c t="str"><v>code</v></c><c t="inlineStr"><is><t>title</t></is></c></row>'
ODS_HEADER = ("<t:table-row><t:table-cell><p>code</p></t:table-cell>"
              "<t:table-cell><p>title</p></t:table-cell></t:table-row>")


@pytest.mark.parametrize("save", [xlsx, ods])
def test_a_workbook_means_the_same_as_its_csv(cli, save):
    cli.list_titles(CSV)
    expected, faults = cli.decode_all(CODES), cli.run("titles", "check").err
    has(expected[0], "issue=2026-W50; price=49.90")
    assert ":6: unknown periodicity" in faults
    cli.list_titles(save([["Read me"]], ROWS))
    assert (cli.decode_all(CODES), cli.run("titles", "check").err) == (expected, faults)


@pytest.mark.parametrize("save", [xlsx, ods])
def test_a_second_sheet_of_titles_is_not_left_out_in_silence(cli, save):
    cli.list_titles(save([["issn"], ["0013-0613"]], [["issn"], ["0307-1758"]]))
    result = cli.run("titles", "check")
    assert result.returncode == 1 and "the sheet 'Sheet1' is left out" in result.err


def test_formats_a_hidden_sheet_and_the_calendar_of_1904(cli):
    def change(book):
        book.epoch, book.active = CALENDAR_MAC_1904, 1
        book.worksheets[0].sheet_state = "hidden"
        for cell, code in zip(book.worksheets[1][2][1:], [
                "#,##0.00 [$€-407]", "d\\. mmmm yyyy", "0.0%", '0 "days"', "[Red]0"]):
            cell.number_format = code

    cli.list_titles(xlsx([["issn", "price"], ["0013-0613", 1]], [
        ["issn", "price", "a", "b", "c", "d", "e"],
        ["0013-0613", 1.234, datetime.datetime(2026, 3, 5, 9), 0.275, 46000, 46000, True]],
        change=change))
    event = cli.decode(CODES[0])
    has(event, "price=1.234; currency=EUR")
    assert [*event["extra"].values()] == ["2026-03-05", "27.5%", "46000", "46000", "TRUE"]


@pytest.mark.parametrize("workbook", [
    raw_xlsx(HEADER + '<x:row r="9"><x:c><x:f>1+1</x:f><x:v>9.770013061206E+12</x:v></x:c>'
             '<x:c r="B9" t="s"><x:v>0</x:v></x:c></x:row>',
             "<si><r><t>A_x000D_</t></r><r><t>Weekly</t></r><rPh><t>guide</t></rPh></si>"),
    raw_ods(ODS_HEADER + '<t:table-row t:number-rows-repeated="7"/><t:table-row>'
            '<t:table-cell o:value="9770013061206"/><t:table-cell><o:annotation><p>remark</p>'
            '</o:annotation><p>A<s/><span>Weekly</span></p></t:table-cell>'
            '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
            '<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row>'),
], ids=["xlsx", "ods"])
def test_what_office_programs_write(cli, workbook):
    cli.list_titles(workbook)
    has(cli.decode(CODES[0]), "title=A Weekly")
    assert cli.run("titles", "check").returncode == 0


def claiming(size, workbook):
    """With another size for its last part."""
    at = workbook.rindex(b"PK\1\2") + 24
    return workbook[:at] + struct.pack("<I", size) + workbook[at + 4:]


@pytest.mark.parametrize("workbook, cause", [
    (claiming(2**28 + 1, raw_ods("")), "256 MiB"),
    (claiming(100, raw_ods(ODS_HEADER * 9)), "damaged"),
    (raw_ods('<t:table-row t:number-rows-repeated="999999999"><t:table-cell><p>a</p></t:table-cell>'
             "</t:table-row>"), "256 MiB"),
    (raw_ods(ODS_HEADER + '<t:table-row><t:table-cell t:number-columns-repeated="999999999">'
             "<p>a</p></t:table-cell></t:table-row>"), ":2: the row is longer than 64 KiB"),
    (raw_xlsx('<row><c t="s"><v>0</v></c></row>' * 4500, f"<si><t>{'a' * 60000}</t></si>"),
     "256 MiB"),
    (raw_xlsx('<row><c t="s"><v>1</v></c></row>', "<si/>"), "no shared string '1'"),
    (zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "DOCTYPE"),
    (raw_ods("<a>" * 999), "nested too deeply"),
    (raw_ods(f"<a b='{'c' * 2**21}'/>"), "a tag of over 1 MiB"),
    (xlsx(ROWS)[:-30], "cut off or damaged"),
    (zipped({"word/document.xml": "<a/>"}), "it has no xl/workbook.xml"),
    (ods([["name"]]), "no header"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_workbook_that_cannot_be_used_is_refused(cli, workbook, cause):
    cli.list_titles(workbook)
    result = cli.run("titles", "check")
    assert result.returncode == 2 and cause in result.err and result.err.count("\n") == 1

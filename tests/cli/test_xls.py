# SPDX-License-Identifier: MIT
"""XLS gives what Excel shows."""

import datetime
import io
import random
import struct

import pytest
import xlwt

from support.big_day import gtin
from support.biff import cell, container, formula, labels, part, record, stream, string
from support.cases import has

ISSN, WEEKLY = "0013-0613", "977001306120650"
ROWS = labels(0, "issn", "value") + labels(1, ISSN)
STYLES = (record(0x41e, struct.pack("<H", 164) + string('#,##0.00\\ "Kč"'))
          + b"".join(record(0xe0, struct.pack("<HH", 0, number) + bytes(16))
                     for number in (0, 164, 14, 10)))
CHART = part(0x20, cell(0x203, 1, 1, struct.pack("<d", 7)))
# The second string changes its width at the break, and the first has runs and a phonetic guide.
SHARED = (record(0xfc, struct.pack("<IIHBHI", 2, 2, 1, 0x0c, 1, 3) + b"x" + bytes(5))
          + record(0x3c, bytes(2) + struct.pack("<HB", 5, 0) + b"T\xfdd")
          + record(0x3c, b"\0") + record(0x3c, b"\1" + "ěn".encode("utf-16le")))


def workbook(*cells):
    return container(stream(CHART, part(0x10, ROWS, *cells), shared=STYLES + SHARED))


def packed(number):
    return struct.pack("<i", number)


@pytest.mark.parametrize("cells, shown", [
    (formula(1, 1, 12.5), "12.5"), (formula(1, 1, (1, 1)), "TRUE"), (formula(1, 1, (3, 0)), None),
    (formula(1, 1, (0, 0)) + record(0x4bc, bytes(10)) + record(0x207, string("Žena")), "Žena"),
    (formula(1, 1, (2, 0x2a)), "#N/A"), (cell(0x205, 1, 1, b"\7\1"), "#DIV/0!"),
    (formula(1, 1, 59.9, style=1), "59.9 Kč"), (formula(1, 1, 46370.5, style=2), "2026-12-14"),
    (formula(1, 1, 0.225, style=3), "22.5%"),
    (cell(0x27e, 1, 1, packed(-1234 << 2 | 3)), "-12.34"),
    (cell(0xbd, 1, 1, packed(12 << 2 | 2) + struct.pack("<H", 1)), "12"),
    (cell(0xfd, 1, 1, packed(1)), "Týděn"), (cell(0x204, 1, 1, string("")), None),
    (cell(0x204, 1, 1, string("<😀>")), "<😀>"),
    (cell(0x204, 1, 1, string("old")) + cell(0x204, 1, 1, string("new")), "new"),
    (cell(0x204, 1, 1, string("mine")) + CHART, "mine"),
    (record(0x200, bytes(14)) + cell(0x204, 1, 1, string("outside")), "outside"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_cell_is_what_excel_shows(cli, cells, shown):
    cli.list_titles(workbook(cells))
    assert cli.decode(WEEKLY).get("extra", {}).get("value") == shown
    assert cli.run("titles", "check").returncode == 0


@pytest.mark.parametrize("column, cause", [(0, "#N/A"), (1, "title is a formula's error, #N/A"),
                                           (2, "delivered '#N/A' is no number")])
def test_an_error_is_a_bad_cell_and_no_comment(desk, column, cause):
    (desk.notes / "A.xls").write_bytes(container(stream(part(
        0x10, labels(0, "barcode", "title", "delivered"), labels(1, WEEKLY, "A", "3"),
        formula(1, column, (2, 0x2a)), labels(2, "977150759604411", "B", "2")))))
    done = desk.cli.run("deliveries", "check")
    assert done.returncode == 1 and "A.xls:2: " in done.err and cause in done.err


@pytest.mark.parametrize("code, shared, is_known", [
    ("2*6", b"", False), ('IF(1;"";2)', b"", True), ("2*6", record(0x1c1, bytes(8)), True)])
def test_a_formula_that_no_spreadsheet_has_worked_out_is_reported(cli, code, shared, is_known):
    empty = cell(0x06, 1, 1, struct.pack("<4H", 3, 0, 0, 0xffff) + bytes(6)
                 + xlwt.Formula(code).rpn())
    cli.list_titles(stream(part(0x10, labels(0, "issn", "price"), labels(1, ISSN), empty),
                           shared=shared))
    assert ("price is a formula with no stored" in cli.run("titles", "check").err) != is_known


def old_workbook(title, shared=b""):
    rows = labels(0, b"issn", b"title"), labels(1, ISSN.encode(), title.encode("cp1251"))
    return container(stream(part(0x10, *rows, version=0x500), shared=shared, version=0x500), "Book")


@pytest.mark.parametrize("content, flags", [
    (old_workbook("Вісник", record(0x42, struct.pack("<H", 1251))), ["--encoding=1250"]),
    (old_workbook("Вісник"), ["--encoding=1251"]),
    (part(0x10, labels(0, b"issn", b"title"), labels(1, ISSN.encode(), "Вісник".encode("cp1251")),
          version=0), ["--encoding=windows-1251"]),
], ids=["its-own", "none", "bare-sheet"])
def test_excel_95_has_a_code_page(cli, content, flags):
    cli.list_titles(content)
    has(cli.decode(WEEKLY, *flags), "title=Вісник")


@pytest.mark.parametrize("content, cause", [
    (old_workbook("Вісник"), "set --encoding"),
    (record(0x09, b"\2\0\x10\0") + record(0x0a), "Excel 2, 3 or 4"),
    (record(0x409, b"\0\0\x10\0\0\0") + record(0x0a), "Excel 2, 3 or 4"),
    (workbook(cell(0x02, 1, 1, b"\0\5\0")), "Excel 2, 3 or 4"),
    (container(stream(part(0x10, ROWS), shared=record(0x2f, bytes(6)))), "this workbook is encry"),
    (container(bytes(99), "EncryptedPackage"), "this workbook is encrypted"),
    (container(bytes(99), "WordDocument"), "an Office file, but no workbook"),
    (workbook(cell(0xfd, 1, 1, packed(2))), "it is damaged"),
    (workbook(cell(0x203, 1, 1, b"")), "it is damaged"),
    (stream(part(0x10, ROWS))[:-4], "it is damaged"),
], ids=range(10))
def test_what_cannot_be_read_is_refused_by_its_true_name(cli, content, cause):
    cli.list_titles(content)
    done = cli.run("titles", "check")
    assert done.returncode == 2 and cause in done.err and "password" not in done.err.split(";")[0]


@pytest.mark.parametrize("seed", range(4))
def test_a_random_workbook_from_another_writer(cli, seed):
    def draw():
        whole, cents = chance.randint(-10**9, 10**9) >> chance.randrange(30), chance.randint(1, 9)
        text = "".join(chance.choices(chance.choice(["ab<é", "žЇệ&"]), k=chance.choice([3, 3000])))
        day = datetime.date(2026, 1, 1) + datetime.timedelta(chance.randrange(999))
        return chance.choice([(whole, "General", str(whole)), (text, "@", text),
                              (float(f"{whole}.5{cents}"), "0.00", f"{whole}.5{cents}"),
                              (cents / 100, "0%", f"{cents}%"), (day, "d.m.yyyy", str(day)),
                              (False, "General", "FALSE")])

    chance, book, wanted = random.Random(seed), xlwt.Workbook(), [{} for _ in range(60)]
    book.dates_1904 = seed % 2
    hidden, sheet = book.add_sheet("Old"), book.add_sheet("Titles")
    hidden.visibility = 1
    for each in hidden, sheet:
        for column, name in enumerate(["ean", *"abc"]):
            each.write(0, column, name)
        for row in range(len(wanted)):
            each.write(row + 1, 0, int(gtin(row)))
    for column, name in enumerate("abc", 1):
        for row in range(0, len(wanted), 2):
            (value, form, shown), more = draw(), chance.randrange(2)
            sheet.write_merge(row + 1, row + 1 + more, column, column, value,
                              xlwt.easyxf(num_format_str=form))
            for each in wanted[row:row + 1 + more]:
                each[name] = shown
    book.save(saved := io.BytesIO())
    cli.list_titles(saved.getvalue())
    assert [{name: text for name, text in event.get("extra", {}).items() if name != "ean"}
            for event in cli.decode_all([*map(gtin, range(len(wanted)))])] == wanted

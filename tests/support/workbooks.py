# SPDX-License-Identifier: MIT
"""Workbooks and MARC records, written by other people's libraries or part by part."""

import datetime
import io
import zipfile

import openpyxl
import xlwt
from odf import opendocument, table, text


def xlsx(*sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods_cell(value):
    """What it shows is not what it holds, as in a column that is too narrow."""
    if isinstance(value, datetime.date):
        cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
    elif isinstance(value, (int, float)):
        cell = table.TableCell(valuetype="float", value=value)
    else:
        cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value if isinstance(value, str) else "" if value is None else "#"))
    return cell


def ods(*sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for number, rows in enumerate(sheets):
        book.spreadsheet.addElement(sheet := table.Table(name=f"Sheet{number or ''}"))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                line.addElement(ods_cell(value))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def parts_of(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return saved.getvalue()


def raw_xlsx(rows, strings=""):
    parts = parts_of(xlsx([["x"]]))
    return zipped(parts | {
        "xl/_rels/workbook.xml.rels": parts["xl/_rels/workbook.xml.rels"].replace(
            b'/theme" Target="theme/theme1.xml', b'/sharedStrings" Target="sharedStrings.xml'),
        "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>"})


def raw_ods(rows):
    return zipped({"content.xml": f'<o:document><t:table t:name="A">{rows}</t:table></o:document>'})


def xls(*sheets):
    book = xlwt.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.add_sheet(f"Sheet{number or ''}")
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(line, column, value, xlwt.easyxf(
                    num_format_str="M/D/YY" if isinstance(value, datetime.date) else "General"))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def marc_record(level, frequency, **fields):
    """Each field is f and its tag, with $ before each subfield's code."""
    return (f"<record><leader>00000ca{level} a2200000 a 4500</leader>"
            f'<controlfield tag="008">{frequency:>19}</controlfield>' + "".join(
                f'<datafield tag="{tag[1:]}" ind1=" " ind2=" ">' + "".join(
                    f'<subfield code="{part[0]}">{part[1:]}</subfield>'
                    for part in value.split("$")[1:]) + "</datafield>"
                for tag, value in fields.items()) + "</record>")


MARC_XML = ('<collection xmlns="http://www.loc.gov/MARC21/slim">'
            + marc_record("s", "u", f022="$a0013-0613$y1234-5679", f310="$aWeekly,$b1990-",
                          f245="$aTýden.$nPart 2 /$cby someone")
            + marc_record("s", "m", f022="$a1507-5966", f245="$aMonthly.")
            + marc_record("m", "d", f020="$a0306406152 (pbk.)", f245="$aA book :$bon things")
            + "</collection>")


def iso_record(fields, coding=" ", encoding="utf-8"):
    """As ISO 2709, from tags and their texts. A $ starts a subfield, and bytes stay as they are."""
    directory, body = b"", b""
    for tag, value in fields.items():
        field = value if isinstance(value, bytes) else value.encode(encoding)
        field = b"  " * (tag >= "010") + field.replace(b"$", b"\x1f") + b"\x1e"
        directory += b"%s%04d%05d" % (tag.encode(), len(field), len(body))
        body += field
    base = 24 + len(directory) + 1
    return (b"%05dnas %s22%05d a 4500" % (base + len(body) + 1, coding.encode(), base)
            + directory + b"\x1e" + body + b"\x1d")

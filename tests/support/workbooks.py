# SPDX-License-Identifier: MIT
"""XLSX and ODS files, written by other people's libraries or part by part."""

import datetime
import io
import zipfile

import openpyxl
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

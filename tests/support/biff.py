# SPDX-License-Identifier: MIT
"""Excel's binary workbooks, record by record, for what xlwt cannot write."""

import io
import struct

from xlwt.CompoundDoc import XlsDoc


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def part(kind, *records, version=0x600):
    return record(0x809, struct.pack("<HH", version, kind)) + b"".join(records) + record(0x0a)


def string(text, width="H"):
    """Bytes are BIFF5's, in the file's code page."""
    if isinstance(text, bytes):
        return struct.pack(f"<{width}", len(text)) + text
    wide = text.encode("utf-16le")
    return struct.pack(f"<{width}B", len(wide) // 2, 1) + wide


def cell(kind, row, column, value, style=0):
    return record(kind, struct.pack("<HHH", row, column, style) + value)


def labels(row, *texts):
    return b"".join(cell(0x204, row, column, string(text)) for column, text in enumerate(texts))


def formula(row, column, result, style=0):
    """A result that is no number is its type and its code."""
    value = struct.pack("<d", result) if isinstance(result, float) else \
        struct.pack("<HHHH", *result, 0, 0xffff)
    return cell(0x06, row, column, value + bytes(8), style)


def stream(*sheets, shared=b"", version=0x600):
    """Each sheet is a whole part."""
    def head(start):
        entries = []
        for number, sheet in enumerate(sheets):
            name = f"S{number}" if version == 0x600 else b"S%d" % number
            entries.append(record(0x85, struct.pack("<IBB", start, 0, 2 * (sheet[6] == 0x20))
                                  + string(name, "B")))
            start += len(sheet)
        return part(5, shared, *entries, version=version)

    return head(len(head(0))) + b"".join(sheets)


def container(content, name="Workbook"):
    XlsDoc().save(saved := io.BytesIO(), content)

    def entry(text):
        return text.encode("utf-16le").ljust(64, b"\0") + struct.pack("<H", 2 * len(text) + 2)

    return saved.getvalue().replace(entry("Workbook"), entry(name))

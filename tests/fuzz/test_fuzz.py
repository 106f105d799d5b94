# SPDX-License-Identifier: MIT
"""Runs each libFuzzer target from seeds: a fixed number of inputs, or for $FUZZ_SECONDS."""

import datetime
import os
import re
import subprocess
from pathlib import Path

import pytest

from support import biff
from support.cases import table
from support.fixture import FIXTURES
from support.hidpos import MODELS
from support.workbooks import MARC_XML, iso_record, ods, parts_of, raw_xlsx, xlsx

TOP = Path(__file__).parents[2]
SECONDS = int(os.environ.get("FUZZ_SECONDS", 0))
SHORT = [fixture for fixture in FIXTURES if len(fixture.recording()) < 4000]
TITLES = ("code,variant,title,periodicity,profile,kind,weekday,addon5,lead_days,off_sale_days,"
          "price,currency,marc_frequency,unit,unitsperissue,issuesperunit,note\n"
          '0862-5921,,"Lidové\nnoviny",daily,cz,serial,mon,YYDDD,7,-1,"1 029,50 Kč",CZK,'
          "d,day,1,1,x\n"
          '="08625921",1,,every 2 weeks\n0-306-40615-2 (pbk.)|312340001235,,Book\n')
ROWS = [["ean", "title", "price", "since"], [9770013061206, "A", 4.2, datetime.date(2026, 3, 5)]]
XLSX = parts_of(raw_xlsx(
    '<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>a_x000D_</t></is></c></row><row r="3">'
    '<c><v>9.770013061206E+12</v></c><c r="B3" s="1"><v>46000.5</v></c></row>',
    "<si><t>ean</t></si>")) | {"xl/styles.xml": parts_of(xlsx(ROWS))["xl/styles.xml"]}
DAYS = [datetime.date(2026, 12, 1) + datetime.timedelta(3 * step) for step in range(16)]


def data_of(fixture):
    return [value for kind, value in fixture.steps if kind == "data"]


SEEDS = {
    "assembler": [b"\0" + b"\xfe".join(data_of(f)) for f in SHORT if f.via == "serial"]
    + [b"\0\xff\x2a" + bytes(b for d in "9780306406157" for b in (2 + (int(d) - 1) % 10, 0)),
       b"\0\xff\x38\x52\x4c\x47\0\xb8\0"],
    "hidpos": [b"".join(bytes([len(part)]) + part
                        for part in [MODELS[f.via].descriptor, *data_of(f)])
               for f in SHORT if f.via in MODELS],
    "cursor_file": [b"pubscan cursor 1\ntill-1\n" + place + b"  \n"
                    for place in (b"", b"0a" * 16 + b"-12")],
    "codes": [b"\x09\0" + row[column].encode() for name, column in (
        ("identifiers.tsv", "input"), ("typed.tsv", "input"), ("addons.tsv", "code"))
        for row in table(name)]
    + [b"\0\x0510A\x1d0109780306406157", b"\0\0https://a.b/01/9770862592005/10/A?b",
       b"\0\0(01)09780306406157", b"\0\0Friday, 18th Dec 2026 9:00"],
    "titles": [TITLES.encode(), ("sep=;\n" + TITLES.replace(",", ";")).encode("utf-16"), xlsx(ROWS),
               MARC_XML.encode(), b'<a xmlns="urn:schemas-microsoft-com:office:spreadsheet">'
               b'<Worksheet><Row><Cell MergeDown="1"><Data>ean</Data></Cell></Row><Row Index="3">'
               b'<Cell><Data Type="Number">9770013061206</Data></Cell></Row></Worksheet></a>']
    + [row["list"].replace("⇥", "\t").replace(" / ", "\n").encode()
       for row in table("title-lists.tsv")],
    "workbook": [parts_of(ods(ROWS))["content.xml"], b"\xff".join(XLSX[f"xl/{name}"] for name in (
        "workbook.xml", "_rels/workbook.xml.rels", "styles.xml", "sharedStrings.xml",
        "worksheets/sheet1.xml"))],
    "records": [
        biff.stream(biff.part(
            0x10, biff.labels(0, "issn", "Žena"), biff.cell(0xfd, 1, 0, bytes(4)),
            biff.formula(1, 1, 46370.5), biff.formula(1, 2, (0, 0)),
            biff.record(0x207, biff.string("a")), biff.cell(0xbd, 2, 0, b"\x33\1\0\0" * 3),
            biff.cell(0x205, 3, 0, b"\7\1"), biff.record(0xe5, b"\1\0\1\0\2\0" + bytes(4))),
            shared=biff.record(0x41e, b"\1\0" + biff.string('d "Kč"'))
            + biff.record(0xe0, b"\0\0\1\0") + biff.record(0xfc, b"\1\0\0\0" * 2 + b"\x09\0\0")
            + biff.record(0x3c, b"\0" b"0013-0613")),
        biff.part(0x10, biff.record(0x42, b"\xe3\4"), biff.labels(0, b"0013-0613", b"\xc2"),
                  version=0x500),
        iso_record({"008": f"{'mx':>20}", "022": "$a0013-0613", "245": b"$aT\xe2y\x1b(Nden"})
        + iso_record({"011": "$a1507-5966", "110": "$aafa", "200": "$aВісник"}),
        iso_record({"011": "$a0013-0613", "100": "$a" + "0" * 26 + "0103", "200": b"$a\xc2e"})],
    "history": [("date,barcode,qty,name\n" + "".join(f"{day:{row}}\n" for day in DAYS)).encode()
                for row in ("%F,9770013061206%V,2,A", "%m/%d/%y,9770013061206+%y%j",
                            "%d %b %Y,9770013061206%m\n%F,9770307175251%V,9")] + [
                    b"cancelled:X, sale:Y,\ndate,upc,Xy,Status,Total,Storno\n"
                    b"2026-12-07,0977001306120,1.000,X,-4.50,0\n8.12.26,1,0.5,Refund,2,1"],
    "deliveries": [(TOP / "examples/deliveries.csv").read_bytes(),
                   b"issn;addon;recall;net_price\n0013-0613;5;05/06/26;1,5\n0013-0613;05;6/13/26",
                   b"A, recall 3.12.2026\nEAN,Date,Qty,Price,,Margin,Total\n,,,Cover,Net\n"
                   b"977001306120650,04/12/26,12 ks,1.50,1.125,0.375,13.50\n977001306120650,,-2\n"
                   b"ISSN 0013-0613+50\nTotal,,10,,,,13.50\nShipping",
                   b"barcode,on_sale,delivered,pubscan_note,note_line,note_issue\n"
                   b"8594000123453,2026-12-07,9,2,L596df6942a321443,L596df6942a321443"],
    "index": [(TOP / "examples/deliveries.csv").read_bytes() + b"\0\0\xf0\x01\x01\x20\xff"],
    "answers": [b"pubscan answers 1\n0123\tCity\trecall\tnamed\t1\tday-first\tcode:A\n",
                b"pubscan answers 2\n0123\t\tsales" + b"\t" * 8 + b": a b \tdecimal\tsale:X\n",
                b"Supplier:\tCity News\nDelivery note 7 of 4 December 2026\n"],
    "claims": [b"0" * 32 + b" 3\ntill :1.7 0 1 10 123456 stock\n",
               b"1 2\na - 0 stock 10\nb :1.2 0"],
    "clock": [b"pubscan clock 1\n" + b"a" * 32 + b" 1797000000 1796000000\n",
              b"pubscan clock 2\n" + b"a" * 32 + b" 4070908800 9\n1796000000 0 0\n"],
    "desk_command": [b"add 9770033806009 25", b"25 * 977", b"set #7 12", b"=3", b"undo x", b"*4",
                     b"allow #7", b"pick 2026-12-07", b"none 977 @A", b"as 977 2026-12-07"],
    "request": [b"localhost:8977", b"HTTPS://till.example.org:443/", b"0a" * 16 + b"-42"],
    "template": [b"{gtin}\\t{issue_start}\\n\0" b"9770862592005+51", b"{raw} {isbn}\0" b"A\tB",
                 b"{code}\\t{issue_start|likely_start|:%d.%m.%y %Y}\0" b"977086259200526352"],
    "ranges": [b"<m><MessageDate>1 Jan 2020</MessageDate><Group><Prefix>978-0</Prefix><Agency>A"
               b"</Agency><Range>0000000-4999999</Range><Length>3</Length></Group></m>"],
    "settings": [re.sub(rb"(?m)^#(?=\S)|^# .*\n", b"", (TOP / "rules/pubscan.conf").read_bytes()),
                 b"[pubscan]\nlocal_codes = patron:21###, item : 3*",
                 b"/none\0a\0[scanner a]\nport = 1\0b\0[scanner a]\nspeed = 300\n[supplier A]\0",
                 b"[pubscan]\nreference = {date}\ncolumns = title:a\n[supplier A]\naccount = #1",
                 b'[scanner a]\nserial = "\\x41"\nprefix = \\r\ncode_id = zebra\nterminated = no'],
    "recording": [f.recording().encode() for f in SHORT]
    + [b"D: 1\nE: 0.1 0001 0002 0001\t# key\nE: 0.1 0000 0000 0000\n# unplugged 3.0\n"],
}


@pytest.mark.timeout(600 + SECONDS)
@pytest.mark.parametrize("target", sorted(path.stem for path in Path(__file__).parent.glob("*.c")))
def test_target(build, tmp_path, target):
    for number, seed in enumerate(SEEDS[target]):
        (tmp_path / str(number)).write_bytes(seed)
    fuzz = build.parent / "fuzz"
    length = [f"-max_total_time={SECONDS}"] if SECONDS else ["-seed=1", "-runs=10000"]
    result = subprocess.run([fuzz / "tests/fuzz" / target, *length, "-timeout=120",
                             f"-artifact_prefix={fuzz}/{target}-", tmp_path],
                            capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stderr[-4000:]
    print(target, re.search(r"#\d+\tDONE +cov: \d+", result.stderr)[0])


@pytest.mark.parametrize("target, number", [(target, number) for target in ("workbook", "records")
                                            for number in range(len(SEEDS[target]))])
def test_a_seed_of_a_binary_format_reaches_the_cells(build, tmp_path, target, number):
    seed = SEEDS[target][number]
    (tmp_path / "seed").write_bytes(seed)
    subprocess.run([build.parent / "fuzz/tests/fuzz" / target, tmp_path / "seed"], check=True,
                   env=os.environ | {"FUZZ_EXPECT_TITLES": "1"})

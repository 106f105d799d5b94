# SPDX-License-Identifier: MIT
"""Runs each libFuzzer target from seeds: a fixed number of inputs, or for $FUZZ_SECONDS."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from support.cases import table
from support.fixture import FIXTURES
from support.hidpos import MODELS

TOP = Path(__file__).parents[2]
SECONDS = int(os.environ.get("FUZZ_SECONDS", 0))
SHORT = [fixture for fixture in FIXTURES if len(fixture.recording()) < 4000]
TITLES = ("code,variant,title,periodicity,profile,kind,weekday,addon5,lead_days,off_sale_days,"
          "price,currency,marc_frequency,unit,unitsperissue,issuesperunit,note\n"
          '0862-5921,,"Lidové\nnoviny",daily,cz,serial,mon,YYDDD,7,-1,"1 029,50 Kč",CZK,'
          "d,day,1,1,x\n"
          '="08625921",1,,every 2 weeks\n0-306-40615-2 (pbk.)|312340001235,,Book\n')


def data_of(fixture):
    return [value for kind, value in fixture.steps if kind == "data"]


SEEDS = {
    "assembler": [b"\0" + b"\xfe".join(data_of(f)) for f in SHORT if f.via == "serial"]
    + [b"\0\xff\x2a" + bytes(b for d in "9780306406157" for b in (2 + (int(d) - 1) % 10, 0)),
       b"\0\xff\x38\x52\x4c\x47\0\xb8\0"],
    "hidpos": [b"".join(bytes([len(part)]) + part
                        for part in [MODELS[f.via].descriptor, *data_of(f)])
               for f in SHORT if f.via in MODELS],
    "codes": [b"\x09\0" + row[column].encode() for name, column in (
        ("identifiers.tsv", "input"), ("typed.tsv", "input"), ("addons.tsv", "code"))
        for row in table(name)],
    "titles": [TITLES.encode(), ("sep=;\n" + TITLES.replace(",", ";")).encode("utf-16")],
    "ranges": [b"<m><MessageDate>1 Jan 2020</MessageDate><Group><Prefix>978-0</Prefix><Agency>A"
               b"</Agency><Range>0000000-4999999</Range><Length>3</Length></Group></m>"],
    "settings": [re.sub(rb"(?m)^#(?=\S)|^# .*\n", b"", (TOP / "rules/pubscan.conf").read_bytes()),
                 b"[pubscan]\nlocal_codes = patron:21###, item : 3#",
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

# SPDX-License-Identifier: MIT
"""`pubscan decode`: the tables of tests/cases, and its input and output."""

import datetime
import json
import os
import random
import subprocess

import pytest

from support.cases import has, table


@pytest.mark.parametrize("row", table("identifiers.tsv"), ids=lambda row: row["input"])
def test_identifier(cli, row):
    fields = "kind={kind}; gtin={gtin}; addon={addon}" + ("; {field}={value}" * bool(row["field"]))
    has(cli.decode(row["input"]), fields.format(**row))


@pytest.mark.parametrize("row", table("typed.tsv"), ids=lambda row: row["input"])
def test_typed_form(cli, row):
    has(cli.decode(row["input"]), row["fields"])


@pytest.mark.parametrize("row", table("issues.tsv"), ids=lambda row: row["note"])
def test_issue(cli, row):
    flags = [f"--{name}={row[name]}" for name in ("on", "profile", "periodicity", "weekday")
             if row[name]]
    status = "dated" if row["issue_start"] else "invalid-addon"
    has(cli.decode(row["code"], *flags),
        f"issue_status={status}; issue_start={row['issue_start']}; issue_end={row['issue_end']}")


@pytest.mark.parametrize("row", table("addons.tsv"), ids=lambda row: "{code} {flags}".format(**row))
def test_addon(cli, row):
    if row["title"]:
        cells = {"code": "0862-5921"} | dict(cell.split("=") for cell in row["title"].split())
        cli.list_titles(f"{','.join(cells)}\n{','.join(cells.values())}\n")
    has(cli.decode(row["code"], *row["flags"].split()), row["fields"])


def test_a_czech_title_with_two_digits_is_least_likely_a_daily(cli):
    def order(profile):
        event = cli.decode("9770862592005+51", "--profile", profile)
        return [candidate["periodicity"] for candidate in event["candidates"]]

    assert order("gs1")[0] == order("cz")[-1] == "daily" and order("cz")[0] == "weekly"


@pytest.mark.parametrize("code, fields", [
    ("]d20109780306406157", "kind=book; gtin=9780306406157; symbology=]d2"),
    ("]Q310A1\x1d17261231010977086259200521X", "issn=0862-5921; issue_status=no-addon"),
    ("]C1\x1d01197803064061543705", "gtin=19780306406154; isbn=978-0-306-40615-7"),
    ("]e0010400638133393110A", "kind=product; gtin=4006381333931"),
    ("010978030640615721X9", "kind=book"),
    ("(01)09780306406157(10)A1", "kind=book"),
    ("]Q1https://id.example.org/01/09780306406157/10/A?17=261231", "kind=book"),
    ("HTTP://EXAMPLE.ORG/SHOP/01/9770862592005", "issue_status=no-addon"),
    ("]d20109780306406158", "kind=text"),
    ("]d2100109780306406157", "kind=text"),
    ("]d10109780306406157", "kind=text"),
    ("(01)09770862592005+51", "kind=text"),
    ("0104006381333931", "kind=text"),
    ("https://example.org/?next=/01/09780306406157", "kind=text"),
    ("https://example.org/01/09780306406157x", "kind=text"),
])
def test_a_gtin_among_other_fields(cli, code, fields):
    event = cli.decode(code)
    has(event, fields)
    assert event["raw"] == code[3 * code.startswith("]"):]


@pytest.mark.parametrize("text", [
    "5.1.2026", "05. 01. 2026", "5.1.26", "2026-1-5", "2026/01/05", "20260105", "5 Jan 2026",
    "Monday, January 5th, 2026", "05-Jan-26", "5. ledna 2026", "2026-01-05T23:59:00+01:00"])
def test_a_date_as_people_type_it(cli, text):
    codes = ["977086259200526004", "977086259200526005"]
    events = cli.decode_all(codes, "--profile=cz", "--periodicity=daily", "--on", text)
    assert [event["sale_status"] for event in events] == ["off-sale", "on-sale"]


def test_a_date_with_slashes_is_taken_only_if_it_is_clear(cli):
    for text in "13/06/2026", "6/13/2026":
        has(cli.decode("977086259200524", "--periodicity=weekly", "--on", text),
            "issue=2026-W24; sale_status=on-sale")
    refused = cli.run("decode", "--on", "05/06/2026", "9780306406157")
    assert refused.returncode == 2 and "ambiguous; write 2026-06-05 or 2026-05-06" in refused.err


def test_today_and_its_neighbours(cli):
    day = datetime.date.today()
    codes = [f"9770862592005{day + datetime.timedelta(offset):%y%j}" for offset in (-2, -1, 0, 1)]
    on_sale = [[event["sale_status"] for event in cli.decode_all(
        codes, "--profile=cz", "--periodicity=daily", "--on", word)].count("on-sale")
        for word in ("yesterday", "Today", "tomorrow")]
    assert on_sale == [3, 2, 1] or datetime.date.today() != day


def test_an_unquoted_addon_is_pointed_out(cli):
    assert "50 may be the add-on" in cli.run("decode", "9770013061206", "50").err
    assert cli.run("decode", "977001306120650", "50").err == ""


def test_candidates_come_nearest_first(cli):
    candidates = cli.decode("977086259200512")["candidates"]
    assert [(each["periodicity"], each["issue"]) for each in candidates[:3]] == \
        [("monthly", "2026-12"), ("bimonthly", "2026-12"), ("quarterly", "2026-12")]
    assert {"periodicity": "weekly", "issue": "2026-W12", "issue_start": "2026-03-16",
            "issue_end": "2026-03-22"} in candidates[3:]


def test_the_line_for_people(cli):
    cli.list_titles("code,title,periodicity,profile\n0862-5921,Lidové noviny,daily,cz\n")
    assert cli.run("decode", "--on", "2026-12-18", "977086259200526352").out == \
        "Lidové noviny · ISSN 0862-5921 · Friday 18 December 2026 · on sale\n"


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])
def test_today_is_the_machines_own(cli, zone):
    def today():
        return subprocess.check_output(["date", "+%F"], env=env, text=True).strip()

    env = os.environ | {"TZ": zone}
    day = datetime.date.fromisoformat(today())
    codes = [f"9770862592005{day - datetime.timedelta(back):%y%j}" for back in (0, 1)]
    out = cli.run("decode", "--json", "--profile=cz", "--periodicity=daily", *codes, env=env).out
    statuses = [json.loads(line)["sale_status"] for line in out.splitlines()]
    assert statuses == ["on-sale", "off-sale"] or today() != day.isoformat()


def test_every_line_gets_its_answer_in_order(cli):
    result = cli.run("decode", "--json", input=b"\xef\xbb\xbf9780306406157\r\n\r\n9780306406158\r"
                     + b"7" * 200000 + b"\n\xff\x00\nlast")
    kinds = [json.loads(line)["kind"] for line in result.out.splitlines()]
    assert (kinds, result.returncode) == (["book", "invalid", "invalid", "text", "text"], 1)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_is_read_as_utf_8_is(cli, encoding):
    text = "\ufeff" + "9780306406157\r\n\U0001f4d6\r\n" * 5000 + "€" * 70000 + "\nlast"
    expected = cli.run("decode", input=text).out
    assert expected.count("\n") == 10002
    assert cli.run("decode", input=text.encode(encoding)).out == expected
    assert cli.run("decode", input=text.encode(encoding)[:-1]).returncode == 2


def test_text_stays_text(cli):
    text = '\x1b[2J"\\\x7f\x9b\u202e'
    cli.list_titles('code,title\n9780306406157,"' + text.replace('"', '""') + '"\n')
    assert cli.decode("9780306406157")["title"] == cli.decode(text)["raw"] == text
    for flags in [], ["--json"]:
        assert cli.run("decode", *flags, "9780306406157", text).out.replace("\n", "").isprintable()


@pytest.mark.parametrize("flag", ["--on=2026-02-30", "--profile=mars", "--periodicity=often",
                                  "--weekday=8", "--titles=nowhere", "--ranges=nowhere", "--what",
                                  "--on=26-12-18", "--columns=colour:Farbe", "--columns=title",
                                  "--template={colour}"])
def test_a_wrong_flag_is_named(cli, flag):
    result = cli.run("decode", flag, "9780306406157")
    assert (result.returncode, result.out) == (2, "") and flag.split("=")[-1] in result.err


def test_output_that_cannot_be_written_is_an_error(cli):
    with open("/dev/full", "w") as full:
        assert subprocess.run(cli.command("decode", "9780306406157"), stdout=full,
                              stderr=subprocess.DEVNULL).returncode == 2


def test_json_keeps_text_of_any_length_and_kind(cli):
    chance = random.Random(1)
    texts = ["x%sx" % "".join(chance.choices('a"\\\x1bž€𝄞', [weight] + [1] * 6, k=length))
             for weight in (1, 300) for length in range(0, 1200, 7)]
    assert [event["raw"] for event in cli.decode_all(texts)] == texts

# SPDX-License-Identifier: MIT
"""`pubscan returns` on standard input. With a scanner it is in tests/dbus and tests/guest."""

import csv
import random
import resource
import sqlite3
import subprocess
from pathlib import Path

import pytest

TITLES = ("code,title,periodicity,profile,price,currency\n"
          "0862-5921,Lidové noviny,daily,cz,32.50,CZK\n1507-5966,=1+1,monthly,,9.99,PLN\n"
          "9780306406157,\"A 'book'; \"\"DROP\"\"\",,,,\n")
YESTERDAY, TODAY = "977086259200526351", "977086259200526352"
SCAN = ("returns", "scan", "tally", "--stdin", "--on", "2026-12-18")


@pytest.fixture(autouse=True)
def titles(cli):
    cli.list_titles(TITLES)


def report(cli, *flags, delimiter=","):
    text = cli.run("returns", "report", "tally", "--csv", *flags).out
    assert text.startswith("\ufeff")
    return list(csv.DictReader(text[1:].splitlines(), delimiter=delimiter))


def test_each_copy_is_shown_and_none_is_dropped(cli):
    codes = [YESTERDAY, YESTERDAY, TODAY, "9770862592005", "977123456700311", "977150759604413",
             "9780306406157", "9780306406158", "=cmd|x", "977150759604411", "977086259200562351"]
    lines = cli.run(*SCAN, input="\n".join(codes)).out.splitlines()
    assert lines[1].strip() == "2 × Lidové noviny · Thursday 17 December 2026"
    assert [line.split(" · ")[-1] for line in lines if line.startswith("ASIDE")] == [
        "still on sale", "no add-on", "not in the title list", "issue unknown",
        "not a valid code", "not a valid code", "unusually old"]
    table = cli.run("returns", "report", "tally").out
    assert "Due for credit: 4 copies, 9.99 PLN, 65.00 CZK (1 without a price)" in table
    assert "Set aside, with no credit:" in table

    rows = report(cli)
    assert sum(int(row["copies"]) for row in rows) == len(codes)
    assert [row["title"] for row in rows[:3]] == ["'=1+1", "A 'book'; \"DROP\"", "Lidové noviny"]
    assert dict([*rows[2].items()][:10]) == {
        "title": "Lidové noviny", "code": "ISSN 0862-5921", "barcode": "GTIN 9770862592005+26351",
        "issue": "2026-12-17", "issue_start": "2026-12-17", "status": "due", "copies": "2",
        "price": "32.50", "value": "65.00", "currency": "CZK"}
    cells = [cell for row in rows for cell in row.values()]
    assert not any(cell.startswith(tuple("=+-@")) or (cell.isdigit() and len(cell) > 4)
                   for cell in cells)
    assert report(cli, "--semicolons", delimiter=";")[2] == \
        rows[2] | {"price": "32,50", "value": "65,00", "credit": "65,00"}


def test_undo_goes_back_one_copy_at_a_time(cli):
    out = cli.run(*SCAN, input=f"{YESTERDAY}\n{YESTERDAY}\n{TODAY}\nundo\nU\n{TODAY}\n").out
    assert [line.split()[:2] for line in out.splitlines()[3:]] == \
        [["undone", "0"], ["undone", "1"], ["ASIDE", "1"]]
    assert [cli.run("returns", "undo", "tally").returncode for _ in range(3)] == [0, 0, 1]
    assert report(cli) == []


def test_a_copy_that_was_shown_survives_a_kill(cli):
    chance, counted = random.Random(1), 0
    for _ in range(10):
        with subprocess.Popen(cli.command(*SCAN), cwd=cli.folder, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, text=True) as desk:
            desk.stdin.write(f"{YESTERDAY}\n" * 1000)
            desk.stdin.flush()
            lines = [desk.stdout.readline() for _ in range(chance.randint(1, 20))]
            desk.kill()
            shown = [int(line.split()[0]) for line in lines + desk.stdout.readlines()]
        assert shown == list(range(counted + 1, counted + 1 + len(shown)))
        counted = int(report(cli)[0]["copies"])
        assert counted - shown[-1] in (0, 1)


def test_a_report_that_no_one_reads_does_not_block_the_desk(cli):
    cli.run(*SCAN, input="".join(f"{number:0200}\n" for number in range(900)))
    with subprocess.Popen(cli.command("returns", "report", "tally", "--csv"), cwd=cli.folder,
                          stdout=subprocess.PIPE) as unread:
        unread.stdout.readline()
        assert cli.run(*SCAN, input=f"{YESTERDAY}\n" * 7).out.count("×") == 7
        assert len(unread.stdout.readlines()) == 900
    assert sorted(file.name for file in cli.folder.glob("tally*")) == ["tally"]


def test_another_programs_open_query_does_not_block_the_desk(cli):
    with subprocess.Popen(cli.command(*SCAN), cwd=cli.folder, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True) as desk:
        print(YESTERDAY, file=desk.stdin, flush=True)
        desk.stdout.readline()
        reader = sqlite3.connect(cli.folder / "tally")
        reader.execute("BEGIN").execute("SELECT * FROM copies").fetchall()
        assert desk.communicate(f"{YESTERDAY}\n" * 6)[0].count("×") == 6
        reader.close()
    assert report(cli)[0]["copies"] == "7"


def test_a_desk_that_is_alone_takes_back_the_last_sessions_copies(cli):
    cli.run(*SCAN, input=f"{YESTERDAY}\n" * 2)
    assert cli.run(*SCAN, input="u\n").out.split()[:2] == ["undone", "1"]


def test_a_file_that_cannot_grow_is_a_clear_error(cli):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (65536, 65536))

    result = cli.run(*SCAN, input=f"{YESTERDAY}\n" * 1000, preexec_fn=limit)
    assert result.returncode == 2 and "NOT counted" in result.err and result.out
    assert report(cli)[0]["copies"] == str(result.out.count("\n"))


def test_a_version_1_tally_opens_whole(cli):
    with sqlite3.connect(cli.folder / "tally") as tally:
        tally.executescript((Path(__file__).parents[1] / "cases" / "tally-1.sql").read_text())
    before, lines = (cli.folder / "tally").read_bytes(), report(cli)
    assert (cli.folder / "tally").read_bytes() == before
    assert report(cli, "--afresh") == lines
    cli.list_titles(TITLES.replace("32.50", "1"))
    cli.run(*SCAN)
    assert report(cli) == lines
    cli.list_titles(TITLES)
    cli.run(*SCAN, input=YESTERDAY)
    assert [(row["issue"], row["status"], row["copies"]) for row in report(cli)] == \
        [("2026-12-17", "due", "3"), ("2026-12-18", "on-sale", "1")]


@pytest.mark.parametrize("sql, cause", [
    (None, "no pubscan tally"), ("PRAGMA user_version = 99", "needs a newer pubscan"),
    ("PRAGMA application_id = 0", "no pubscan tally"),
])
def test_another_file_is_left_alone(cli, sql, cause):
    file = cli.folder / "tally"
    cli.run(*SCAN)
    if sql:
        sqlite3.connect(file).execute(sql).connection.close()
    else:
        file.write_text(TITLES)
    before = file.read_bytes()
    result = cli.run(*SCAN, input=TODAY)
    assert result.returncode == 2 and cause in result.err and file.read_bytes() == before


def test_a_report_makes_no_tally(cli):
    assert cli.run("returns", "report", "tally").returncode == 2
    assert not (cli.folder / "tally").exists()

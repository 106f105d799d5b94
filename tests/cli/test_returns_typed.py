# SPDX-License-Identifier: MIT
"""What can be typed at the returns desk."""

import json
import random
import subprocess
from collections import Counter

import pytest

WEEKLY, BOOK = "9770033806009", "9780306406157"
A, B = WEEKLY + "50", WEEKLY + "49"
SCAN = ("returns", "scan", "tally", "--stdin", "--on", "2026-12-18")


@pytest.fixture(autouse=True)
def titles(cli):
    cli.list_titles(f"code,title,periodicity\n{WEEKLY},Weekly,weekly\n{BOOK},Book,\n")


def counts(cli):
    lines = map(json.loads, cli.run("returns", "report", "tally", "--json").out.splitlines())
    return {line.get("raw") or line["gtin"] + line.get("addon", ""): line["copies"]
            for line in lines}


@pytest.mark.parametrize("typed, counted, said", [
    (f"25*{A}", {A: 25}, ""), (f"{A} * 25", {A: 25}, ""), (f"add 25*{A}", {A: 25}, ""),
    (f"25*/{A}/{B}", {A: 25, B: 1}, "counts as 25"), (f"{A}/{A}/*25", {A: 26}, ""),
    (f"25*/smudge/{A}", {A: 25, "smudge": 1}, ""), (f"25*/u/{A}", {A: 1}, "one copy again"),
    (f"{A}/25*{A}/u", {A: 1}, ""),
    (f"add {WEEKLY}+50 25", {A: 25}, ""), (f"add {BOOK} 25", {BOOK: 25}, ""),
    (f"add {BOOK} 51299", {BOOK + "51299": 1}, ""), (f"{WEEKLY} 50", {A: 1}, ""),
    (f"add {WEEKLY} 25", {}, "is 25 a count of copies, or the add-on?"),
    (f"add {WEEKLY} 25/{A}", {A: 1}, "was NOT counted"),
    (f"add {WEEKLY} 25/c", {WEEKLY: 25}, ""), (f"add {WEEKLY} 50/a", {A: 1}, ""),
    (f"3*{WEEKLY}/50/a", {A: 3}, ""), (f"{WEEKLY}/50/c", {WEEKLY: 50}, ""),
    (f"{A}/25", {A: 1}, "type 25* before the scan or *25 after it"),
    (f"{A}*{B}", {}, "is a barcode, not a count"), (f"{A}/*{B}", {A: 1}, "is a barcode"),
    (f"{A}/={B}", {A: 1}, "is a barcode"), (f"add {A} {B}", {}, "is a barcode"),
    (f"0*{A}", {}, "from 1 to 9999"), (f"2.5*{A}", {}, "not '2.5'"), ("*3", {}, "a copy first"),
    (f"5*{A}/{B}/u {A}", {A: 4, B: 1}, ""), (f"5*{A}/{B}/-/{A}", {A: 4, B: 1}, ""),
    (f"{A}/u {B}", {A: 1}, "no such copy"), ("smudge/smudge/u smudge", {"smudge": 1}, ""),
    (f"{A}/5*{A}/{B}/set {A} 2", {A: 2, B: 1}, ""), (f"{A}/{B}/set #1 12", {A: 12, B: 1}, ""),
    (f"{A}/{A}/=0", {}, ""), (f"{A}/=1", {A: 1}, "that already"), ("set #9 2", {}, "no such line"),
    (f"9*{A}/4*/-/{A}", {A: 5}, "undoes 4"), ("25*", {}, "no scan came"),
])
def test_a_typed_line(cli, typed, counted, said):
    assert said in cli.run(*SCAN, input=typed.replace("/", "\n")).err
    assert counts(cli) == counted


def test_list_numbers_the_lines(cli):
    out = cli.run(*SCAN, input=f"{A}\n{B}\n{A}\nlist\n").out
    assert [line.split()[:2] for line in out.splitlines()[3:]] == [["#2", "1"], ["#3", "2"]]


def test_undo_takes_a_code(cli):
    cli.run(*SCAN, input=f"3*{A}\n{B}")
    assert cli.run("returns", "undo", "tally", A).returncode == 0 and counts(cli) == {A: 2, B: 1}


def test_any_orders_add_up_as_on_paper(cli):
    chance, paper, typed = random.Random(1), Counter(), []
    for _ in range(300):
        code, count = chance.choice([A, B, BOOK]), chance.randint(1, 30)
        line, paper[code] = chance.choice([
            (f"{count}*{code}", paper[code] + count), (f"{code}\n*{count}", paper[code] + count),
            (f"u {code}", max(paper[code] - 1, 0)), (f"{count}*{code}\nu", paper[code]),
            (f"{code}\n={count}", count)])
        typed.append(line)
    cli.run(*SCAN, input="\n".join(typed))
    assert counts(cli) == +paper


def test_a_title_that_is_added_halfway_counts_from_the_start(cli):
    with subprocess.Popen(cli.command(*SCAN), cwd=cli.folder, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True) as desk:
        print("977001306120650", file=desk.stdin, flush=True)
        assert "not in the title list" in desk.stdout.readline()
        cli.list_titles("code,title,periodicity\n0013-0613,New,weekly\n")
        assert desk.communicate("977001306120650")[0].startswith("          2 × New")


def test_flags_stay_with_the_copies_that_were_counted_under_them(cli):
    cli.list_titles(f"code\n{WEEKLY}\n")
    cli.run(*SCAN, "--periodicity", "weekly", input=A)
    cli.run(*SCAN)
    assert '"status":"due"' in cli.run("returns", "report", "tally", "--json", "--afresh").out


@pytest.mark.parametrize("words", ["scan tally --html", "report tally --csv --json", "due tally A",
                                   "report tally --anyway", "send tally --note 1", "send",
                                   "close tally --supplier A", "report tally --stdin", "file"])
def test_a_flag_that_would_do_nothing_is_refused(cli, words):
    cli.run(*SCAN)
    result = cli.run("returns", *words.split())
    assert result.returncode == 2 and "--help" in result.err

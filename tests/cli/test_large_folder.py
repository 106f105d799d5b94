# SPDX-License-Identifier: MIT
"""A folder with years of notes, of which a day's work reads only the current ones."""

import json
import os
import random
import re
import subprocess

import pytest

from support.returns import BARE, DAILY, W, day, row

DAYS = 420


def code(on):
    return f"{DAILY[:13]}+{day(on):%y%j}"


def rows(on, copies=9):
    dates = {"on_sale": on, "recall": on + 7, "deadline": on + 14, "delivered": copies}
    weeklies = [BARE, f"{W[:13]}+{day(on):%V}"] * (on % 7 == 0)
    return [row(each, **dates) for each in (code(on), *weeklies)]


@pytest.fixture
def years(desk):
    for on in range(-DAYS, 1):
        desk.deliver(*rows(on), name=str(day(on)))
    return desk


def opened(desk, *words):
    """The notes that a command reads."""
    log = desk.cli.folder / "opened"
    subprocess.run(["strace", "-fo", log, "-e", "trace=openat", *desk.cli.command(*words)],
                   env=os.environ | {"ASAN_OPTIONS": "detect_leaks=0"}, check=True,
                   capture_output=True)
    return set(re.findall(r"notes/([\d-]+)\.csv", log.read_text()))


def test_old_notes_are_read_once_and_then_only_for_their_days(years):
    def reads(on):
        return opened(years, "decode", "--on", day(on), code(on))

    assert len(reads(0)) == DAYS + 1
    # A file that was written this moment may still be changing, and so is not remembered yet.
    while reads(0):
        pass
    assert 0 < len(reads(-300)) < DAYS / 2
    assert years.cli.decode(code(-300), "--on", day(-300))["on_sale"] == str(day(-300))


@pytest.mark.parametrize("seed", range(2))
def test_a_seeded_run_dates_each_copy_as_the_notes_say(years, seed):
    chance, copies = random.Random(seed), dict.fromkeys(range(-DAYS, 1), 9)
    for _ in range(25):
        today = max(copies)
        on = chance.choice([today - chance.randrange(20), chance.randrange(-DAYS, today)])
        step = chance.choice(["new", "change", "remove", "spoil", "forget", "ask"])
        if step in ("new", "change"):
            on = today + 1 if step == "new" else on
            copies[on] = chance.randint(1, 99)
            years.deliver(*rows(on, copies[on]), name=str(day(on)))
        elif step == "remove" and copies.pop(on, None):
            (years.notes / f"{day(on)}.csv").unlink()
        elif step == "spoil" and (index := years.notes / ".index").exists():
            index.write_bytes(index.read_bytes()[:chance.randrange(index.stat().st_size + 1)])
        elif step == "forget":
            (years.notes / ".index").unlink(missing_ok=True)
        for asked in on + 7, max(copies):
            due = years.lines("due", tally=None, on=asked)
            assert sorted(line["delivered"] for line in due) == sorted(
                count for each, count in copies.items() if each + 7 <= asked <= each + 14
                for _ in rows(each)), (step, on)


def test_the_stock_report_has_an_old_month_and_only_the_weeks_around_it(years):
    years.arrivals.scan(f"7*{code(-290)}", on=-290)
    years.arrivals.lines("send", on=-290)
    years.scan(f"4*{code(-290)}", on=-283)
    years.lines("send", on=-283)
    years.scan(on=0)
    (years.cli.folder / "sales.csv").write_text("date,barcode\n" + "".join(
        f"{day(on)},{code(on)}\n" for on in range(-300, -270)))
    lines = [line for line in years.lines("stock", "--sales=sales.csv", on=0)
             if line.get("gtin") == DAILY[:13]]
    assert sum(line["till_sold"] for line in lines) == 30 and len(lines) < 110
    assert [(line["short"], line["returned"], line["missing"]) for line in lines
            if line["returned"]] == [(2, 4, 2)]


def test_a_copy_that_is_long_past_its_deadline_still_finds_its_note(years):
    assert json.loads(years.scan(code(-100), flags=["--json"], on=0).out)["status"] == "late"
    assert years.counts(by="supplier", on=0) == {("late", "City News"): 1}


def test_a_folder_beyond_the_limit_is_refused_unread(desk):
    for number in range(20001):
        (desk.notes / f"{number}.csv").touch()
    done = desk.cli.run("deliveries", "check")
    assert done.returncode == 2 and "more than 20000 notes" in done.err and len(done.err) < 500

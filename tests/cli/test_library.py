# SPDX-License-Identifier: MIT
"""`pubscan arrivals` in a library, which has a title list and no delivery notes."""

import csv
import io
import json
import random
from datetime import date, timedelta

import pytest

from support.cases import sealed
from support.returns import day

WEEKLY, DAILY, MONTHLY, NUMBERED, YEARLY_NUMBERS, FORTNIGHTLY, QUARTERLY, BY_VARIANT = (
    sealed(f"977{1000000 + number}00") for number in range(8))
RHYTHMS = {WEEKLY: "weekly,", DAILY: "daily,cz", MONTHLY: "monthly,", NUMBERED: "numbered,",
           YEARLY_NUMBERS: "numbered,", FORTNIGHTLY: "fortnightly,", QUARTERLY: "quarterly,",
           **{sealed(f"{BY_VARIANT[:11]}{weekday}"): "daily,uk" for weekday in range(1, 7)}}


@pytest.fixture
def library(desk):
    desk.cli.list_titles("code,title,periodicity,profile\n" + "".join(
        f"{code},={code[9]},{rhythm}\n" for code, rhythm in RHYTHMS.items()))
    return desk.arrivals


def missing(library, on):
    return [line["issue"] for line in library.lines("missing", on=on)]


def daily(on):
    return f"{DAILY}+{day(on):%y%j}"


def test_a_scan_says_if_it_is_a_second_copy_or_one_before_it_is_missing(library):
    assert library.scan(f"{WEEKLY}+49", on=0).err == ""
    assert "second copy" in library.scan(f"{WEEKLY}+49", on=1).err
    assert "the issue before it is missing: 2026-W50" in library.scan(f"{WEEKLY}+51", on=14).err
    assert library.scan(f"{WEEKLY}+50", f"{WEEKLY}+52", on=21).err == ""
    assert "missing before it: 2" in library.scan(f"{WEEKLY}+02", on=42).err
    assert "not in the title list" in library.scan("9770013061206+50").out


def test_a_gap_is_listed_after_its_grace_and_only_2026_has_a_week_53(library):
    library.scan(f"{WEEKLY}+52", on=21)
    assert (missing(library, 34), missing(library, 35)) == ([], ["2026-W53"])
    [line] = csv.DictReader(io.StringIO(library.run("missing", "--csv", on=35).out[1:]))
    assert [line[name] for name in ("title", "issn", "issue_start", "barcode")] == \
        ["'=0", "1000-0003", "2026-12-28", f"GTIN {WEEKLY}+53"]
    assert missing(library, 406)[-2:] == ["2027-W52", "2028-W01"]


def test_a_title_that_always_comes_late_is_given_that_time(library):
    for week in range(3):
        library.scan(f"{WEEKLY}+{49 + week}", on=7 * week + 20)
    assert (missing(library, 47), missing(library, 48)) == ([], ["2026-W52"])


def test_no_daily_is_expected_on_a_weekday_that_has_only_had_a_special(library):
    for on in range(42):
        if (on % 7 < 6 or on == 13) and on != 16:
            library.scan(daily(on), on=on)
    assert missing(library, 44) == [str(day(16))]


def test_a_daily_whose_barcode_has_only_the_week_is_no_second_copy_next_day(library):
    library.cli.list_titles(f"code,periodicity\n{DAILY},daily\n")
    assert [library.scan(f"{DAILY}+49", on=on).err != "" for on in (0, 1, 1)] == [False, False, True]


def test_an_old_issue_that_is_given_to_the_library_promises_nothing(library):
    library.scan(f"{MONTHLY}+12", on=1)
    library.scan(f"{MONTHLY}+05", on=2)
    assert missing(library, 40) == []


def test_gaps_are_dismissed_and_titles_ended_and_both_taken_back(library):
    library.scan(f"{WEEKLY}+49", daily(0), daily(1), on=1)
    assert library.run("dismiss", "all", "7.12.2026", on=1).returncode == 0
    assert missing(library, 21) == ["2026-W50", "2026-W51", str(day(8)), str(day(14)), str(day(15))]
    library.run("end", DAILY, on=21)
    library.run("dismiss", f"{WEEKLY}+50", on=21)
    library.scan("dismiss 1000-0003 2026-w51", on=21)
    assert missing(library, 21) == []
    library.run("expect", "1000-0003", "2026-W51", on=21)
    library.scan(daily(28), on=28)
    assert missing(library, 32) == ["2026-W51", "2026-W52", str(day(29))]
    library.run("expect", DAILY, on=32)
    assert str(day(22)) in missing(library, 32)
    for words in (["dismiss", WEEKLY, "2026-W49"], ["dismiss", "x", "1"], ["end", MONTHLY],
                  ["expect", WEEKLY], ["dismiss", WEEKLY]):
        assert library.run(*words).returncode == 1, words


def test_returns_know_no_such_commands_and_gaps_need_a_title_list(desk):
    assert "for arrivals" in desk.scan(f"end {WEEKLY}").err
    assert "no title list" in desk.arrivals.run("missing").err


def published(first, last):
    """Each issue's title, the day on which it is posted, its barcode, and its name."""
    count = 0
    for on in (first + timedelta(days) for days in range((last - first).days)):
        week = f"{on:%V}", f"{on:%G-W%V}"
        if on.isoweekday() < 6:
            yield DAILY, on, f"{DAILY}+{on:%y%j}", str(on)
        if on.isoweekday() in (3, 6):
            yield BY_VARIANT, on, sealed(f"{BY_VARIANT[:11]}{on:%u}") + f"+{on:%V}", str(on)
        if on.isoweekday() == 4:
            yield WEEKLY, on, f"{WEEKLY}+{week[0]}", week[1]
        if on.toordinal() % 14 == 2:
            yield FORTNIGHTLY, on, f"{FORTNIGHTLY}+{week[0]}", week[1]
        if on.day == 1:
            yield MONTHLY, on - timedelta(12), f"{MONTHLY}+{on:%m}", f"{on:%Y-%m}"
            yield YEARLY_NUMBERS, on, f"{YEARLY_NUMBERS}+{on:%m}", f"No. {on.month}"
        if on.day == 20 and on.month % 3 == 1:
            yield QUARTERLY, on, f"{QUARTERLY}+{on:%m}", f"{on:%Y-%m}"
        if on.toordinal() % 23 == 0:
            count += 1
            yield NUMBERED, on, f"{NUMBERED}+{(91 + count) % 99 + 1:02}", f"No. {(91 + count) % 99 + 1}"


@pytest.mark.parametrize("seed", range(3))
def test_a_simulated_year_has_just_the_lost_issues_missing(library, seed):
    """The first and the last weeks are left in order, as nothing can show a loss there."""
    chance, post, lost, doubles = random.Random(seed), {}, set(), []
    first, last = date(2026, 5, 25), date(2027, 6, 20)
    for title, posted, barcode, name in published(first, last):
        is_inside = first + timedelta(60) < posted < last - timedelta(70)
        # A year's last number is promised by nothing.
        luck = chance.random() if is_inside and (title, name) != (YEARLY_NUMBERS, "No. 12") else 1
        if luck < 0.1:
            lost.add((title[:10], name))
        elif luck < 0.14 and title in (WEEKLY, MONTHLY):
            doubles.append(f"dismiss {title} {name}")
        else:
            delay = chance.randint(2, 40) if luck < 0.25 else 0
            post.setdefault(posted + timedelta(delay), []).extend([barcode] * (1 + (0.9 < luck < 0.93)))
    # The post is booked in twice a week.
    seen, batch = set(), []
    for on in range((first - day(0)).days - 12, (last - day(0)).days):
        batch += post.get(day(on), [])
        if batch and (day(on).isoweekday() in (1, 4) or day(on + 1) == last):
            done = library.scan(*batch, flags=["--json"], on=on)
            assert {json.loads(line)["status"] for line in done.out.splitlines()} == {"arrived"}
            assert done.err.count("second copy") == len(batch) - len(set(batch)), day(on)
            seen |= set(batch)
            batch = []
    assert library.scan(*doubles, on=on).returncode == 0
    assert {(line["gtin"][:10], line["issue"]) for line in library.lines("missing", on=on)} == lost
    assert len(lost) > 20 and doubles and len(seen) > 400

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
        if (on % 7 < 6 or on == 20) and on != 16:
            library.scan(daily(on), on=on)
    assert missing(library, 44) == [str(day(16))]


def test_a_weekday_that_stops_coming_stays_missing_until_it_is_ended(library):
    library.scan(*[daily(on) for on in range(-88, 0) if on % 7 < 5 + (on < -70) and on != -79],
                 on=-1)
    saturdays = [str(day(on)) for on in (-79, *range(-65, 0, 7))]
    assert missing(library, 1) == saturdays
    assert library.run("end", DAILY, "Saturday", on=1).returncode == 0
    assert missing(library, 1) == saturdays[:1]
    library.run("expect", DAILY, "6", on=1)
    assert missing(library, 1) == saturdays


@pytest.mark.parametrize("scans, gaps", [
    ({0: 10, 92: 1, 183: 3}, [2]), ({1: 10, 15: 1, 77: 2}, []),
    ({0: 1, 184: 2, 365: 1, 640: 3}, [2]), ({0: 10, 40: 1, 150: 11}, []),
    ({0: 1, 100: 2, 280: 4, 310: 3, 365: 1}, []), ({0: 98, 30: 2, 40: 1}, [99]),
], ids=["autumn", "december", "few", "back-issue", "late", "wrap"])
def test_running_numbers_start_again(library, scans, gaps):
    for on, number in scans.items():
        assert "second copy" not in library.scan(f"{NUMBERED}+{number:02}", on=on).err
    assert missing(library, 700) == [f"No. {number}" for number in gaps]


def test_a_change_of_periodicity_makes_no_gaps_and_says_what_it_cannot_read(library):
    library.scan(f"{MONTHLY}+12", f"{WEEKLY}+49", on=3)
    library.cli.list_titles(f"code,periodicity\n{MONTHLY},weekly\n{WEEKLY},monthly\n")
    library.scan(f"{MONTHLY}+01", on=36)
    done = library.run("missing", "--json", on=37)
    assert done.out == "" and done.err.endswith("cannot date: 1\n")


def test_an_issue_that_comes_very_late_is_given_its_year(library):
    for on, month in (-300, "02"), (-240, "04"):
        library.scan(f"{MONTHLY}+{month}", on=on)
    assert "March 2027" in library.scan(f"{MONTHLY}+03", on=20).out
    assert "2026" in library.scan(f"as {MONTHLY}+03 2026-03-01", on=20).out
    assert missing(library, 20)[0] == "2026-05"


def test_one_early_issue_moves_no_day_and_an_annual_is_waited_for_in_its_season(library):
    library.cli.list_titles(f"code,periodicity\n{MONTHLY},monthly\n{WEEKLY},annual\n")
    library.scan(f"{WEEKLY}+65", on=-90)
    for on, month in (-28, "11"), (2, "12"), (20, "03"):
        library.scan(f"{MONTHLY}+{month}", on=on)
    assert missing(library, 130) == ["2027-01", "2027-02"]


def test_u_takes_a_dismissal_back_and_not_the_scan_before_it(library):
    done = library.scan(f"{WEEKLY}+49", f"{WEEKLY}+51", f"dismiss {WEEKLY} 50", "u", on=14)
    assert "=0 · 2026-W50" in done.err and missing(library, 21) == ["2026-W50"]


def test_a_daily_whose_barcode_has_only_the_week_is_no_second_copy_next_day(library):
    library.cli.list_titles(f"code,periodicity\n{DAILY},daily\n")
    assert [library.scan(f"{DAILY}+49", on=on).err.count("second") for on in (0, 1, 1)] == [0, 0, 1]


def test_a_years_shelf_can_be_booked_in_on_one_day(library):
    library.scan(*[f"{WEEKLY}+{week:02}" for week in range(5, 50) if week != 7],
                 f"{MONTHLY}+09", on=1)
    assert missing(library, -30) == ["2026-W07"]
    assert missing(library, -29) == ["2026-W07", "2026-10"]


def test_an_old_issue_that_is_given_to_the_library_promises_nothing(library):
    library.scan(f"{MONTHLY}+12", on=1)
    library.scan(f"{MONTHLY}+05", on=2)
    assert missing(library, 40) == []


def test_gaps_are_dismissed_and_titles_ended_and_both_taken_back(library):
    library.scan(f"{WEEKLY}+49", daily(0), daily(1), on=1)
    assert library.run("dismiss", "all", "7.12.2026", on=1).returncode == 0
    assert missing(library, 21) == ["2026-W50", "2026-W51", *(str(day(on)) for on in (8, 14, 15))]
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
    number = 92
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
            number = number % 99 + 1
            yield NUMBERED, on, f"{NUMBERED}+{number:02}", f"No. {number}"


@pytest.mark.parametrize("seed", range(2))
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
            copies = 1 + (0.9 < luck < 0.93)
            post.setdefault(posted + timedelta(delay), []).extend([barcode] * copies)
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

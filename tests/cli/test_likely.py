# SPDX-License-Identifier: MIT
"""The likely date of a copy that nothing else dates."""

import datetime
import random
from collections import Counter

import pytest

from support import sales
from support.cases import has, sealed
from support.returns import W, row
from support.sales import DAY

NONE = "likely_issue=; likely_start="


@pytest.mark.parametrize("code, flags, fields", [
    ("9770862592005+51", "", "likely_issue=2026-W51; likely_start=2026-12-14; sale_status=; "
     "issue=; issue_status=ambiguous"),
    ("9770862592005+12", "", "likely_issue=2026-12; likely_start=2026-12-01"),
    ("9770862592005+26352", "", "likely_issue=2026-12-18; issue_status=unknown-scheme"),
    ("9770862592005+26351", "--profile de", "likely_issue=2026-12-15"),
    ("9770862592005+61219", "", "likely_start=2026-12-19"),
    ("9770862592005+26515", "--periodicity daily", "likely_start=2026-12-18"),
    ("9770862592005+50051", "", "likely_start=2026-12-18"),
    ("9770862592005+26510", "", "likely_issue=2026-W51"),
    ("9770862592005+27010", "", "likely_issue=2027-01"),
    ("9770862592005+27010", "--on 2027-01-15 --periodicity monthly", "likely_issue=2027-01"),
    ("9770862592005+26352", "--periodicity monthly", NONE),
    ("9770862592005+26120", "--periodicity daily", NONE),
    ("9770862592005+26354", "", NONE),
    ("9770862592005+60051", "", NONE),
    ("9770862592005+37", "", NONE),
    ("9770862592005+01", "--on 2027-01-04", NONE),
    ("9770862592005+12", "--profile de", NONE),
    ("9770862592005+51", "--profile pl", NONE),
    ("9770862592005+51", "--periodicity weekly", NONE),
    ("9770862592005+51", "--periodicity monthly", NONE),
    ("9770862592005+26352", "--periodicity numbered", NONE),
    ("8594000123453+12", "", "kind=product; likely_issue=2026-12; issue_status=; sale_status="),
    ("8938505974194+51", "", "kind=product; likely_start=2026-12-14"),
    ("4820000000017+26352", "", "kind=product; likely_start=2026-12-18"),
    ("4006381333931+51", "", NONE),
    ("]E3400638133393151", "", "kind=product; likely_start=2026-12-14"),
    ("]E3978030640615751", "", NONE),
    ("4910212341267+26352", "", NONE),
])
def test_one_scan(cli, code, flags, fields):
    code = code if code[0] == "]" else sealed(code[:12]) + code[13:]
    has(cli.decode(code, *flags.split()), fields)


def test_the_list_vouches_for_a_product_or_says_that_it_is_no_periodical(cli):
    cli.list_titles("code,kind\n4006381333931,\n8594000123453,product\n")
    has(cli.decode("4006381333931+51"), "likely_issue=2026-W51")
    has(cli.decode("8594000123453+51"), NONE)


@pytest.mark.parametrize("code, said", [
    ("9770862592005+51", "ISSN 0862-5921 · probably week 51, from 14 December 2026"),
    ("8594000123453+12", "GTIN 8594000123453 · probably December 2026"),
    ("9770862592005+26352", "ISSN 0862-5921 · probably Friday 18 December 2026"),
])
def test_the_terminal_leads_with_it(cli, code, said):
    assert cli.run("decode", "--on=2026-12-18", code).out == \
        f"{said} · a guess from add-on {code[14:]}\n"


def test_any_day_against_the_calendar(cli):
    def fitting(day, number):
        weeks = [f"{first:%G-W%V} {first}" for offset in range(-16, 11)
                 if (first := day + offset * DAY).isocalendar()[1:] == (number, 1)]
        return weeks + [f"{first:%Y-%m} {first}" for offset in range(-75, 56)
                        if ((first := day + offset * DAY).month, first.day) == (number, 1)]

    chance = random.Random(1)
    for day in (datetime.date(2026, 1, 1) + chance.randrange(2600) * DAY for _ in range(60)):
        events = cli.decode_all([f"9770862592005{number:02}" for number in range(100)], "--on", day)
        for number, event in enumerate(events):
            wanted = fitting(day, number)
            assert [f"{event['likely_issue']} {event['likely_start']}"
                    for _ in range("likely_issue" in event)] == wanted * (len(wanted) == 1), day


def test_a_year_of_three_simulated_shops(cli):
    years = [sales.judge_guesses(seed, 2026 + seed,
                                 lambda day, codes: cli.decode_all(codes, "--on", day))
             for seed in range(3)]
    for season, least in ("summer", 0.9), ("winter", 0.7):
        counts = sum((year[season] for year in years), Counter())
        assert counts["right"] >= least * counts["datable"], counts
        assert counts["wrong"] <= 0.02 * (counts["right"] + counts["wrong"]), counts


def test_it_goes_by_a_deliverys_day_and_never_turns_into_credit(desk):
    desk.cli.list_titles("code,title\n1507-5966,Listed\n")
    desk.deliver(row(recall=None, deadline=None))
    has(desk.cli.decode(W, "--on=2027-03-01"), "likely_start=2026-12-07; sale_status=")
    desk.scan(W, "9771507596044+49", "9770862592005+49")
    assert Counter(desk.counts()) == {"undated": 2, "unlisted": 1}


def test_an_issue_with_no_name_goes_by_its_day_on_sale(desk):
    daily = "9770862592005+26341"
    desk.deliver(row(daily), row("9771507596044+77"))
    desk.scan(daily)
    assert [line["issue"] for line in desk.lines("due") + desk.lines()] == ["2026-12-07"] * 4
    assert "7. 12. 2026" in desk.run("send", "--html", "--language=cs").out.replace("\xa0", " ")
    assert "· issue of 7 December 2026 ·" in desk.cli.run("decode", "9771507596044+77").out


@pytest.mark.parametrize("recall, issue", [(8, "2026-12-07"), (35, "")])
def test_five_czech_digits_are_no_daily_if_a_note_keeps_it_for_weeks(desk, recall, issue):
    desk.deliver(row("8594000123453+26341", recall=recall, deadline=None))
    has(desk.cli.decode("8594000123453+26341"), f"issue_start={issue}")


@pytest.mark.parametrize("words, issue", [("semi-monthly", "No. 47"), ("nửa tháng", "2026-W47")])
def test_a_desk_keeps_a_half_monthly_that_a_flag_names(desk, words, issue):
    desk.cli.list_titles("code,title\n1507-5966,Listed\n")
    desk.scan("9771507596044+47", flags=["--periodicity", words])
    assert desk.lines("report", "--afresh")[0]["issue"] == issue

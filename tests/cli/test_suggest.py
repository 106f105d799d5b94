# SPDX-License-Identifier: MIT
"""`pubscan titles suggest`, on simulated sales."""

import csv
import datetime
import json
from collections import Counter

import pytest

from support import sales
from support.cases import has, sealed
from support.sales import DAY
from support.workbooks import ods, xlsx

LAST = datetime.date(2026, 12, 18)
CODE = "9770013061206"
OTHER_COLUMNS = "evidence", "off_sale_days"


def days(count, last=LAST):
    return [last - back * DAY for back in reversed(range(count))]


def suggest(cli, history, *flags):
    if isinstance(history, list):
        history = sales.as_csv(history)
    result = cli.run("titles", "suggest", "-", *flags, input=history)
    assert result.returncode == 0, result.err
    cli.list_titles(result.out)
    return [*csv.DictReader(result.out.splitlines())]


def rules(cli, history, *flags):
    return [" ".join(value for name, value in row.items() if value and name not in OTHER_COLUMNS)
            for row in suggest(cli, history, *flags)]


@pytest.mark.parametrize("weeks, dated, wrong", [(26, 0.98, 0.002), (4, 0.6, 0.02)])
def test_simulated_shops(cli, weeks, dated, wrong):
    counts = Counter()
    for seed in range(100, 108):
        past, next_fortnight = sales.shop(seed, LAST + (seed - 104) * 45 * DAY, weeks)
        suggest(cli, past)
        counts += sales.judge(next_fortnight, lambda day, codes: cli.decode_all(codes, "--on", day))
    assert counts["right"] >= dated * counts["datable"], counts
    assert counts["wrong"] < wrong * counts["datable"], counts
    assert counts["current off sale"] < 0.005 * counts["current"], counts
    assert counts["replaced off sale"] >= 0.85 * counts["replaced"], counts


@pytest.mark.parametrize("ahead, off_sale", [(-3, "2026-12-24"), (0, "2026-12-21"),
                                             (11, "2026-12-10")])
def test_a_weekly_is_on_sale_until_the_next_comes(cli, ahead, off_sale):
    suggest(cli, [(day, CODE + weeks_of(day, ahead)) for day in days(182)])
    has(cli.decode(CODE + "51"), f"off_sale={off_sale}")


@pytest.mark.parametrize("comes", [1, 5, 10, 15, 20, 25])
def test_a_monthly_is_on_sale_until_four_days_after_the_next_usually_comes(cli, comes):
    history = [(day, f"{CODE}{day - (comes - 1) * DAY:%m}") for day in days(182)] * 3
    assert suggest(cli, history)[0]["off_sale_days"] == str(comes + 3)


def weeks_of(day, ahead=0):
    return f"{day + ahead * DAY:%V}"


@pytest.mark.parametrize("addon, rule", [
    (weeks_of, "weekly"),
    (lambda day: weeks_of(day, 18), "weekly"),
    (lambda day: weeks_of(day, 45), "weekly 59"),
    (lambda day: weeks_of(day - (day.toordinal() - 1) % 14 * DAY), "fortnightly"),
    (lambda day: f"{min(int(weeks_of(day)) - 1 | 1, 53):02}", "fortnightly"),
    (lambda day: f"{day + 40 * DAY:%m}", "monthly"),
    (lambda day: f"0{(day.month + 2) // 3}", "quarterly 0Q"),
    (lambda day: f"{day:%y%j}", "daily YYDDD"),
    (lambda day: f"{day - (day.weekday() + 3) % 7 * DAY:%y%j}", "weekly YYDDD"),
    (lambda day: f"{day:%d%m}{day.year % 10}", "daily DDMMY"),
    (lambda day: f"{day.toordinal() // 7 % 99 + 1:02}", "numbered"),
    (lambda day: f"{day.toordinal() // 28 % 13 + 1:02}", "numbered"),
    (lambda day: f"{day.toordinal() // 28 % 1000:03}11", "numbered NNNxx"),
])
def test_half_a_year_over_week_53(cli, addon, rule):
    history = [(day, CODE + addon(day)) for day in days(182, datetime.date(2027, 2, 20))]
    assert rules(cli, history) == [f"0013-0613 {rule}"]


def test_a_variant_that_is_no_year_is_not_read_as_one(cli):
    history = [(day, sealed(code) + weeks_of(day)) for day in days(60)
               for code in ("977001306100", "977150759660")]
    assert rules(cli, history, "--profile=pl") == ["0013-0613 weekly gs1", "1507-5966 weekly pl"]


def test_a_dailys_variants_and_its_supplement(cli):
    paper = [(day, sealed(f"97703071752{day:%u}") + weeks_of(day)) for day in days(60)] * 5
    assert rules(cli, paper) == ["0307-1758 daily uk"]
    has(cli.decode(sealed("977030717535") + "51"), "issue=2026-12-18")
    supplement = [(day, sealed("977030717590") + f"{day:%m}") for day in days(60)]
    found = rules(cli, paper + supplement)
    assert len(found) == 8 and "9770307175251 daily 5" in found
    assert sealed("977030717590") + " monthly" in found


@pytest.mark.parametrize("history", [
    [(day, CODE + "12") for day in days(18)],
    [(LAST, CODE + "51")] * 50,
    [(day, f"{CODE}{day.toordinal() * 37 % 99 + 1:02}") for day in days(182)],
    [(day, CODE) for day in days(182)],
    [(day, "9780306406157" + weeks_of(day)) for day in days(182)],
], ids=["one issue", "one day", "no order", "no add-on", "a book"])
def test_when_unsure_it_says_nothing(cli, history):
    assert suggest(cli, history) == []


@pytest.mark.parametrize("addon, since, rule", [
    (lambda day: f"{day:%m}", 5, []), (lambda day: f"{day:%m}", 100, ["0013-0613 monthly"]),
    (lambda day: weeks_of(day - (day.toordinal() - 1) % 14 * DAY), 26, []),
    (lambda day: weeks_of(day - (day.toordinal() - 1) % 14 * DAY), 60, ["0013-0613 fortnightly"]),
])
def test_a_weekly_that_changes_its_rhythm_loses_it(cli, addon, since, rule):
    history = [(day, CODE + (addon if day > LAST - since * DAY else weeks_of)(day))
               for day in days(300)] * 2
    assert rules(cli, history) == rule


WEEKLY = [(day, CODE + weeks_of(day)) for day in days(70)]
EXPORTS = {
    "shuffled": sales.as_csv(WEEKLY[::2] + WEEKLY[::-2]),
    "czech": "Datum;Čárový kód;Množství\n" + "".join(
        f"{day.day}. {day.month}. {day.year} 9:05;{code};1\n{day:%d.%m.%Y};{CODE}07;-1\n"
        f"{day:%d.%m.%Y};17;1\n" for day, code in WEEKLY),
    "month first": "Sold at,EAN,Add-on\n" + "".join(
        f"{day:%m/%d/%Y} 9:05 AM,{CODE},{int(code[13:])}\n" for day, code in WEEKLY),
    "day first": "date,barcode\n" + "".join(f"{day:%d/%m/%y},{code}\n" for day, code in WEEKLY),
    "monitor": "".join(json.dumps(scan) + "\n" for day, code in WEEKLY for scan in (
        {"gtin": CODE, "addon": code[13:], "time": f"{day}T09:00:00.250+01:00"},
        {"gtin": CODE, "addon": "07", "time": f"{day}T10:00:00.000+01:00", "purpose": "returns-1"},
        {"raw": "card", "kind": "text", "time": f"{day}T11:00:00.000+01:00"})),
    "xlsx": xlsx([["date", "barcode"]] + [[day, int(code)] for day, code in WEEKLY]),
    "ods": ods([["date", "barcode"]] + [[day, int(code)] for day, code in WEEKLY]),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_any_export_gives_the_same(cli, name):
    [row] = suggest(cli, EXPORTS[name])
    assert row["evidence"] == "70 of 70 sales fit 11 issues from 2026-10-10 to 2026-12-18"


def test_a_mistyped_year_does_not_hide_the_rest(cli):
    assert rules(cli, WEEKLY + [("2062-12-18", CODE + "51")]) == ["0013-0613 weekly"]


def test_a_name_is_kept_as_text(cli):
    history = "date,barcode,name\n" + "".join(f'{d},{code},"=A,""B"""\n' for d, code in WEEKLY)
    assert suggest(cli, history)[0]["title"] == '\'=A,"B"'
    assert cli.run("titles", "check").out.endswith(" 1 title, 0 bad rows\n")


@pytest.mark.parametrize("history, status, cause", [
    (f"date,barcode\n05/06/2026,{CODE}23\n", 1, ":2: date '05/06/2026' is ambiguous"),
    (f"date,barcode\n13/06/2026,1\n6/13/2026,1\n5/6/2026,{CODE}23\n", 1, "of both kinds"),
    (f"date,barcode\n46374,{CODE}23\n", 1, "format the column as dates"),
    (f"date,barcode\n,{CODE}23\n", 1, "has no date"),
    ("date,barcode\n2026-12-18,9.77086E+17\n", 1, "rounded"),
    (f"date,barcode\n2026-12-18,{CODE}\n", 0, "does the till cut it off?"),
    (f"barcode\n{CODE}23\n", 2, "no column date"),
    ('\n{"gtin": \n', 1, ":2: the line is no JSON"),
])
def test_a_fault_in_the_history_is_named(cli, history, status, cause):
    result = cli.run("titles", "suggest", "-", input=history)
    assert result.returncode == status and cause in result.err

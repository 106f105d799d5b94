# SPDX-License-Identifier: MIT
"""`pubscan returns stock`: the till's sales against what was delivered and returned."""

import csv
import io
import random
import re
from collections import Counter

import pytest

from support.months import COLLECTS, Shop, key_of
from support.returns import BARE, M, W, day, row

FIGURES = "delivered", "till_sold", "returned", "missing"
EDGES = (7, "bread", 1), (13, "bread", 1)


def sell(desk, *sales):
    (desk.cli.folder / "sales.csv").write_text("date,barcode,quantity\n" + "".join(
        f"{day(on)},{code},{count}\n" for on, code, count in sales))


def stock(desk, on=16, fields=FIGURES):
    lines = desk.lines("stock", "--sales=sales.csv", on=on)
    return [tuple(map(line.get, fields)) for line in lines]


@pytest.fixture
def shop(desk):
    desk.deliver(row(delivered=30))
    desk.scan(f"5*{W}")
    return desk


def test_what_is_neither_sold_nor_returned_is_missing_once_the_issue_is_done(shop):
    sell(shop, *EDGES, (8, W, 21), (9, W.replace("+", ""), 1), (10, W, -1))
    assert stock(shop)[0] == (30, 21, 5, None)
    assert stock(shop, on=22)[0] == (30, 21, 5, 4)
    shop.lines("send")
    assert stock(shop, fields=(*FIGURES, "sell_through")) == \
        [(30, 21, 5, 4, None), (30, 21, 5, 4, 70)]


@pytest.mark.parametrize("sales", [
    [(8, W, 20), (13, "bread", 1)], [(7, W, 20), (12, "bread", 1)],
    [(7, W, 20), *[(on, "bread", 1) for on in (7, 8, 13) for _ in range(30)]],
], ids=["late-start", "early-end", "hole"])
def test_nothing_is_missing_where_the_sales_do_not_cover_the_issue(shop, sales):
    sell(shop, *sales)
    assert stock(shop, on=22) == [(30, 20, 5, None)] * 2
    assert "≥ 67%" in shop.run("stock", "--sales=sales.csv").out


def test_nothing_is_missing_of_an_issue_from_before_the_tally(desk):
    desk.deliver(row())
    desk.scan(M, on=40)
    sell(desk, *EDGES)
    assert stock(desk, on=41)[0] == (12, 0, 0, None)


def test_sales_with_no_add_on_or_no_note_are_only_the_titles(shop):
    sell(shop, *EDGES, (8, W, 20), (9, W[:13], 3), (9, f"{W[:13]}+49", 2))
    fields = "till_sold", "missing", "missing_at_least", "no_addon", "no_note", "sell_through"
    assert stock(shop, 22, fields) == [(20, 5, 2, None, None, None), (23, 2, None, 3, 2, 77)]
    assert "≤ 5" in shop.run("stock", "--sales=sales.csv", on=22).out


def test_sales_outside_its_time_are_not_of_an_issue_with_no_add_on(desk):
    desk.deliver(row(BARE))
    desk.scan()
    sell(desk, (0, BARE, 5), (8, BARE, 4), (23, BARE, 20))
    assert stock(desk, 24, ("till_sold", "no_note")) == [(4, None), (4, 25)]


def test_a_count_at_the_door_that_differs_is_pointed_out_and_hides_no_loss(shop):
    shop.deliver(row(delivered=30), row(f"{W[:13]}+49", delivered=10))
    shop.arrivals.scan(f"12*{W[:13]}+49", on=7)
    sell(shop, *EDGES, (8, W, 23), (8, f"{W[:13]}+49", 11))
    assert stock(shop, 22, ("arrived", "missing")) == [(12, -1), (None, 2), (None, 2)]
    assert "counted in" in shop.run("stock", "--sales=sales.csv", on=22).out


def test_the_page_has_a_chart_for_each_title_and_the_worst_seller_first(shop):
    (shop.notes / "note.csv").write_text("barcode,title,on_sale,recall,delivered\n" + "".join(
        f"{code},{title},{day(7)},{day(14)},10\n" for code, title in ((W, "=Good"), (M, "<Bad>"))))
    sell(shop, *EDGES, (8, W, 5), (8, M, 1))
    page = shop.run("stock", "--sales=sales.csv", "--html").out
    assert page.count("<svg") == 2 and page.index("&#60;Bad") < page.index("=Good")
    assert re.findall("height='(\\d+)' fill='#14532d'", page) == ["360", "1800"]
    sheet = shop.run("stock", "--sales=-", "--csv",
                     input=(shop.cli.folder / "sales.csv").read_text())
    assert [line["title"] for line in csv.DictReader(io.StringIO(sheet.out))][2] == "'=Good"


def test_a_bad_sale_is_reported_and_the_flags_are_for_the_sales(shop):
    (shop.cli.folder / "sales.csv").write_text(
        f"Xd,barcode,quantity\n08/12/2026,{W},2\nsoon,{W},1\n09/12/2026,{W},#N/A\n"
        "never,12345670,1\n")
    done = shop.run("stock", "--sales=sales.csv", "--columns=date:Xd", "--dates=day-first",
                    "--json")
    assert done.returncode == 1 and re.findall(r"csv:(\d)", done.err) == ["3", "4"]
    assert '"till_sold":2' in done.out
    assert [shop.run("stock", *flags).returncode for flags in ([], ["--sales=none"])] == [2, 2]


@pytest.mark.parametrize("seed", range(2))
def test_every_invoiced_copy_is_short_sold_returned_or_missing(desk, seed):
    """The simulated shop, with short deliveries, copies that come late, theft and refunds."""
    days, chance, door = 45, random.Random(seed), desk.arrivals
    shop, sales, truth, later = Shop(desk, seed, days, daily=3), [], {}, {}
    for issue in shop.issues:
        issue.slip, unsold = {}, issue.on_shelf + issue.mislaid
        short = min(chance.choice([0, 0, 0, 1, 3]), issue.delivered - unsold)
        late = chance.randint(0, short) * (issue.recall > issue.on_sale + 3)
        gone = issue.delivered - short + late - unsold
        stolen = min(chance.choice([0, 0, 1, 2]), gone)
        truth[issue] = Counter(short=short - late, late=late, till_sold=gone - stolen)
        later.setdefault(issue.on_sale + 2, []).extend([issue.barcode] * late)
        for count in [1] * (gone - stolen) + [1, -1] * (chance.random() < 0.3):
            sales.append((chance.randrange(issue.on_sale, issue.recall), issue.barcode, count))
    claimed = Counter()
    for on in range(days + 35):
        shop.save_notes(on)
        door.scan(*later.get(on, []), *[
            f"set {issue.barcode} {issue.delivered - truth[issue]['short'] - truth[issue]['late']}"
            for issue in shop.issues if issue.on_sale == on], on=on)
        for line in door.lines("send", on=on):
            claimed[key_of(line)[0]] += line["short"]
        if any(issue.on_shelf + issue.mislaid for issue in shop.issues) and on % 2:
            shop.work(on)
        for supplier in (name for name, weekday in COLLECTS.items() if on % 7 == weekday):
            for issue in shop.issues:
                truth[issue]["returned"] += issue.in_box * (issue.supplier == supplier)
            shop.collect(on, supplier)
    desk.deliver(*[row(issue.barcode, **{name: getattr(issue, name) for name in (
        "supplier", "on_sale", "recall", "deadline", "delivered")}) for issue in shop.issues])
    sell(desk, (0, "bread", 1), *sales, (on, "bread", 1))
    lines = [line for line in desk.lines("stock", "--sales=sales.csv", on=on) if "gtin" in line]
    issues = sorted(shop.issues, key=lambda issue: (issue.barcode, issue.on_sale))
    assert len(lines) == len(issues)
    for line, issue in zip(sorted(lines, key=lambda line: key_of(line)[0]), issues):
        real = [truth[issue]["short"], truth[issue]["till_sold"],
                truth[issue]["returned"] + issue.in_box]
        assert [line.get("short", 0), line["till_sold"], line["returned"], line["missing"]] == \
            [*real, issue.delivered - sum(real)], issue
        claimed[issue.barcode] -= real[0]
    assert not any(claimed.values()) and sum(line["missing"] for line in lines) > 10
    assert sum(each["late"] for each in truth.values()) and -1 in [sale[2] for sale in sales]

# SPDX-License-Identifier: MIT
"""A note has the supplier's article numbers, and can follow the rows of its recall."""

import csv
import random

import pytest

from support.big_day import gtin
from support.returns import day


def write(desk, name, header, rows):
    (desk.notes / name).write_text("\n".join([header, *rows, ""]))


def deliver(desk, numbers, recall=""):
    write(desk, "a-delivery.csv", "barcode,supplier,article,title,on_sale,recall,delivered,price",
          [f"{gtin(n)}+50,City,A-{n},Title {n:02},{day(7)},{recall},9,10" for n in numbers])


def recall(desk, numbers):
    write(desk, "b-recall.csv", "barcode,supplier,recall,deadline",
          [f"{gtin(n)}+50,City,{day(14)},{day(21)}" for n in numbers])


@pytest.mark.parametrize("seed", range(4))
def test_every_recalled_issue_stands_once_in_the_order_of_the_recall(desk, seed):
    rng = random.Random(seed)
    recalled = rng.sample(range(12), 9)
    deliver(desk, range(12))
    recall(desk, recalled)
    early = rng.sample(range(12), 4)
    desk.scan(*(f"{gtin(n)}50" for n in early), on=10)
    counted = {n: rng.randint(1, 11) for n in rng.sample(recalled, 4)}
    desk.scan(*(f"{copies}*{gtin(n)}50" for n, copies in counted.items()))
    desk.configure("[supplier City]\norder = rows\n")
    draft, sent = desk.lines("report"), desk.lines("send")
    desk.configure()
    recall(desk, sorted(recalled))
    for lines in draft, sent, desk.lines("report", "--note", 1):
        assert [(line["article"], line["copies"]) for line in lines[:9]] == \
            [(f"A-{n}", min(counted.get(n, 0), 9)) for n in recalled]
        assert {line["status"] for line in lines[9:]} <= {"excess", "on-sale", "undated"}
        assert sum(line["copies"] for line in lines) == \
            len(set(early) - set(counted)) + sum(counted.values())
    by_title = desk.lines("report", "--note", 1, "--order", "titles")
    assert [line["article"] for line in by_title[:4]] == [f"A-{n}" for n in sorted(counted)]


def test_the_recalls_rows_win_over_a_delivery_that_has_the_day_too(desk):
    deliver(desk, range(3), recall=day(14))
    recall(desk, [2, 0, 1])
    desk.scan(f"{gtin(1)}50")
    rows = csv.DictReader(desk.run("send", "--csv", "--order", "rows").out.splitlines())
    assert [(row["article"], row["copies"]) for row in rows] == \
        [("A-2", "0"), ("A-0", "0"), ("A-1", "1")]


def test_a_wrong_order_is_refused(desk):
    done = desk.run("report", "--order", "price")
    assert done.returncode == 2 and "use titles or rows" in done.err

# SPDX-License-Identifier: MIT
"""Simulated months of a shop, with tidy notes and with notes as suppliers write them."""

import random
from decimal import Decimal

import pytest

from support.habits import HABITS, Postman
from support.months import COLLECTS, Shop, credited, key_of

DAYS = 100


@pytest.mark.parametrize("seed", range(2))
def test_the_notes_claim_what_the_copies_in_the_boxes_are_worth(desk, seed):
    shop = Shop(desk, seed, DAYS)
    for on in range(DAYS):
        shop.save_notes(on)
        if not on or shop.chance.random() < 0.6:
            shop.work(on)
        for supplier, weekday in COLLECTS.items():
            if on % 7 == weekday:
                shop.interrupt_sending(on, supplier)
                shop.collect(on, supplier)
    sent = [line for note in desk.lines("notes")
            for line in desk.lines("report", "--note", note["note"])]
    assert credited(sent)[1] == +shop.worth
    assert shop.seen.keys() == {"kill", "pick", "due", "late", "on-sale", "allow"}

    for issue in shop.issues:
        issue.slip = {}
    shop.save_notes(DAYS)
    listed = [issue for issue in shop.issues if issue.on_sale <= DAYS <= issue.deadline + 20]
    shop.overdo(DAYS, listed)
    copies, _ = credited(sent + shop.collect(DAYS))
    assert [copies[issue.key] for issue in listed] == [issue.delivered for issue in listed]


MIXED = [random.Random(seed).sample(HABITS, len(HABITS) // 2) for seed in range(3)]


@pytest.mark.parametrize("by_add", [True, False], ids=["add", "dropped"])
@pytest.mark.parametrize("habits", [[], *([habit] for habit in HABITS), *MIXED], ids="+".join)
def test_a_line_is_exact_or_its_note_was_dropped_in_and_it_has_a_doubt(desk, habits, by_add):
    is_exact = by_add or not habits
    shop = Shop(desk, str(habits), days=14, daily=2, trusts=is_exact)
    postman, sent = Postman(desk, habits, by_add), []
    for issue in shop.issues:
        issue.slip = {}
    for week in 0, 7:
        postman.bring([issue for issue in shop.issues
                       if (week or -1) < issue.on_sale <= week + 7])
        shop.work(week + 7)
        sent += shop.collect(week + 7)
    if is_exact:
        assert credited(sent)[1] == +shop.worth
    shop.overdo(14, shop.issues)
    sent += shop.collect(14)
    issues = {issue.key: issue for issue in shop.issues}
    for line in sent:
        assert not is_exact or "deadline" in line.get("doubt", "deadline")
        if line["status"] == "due" and "doubt" not in line:
            issue = issues[key_of(line)]
            assert (line["delivered"], Decimal(line["credit"])) == \
                (issue.delivered, issue.price * line["copies"])
    if is_exact:
        assert +credited(sent)[0] == {issue.key: issue.delivered for issue in shop.issues}

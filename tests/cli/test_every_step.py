# SPDX-License-Identifier: MIT
"""Simulated weeks of a shop at a terminal, with every kind of step drawn for every issue."""

import os

import pytest

from support.histories import History, Office
from support.returns import day

SEEDS = range(int(os.environ.get("PUBSCAN_SEEDS", 2)))


class Clerk:
    """Scans what is there, and says no more than the barcode does."""
    scans = True

    def __init__(self, desk):
        self.sides = {"returns": desk, "arrivals": desk.arrivals}

    def look_in(self, on):
        self.sides["arrivals"].scan(on=on)

    def count_in(self, line, copies, on):
        code = line.issue.barcode
        if copies:
            # Only its cover tells a late copy with no add-on from one of the next issue.
            is_late = not line.issue.addon and 0 <= on - line.issue.recall + 2 < 100
            self.sides["arrivals"].scan(f"{copies}*{code}" + f" {day(line.day)}" * is_late, on=on)
        elif len(line.issue.lines) == 1:
            self.sides["arrivals"].scan(f"none {code} {day(line.day)}", on=on)
        else:
            line.is_counted = False

    def count_out(self, issue, supplier, copies, on):
        self.sides["returns"].scan(f"{copies}*{issue.barcode}" + f" {day(issue.recall - 1)}" *
                                   (not issue.addon or copies % 2), on=on)

    def unchecked(self):
        return [line.get("article") for line in self.sides["arrivals"].lines(on=self.on)
                if line["status"] == "unchecked"]

    def send(self, side, on):
        self.on = on
        desk = self.sides[side]
        if not (desk.cli.folder / "shop.tally").exists():
            return [], []
        done = desk.run("send", "--json", on=on)
        doubts = [text for text in done.err.splitlines() if "doubt: " in text]
        assert done.returncode == bool(doubts), done.err
        return desk.lines("send", "--anyway", on=on) if doubts else desk.parse(done), doubts


def live(desk, seed, by_add, **how):
    history = History(Office(desk.cli.run, desk.notes, by_add), Clerk(desk), seed, **how)
    history.live(weeks=3, weeks_next_year=2)
    return history


@pytest.mark.parametrize("by_add", [True, False], ids=["add", "dropped"])
@pytest.mark.parametrize("seed", SEEDS)
def test_each_sum_is_exact_or_has_a_doubt(desk, seed, by_add):
    history = live(desk, f"{seed}{by_add}", by_add)
    assert history.seen["exact"] > 2, history.seen


@pytest.mark.parametrize("by_add", [True, False], ids=["add", "dropped"])
def test_a_tidy_shop_has_no_doubt(desk, by_add):
    history = live(desk, by_add, by_add, steps=["top-up", "credit", "price", "next-year"])
    assert not history.seen["doubt"], "\n".join(history.log)
    assert history.seen["exact"] > 20

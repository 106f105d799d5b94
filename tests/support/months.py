# SPDX-License-Identifier: MIT
"""Simulated months of a shop with one tally, against a model that knows only the physical copies.

A copy is worth its issue's net price if the clerk has it in hand between the recall and the
deadline, or if the supplier agrees to take it. The clerk reads the cover, and picks the issue where
the desk shows another. Meanwhile notes are wrong and corrected, and programs are killed.
"""

import json
import random
import subprocess
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal

from support.returns import BARE, M, day, row

COLLECTS = {"City": 0, "Post": 3}


@dataclass(eq=False)
class Issue:
    barcode: str
    supplier: str
    on_sale: int
    recall: int
    deadline: int
    delivered: int
    price: int
    on_shelf: int = 0
    mislaid: int = 0
    in_box: int = 0
    # What its note gets wrong, until it is corrected.
    slip: dict = field(default_factory=dict)

    def __post_init__(self):
        self.key = self.barcode, str(day(self.deadline))


def publish(chance, days, daily):
    def issue(barcode, supplier, on_sale, lasts, grace):
        made = Issue(barcode, supplier, on_sale, on_sale + lasts, on_sale + lasts + grace,
                     chance.randint(1, 12), chance.randint(10, 99))
        unsold = chance.randint(0, made.delivered)
        made.mislaid = min(unsold, chance.choice([0, 0, 0, 1, 2]))
        made.on_shelf = unsold - made.mislaid
        made.slip = chance.choice([{}, {}, {}, {"delivered": made.delivered + 3},
                                   {"supplier": supplier.upper()},
                                   {"on_sale": on_sale - (lasts > 1 and barcode != BARE)}])
        return made

    for start in range(0, days, 7):
        yield issue(f"9770013061206+{start // 7 + 10}", "City", start, 7, 9)
        yield issue(BARE, "Post", start, 7, 12)
        for on in range(start, start + daily):
            yield issue(f"9770862592005+{start // 7 + 10}", "City", on, 1, 10)
    for start in range(0, days, days // 3 + 2):
        yield issue(M, "Post", start, days // 5, 8)


class Desk:
    """One run of the desk. Its refusal of `c` marks the end of each answer."""

    def __init__(self, returns, on):
        self.process = subprocess.Popen(
            returns.cli.command("returns", "scan", "shop.tally", "--stdin", "--json", "--on",
                                day(on)), cwd=returns.cli.folder, text=True, stdin=subprocess.PIPE,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.type("")

    def type(self, line):
        print(line, "c", sep="\n", file=self.process.stdin, flush=True)
        said = []
        while "nothing was asked" not in (text := self.process.stdout.readline()):
            assert text, "the desk has ended"
            said += [json.loads(text)] if text.startswith("{") else []
        return [line for line in said if "undone" not in line]

    def kill(self):
        self.process.kill()
        self.process.communicate()


class Shop:
    """With `trusts`, the desk has to show each copy's true status."""

    def __init__(self, returns, seed, days=100, daily=6, trusts=True):
        self.returns, self.chance, self.trusts = returns, random.Random(seed), trusts
        self.issues = [*publish(self.chance, days, daily)]
        self.worth, self.seen = Counter(), Counter()

    def save_notes(self, on):
        """Old ones are thrown away."""
        for issue in self.issues:
            if issue.slip and issue.recall < on and self.chance.random() < 0.3:
                issue.slip = {}
        self.returns.deliver(*[
            row(issue.barcode, discount=0, **{name: getattr(issue, name) for name in (
                "supplier", "on_sale", "recall", "deadline", "delivered", "price")} | issue.slip)
            for issue in self.issues if issue.on_sale <= on <= issue.deadline + 20])

    def count(self, on, issue, copies):
        shown = self.desk.type(f"{copies}*{issue.barcode}")
        if self.chance.random() < 0.05:
            self.desk.kill()
            self.desk = Desk(self.returns, on)
            self.seen["kill"] += 1
        on_sale = str(day(issue.slip.get("on_sale", issue.on_sale)))
        if any(line.get("counted_as", on_sale) != on_sale for line in shown):
            shown = self.desk.type(f"pick {day(issue.on_sale)}")
            self.seen["pick"] += 1
        status = "on-sale" if on < issue.recall else "late" if on > issue.deadline else "due"
        assert not self.trusts or [line["status"] for line in shown] in ([status], []), shown
        self.seen[status] += 1
        if status == "late" and self.chance.random() < 0.5:
            self.desk.type("allow")
            status = "due"
            self.seen["allow"] += 1
        issue.in_box += copies * (status == "due")

    def work(self, on):
        self.desk = Desk(self.returns, on)
        for issue in self.issues:
            luck = self.chance.random()
            if issue.on_shelf and issue.on_sale <= on < issue.recall and luck < 0.1:
                self.count(on, issue, issue.on_shelf)
            elif issue.on_shelf and on >= issue.recall and luck < 0.8:
                self.count(on, issue, issue.on_shelf)
                issue.on_shelf = 0
            elif issue.mislaid and issue.recall <= on < issue.deadline + 15 and luck < 0.1:
                self.count(on, issue, 1)
                issue.mislaid -= 1
        self.desk.kill()

    def interrupt_sending(self, on, supplier):
        flags = "--supplier", supplier, "--anyway"
        with subprocess.Popen(self.returns.cli.command(
                "returns", "send", "shop.tally", "--on", day(on), *flags),
                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                cwd=self.returns.cli.folder) as sending:
            try:
                sending.wait(self.chance.uniform(0, 0.08))
            except subprocess.TimeoutExpired:
                sending.kill()

    def collect(self, on, supplier=None):
        for issue in self.issues:
            if supplier in (issue.supplier, None):
                self.worth[issue.key] += issue.in_box * issue.price
                issue.in_box = 0
        return self.returns.lines("send", "--anyway", *["--supplier", supplier] * bool(supplier),
                                  on=on)

    def overdo(self, on, issues):
        """Scans and allows far more copies than were delivered."""
        self.returns.scan(*[line for issue in issues for line in (
            f"20*{issue.barcode}", f"pick {day(issue.on_sale)}", "allow")], on=on)


def key_of(line):
    return "+".join(filter(None, map(line.get, ("gtin", "addon")))), line.get("deadline")


def credited(lines):
    """The copies and the money for each issue."""
    copies, money = Counter(), Counter()
    for line in lines:
        copies[key_of(line)] += line["copies"] * (line["status"] == "due")
        money[key_of(line)] += Decimal(line.get("credit", 0))
    return copies, +money

# SPDX-License-Identifier: MIT
"""A simulated shop in which anything can happen to any issue, on any day.

The model knows the copies that came, what each supplier has billed, and what the shop's notes have
said. After each `send`, each sum has to be the model's, unless a doubt has named its issue.
"""

import json
import random
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import combinations

from .cases import sealed
from .returns import day

STEPS = ("top-up count day price variant credit late uncounted away clock second next-year"
         " before-note none-came").split()
TITLES = {"Weekly": "977001306120", "Puzzles": "977150759604", "Parts": "859400012345"}
HEADER = "barcode,supplier,title,article,issue,on_sale,recall,deadline,delivered,net_price"


@dataclass(eq=False)
class Issue:
    title: str
    stem: str
    addon: str
    on_sale: int
    article: str
    is_named: bool
    lines: list = field(default_factory=list)
    prices: dict = field(default_factory=dict)
    # For each supplier, the price of each copy that is claimed.
    claims: dict = field(default_factory=lambda: defaultdict(list))
    # For each supplier, or for None where the desk shares them out.
    in_box: Counter = field(default_factory=Counter)
    returned: Counter = field(default_factory=Counter)
    is_cleared: bool = False
    is_doubted: bool = False

    @property
    def recall(self):
        return self.on_sale + 7

    @property
    def barcode(self):
        return sealed(self.stem) + f"+{self.addon}" * bool(self.addon)

    def of(self, supplier):
        return [line for line in self.lines if line.supplier == supplier]

    def has_its_notes(self):
        return all(note.name for line in self.lines for note in (line.note, line.credit) if note)


@dataclass(eq=False)
class Note:
    supplier: str
    lines: list = field(default_factory=list)
    takes_off: int = 0
    # In the folder, while it is there.
    name: str = None
    back_on: int = 0


@dataclass(eq=False)
class Line:
    """What the note says is `invoiced`. What is `billed` leaves its answers to claims aside."""
    issue: Issue
    supplier: str
    day: int
    invoiced: int
    billed: int
    note: Note
    # The day and the copies of each parcel that is still to come.
    parcels: list
    is_counted: bool
    came: int = 0
    is_checked: bool = False
    credit: Note = None
    claimed: int = 0
    unanswered: int = 0
    is_recounted: bool = False

    def row(self, copies):
        issue = self.issue
        is_first = copies > 0 and self is issue.of(self.supplier)[0]
        deadline = issue.recall + 10 + (self.supplier == "Post")
        dates = f"{day(issue.recall)},{day(deadline)}" if is_first else ","
        price = issue.prices[self.supplier] if copies > 0 else ""
        name = f"{issue.article}." * issue.is_named
        return (f"{issue.barcode},{self.supplier},{issue.title},{issue.article},{name},"
                f"{day(self.day)},{dates},{copies},{price}")


class Office:
    """Notes are added with the command, or else dropped into the folder."""

    def __init__(self, run, folder, by_add):
        self.run, self.folder, self.by_add, self.count = run, folder, by_add, 0

    def save(self, note):
        text = "\n".join([HEADER, *(line.row(-note.takes_off or line.invoiced)
                                    for line in note.lines), ""])
        self.count += 1
        if not self.by_add:
            note.name = note.name or f"note{self.count}.csv"
            (self.folder / note.name).write_text(text)
            return
        file = self.folder.parent / "download.csv"
        file.write_text(text + "\n" * self.count)
        done = self.run("deliveries", "add", file, "--yes", "--json", "--kind=delivery",
                        "--deliveries", self.folder, *["--replaces", note.name] * bool(note.name))
        assert done.returncode < 2, done.stderr
        note.name = json.loads(done.stdout)["note"]

    def remove(self, note):
        (self.folder / note.name).unlink()
        note.name = None


class History:
    """Only the `steps` can happen. The `clerk` counts and sends, at a terminal or by touch."""

    def __init__(self, office, clerk, seed, steps=STEPS):
        self.office, self.clerk, self.steps = office, clerk, steps
        self.chance, self.seen = random.Random(seed), Counter()
        self.issues, self.notes, self.log = [], [], []

    def draws(self, step, odds):
        happens = step in self.steps and self.chance.random() < odds
        self.seen[step] += happens
        return happens

    def say(self, on, *words):
        self.log.append(" ".join(map(str, (on, *words))))

    def add_line(self, issue, note, on):
        chance = self.chance
        copies, short = chance.randint(8, 19), chance.choice([0, 0, 1, 2, 3])
        parcels = [(on + (chance.randint(1, 2) if self.draws("late", 0.15) else 0), copies - short)]
        if short and self.draws("late", 0.6):
            parcels.append((parcels[0][0] + chance.randint(1, 5), chance.randint(1, short)))
        if self.draws("none-came", 0.06):
            parcels = [(on, 0)]
        line = Line(issue, note.supplier, on, copies, copies, note, parcels,
                    not self.draws("uncounted", 0.12))
        issue.lines.append(line)
        issue.prices.setdefault(note.supplier, chance.randint(10, 99))
        note.lines.append(line)
        self.say(on, "line", issue.article, note.supplier, copies, parcels, line.is_counted)

    def new_note(self, supplier, back_on):
        self.notes.append(Note(supplier, back_on=back_on))
        return self.notes[-1]

    def publish(self, on):
        week = on % 364 // 7
        back_on = on + self.draws("before-note", 0.25)
        city, post = self.new_note("City", back_on), self.new_note("Post", back_on)
        for title, stem in TITLES.items():
            issue = Issue(title, stem, f"{week + 10}" * (title != "Parts"), on,
                          f"I{len(self.issues)}", is_named=not self.clerk.scans)
            self.issues.append(issue)
            self.add_line(issue, post if title == "Puzzles" else city, on)
            if self.draws("second", 0.3):
                self.add_line(issue, city if title == "Puzzles" else post, on)

    def correct_count(self, line):
        """A lower count answers a claim first, and a higher one takes such an answer back."""
        least = line.came + sum(copies for _, copies in line.parcels)
        change = self.chance.choice([-3, -2, -1, 1, 2])
        if line.credit or line.is_recounted or line.invoiced + change < max(least, 1):
            return
        line.is_recounted = True
        answer = min(-change, line.unanswered) if change < 0 else \
            -min(change, line.billed - line.invoiced)
        line.invoiced += change
        line.unanswered -= answer
        line.billed += change + answer

    def correct(self, issue, on):
        line, chance = self.chance.choice(issue.lines), self.chance
        own, changed = issue.of(line.supplier), []
        if self.draws("count", 0.08):
            self.correct_count(line)
            changed.append(line)
        if line is own[0] and self.draws("day", 0.05):
            latest = own[1].day - 1 if own[1:] else issue.on_sale + (6 if issue.addon else 1)
            line.day = chance.randint(issue.on_sale - 1, latest)
            changed.append(line)
        if self.draws("price", 0.05):
            issue.prices[line.supplier] = chance.randint(10, 99)
            changed += own
        if issue.addon and self.draws("variant", 0.04):
            issue.stem = f"{issue.stem[:10]}{chance.randint(30, 99)}"
            changed += issue.lines
        for note in {note: 0 for each in changed for note in (each.note, each.credit) if note}:
            self.say(on, "corrected", *(each.row(each.invoiced) for each in note.lines
                                        if each in changed))
            self.office.save(note)
        if line.unanswered and not line.credit and self.draws("credit", 0.3):
            line.credit = self.new_note(line.supplier, on)
            line.credit.lines, line.credit.takes_off, line.unanswered = [line], line.unanswered, 0
            self.say(on, "credit", issue.article, line.supplier, line.credit.takes_off)
        if max(each.day for each in issue.lines) < on < issue.recall - 2 and \
                self.draws("top-up", 0.15):
            self.add_line(issue, self.new_note(line.supplier, on), on)

    def do_paperwork(self, on):
        for issue in self.issues:
            if on < issue.recall + 6 and issue.has_its_notes():
                self.correct(issue, on)
        there = [note for note in self.notes if note.name]
        if there and self.draws("away", 0.2):
            note = self.chance.choice(there[-5:])
            note.back_on = on + self.chance.randint(0, 2)
            self.say(on, "away", [line.issue.article for line in note.lines], note.supplier,
                     note.takes_off, "until", note.back_on)
            self.office.remove(note)
            self.clerk.look_in(on)
        for note in self.notes:
            if not note.name and note.back_on <= on:
                self.office.save(note)
        if self.draws("clock", 0.08):
            self.say(on, "a year ahead")
            self.clerk.look_in(on + 365)

    def count_in(self, on):
        for line in (line for issue in self.issues for line in issue.lines):
            issue = line.issue
            # Beside another note of its issue, no one could tell that one is away.
            if not issue.has_its_notes() and (on > issue.on_sale or not self.clerk.scans):
                continue
            while line.parcels and line.parcels[0][0] <= on and on < issue.recall + 3:
                if not line.parcels[0][1] and not issue.has_its_notes():
                    break
                copies = line.parcels.pop(0)[1]
                line.came += copies
                if not line.is_counted:
                    continue
                unsure = copies // 2 if self.clerk.scans and self.draws("clock", 0.05) else 0
                self.say(on, "in", issue.article, line.supplier, line.day, copies, unsure)
                self.clerk.count_in(line, copies - unsure, on)
                if unsure:
                    self.clerk.count_in(line, unsure, on + 365)
                line.is_checked = line.is_counted

    def clear_shelves(self, on):
        for issue in self.issues:
            if issue.is_cleared or on < issue.recall or not issue.has_its_notes() or \
                    self.chance.random() < 0.3:
                continue
            issue.is_cleared = True
            for supplier in issue.prices:
                came = sum(line.came for line in issue.of(supplier))
                copies = self.chance.choice([came, self.chance.randint(0, came)])
                if copies:
                    self.say(on, "out", issue.article, supplier, copies)
                    issue.in_box[None if self.clerk.scans else supplier] += copies
                    self.clerk.count_out(issue, supplier, copies, on)

    def send(self, side, on):
        lines, doubts = self.clerk.send(side, on)
        self.say(on, side, doubts, [[line.get(name) for name in (
            "article", "supplier", "status", "short", "copies", "top_up")] for line in lines])
        self.seen["doubt"] += bool(doubts)
        named = {issue.barcode for issue in self.issues for line in lines
                 if line.get("article") == issue.article and "doubt" in line}
        for issue in self.issues:
            has_gone = any("has gone" in doubt and
                           (issue.stem[:10] in doubt or issue.title in doubt) for doubt in doubts)
            issue.is_doubted |= issue.recall + 12 > on and (issue.barcode in named or has_gone)
            own = [line for line in lines if line.get("article") == issue.article]
            if not issue.is_doubted:
                check = self.check_claims if side == "arrivals" else self.check_returns
                assert check(issue, own), "\n".join([*self.log, f"{issue.article} is wrong"])
                self.seen["exact"] += any(line.get("claim") or line.get("credit") for line in own)

    def check_claims(self, issue, sent):
        for supplier, price in issue.prices.items():
            own = [line for line in sent if line["supplier"] == supplier and line["short"]]
            asked, copies = sum(max(line["short"], 0) for line in own), 0
            for line in issue.of(supplier):
                if line.is_checked and line.note.name:
                    more = max(line.billed - line.came, 0) - line.claimed
                    line.claimed += more
                    line.is_recounted = False
                    line.unanswered += min(max(more, 0), asked)
                    copies, asked = copies + more, asked - min(max(more, 0), asked)
            if copies != sum(line["short"] for line in own):
                self.say("expected", supplier, copies)
                return not sent and self.is_shown_unchecked(issue)
            if not all(self.is_priced(line, price, issue.claims[supplier]) for line in own):
                return False
        return True

    @staticmethod
    def is_priced(line, price, claims):
        """A claim has today's price, and is taken back at its own."""
        money, copies = Decimal(line["claim"]), line["short"]
        if copies > 0:
            claims += [price] * copies
            return money == price * copies
        back = next((prices for prices in combinations(claims, -copies) if sum(prices) == -money),
                    ())
        for each in back:
            claims.remove(each)
        return bool(back)

    def is_shown_unchecked(self, issue):
        """Copies that fill another of its deliveries exactly leave their own on that list."""
        issue.is_doubted = self.clerk.scans and len(issue.lines) > 1 and \
            issue.article in self.clerk.unchecked()
        return issue.is_doubted

    def check_returns(self, issue, sent):
        due = [line for line in sent if line["status"] == "due"]
        if not due and not issue.has_its_notes() and not self.clerk.scans:
            return True
        credited = Counter()
        for line in due:
            credited[None if self.clerk.scans else line["supplier"]] += line["copies"]
            issue.returned[line["supplier"]] += line["copies"]
        in_box, issue.in_box = issue.in_box, Counter()
        return credited == in_box and all(
            Decimal(line["credit"]) == line["copies"] * issue.prices[line["supplier"]]
            for line in due) and all(
            copies <= sum(line.billed - line.claimed for line in issue.of(supplier))
            for supplier, copies in issue.returned.items())

    def live(self, weeks, weeks_next_year):
        for year, weeks in [(0, weeks), (364, weeks_next_year)][:1 + self.draws("next-year", 1)]:
            for on in range(year + 7, year + 7 * weeks + 12):
                if on % 7 == 0 and on <= year + 7 * weeks:
                    self.publish(on)
                self.do_paperwork(on)
                self.count_in(on)
                if self.chance.random() < 0.5 or on % 3 == 0:
                    self.send("arrivals", on)
                self.clear_shelves(on)
                if on % 3 == 2 or on == year + 7 * weeks + 11:
                    self.send("returns", on)

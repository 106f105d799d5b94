# SPDX-License-Identifier: MIT
"""Simulated shops: titles with known rhythms, and the sales that a till would record of them."""

import datetime
import math
import random
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass, field

from .cases import sealed

DAY = datetime.timedelta(1)
STALE, MISSING, MISREAD = 0.05, 0.03, 0.01


@dataclass
class Issue:
    on_sale: datetime.date
    gtin: str
    addon: str
    # None for a running number.
    start: datetime.date = None
    end: datetime.date = None
    # When the next went on sale.
    replaced: datetime.date = datetime.date.max


@dataclass
class Title:
    kind: str
    copies_a_day: float
    issues: list = field(default_factory=list)


def month_start(index):
    return datetime.date(index // 12, index % 12 + 1, 1)


def daily(chance, kind, stem, days):
    weekdays, price = chance.choice([5, 6, 6, 7]), chance.randrange(8)
    rise = chance.choice(days)
    for day in days:
        weekday = day.isoweekday()
        variant, addon = {
            "daily uk": (f"{price + (day > rise)}{weekday}", f"{day:%V}"),
            "daily by variant": (f"{(weekday * 3 + price) % 7 + 1}0", f"{day:%V}"),
            "daily cz": ("01" if weekday == 6 else "00", f"{day:%y%j}"),
            "daily it": ("00", f"{day:%y%m%d}"[1:]),
            "daily YYWWE": ("00", f"{day:%g%V%u}"),
            "daily ExxWW": ("00", f"{day:%u00%V}"),
        }[kind]
        if weekday <= weekdays:
            yield Issue(day, sealed(stem + variant), addon, day, day)


def by_weeks(chance, kind, stem, days):
    weeks = 2 if kind == "fortnightly" else 1
    lead = chance.choice([-3, -2, -1, 0, 0, 3, 4, 5, 6, 11, 12, 18]) * DAY
    mondays = [day for day in days if day.weekday() == 0][chance.randrange(weeks)::weeks]
    for monday in mondays:
        addon = f"{monday:%g%V}0" if kind == "weekly YYWWx" else f"{monday:%V}"
        yield Issue(monday - lead, stem, addon, monday, monday + (7 * weeks - 1) * DAY)


def by_months(chance, kind, stem, days):
    months = 1 if "monthly" == kind.split()[0] else 2 if kind == "bimonthly" else 3
    phase = {"seasonal": 2, "quarterly 0Q": 0}.get(kind, chance.randrange(months))
    lead = chance.randrange(-10, 50) * DAY
    for index in range(days[0].year * 12 - 12 + phase, days[-1].year * 12 + 24, months):
        start = month_start(index)
        addon = {"seasonal": f"{start.year % 10}{start.month // 3}",
                 "quarterly 0Q": f"0{start.month // 3 + 1}",
                 "monthly YYMMx": f"{start:%y%m}0"}.get(kind, f"{start:%m}")
        thursday = start - lead + ((3 - (start - lead).weekday() + 3) % 7 - 3) * DAY
        yield Issue(thursday, stem, addon, start, month_start(index + months) - DAY)


def numbered(chance, kind, stem, days):
    """Any first number, so a few of these cannot be told from a weekly or a monthly."""
    gaps = {"numbered weekly": [7], "numbered fortnightly": [14], "numbered 4-weekly": [28],
            "numbered irregular": [12, 20, 35, 50]}[kind]
    day, number = days[chance.randrange(7)], chance.randrange(99)
    while day <= days[-1]:
        yield Issue(day, stem, f"{number % 99 + 1:02}")
        day, number = day + chance.choice(gaps) * DAY, number + 1


# How many of each a shop has, their copies a day, and what makes their issues.
KINDS = {
    "daily uk": (3, 9, daily), "daily by variant": (1, 6, daily), "daily cz": (2, 9, daily),
    "daily it": (1, 5, daily), "daily YYWWE": (1, 4, daily), "daily ExxWW": (1, 4, daily),
    "weekly": (34, 1.8, by_weeks), "weekly YYWWx": (2, 1, by_weeks),
    "fortnightly": (10, 0.8, by_weeks), "monthly": (50, 0.45, by_months),
    "monthly YYMMx": (2, 0.4, by_months), "bimonthly": (12, 0.25, by_months),
    "quarterly": (5, 0.2, by_months), "quarterly 0Q": (2, 0.2, by_months),
    "seasonal": (3, 0.2, by_months), "numbered weekly": (3, 0.6, numbered),
    "numbered fortnightly": (4, 0.4, numbered), "numbered 4-weekly": (4, 0.3, numbered),
    "numbered irregular": (3, 0.3, numbered),
}


def make_title(chance, kind, days):
    _, copies, issues = KINDS[kind]
    issn = f"977{chance.randrange(10**7):07}"
    title = Title(kind, copies * chance.lognormvariate(-0.2, 0.6))
    title.issues = list(issues(chance, kind, issn, days))
    for issue, following in zip(title.issues, title.issues[1:]):
        issue.replaced = following.on_sale
    if issues is not daily:
        # A third of them change their price, and with it their variant.
        rise, variant = chance.choice(days * 3 + [days[-1]] * 4 * len(days)), chance.randrange(3)
        for issue in title.issues:
            issue.gtin = sealed(f"{issn}{variant + (issue.on_sale > rise):02}")
    return title


def poisson(chance, mean):
    count, product = 0, chance.random()
    while product > math.exp(-mean):
        count, product = count + 1, product * chance.random()
    return count


def sell(chance, title, days):
    """Yields the day, the barcode as scanned, and its issue or None if the add-on is not its."""
    on_sale = [issue.on_sale for issue in title.issues]
    for day in days:
        at = bisect_right(on_sale, day) - 1
        age = (day - on_sale[at]) / (on_sale[at] - on_sale[at - 1])
        demand = (age == 0) if title.kind.startswith("daily") else 1.9 * math.exp(-1.5 * age)
        for _ in range(poisson(chance, title.copies_a_day * demand)):
            issue = title.issues[at - (chance.random() < STALE) * chance.choice([1, 1, 1, 2, 3])]
            luck, digits = chance.random(), len(issue.addon)
            if luck < MISSING:
                yield day, issue.gtin, None
            elif luck < MISSING + MISREAD:
                yield day, f"{issue.gtin}{chance.randrange(10**digits):0{digits}}", None
            else:
                yield day, issue.gtin + issue.addon, issue


def shop(seed, last_day, weeks, size=1):
    """The sales of so many weeks up to `last_day`, and those of the fortnight after it."""
    chance = random.Random(seed)
    days = [last_day + offset * DAY for offset in range(-7 * weeks - 400, 120)]
    open_days = [day for day in days if -7 * weeks < (day - last_day).days <= 14]
    sales = [(*sale, kind) for kind, (count, *_) in KINDS.items() for _ in range(count * size)
             for sale in sell(chance, make_title(chance, kind, days), open_days)]
    sales.sort(key=lambda sale: sale[0])
    return ([sale for sale in sales if sale[0] <= last_day],
            [sale for sale in sales if sale[0] > last_day])


def as_csv(sales):
    return "date,barcode\n" + "".join(f"{day},{barcode}\n" for day, barcode, *_ in sales)


def decoded(sales, decode):
    """Each scan that has its own add-on, as its day, its issue, its kind and the event that
    `decode(day, barcodes)` gives."""
    by_day = {}
    for sale in sales:
        if sale[2]:
            by_day.setdefault(sale[0], []).append(sale)
    for day, scans in by_day.items():
        for (_, _, issue, kind), event in zip(scans, decode(day, [scan[1] for scan in scans])):
            yield day, issue, kind, event


def judge(sales, decode):
    """Counts the scans that are `datable`, and the `right` and the `wrong` dates. A date for a
    running number is wrong too. Of the dated ones, it counts those that are `current`, and those
    `replaced` three days ago or more, and how many of each are called off sale."""
    counts = Counter()
    for day, issue, _, event in decoded(sales, decode):
        counts["datable"] += bool(issue.start)
        if "issue_start" in event:
            fits = [event["issue_start"], event["issue_end"]] == [str(issue.start), str(issue.end)]
            counts["right" if fits else "wrong"] += 1
            if not 0 <= (day - issue.replaced).days < 3:
                age = "current" if day < issue.replaced else "replaced"
                counts[age] += 1
                counts[f"{age} off sale"] += event["sale_status"] == "off-sale"
    return counts


def judge_guesses(seed, year, decode):
    """The same first three counts for a year with no list, in "winter" and in "summer"."""
    counts = {"winter": Counter(), "summer": Counter()}
    for day, issue, kind, event in decoded(shop(seed, datetime.date(year, 12, 31), 52)[0], decode):
        season = counts["summer" if 4 <= day.month <= 11 else "winter"]
        start = issue.start
        if kind.startswith("daily") and len(issue.addon) == 2:
            start -= start.weekday() * DAY
        season["datable"] += bool(start)
        if "likely_start" in event:
            season["right" if event["likely_start"] == str(start) else "wrong"] += 1
    return counts

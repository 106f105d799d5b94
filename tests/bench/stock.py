# SPDX-License-Identifier: MIT
"""`returns stock` beside `titles suggest`, and `arrivals missing` beside a tenth of its work."""

import datetime
import json
import random
import sqlite3
import subprocess

from bench.verdict import show
from support.cases import sealed

FIRST, WEEKS, SOLD = datetime.date(2026, 1, 5), 50, 50


def measure(build, folder, measured, in_turns):
    def command(*words):
        return [build / "pubscan", *words, "--config", "/dev/null"]

    def trial(titles):
        """Each issue has a row in the notes, one of returns and one of arrivals, and 50 sales."""
        chance, names = random.Random(1), ("tally", "notes.csv", "sales.csv", "titles.csv")
        tally, notes, sales, listed = (folder / f"{titles}-{name}" for name in names)
        issues = [(sealed(f"977{title:07}00"), week + 2, FIRST + datetime.timedelta(weeks=week))
                  for week in range(WEEKS) for title in range(titles)]
        listed.write_text("code,periodicity\n" + "".join(
            f"{gtin},weekly\n" for gtin, *_ in issues[:titles]))
        notes.write_text("barcode,supplier,title,on_sale,recall,delivered\n" + "".join(
            f"{gtin}+{week:02},City,Title {gtin},{day},{day + datetime.timedelta(7)},{SOLD + 6}\n"
            for gtin, week, day in issues))
        sales.write_text("date,barcode\n" + "".join(sorted(
            f"{day + datetime.timedelta(chance.randrange(7))},{gtin}{week:02}\n"
            for gtin, week, day in issues for _ in range(SOLD))))
        subprocess.run(command("returns", "scan", tally, "--stdin"), input="", check=True)
        # Scanning would wait for the disk each time.
        with sqlite3.connect(tally) as db:
            db.executemany("INSERT INTO returned (gtin, addon, issue_day, day, supplier, copies) "
                           "VALUES (?1, ?2, ?3, date(?3, '+7 days'), 'City', 5)", issues)
            db.executemany("INSERT INTO copies (gtin, addon, day, incoming, note) "
                           "VALUES (?, printf('%02d', ?), ?, 1, 0)",
                           [issue for issue in issues if issue[1] % 10])
        db.close()
        # A desk has seen the notes, and has given those returns their lines.
        subprocess.run(command("returns", "scan", tally, "--stdin", "--deliveries", notes,
                               f"--on={FIRST}"), input="", check=True)
        stock = command("returns", "stock", tally, "--sales", sales, "--deliveries", notes,
                        "--json", "--on=2026-12-25")
        gaps = command("arrivals", "missing", tally, "--titles", listed, "--csv", "--on=2026-12-25")
        lines = map(json.loads, subprocess.check_output(stock).splitlines())
        assert sum(line["missing"] for line in lines if "gtin" in line) == len(issues)
        assert len(subprocess.check_output(gaps).splitlines()) == 5 * titles + 1
        seconds = in_turns(*[lambda each=each: measured(each, "/dev/null")[0]
                             for each in (stock, command("titles", "suggest", sales), gaps)])
        return [each / len(issues) / count * 1e9 for each, count in zip(seconds, (SOLD, SOLD, 1))]

    small, large = trial(40), trial(400)
    show("stock, a million sales: ns each", large[0], "suggest", large[1], most=3)
    show("  ns a sale", large[0], "a tenth of them", small[0])
    show("missing, 20,000 issues: ns each", large[2], "a tenth of them", small[2])

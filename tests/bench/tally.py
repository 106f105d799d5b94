# SPDX-License-Identifier: MIT
"""A shop's day with a tally of five years, beside one of a month."""
import datetime
import shutil
import sqlite3
import statistics
import subprocess
import tempfile
import time
from contextlib import closing
from pathlib import Path

from bench.verdict import show
from support.cases import sealed

FIRST = datetime.date(2022, 1, 3)
SUPPLIERS, TITLES, COPIES = 20, 20, 10
REPEATS, SCANS = 15, 50


def codes(week):
    """Every tenth title has no add-on."""
    return [sealed(f"977{title:07}00") + f"+{week % 52 + 1:02}" if title % 10
            else sealed(f"859{title:09}")
            for title in range(SUPPLIERS * TITLES)]


class Shop:
    """Each week, every supplier gets a note. The folder has the deliveries of five weeks."""

    def __init__(self, build, folder, memory, weeks):
        """The years go by in memory, and what is measured is on the disk."""
        self.program, self.notes = build / "pubscan", folder / f"{weeks}.csv"
        self.tally, self.week = Path(memory, f"{weeks}.tally"), 0
        for self.week in range(weeks):
            self.count()
            self.run("send")
        self.week += 1
        self.count()

    def command(self, action, tally=None):
        return [self.program, "returns", action, tally or self.tally, "--config=/dev/null",
                f"--deliveries={self.notes}", f"--on={FIRST + datetime.timedelta(weeks=self.week)}",
                *["--stdin"] * (action == "scan")]

    def run(self, action, text=""):
        subprocess.run(self.command(action), input=text.encode(), check=True, capture_output=True)

    def count(self):
        """One copy of each title is scanned, and its row is then repeated."""
        self.notes.write_text(
            "barcode,supplier,title,on_sale,recall,deadline,delivered,price,discount\n" + "".join(
                f"{code},Supplier {title % SUPPLIERS},Title number {title},"
                + "".join(f"{FIRST + datetime.timedelta(7 * week + days)}," for days in (-7, 0, 5))
                + "80,4.20,22.5\n" for week in range(self.week - 3, self.week + 2)
                for title, code in enumerate(codes(week))))
        self.run("scan", "\n".join(codes(self.week)))
        with closing(sqlite3.connect(self.tally)) as db, db:
            count = SUPPLIERS * TITLES
            last, = db.execute("SELECT max(id) FROM copies").fetchone()
            for shift in range(count, count * COPIES, count):
                db.execute("INSERT INTO copies (id, scanner, seq, cursor, raw, gtin, addon, day) "
                           "SELECT id + ?1, 'till', id, printf('%032d-%016d', 1, id + ?1), raw, "
                           "gtin, addon, day FROM copies WHERE id BETWEEN ?2 AND ?3",
                           (shift, last - count + 1, last))
                db.execute("INSERT INTO judgements SELECT id + ?1, barcode, family, since, status, "
                           "is_final, 0, 0, code, title, issue, issue_start, price, currency "
                           "FROM judgements WHERE id BETWEEN ?2 AND ?3",
                           (shift, last - count + 1, last))

    def scratch(self):
        copy = shutil.copy(self.tally, self.notes.with_suffix(".tally"))
        subprocess.run(["sync", copy], check=True)
        return copy

    def whole(self, action):
        """Milliseconds and peak KiB."""
        command = self.command(action, self.scratch())
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f%M", *command], input=b"", check=True,
                              capture_output=True)
        return (time.perf_counter() - start) * 1e3, int(done.stderr.split()[-1])

    def one_scan(self):
        times = []
        with subprocess.Popen(self.command("scan", self.scratch()), text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as desk:
            for code in codes(self.week)[:SCANS]:
                start = time.perf_counter()
                print(code, file=desk.stdin, flush=True)
                assert "11 of 80 delivered" in desk.stdout.readline()
                times.append((time.perf_counter() - start) * 1e3)
        return statistics.median(times), 0

    def size(self):
        with closing(sqlite3.connect(self.tally)) as db:
            copies, notes = db.execute("SELECT count(*), max(note) FROM copies").fetchone()
        return copies, notes, self.tally.stat().st_size


def compare(month, year, old):
    print("{} copies on {} notes, in {} bytes".format(*old.size()))
    peak = 0
    for name, trial in (("starting the desk", lambda shop: shop.whole("scan")),
                        ("a scan", Shop.one_scan), ("the shelf", lambda shop: shop.whole("due")),
                        ("send", lambda shop: shop.whole("send"))):
        rounds = [(*trial(old), trial(month)[0]) for _ in range(REPEATS)]
        ours, kib, theirs = zip(*rounds)
        peak = max(peak, *kib)
        show(f"  {name}, ms", statistics.median(ours), "after a month", statistics.median(theirs),
             most=2)
    show("  peak MB", peak * 1024 / 1e6, "the limit", 50, most=1)
    show("  bytes a copy", old.size()[2] / old.size()[0], "after a year",
         year.size()[2] / year.size()[0], most=1.1)


def measure(build, folder):
    with tempfile.TemporaryDirectory(dir="/dev/shm") as memory:
        compare(*(Shop(build, folder, memory, weeks) for weeks in (4, 52, 260)))

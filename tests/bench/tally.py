# SPDX-License-Identifier: MIT
"""A day's work in a shop that has kept five years of notes, beside the same after one month."""

import datetime
import json
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from bench.verdict import show
from support.cases import sealed
from support.shop import open_shop
from support.web import message, serve

TODAY = datetime.date.today()
HEADER = "barcode,supplier,title,on_sale,recall,deadline,delivered,price,discount\n"
# So many titles come every so many days.
TITLES = (40, 1), (800, 7), (660, 28)
SUPPLIERS, COPIES, REPEATS = 3, 20, 7


def issues_of(day):
    """Each title that comes on that day, with its code and life. Every tenth has no add-on."""
    first = 0
    for count, days in TITLES:
        for title in range(first + day.toordinal() % days, first + count, days):
            addon = f"{day:%y%j}" if days == 1 else f"{day:%V}"
            yield (title, f"{sealed(f'977{title:07}00')}+{addon}" if title % 10 or days == 1
                   else sealed(f"859{title:09}"), days)
        first += count


def note(day, supplier):
    return HEADER + "".join(
        f"{code},Supplier {supplier},Title number {title},"
        + "".join(f"{day + datetime.timedelta(later)}," for later in (0, days, days + 14))
        + f"{COPIES},4.20,22.5\n"
        for title, code, days in issues_of(day) if title % SUPPLIERS == supplier)


def days_until(last, count):
    return [last - datetime.timedelta(back) for back in reversed(range(count))]


class Years:
    """Each supplier sends a note a day. Once a week all is counted in, claimed and returned."""

    def __init__(self, build, folder, memory, weeks):
        """The years go by in memory, and what is measured is on the disk."""
        self.build, self.folder = build, folder / f"{weeks}-weeks"
        self.notes, self.tally = self.folder / "notes", Path(memory, f"{weeks}.tally")
        self.notes.mkdir(parents=True)
        self.first = TODAY - datetime.timedelta(7 * weeks - 1)
        for back in reversed(range(weeks)):
            self.work(TODAY - datetime.timedelta(weeks=back), sends=back > 0)
        self.tally = Path(shutil.move(self.tally, self.folder / "kept.tally"))

    def command(self, *words):
        return [self.build / "pubscan", *words, "--config=/dev/null", f"--deliveries={self.notes}"]

    def work(self, today, sends):
        week = days_until(today, 7)
        for day in week:
            for supplier in range(SUPPLIERS):
                (self.notes / f"{day}-{supplier}.csv").write_text(note(day, supplier))
        came = [f"{COPIES - (number % 50 == 0)}*{code} {day}" for day in week
                for number, (_, code, _) in enumerate(issues_of(day))]
        unsold = [f"5*{code} {day}" for day in days_until(today, 35) if day >= self.first
                  for _, code, days in issues_of(day) if day + datetime.timedelta(days) in week]
        for side, lines in ("arrivals", came), ("returns", unsold):
            for action in [["scan", "--stdin"], ["send"]][:1 + sends]:
                subprocess.run(self.command(side, *action, self.tally, f"--on={today}"), check=True,
                               input="\n".join(lines).encode(), capture_output=True)

    def scratch(self):
        for file in self.folder.glob("scratch*"):
            file.unlink()
        copy = shutil.copy(self.tally, self.folder / "scratch.tally")
        subprocess.run(["sync", copy], check=True)
        return copy

    def whole(self, *words, text=""):
        """Milliseconds and peak KiB."""
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f%M", *self.command(*words)], input=text.encode(),
                              check=True, capture_output=True)
        return (time.perf_counter() - start) * 1e3, int(done.stderr.split()[-1])

    def start_desk(self):
        return self.whole("returns", "scan", self.scratch(), "--stdin")

    def send(self):
        return self.whole("returns", "send", self.scratch())

    def add(self):
        before = {*self.notes.iterdir()}
        (self.folder / "new.csv").write_text(note(TODAY + datetime.timedelta(1), 0))
        figures = self.whole("deliveries", "add", self.folder / "new.csv", "--yes")
        for file in {*self.notes.glob("*.csv")} - before:
            file.unlink()
        return figures

    def open_shop(self):
        return open_shop(self.build, Path(tempfile.mkdtemp(dir=self.folder)))

    def first_scan(self):
        with self.open_shop() as shop:
            start = time.perf_counter()
            shop.start_daemon("--deliveries", self.notes)
            client = shop.client()
            shop.port.send(next(issues_of(TODAY))[1].replace("+", "") + "\r")
            assert client.take(1)[0]["on_sale"] == str(TODAY)
            return (time.perf_counter() - start) * 1e3, peak_kib(shop.daemon)

    def in_office(self, path, body=None):
        with self.open_shop() as shop:
            shop.start_daemon()
            web = serve(shop, "--tally", self.scratch(), "--config=/dev/null", "--deliveries",
                        self.notes)
            with web.ask("/returns/events") as page:
                assert not message(page)["data"].get("problem")
                start = time.perf_counter()
                answer = json.load(web.ask(
                    f"/returns{path}", {"Origin": f"http://127.0.0.1:{web.port}"},
                    "POST" if body else "GET", body, name="sales.csv"))
            assert answer["html" if body else "notes"]
            return (time.perf_counter() - start) * 1e3, peak_kib(web.program)

    def list_notes(self):
        return self.in_office("/deliveries")

    def stock(self, days=28):
        return self.in_office("/stock", "date,barcode,quantity\n" + "".join(
            f"{day},{code},15\n" for day in days_until(TODAY, days)
            for _, code, _ in issues_of(day)))

    def single_scans(self, count):
        code = next(issues_of(TODAY - datetime.timedelta(1)))[1]
        with tempfile.TemporaryDirectory(dir="/dev/shm") as memory:
            return self.whole("returns", "scan", Path(memory, "t"), "--stdin",
                              text=f"{code}\n" * count)[0]


def peak_kib(program):
    return int(re.search(r"VmHWM:\s*(\d+)",
                         Path(f"/proc/{program.process.pid}/status").read_text())[1])


def compare(month, old):
    notes = [*old.notes.glob("*.csv")]
    print(f"{len(notes)} notes with {sum(each.read_text().count(chr(10)) - 1 for each in notes)} "
          f"rows, and a tally of {old.tally.stat().st_size} bytes")
    for name, trial in (("the first dated scan", Years.first_scan),
                        ("starting the desk", Years.start_desk), ("add", Years.add),
                        ("send", Years.send), ("the office's list", Years.list_notes),
                        ("a month's stock", Years.stock)):
        ours, our_kib, theirs, their_kib = map(statistics.median, zip(*(
            (*trial(old), *trial(month)) for _ in range(REPEATS))))
        show(f"  {name}, ms", ours, "after a month", theirs, most=3)
        show("    peak MiB", our_kib / 1024, "after a month", their_kib / 1024, most=3)
    show("  a year's stock, peak MiB", old.stock(364)[1] / 1024, "the unit's limit", 512, most=0.5)
    start, few, many = (statistics.median(month.single_scans(count) for _ in range(3))
                        for count in (0, 700, 3500))
    show("  a scan among 3,500 of one issue, ms", (many - start) / 3500, "among 700",
         (few - start) / 700, most=1.5)


def measure(build, folder):
    with tempfile.TemporaryDirectory(dir="/dev/shm") as memory:
        compare(*(Years(build, folder, memory, weeks) for weeks in (4, 260)))

# SPDX-License-Identifier: MIT
"""A shop's folder of delivery notes and its tally, at the command line."""

import copy
import json
from datetime import date, timedelta

W, M, BARE, DAILY = "9770013061206+50", "9771507596044+11", "8594000123453", "9770862592005+50"
COLUMNS = "barcode", "supplier", "on_sale", "recall", "deadline", "delivered", "price", "discount"


def day(number):
    """Of December 2026, and beyond."""
    return date(2026, 11, 30) + timedelta(number)


def row(barcode=W, **given):
    """City News delivered 12 on the 7th at 60 less 25%, recalled on the 14th, until the 21st."""
    cells = {"barcode": barcode, "supplier": "City News", "on_sale": 7, "recall": 14,
             "deadline": 21, "delivered": 12, "price": 60, "discount": 25} | given
    return ",".join("" if cells[name] is None else
                    str(day(cells[name]) if name in COLUMNS[2:5] else cells[name])
                    for name in COLUMNS)


class Returns:
    command = "returns"

    def __init__(self, cli):
        self.cli, self.notes = cli, cli.folder / "notes"
        self.notes.mkdir()
        self.configure()

    @property
    def arrivals(self):
        """The same, facing the other way."""
        other = copy.copy(self)
        other.command = "arrivals"
        return other

    def configure(self, more=""):
        self.cli.config.write_text(
            f"[pubscan]\ntitles = {self.cli.titles}\ndeliveries = {self.notes}\n{more}")

    def deliver(self, *rows, name="note"):
        (self.notes / f"{name}.csv").write_text("\n".join([",".join(COLUMNS), *rows, ""]))

    def run(self, action, *flags, on=15, tally="shop.tally", input=""):
        return self.cli.run(self.command, action, *[tally] * bool(tally), "--on", day(on), *flags,
                            input=input)

    def scan(self, *lines, flags=(), **where):
        return self.run("scan", "--stdin", *flags, input="\n".join(lines), **where)

    def lines(self, action="report", *flags, **where):
        return self.parse(self.run(action, "--json", *flags, **where))

    def listed(self, *fields):
        """Of each note in the folder."""
        return [tuple(map(note.get, fields))
                for note in self.parse(self.cli.run("deliveries", "list", "--json"))]

    @staticmethod
    def parse(done):
        assert done.returncode == 0, done.err
        return [*map(json.loads, done.out.splitlines())]

    def counts(self, action="report", *flags, by=None, **where):
        """The copies by their status, and by one more field if that is named."""
        counts = {}
        for line in self.lines(action, *flags, **where):
            key = (line["status"], line.get(by)) if by else line["status"]
            counts[key] = counts.get(key, 0) + line["copies"]
        return {key: copies for key, copies in counts.items() if copies}

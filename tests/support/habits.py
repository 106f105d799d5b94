# SPDX-License-Identifier: MIT
"""Suppliers who write their notes with some habits, and a clerk who adds them or drops them in."""

import csv
import io
import json
from decimal import Decimal
from itertools import groupby

from support.returns import BARE, day
from support.workbooks import xls

HABITS = ("line_total unit_price margin capitals ltd issn heading recall_count corrected "
          "supplement top_up bare_recall slashes totals negative three_decimals article "
          "short_names two_rows addon_as_issue xls").split()
SHORT = {"Qty": "Qty Sup", "Cover price": "Cover", "Discount": "Disc %", "Net price": "Trade",
         "On sale": "Datum", "Deadline": "Last return date"}


class Postman:
    """An issue's net price is its `price`, which is 20% off its cover's."""

    def __init__(self, returns, habits, by_add):
        self.returns, self.habits, self.by_add, self.count = returns, habits, by_add, 0

    def has(self, *habits):
        return any(habit in self.habits for habit in habits)

    def date(self, on):
        return day(on).strftime("%d/%m/%Y" if self.has("slashes") else "%d.%m.%Y")

    def code(self, issue, is_delivery):
        gtin, _, addon = issue.barcode.partition("+")
        if is_delivery and self.has("issn") and gtin == "9770013061206":
            return {"EAN": f"ISSN 0013-0613+{addon}"}
        if self.has("addon_as_issue") and gtin.startswith("977"):
            return {"EAN": gtin, "Issue": addon}
        return {"EAN": issue.barcode}

    def prices(self, issue, copies):
        cover, net = issue.price * Decimal("1.25"), f"{issue.price}.00"
        if self.has("line_total"):
            return {"Cover price": cover, "Discount": "20%", "Net": f"{issue.price * copies}.00"}
        if self.has("unit_price"):
            return {"Unit price": net, "RRP": cover, "Discount": "20%"}
        if self.has("margin"):
            return {"Cover price": f"{cover} Kč", "Margin (Kč)": cover - issue.price}
        return {"Cover price": cover,
                "Net price": f"{issue.price},000" if self.has("three_decimals") else net}

    def delivery_row(self, issue, copies, on=None):
        row = {"Code": f"NOV26{issue.price:04}"} if self.has("article") else {}
        row |= self.code(issue, True) | {"Supplier": issue.supplier, "Title": "A title"}
        row |= {"On sale": self.date(issue.on_sale if on is None else on), "on": issue.on_sale
                if on is None else on, "Qty": f"{copies} ks" if self.has("short_names") else copies}
        if not self.recalls_apart() and on is None:
            row |= {"Recall": self.date(issue.recall), "Deadline": self.date(issue.deadline)}
        return row | self.prices(issue, copies)

    def delivery_rows(self, issue, more):
        copies = issue.delivered - self.top_up(issue) + more
        yield self.delivery_row(issue, copies + 2 * self.has("negative"))
        if self.has("negative"):
            yield self.delivery_row(issue, -2)
        if self.has("supplement") and issue.barcode == BARE:
            row = self.delivery_row(issue, copies + 2 * self.has("negative"))
            yield {name: row[name] for name in row.keys() - self.prices(issue, 1).keys()} | \
                {"Title": "TV guide"}

    def top_up(self, issue):
        return int(self.has("top_up") and issue.delivered > 1 and "0013061" in issue.barcode)

    def recalls_apart(self):
        return self.has("capitals", "ltd", "issn", "recall_count", "bare_recall")

    def recall_row(self, issue):
        name = issue.supplier + " Ltd" * self.has("ltd")
        return self.code(issue, False) | {
            "Supplier": name.upper() if self.has("capitals") else name, "on": issue.recall,
            "Recall": self.date(issue.recall), "Deadline": self.date(issue.deadline),
            "Qty": issue.delivered if self.has("recall_count") else None}

    def table(self, rows, left_out):
        names = [name for name in {name: 0 for row in rows for name in row}
                 if name not in left_out and any(row.get(name) is not None for row in rows)]
        body = [[str(row.get(name) or "") for name in names] for row in rows]
        if self.has("totals") and "Qty" in names:
            total = sum(int(str(row["Qty"]).split()[0]) for row in rows)
            body += [["Total", *[str(total) * (name == "Qty") for name in names[1:]]], [],
                     ["Shipping"], ["By van", *["1" * (name == "Qty") for name in names[1:]]]]
        names = [SHORT.get(name, name) if self.has("short_names") else name for name in names]
        if self.has("two_rows"):
            return [[name.partition(" ")[part] for name in names] for part in (0, 2)] + body
        return [names, *body]

    def post(self, supplier, kind, rows, replaces=None):
        """Gives what a correction has to name."""
        heading, left_out = [], {"on"}
        if self.has("heading"):
            heading = [[supplier], [f"{kind.title()} note of {day(rows[0]['on']):%d %B %Y}"], []]
            left_out |= {"Supplier", "On sale" if kind == "delivery" else "Recall"}
        if kind == "recall" and self.has("bare_recall"):
            left_out.add("Supplier")
        table, text = heading + self.table(rows, left_out), io.StringIO()
        csv.writer(text).writerows(table)
        self.count += 1
        name = f"{replaces} (1)" if replaces and not self.by_add else f"scan{self.count}"
        file = (self.returns.cli.folder if self.by_add else self.returns.notes) / \
            (name + (".xls" if self.has("xls") else ".csv"))
        file.write_bytes(xls(table) if self.has("xls") else text.getvalue().encode())
        if not self.by_add:
            return name
        return self.add(file, ["--replaces", replaces] * bool(replaces), {
            "--supplier": supplier, "--kind": kind, "--date ": day(rows[0]["on"]),
            "--dates": "day-first"})

    def add(self, file, flags, answers):
        """The clerk answers only what is asked."""
        while (done := self.returns.cli.run("deliveries", "add", file, "--yes", "--json",
                                            *flags)).returncode:
            # Until their recall comes, a daily's two days look like a top-up at another price.
            if done.returncode == 1 and self.recalls_apart() and "disagree" in done.err:
                break
            asked = [flag for flag in answers if flag in done.err]
            assert done.returncode == 2 and asked, done.err + file.read_text(errors="replace")
            flags += [f"{flag.strip()}={answers.pop(flag)}" for flag in asked]
        return json.loads(done.out)["note"]

    def notes(self, rows):
        """A heading has only one day."""
        def day_of(row):
            return row["on"] * self.has("heading")
        return [[*group] for _, group in groupby(sorted(rows, key=day_of), day_of)]

    def bring(self, issues):
        for supplier in sorted({issue.supplier for issue in issues}):
            own = [issue for issue in issues if issue.supplier == supplier]
            wrong, right = (
                self.notes([row for issue in own for row in self.delivery_rows(issue, more)])
                for more in (3, 0))
            for first, rows in zip(wrong, right):
                self.post(supplier, "delivery", rows,
                          self.has("corrected") and self.post(supplier, "delivery", first))
            for rows in self.notes([*map(self.recall_row, own)] if self.recalls_apart() else []):
                self.post(supplier, "recall", rows)
            for issue in filter(self.top_up, own):
                self.post(supplier, "delivery", [self.delivery_row(issue, 1, issue.recall)])

# SPDX-License-Identifier: MIT
"""The tables in tests/cases, and what tests need to make codes of their own."""

import csv
from pathlib import Path

# The day of the scan in the tables, and the day that every guest's clock is set to.
DATE = "2026-12-18"


def table(name):
    with open(Path(__file__).parents[1] / "cases" / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


def sealed(digits):
    """With its GS1 check digit."""
    total = sum(int(digit) * (3, 1)[at % 2] for at, digit in enumerate(reversed(digits)))
    return f"{digits}{-total % 10}"


def has(event, fields):
    """`fields` is "name=value; name=value". An empty value is a field that must be absent."""
    def text(value):
        return ",".join(value) if isinstance(value, list) else str(value)

    wanted = dict(field.split("=", 1) for field in fields.split("; "))
    assert {name: text(event.get(name, "")) for name in wanted} == wanted, event

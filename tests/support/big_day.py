# SPDX-License-Identifier: MIT
"""A shop with hundreds of issues due on 15 December 2026, from eight suppliers."""

from .cases import sealed
from .returns import day

NAMES = ["Čtyřlístek", "Đời sống", "Їжачок", "Gypsy " + "very long " * 12 + "title"]


def gtin(number):
    return sealed(f"977{1000000 + number}00")


def name(number):
    return NAMES[number] if number < len(NAMES) else f"Weekly {number}"


def write_notes(path, count=400):
    """Title 0 has the issues 49 and 50, and the others only 50. Each cost 45.00."""
    path.write_text(
        "barcode,supplier,title,on_sale,recall,deadline,delivered,price,discount,currency\n"
        + "".join(f"{gtin(number)}+{week},Supplier {number % 8},{name(number)},"
                  f"{day(7 * (week - 49))},{day(7 * (week - 48))},{day(21)},30,60,25,CZK\n"
                  for number, week in [(0, 49), *((number, 50) for number in range(count - 1))]))

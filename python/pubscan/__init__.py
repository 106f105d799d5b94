# SPDX-License-Identifier: MIT
"""Scans of books and periodicals, with their identifiers and issue dates.

    with pubscan.Client(claim=True, cursor_file="till.cursor") as client:
        for scan in client:
            print(scan.get("gtin"), scan.get("issue_start"))
"""

from ._client import Client
from ._decode import decode
from ._native import Event

__all__ = ["Client", "Event", "decode"]

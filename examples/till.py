#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""A till in Python. Usage: till.py CURSOR-FILE"""
import sys

import pubscan


def show(status: pubscan.Event) -> None:
    if status["missed"]:
        print("scans may have been missed")
    print("ready" if status["state"] == "ready" else f"do not scan: {status['state']}", flush=True)


with pubscan.Client(claim=True, cursor_file=sys.argv[1], on_status=show) as client:
    for scan in client:
        date = scan.get("issue_start") or scan.get("likely_start", "-")
        print("sell", scan.get("gtin", "-"), date, scan["cursor"], flush=True)

# SPDX-License-Identifier: MIT
"""The debug kernel's leak detector."""
import time
from pathlib import Path

CONTROL = Path("/sys/kernel/debug/kmemleak")
# kmemleak reports no object younger than five seconds, and offers nothing to wait on.
MINIMUM_AGE = 5.1


def scan():
    """Return kmemleak's report of what leaked since the last scan: empty if nothing did."""
    # An object is reported only once two scans have found its contents the same.
    CONTROL.write_text("scan")
    time.sleep(MINIMUM_AGE)
    CONTROL.write_text("scan")
    report = CONTROL.read_text()
    CONTROL.write_text("clear")
    return report

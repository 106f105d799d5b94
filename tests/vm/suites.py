# SPDX-License-Identifier: MIT
"""The test suites that run in a guest, each giving a tally."""
import re
import shlex

from kernel_log import Record
from tally import from_junit, from_tap

from .util import TOP

DMESG_LINE = re.compile(r"^<(\d+)>\[[ \d.]+\] (.*)", re.MULTILINE)
KUNIT = """(
dmesg --clear
modprobe pubscan-test && rmmod pubscan-test
echo $? >"$PUBSCAN_OUT/kunit.status"
dmesg --raw >"$PUBSCAN_OUT/kunit.log"
)"""


def pytest(guest, arguments=(), before="true", **options):
    """Run tests/guest, or those of its tests that the arguments choose."""
    if not any(argument.startswith("tests/") for argument in arguments):
        arguments = ["tests/guest", *arguments]
    command = shlex.join(["python3", "-m", "pytest", "-v", "--no-header", *arguments])
    status = guest.run(f'{before}; {command} --junitxml="$PUBSCAN_OUT/junit.xml"', **options)
    return from_junit(guest.out / "junit.xml").ended(status)


def packages(guest):
    """Install what `make deb` wrote, in a guest that has nothing else of pubscan."""
    guest.payload.add(TOP / "build/deb", "/opt/debs")
    return pytest(guest, ["tests/guest/packages.py", "-x"])


def kunit(guest, **options):
    """Loading the test module runs its suites, which report to the kernel log."""
    guest.run(KUNIT, **options)
    return _kunit_results(guest)


def kunit_and_stress(guest):
    """Both in one boot, since the debug kernel is slow to start."""
    tally = pytest(guest, ["-m", "stress"], before=KUNIT)
    tally.add("KUnit", _kunit_results(guest))
    return tally


def _kunit_results(guest):
    status = int((guest.out / "kunit.status").read_text())
    records = DMESG_LINE.findall((guest.out / "kunit.log").read_text(errors="replace"))
    log = "\n".join(text for _, text in records)
    tally = from_tap(log).ended(status)
    faults = [text for priority, text in records if Record(int(priority), text).is_fault()]
    if faults and not tally.failures:
        tally.failures.append(f"kernel log: {faults[0]}")
    if tally.failures:
        print(log)
    print(f"KUnit: {tally.passed} ok, {len(tally.failures)} not ok")
    return tally

# SPDX-License-Identifier: MIT
"""Counts the cases in a test runner's report. Whatever did not plainly pass has failed."""
import re
from dataclasses import dataclass, field
from xml.etree import ElementTree

TAP_PLAN = re.compile(r"( *)1\.\.(\d+)$")
TAP_RESULT = re.compile(r"( *)(ok|not ok) \d+(?: -)? ?(.*)")


@dataclass
class Tally:
    passed: int = 0
    failures: list = field(default_factory=list)

    def count(self, name, ok):
        if ok:
            self.passed += 1
        else:
            self.failures.append(name)

    def add(self, suite, other):
        self.passed += other.passed
        self.failures += [f"{suite}: {name}" for name in other.failures]

    def ended(self, status):
        """Account for a runner that failed outside any case, or ran none."""
        if not self.failures:
            if status:
                self.failures.append(f"ended with status {status}")
            elif not self.passed:
                self.failures.append("ran no test")
        return self

    def verdict(self):
        """Print the failures and the closing line, and return an exit status."""
        for name in self.failures:
            print(f"FAILED {name}")
        print(f"{self.passed} passed, {len(self.failures)} failed", flush=True)
        return 1 if self.failures else 0


def from_junit(path):
    """pytest's --junitxml report."""
    try:
        cases = ElementTree.parse(path).iter("testcase")
    except (OSError, ElementTree.ParseError):
        return Tally(failures=["pytest left no report"])
    tally = Tally()
    for case in cases:
        ok = not any(child.tag in ("failure", "error", "skipped") for child in case)
        tally.count(f"{case.get('classname')}.{case.get('name')}", ok)
    return tally


def from_tap(text):
    """cmocka's TAP, or KUnit's nested KTAP, of which the innermost results are the cases."""
    tally = Tally()
    owed = {}
    last_depth = 0
    for line in text.splitlines():
        if plan := TAP_PLAN.match(line):
            owed[len(plan[1])] = owed.get(len(plan[1]), 0) + int(plan[2])
        elif result := TAP_RESULT.match(line):
            depth = len(result[1])
            ok = result[2] == "ok" and "# SKIP" not in result[3].upper()
            # A result that follows deeper ones sums them up, and is news only if it is worse.
            if depth >= last_depth or (not ok and not tally.failures):
                tally.count(result[3], ok)
            if depth in owed:
                owed[depth] -= 1
            last_depth = depth
    missing = sum(count for count in owed.values() if count > 0)
    if missing:
        tally.failures.append(f"stopped with {missing} results to go")
    return tally

# SPDX-License-Identifier: MIT
"""Reads the kernel log, and knows which of its lines fail a test."""
import os
import re
import syslog

# Many of the kernel's reports of its own faults are only at level "warning".
FAULT = re.compile(r"WARNING:|\bBUG\b|\bOops\b|KASAN|UBSAN|ODEBUG|Call Trace:|"
                   r"general protection|blocked for more than|detected stall|"
                   r"turning off the locking correctness validator|suspected memory leak")
# The emulated USB controller says this of itself when a device is unplugged.
HARMLESS = "timer fired with no URBs pending"


def is_fault(priority, text):
    """Priority is syslog's: the facility above three bits of level."""
    from_kernel = priority >> 3 == 0
    if HARMLESS in text:
        return False
    return from_kernel and (priority <= syslog.LOG_ERR or bool(FAULT.search(text)))


class KernelLog:
    """Starts at the boot."""

    def __init__(self):
        self._fd = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        self._records = []
        self._expected = []

    def _read(self):
        while True:
            try:
                head, _, body = os.read(self._fd, 8192).decode().partition(";")
            except BlockingIOError:
                return
            except BrokenPipeError:
                self._records.append((syslog.LOG_ERR, "the log overflowed before it was read"))
            else:
                self._records.append((int(head.split(",")[0]), body.partition("\n")[0]))

    def lines(self):
        """What was logged since the last check()."""
        self._read()
        return [text for _, text in self._records]

    def expect(self, pattern):
        """Let the next check() accept faults that match this regular expression, and need one."""
        self._expected.append(re.compile(pattern))

    def check(self):
        """Fail if a fault was logged since the last check."""
        lines = self.lines()
        records, expected = self._records, self._expected
        self._records, self._expected = [], []
        problems = [text for priority, text in records if is_fault(priority, text)
                    and not any(pattern.search(text) for pattern in expected)]
        problems += [f"expected, but not logged: {pattern.pattern}" for pattern in expected
                     if not any(map(pattern.search, lines))]
        if problems:
            raise AssertionError("\n".join([f"kernel log: {problems[0]}", *lines[-200:]]))

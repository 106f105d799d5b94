# SPDX-License-Identifier: MIT
"""Reads the kernel log, and knows which of its lines fail a test."""
import os
import re
import syslog
from typing import NamedTuple

# Many of the kernel's reports of its own faults are only at level "warning".
FAULT = re.compile(r"WARNING:|\bBUG\b|\bOops\b|KASAN|UBSAN|ODEBUG|Call Trace:|"
                   r"general protection|blocked for more than|detected stall|"
                   r"turning off the locking correctness validator|suspected memory leak")
# The far side of an emulated USB cable runs in the same kernel. These subsystems are its own.
EMULATED_DEVICE = ("gadget", "udc")
# What other drivers say when a plug is pulled at a bad moment: the start of the device's name, and
# the whole text. usbhid's lines are logged under whichever HID driver is bound, ours too.
UNPLUGGED = (("+platform:dummy_hcd.", r".*: timer fired with no URBs pending\?"),
             ("+hid:", r".*: (can't resubmit intr, .*, status|usb_submit_urb\(\w+\) failed:) -19"))


class Record(NamedTuple):
    """`priority` is syslog's: the facility above three bits of level.

    `subsystem` and `device` name the device that a driver logged the line for, if any.
    """

    priority: int
    text: str
    subsystem: str = ""
    device: str = ""

    @classmethod
    def parse(cls, data):
        """From one read of /dev/kmsg."""
        head, _, body = data.partition(";")
        text, *lines = body.splitlines() or [""]
        about = dict(line.strip().partition("=")[::2] for line in lines)
        return cls(int(head.split(",")[0]), text, about.get("SUBSYSTEM", ""),
                   about.get("DEVICE", ""))

    def is_fault(self):
        """An error from the computer's side, or a report of the kernel's checkers from any."""
        from_kernel = self.priority >> 3 == 0
        excused = self.subsystem in EMULATED_DEVICE or any(
            self.device.startswith(device) and re.fullmatch(text, self.text)
            for device, text in UNPLUGGED)
        return from_kernel and (bool(FAULT.search(self.text))
                                or (self.priority <= syslog.LOG_ERR and not excused))


class KernelLog:
    """Starts at the boot."""

    def __init__(self):
        self._fd = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        self._records = []
        self._expected = []

    def _read(self):
        while True:
            try:
                self._records.append(Record.parse(os.read(self._fd, 8192).decode()))
            except BlockingIOError:
                return
            except BrokenPipeError:
                self._records.append(Record(syslog.LOG_ERR, "the log overflowed unread"))

    def lines(self):
        """What was logged since the last check()."""
        self._read()
        return [record.text for record in self._records]

    def expect(self, pattern):
        """Let the next check() accept faults that match this regular expression, and need one."""
        self._expected.append(re.compile(pattern))

    def check(self):
        """Fail if a fault was logged since the last check."""
        lines = self.lines()
        records, expected = self._records, self._expected
        self._records, self._expected = [], []
        problems = [record.text for record in records if record.is_fault()
                    and not any(pattern.search(record.text) for pattern in expected)]
        problems += [f"expected, but not logged: {pattern.pattern}" for pattern in expected
                     if not any(map(pattern.search, lines))]
        if problems:
            raise AssertionError("\n".join([f"kernel log: {problems[0]}", *lines[-200:]]))

# SPDX-License-Identifier: MIT
"""The parts of a USB device. UsbDevice calls create(), open(), ready() and close() in turn."""
import errno
import os
import termios
import tty
from pathlib import Path

from . import wait
from .device import Nodes, Reports

# The layout of the boot protocol's reports.
BOOT_KEYBOARD = bytes.fromhex(
    "0501 0906 a101"                                # a keyboard
    "0507 19e0 29e7 1500 2501 7501 9508 8102"       # in: a bit for each modifier,
    "7508 9501 8101"                                # a reserved byte,
    "1900 29ff 1500 26ff00 7508 9506 8100"          # and six keys
    "0508 1901 2905 2501 7501 9505 9102 9503 9101"  # out: five LEDs and padding
    "c0")
OPEN_FLAGS = os.O_RDWR | os.O_NONBLOCK | os.O_NOCTTY


class Function(Nodes):
    kind = None
    interfaces = 1
    fd = None

    def create(self, folder):
        folder.mkdir()

    def ready(self):
        """Wait for whatever must be there before the function is used."""

    def close(self):
        if self.fd is not None:
            os.close(self.fd)
            self.fd = None


class Hid(Function, Reports):
    """A HID interface. Reports start with their id where the descriptor gives them one."""

    kind = "hid"

    def __init__(self, descriptor, report_length):
        self.report_length = report_length
        # A report that fills its packet is followed by an empty one, which halves the rate.
        self.attributes = {"report_desc": bytes(descriptor),
                           "report_length": b"%d" % (report_length + 1)}

    def create(self, folder):
        try:
            folder.mkdir()
        except OSError as error:
            if error.errno == errno.ENODEV:
                error.add_note("Linux has room for four USB HID gadget functions at a time")
            raise
        for name, value in self.attributes.items():
            (folder / name).write_bytes(value)

    def open(self, folder):
        number = (folder / "dev").read_text().strip()
        self.fd = os.open(f"/dev/{Path('/sys/dev/char', number).resolve().name}", OPEN_FLAGS)

    def _send_report(self, report):
        """The computer takes none until something has opened the device.

        The last two may still be on their way when this returns.
        """
        if len(report) > self.report_length:
            raise ValueError(f"{len(report)} bytes in a report of {self.report_length}")
        wait.write(self.fd, report, "the computer to take a report")

    def read_output(self, timeout=wait.TIMEOUT):
        """The next output report."""
        return wait.read(self.fd, 4096, "an output report", timeout)


class Keyboard(Hid):
    """A boot keyboard, with reports of eight bytes. Only its latest output report is kept."""

    def __init__(self):
        super().__init__(BOOT_KEYBOARD, 8)
        # On an endpoint of their own, LED reports that no test reads would block the computer's.
        self.attributes.update(subclass=b"1", protocol=b"1", no_out_endpoint=b"1")

    def ready(self):
        return self.event_node


class Serial(Function):
    """A CDC-ACM port."""

    kind = "acm"
    interfaces = 2

    def open(self, folder):
        self.fd = os.open(f"/dev/ttyGS{int((folder / 'port_num').read_text())}", OPEN_FLAGS)
        tty.setraw(self.fd, termios.TCSANOW)

    def ready(self):
        return self.tty_node

    def write(self, data, timeout=wait.TIMEOUT):
        """What is written while the computer has the port closed arrives once it is opened."""
        wait.write(self.fd, data, "the computer to take serial data", timeout)

    def read(self, timeout=wait.TIMEOUT):
        return wait.read(self.fd, 4096, "serial data", timeout)

    def send_break(self):
        termios.tcsendbreak(self.fd, 0)

# SPDX-License-Identifier: MIT
"""Bluetooth HID devices, made through /dev/uhid as BlueZ makes them."""
import os
import struct
import time
from pathlib import Path

from . import wait
from .device import Nodes, Pluggable, Reports, load_module
from .functions import BOOT_KEYBOARD

# From <linux/uhid.h> and <linux/input.h>.
UHID_START, UHID_OUTPUT, UHID_CREATE2, UHID_INPUT2 = 2, 6, 11, 12
UHID_SET_REPORT, UHID_SET_REPORT_REPLY = 13, 14
DATA_MAX = 4096
BUS_BLUETOOTH = 5

DEVICES = Path("/sys/devices/virtual/misc/uhid")
ADAPTER = b"02:00:00:00:00:00"


class BluetoothHid(Pluggable, Nodes, Reports):
    """A boot keyboard unless given another descriptor. `uniq` is the device's address."""

    def __init__(self, vid, pid, uniq, product="Emulated device", descriptor=BOOT_KEYBOARD):
        self.vid, self.pid, self.uniq = vid, pid, uniq
        self.product, self.descriptor = product, bytes(descriptor)
        self.fd = None

    def _next_event(self, kinds, what, timeout):
        deadline = time.monotonic() + timeout
        while True:
            event = wait.read(self.fd, 2 * DATA_MAX, what, deadline - time.monotonic())
            [kind] = struct.unpack_from("=I", event)
            if kind in kinds:
                return kind, event[4:]

    def plug(self):
        """Return once a driver has started the device and udev has done with it."""
        load_module("uhid")
        others = set(DEVICES.glob("0005:*"))
        self.fd = os.open("/dev/uhid", os.O_RDWR)
        try:
            os.write(self.fd, struct.pack(
                "=I128s64s64sHHIIII", UHID_CREATE2, self.product.encode(), ADAPTER,
                self.uniq.encode(), len(self.descriptor), BUS_BLUETOOTH, self.vid, self.pid, 0, 0
            ) + self.descriptor)
            self._next_event([UHID_START], "a HID driver", wait.TIMEOUT)
            [self.syspath] = set(DEVICES.glob("0005:*")) - others
            # Reports are dropped until the probe has ended, and this waits for the device's lock.
            (self.syspath / "uevent").read_text()
            wait.settle()
            if self.descriptor == BOOT_KEYBOARD:
                self.event_node
        except BaseException:
            self.unplug()
            raise

    def unplug(self):
        if self.fd is not None:
            os.close(self.fd)
            self.fd = None
            wait.settle()

    def _send_report(self, report):
        os.write(self.fd, struct.pack("=IH", UHID_INPUT2, len(report)) + report)

    def read_output(self, timeout=wait.TIMEOUT):
        """The next output report. A driver that uses SET_REPORT waits for this call."""
        kind, event = self._next_event([UHID_OUTPUT, UHID_SET_REPORT], "an output report", timeout)
        if kind == UHID_OUTPUT:
            return event[:struct.unpack_from("=H", event, DATA_MAX)[0]]
        request, size = struct.unpack_from("=I2xH", event)
        os.write(self.fd, struct.pack("=IIH", UHID_SET_REPORT_REPLY, request, 0))
        return event[8:8 + size]

# SPDX-License-Identifier: MIT
"""What all emulated devices have: a plug, and the nodes that the computer's drivers make."""
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from .processors import roll_call
from .wait import udev_is_on, wait_until

# Far fewer than evdev holds, and seldom enough to be over before the last report has left.
REPORTS_A_ROLL_CALL = 4


def load_module(name, *parameters):
    if not Path("/sys/module", name).exists():
        subprocess.run(["modprobe", name, *parameters], check=True)


@contextmanager
def without_udev():
    """For plugging by the hundred: under KASAN, udev takes most of the time."""
    units = ["systemd-udevd-control.socket", "systemd-udevd-kernel.socket", "systemd-udevd"]
    for name in "usbhid", "hid_generic":
        load_module(name)
    subprocess.run(["systemctl", "stop", *units], check=True)
    try:
        yield
    finally:
        subprocess.run(["systemctl", "start", *units], check=True)


class Pluggable:
    """Plugged in for the length of a `with`. unplug() does nothing the second time."""

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()


class Reports:
    """Sends HID input reports. `pace` is the seconds after each; with 0 there is no pause."""

    pace = 0
    _sent = 0

    def send(self, *reports):
        for report in reports:
            if self._sent % REPORTS_A_ROLL_CALL == 0:
                roll_call()
            self._sent += 1
            self._send_report(bytes(report))
            if self.pace:
                time.sleep(self.pace)


class Nodes:
    """Each node is looked up afresh below `syspath`, and waited for until udev has done with it."""

    syspath = None
    # The sysfs folder of the last event node found. Unlike the node's name, it is never reused.
    event_syspath = None

    def _find(self, pattern):
        def processed():
            try:
                for path in sorted(self.syspath.glob(pattern)):
                    number = (path / "dev").read_text().strip()
                    if not udev_is_on() or Path(f"/run/udev/data/c{number}").exists():
                        return path
            except OSError:
                pass  # A driver is coming or going.
            return None

        return wait_until(processed, f"{self.syspath}/{pattern}")

    @property
    def event_node(self):
        self.event_syspath = self._find("**/input/input*/event*")
        return Path("/dev/input", self.event_syspath.name)

    @property
    def hidraw_node(self):
        return Path("/dev", self._find("**/hidraw/hidraw*").name)

    @property
    def tty_node(self):
        return Path("/dev", self._find("tty/ttyACM*").name)

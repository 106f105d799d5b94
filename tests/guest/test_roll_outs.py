# SPDX-License-Identifier: MIT
"""A bad roll-out with udev and systemd, which forget a device's owner when it is unplugged."""
import shutil
from pathlib import Path

import pytest

from emulate import UsbKeyboard
from machine import TODAY, raws, run, scan

DROP_INS = Path("/etc/pubscan/pubscan.conf.d")
SETTINGS = """[pubscan]
forget_text_seconds = 3600
[scanner kiosk]
usb = {}
keyboard = off
"""


def backlog_has(text):
    return any(text.encode() in path.read_bytes() for path in Path("/run/pubscan").glob("backlog*"))


@pytest.mark.any_kernel
def test_a_kiosk_stays_quiet_and_private_over_a_bad_roll_out_and_a_new_start(machine, desktop):
    DROP_INS.mkdir()
    machine.stack.callback(shutil.rmtree, DROP_INS)
    (DROP_INS / "chain.conf").write_text(SETTINGS.format("13ba:0018"))
    device = machine.plug(UsbKeyboard(0x13BA, 0x0018))
    machine.wait_for()
    (DROP_INS / "chain.conf").write_text(SETTINGS.format("13ba:18"))
    assert run("systemctl", "reload", "pubscand", check=False).returncode
    device.unplug()
    machine.stop()

    device.plug()
    desktop.wait_open(device)
    machine.wait_for()
    scan(device, f"21234000120014\r{TODAY}\r")
    assert raws(machine.client.take(2)) == ["21234000120014", TODAY]
    assert desktop.keys(device) == []
    assert "the daemon has other settings" in run("pubscan", "doctor", check=False).stdout

    run("systemctl", "restart", "pubscand")
    assert backlog_has("21234000120014")
    machine.stop()
    assert backlog_has(TODAY) and not backlog_has("21234000120014")

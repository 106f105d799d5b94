# SPDX-License-Identifier: MIT
"""Serial ports, which a till may be reading already."""
import os
import re
import termios
import tty
from pathlib import Path

import pytest

from emulate import UsbSerial, wait
from machine import PATIENT, TODAY, raws, run, scan, serial
from support.client import fails_with, until

NAMED = PATIENT + "[scanner desk]\nusb = 05e0:1701\nserial = S1\n"


def open_as_a_till(device):
    """With no lock of any kind."""
    port = os.fdopen(os.open(device.tty_node, os.O_RDWR | os.O_NOCTTY), "rb", buffering=0)
    tty.setraw(port, termios.TCSANOW)
    return port


def till_gets(port, device, text):
    scan(device, text)
    return wait.read(port.fileno(), 100, "the till's scan") == text.encode()


def test_a_listed_port_is_opened_only_under_a_claim_and_never_taken(either):
    device, client = either.plug(serial()), either.client
    scanner = client.wait_for_scanner(State="unclaimed")
    assert "ID_MM_DEVICE_IGNORE=1" in run("udevadm", "info", device.tty_node).stdout
    with open_as_a_till(device) as port:
        with fails_with("Busy", "another program"):
            client.scanner(scanner, "Claim")
        assert till_gets(port, device, "theirs\r")
    client.scanner(scanner, "Claim")
    scan(device, "ours\r")
    assert raws(client.take(1)) == ["ours"]
    client.scanner(scanner, "Release")
    with open_as_a_till(device) as port:
        assert till_gets(port, device, "theirs again\r")


def test_a_port_that_is_busy_at_first_then_hangs_up_and_returns(either):
    device = either.plug(serial(serial="S1"))
    either.client.wait_for_scanner(State="unclaimed")
    with open_as_a_till(device):
        either.configure(NAMED + "speed = 19200\nparity = even\ndata_bits = 7")
        either.client.manager("Reload")
        either.client.wait_for_scanner(Id="desk", State="busy")
        assert "another program has the port" in run("pubscan", "doctor", check=False).stdout
    either.wait_for(Id="desk")
    device.unplug()
    until(lambda: not either.client.scanners(), "the hang-up")
    device.plug()
    either.wait_for(Id="desk")
    modes = run("stty", "--all", "--file", device.tty_node).stdout.split()
    assert {"19200", "parenb", "-parodd", "cs7"} <= set(modes)
    scan(device, TODAY + "\r")
    assert raws(either.client.take(1)) == [TODAY]


def test_after_a_stop_the_port_is_an_ordinary_one(either):
    either.configure(NAMED)
    device = either.plug(serial(serial="S1"))
    either.wait_for()
    either.stop()
    with open_as_a_till(device) as port:
        assert till_gets(port, device, "theirs\r")


@pytest.mark.any_kernel
def test_a_port_named_by_its_link_is_found_at_each_plugging(machine):
    machine.configure(PATIENT + "[scanner desk]\n"
                      "port = /dev/serial/by-id/usb-Emulated_Bridge_B1-if00 # by the door\n")
    for _ in range(2):
        with UsbSerial(0x0483, 0x5740, serial="B1", product="Bridge") as device:
            machine.wait_for(Id="desk")
            scan(device, TODAY + "\r")
            assert raws(machine.client.take(1)) == [TODAY]
        machine.stop()


def test_a_bridge_is_not_listed(machine):
    device = machine.plug(UsbSerial(0x0483, 0x5740))
    assert device.tty_node.owner() == "root" and not machine.client.daemon_is_running()


def test_a_line_discipline_that_is_taken_stays_its_owners(machine):
    table = Path("/proc/tty/ldiscs")
    taken = re.search(r"n_null +(\d+)", table.read_text())
    machine.set_module_options(f"options pubscan ldisc={taken[1]}\n")
    machine.configure(NAMED)
    device = machine.plug(serial(serial="S1"))
    machine.client.wait_for_scanner(State="reading", Backend="userspace")
    assert taken[0] in table.read_text() and "pubscan" not in table.read_text()
    assert f"line discipline clash: another driver has number {taken[1]}" in \
        run("pubscan", "doctor", check=False).stdout
    scan(device, TODAY + "\r")
    assert raws(machine.client.take(1)) == [TODAY]

# SPDX-License-Identifier: MIT
"""Serial ports, which a till may be reading already."""
import os
import re
import termios
import tty
from pathlib import Path

import pytest

from emulate import UsbSerial, wait
from machine import NEWSPAPER, PATIENT, TODAY, raws, run, scan, serial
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
    words = run("stty", "--all", "--file", device.tty_node).stdout.split()
    assert {"19200", "parenb", "-parodd", "cs7"} <= set(words)
    scan(device, TODAY + "\r")
    assert raws(either.client.take(1)) == [TODAY]


def test_after_a_stop_the_port_is_an_ordinary_one(either):
    either.configure(NAMED)
    device = either.plug(serial(serial="S1"))
    either.wait_for()
    either.stop()
    with open_as_a_till(device) as port:
        assert till_gets(port, device, "theirs\r")


def modes(device):
    return run("stty", "--save", "--file", device.tty_node).stdout


@pytest.mark.any_kernel
def test_a_port_gets_its_modes_back_even_from_a_later_daemon(either):
    either.configure(PATIENT)
    device = either.plug(serial(serial="S1"))
    scanner = either.client.wait_for_scanner(State="unclaimed")
    run("stty", "--file", device.tty_node, "2400", "igncr")
    before = modes(device)
    either.client.scanner(scanner, "Claim")
    assert modes(device) != before
    either.client.scanner(scanner, "Release")
    assert modes(device) == before

    either.configure(NAMED)
    either.client.manager("Reload")
    run("systemctl", "restart", "pubscand")
    assert modes(device) != before
    either.stop()
    assert modes(device) == before


@pytest.mark.parametrize("crowded", [False, True], ids=["alone", "beside-an-open-port"])
def test_a_stored_batch_that_comes_as_the_port_opens_arrives_whole(either, crowded):
    if crowded:
        either.stack.enter_context(open_as_a_till(either.plug(UsbSerial(0x0483, 0x5740))))
    device = either.plug(serial())
    scanner = either.client.wait_for_scanner(State="unclaimed")
    batch = [f"{NEWSPAPER}{number:05}" for number in range(300)]
    # Only the module can keep a port that is opening from taking ETX for Ctrl+C, and from echoing.
    frame = "\x02{}\x03" if either.backend == "kernel" else "{}\r"
    scan(device, "".join(map(frame.format, batch)))
    either.client.scanner(scanner, "Claim")
    assert raws(either.client.take(300, 20)) == batch
    either.wait_for()
    scan(device, TODAY + "\r")
    assert raws(either.client.take(1)) == [TODAY]
    if either.backend == "kernel":
        with pytest.raises(TimeoutError):
            device.read(0)


def test_a_till_keeps_its_port_and_what_it_has_not_read_yet(either):
    either.stack.enter_context(open_as_a_till(either.plug(UsbSerial(0x0483, 0x5740))))
    device = either.plug(serial())
    scanner = either.client.wait_for_scanner(State="unclaimed")
    with open_as_a_till(device) as port:
        scan(device, "theirs\r")
        with fails_with("Busy", "another program"):
            either.client.scanner(scanner, "Claim")
        assert wait.read(port.fileno(), 100, "the till's scan") == b"theirs\r"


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


def test_unloading_leaves_the_number_to_a_driver_that_came_later(machine):
    table = Path("/proc/tty/ldiscs")
    machine.set_module_options(f"options pubscan ldisc={termios.N_MOUSE}\n")
    run("modprobe", "pubscan")
    machine.unload()
    assert "pubscan" not in table.read_text()
    run("modprobe", "--all", "pubscan", "serport")
    machine.stack.callback(run, "rmmod", "serport")
    machine.unload()
    assert re.search(rf"^input +{termios.N_MOUSE}$", table.read_text(), re.M)

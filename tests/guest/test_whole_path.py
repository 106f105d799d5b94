# SPDX-License-Identifier: MIT
"""From plugging in to a dated issue on D-Bus, with the settings as they are installed."""
from pathlib import Path

import pytest

from machine import NEWSPAPER, TODAY, key_codes, ordinary_keyboard, scan, serial, wedge
from support.cases import DATE
from support.client import meaning

EXPECTED = {
    "raw": TODAY, "kind": "serial", "gtin": NEWSPAPER, "addon": "26352", "issn": "0862-5921",
    "variant": "00", "title": "Lidové noviny", "periodicity": "daily", "profile": "cz",
    "issue_status": "dated", "issue": DATE, "issue_start": DATE, "issue_end": DATE,
    "sale_status": "on-sale", "off_sale": "2026-12-19", "price": "32.50", "currency": "CZK",
}

pytestmark = pytest.mark.parametrize("either", ["kernel", "userspace"], indirect=True)


def start_cold(machine):
    machine.configure("")
    machine.unload()
    assert not machine.client.daemon_is_running()


def test_a_keyboard_scanner_starts_the_daemon_and_still_types(either, desktop):
    start_cold(either)
    scanner = either.plug(wedge(serial="S1"))
    assert either.wait_for()["Id"] == "usb-05e0-1200-S1"
    assert Path("/dev/pubscan").exists() == (either.backend == "kernel")
    desktop.wait_open(scanner)
    scan(scanner, TODAY + "\r")
    assert [meaning(event) for event in either.client.take(1)] == [EXPECTED]
    desktop.wait_keys(scanner, 38)
    assert desktop.presses(scanner) == key_codes(TODAY + "\r")
    assert either.client.settle() == []


def test_a_serial_scanner_sends_its_addon_second(either):
    start_cold(either)
    scanner = either.plug(serial())
    either.client.scanner(either.client.wait_for_scanner(State="unclaimed"), "Claim")
    either.wait_for()
    # One write, as a processor that is stopped between two would outlast the wait for the add-on.
    scan(scanner, NEWSPAPER + "\r26352\r")
    assert [meaning(event) for event in either.client.take(1)] == [EXPECTED]
    assert either.client.settle() == []


def test_off_hides_the_scanner_and_not_the_keyboard_beside_it(either, desktop):
    either.configure("[defaults]\nkeyboard = off\nidle_ms = 10000")
    keyboard, scanner = either.plug(ordinary_keyboard()), either.plug(wedge())
    either.wait_for()
    for device in keyboard, scanner:
        desktop.wait_open(device)
    for digit in TODAY + "\r":
        scan(scanner, digit)
        scan(keyboard, digit)
    assert [meaning(event) for event in either.client.take(1)] == [EXPECTED]
    desktop.wait_keys(keyboard, 38)
    assert desktop.presses(keyboard) == key_codes(TODAY + "\r")
    assert desktop.keys(scanner) == []
    assert len(either.client.scanners()) == 1 and either.client.settle() == []
    assert keyboard.event_node.owner() == "root"

# SPDX-License-Identifier: MIT
"""keyboard = retype, as a desktop sees it."""
import os
from pathlib import Path

import pytest

from emulate import wait_until
from machine import (PATIENT, TODAY, VIRTUAL, key_codes, one_processor, pos, run, scan, serial,
                     typed, wedge)
from support.client import until

SHIFT, SPACE, NUM_LOCK = 42, 57, 69


@pytest.fixture(scope="module", autouse=True)
def typist_beside_witness():
    with one_processor():
        yield


def retyping(machine, desktop, device, settings="", layout="us"):
    machine.configure(f"[pubscan]\ndesktop_layout = {layout}\n{PATIENT}keyboard = retype\n"
                      f"{settings}\n[scanner till]\nserial = S1")
    machine.plug(device)
    scanner = machine.wait_for()
    desktop.wait_open(VIRTUAL)
    assert os.sched_getaffinity(machine.pid()) == os.sched_getaffinity(0)
    return scanner


def test_a_wedge_types_the_isbn_without_its_addon(either, desktop):
    device = wedge(serial="S1")
    retyping(either, desktop, device)
    desktop.wait_open(device)
    scan(device, "978030640615751299\r")
    assert typed(desktop, 14) == key_codes("9780306406157\r")
    assert desktop.keys(device) == []


@pytest.mark.any_kernel
@pytest.mark.parametrize("make", [serial, lambda **identity: pos("zebra", **identity)],
                         ids=["serial", "hidpos"])
def test_other_transports_type_the_date(machine, desktop, make):
    device = make(serial="S1")
    retyping(machine, desktop, device, r"template_serial = {issue_start}\n")
    scan(device, TODAY + "\r")
    assert typed(desktop, 11) == key_codes("2026-12-18\r")


@pytest.mark.any_kernel
@pytest.mark.parametrize("layout, keys", [
    ("fr", [SHIFT, 2, SHIFT, 3, 28]), ("ua", [2, 3, 28]), ("vn", [NUM_LOCK, 79, 80, 28]),
])
def test_digits_follow_the_desktops_layout(machine, desktop, layout, keys):
    device = serial(serial="S1")
    retyping(machine, desktop, device, layout=layout)
    scan(device, "12\r")
    assert typed(desktop, len(keys)) == keys


@pytest.mark.any_kernel
def test_content_types_no_control_key_and_our_keyboard_is_never_captured(machine, desktop):
    device = serial(serial="S1")
    scanner = retyping(machine, desktop, device, "[scanner greedy]\nusb = 0000:0000")
    run("systemctl", "reload", "pubscand")
    scan(device, "\x021\x1b\r\t\x7f2\x03")
    assert typed(desktop, 7) == [2, SPACE, SPACE, SPACE, SPACE, 3, 28]
    scan(device, "ї\r")
    until(lambda: machine.client.get(scanner, "Counters")["not_retyped"] == 1, "the count")
    assert len(machine.client.scanners()) == 1 and len(machine.client.settle()) == 2


@pytest.mark.any_kernel
def test_what_is_scanned_during_a_restart_or_a_crash_is_typed_once(either, desktop):
    def our_keyboards():
        return [path for path in Path("/sys/class/input").glob("input*/name")
                if path.read_text() == VIRTUAL + "\n"]

    device = serial(serial="S1")
    retyping(either, desktop, device)
    before = our_keyboards()
    either.freeze()
    scan(device, "11\r")
    either.kill()
    assert typed(desktop, 3) == key_codes("11\r")
    thaw = either.freeze()
    run("systemctl", "restart", "--no-block", "pubscand")
    scan(device, "2" * 600 + "\r")
    thaw()
    scan(device, "33\r")
    assert typed(desktop, 607) == key_codes("11\r" + "2" * 600 + "\r33\r")
    assert our_keyboards() == before
    either.stop()
    wait_until(lambda: not our_keyboards(), "the keyboard to go")

# SPDX-License-Identifier: MIT
"""Who gets a keyboard-mode scanner's keys."""
import fcntl
import os
import time
from pathlib import Path

import pytest

from emulate import BluetoothHid, UsbKeyboard, wait_until
from machine import PATIENT, TODAY, key_codes, raws, run, scan, wedge
from support.client import Client, until
from support.keyboard import ALT, ENTER, RELEASED, report, reports

EVIOCGRAB = 0x40044590
SYSRQ, KEY_H = 0x46, 0x0B


def watched(machine, desktop, settings=""):
    machine.configure(PATIENT + settings)
    device = machine.plug(wedge())
    desktop.wait_open(device)
    return device, machine.wait_for()


def scan_through(machine, device, text, client=None):
    scan(device, text + "\r")
    assert raws((client or machine.client).take(1)) == [text]


def types_again(desktop, device):
    """Capture ends between scans and not at once, so this scans until a key gets out."""
    before = len(desktop.keys(device))

    def has_typed():
        scan(device, "7\r")
        time.sleep(0.2)
        return len(desktop.keys(device)) > before
    wait_until(has_typed, "a key")
    wait_until(lambda: not desktop.down(device), "the keys to come up")
    return desktop.presses(device)[-2:] == key_codes("7\r")


def test_a_claim_stops_the_typing_until_its_client_goes(either, desktop):
    device, scanner = watched(either, desktop)
    with Client() as till:
        till.scanner(scanner, "Claim")
        scan_through(either, device, TODAY, till)
        assert desktop.keys(device) == [] and either.client.settle() == []
    either.wait_for(Claimed=False)
    assert types_again(desktop, device)


def test_capture_that_starts_or_ends_with_a_key_down_leaves_none_stuck(either, desktop):
    device, scanner = watched(either, desktop)
    scan(device, "1")
    device.send(report(0, ENTER))
    either.client.take(1)
    desktop.wait_keys(device, 3)
    either.client.scanner(scanner, "Claim")
    device.send(RELEASED)
    wait_until(lambda: not desktop.down(device), "Enter to come up")
    time.sleep(1)

    scan(device, "2")
    device.send(report(0, ENTER))
    either.client.take(1)
    either.client.scanner(scanner, "Release")
    device.send(RELEASED)
    assert desktop.presses(device) == key_codes("1\r")
    assert types_again(desktop, device)


def test_off_keeps_keys_from_sysrq(either, desktop, kernel_log):
    def press_sysrq_h():
        device.send(report(ALT), report(ALT, SYSRQ), report(ALT, SYSRQ, KEY_H), RELEASED)
        scan(device, "1\r")
        either.client.take(1)
        return any("sysrq" in line.lower() for line in kernel_log.lines())

    device, _ = watched(either, desktop, "keyboard = off")
    assert not press_sysrq_h()
    either.configure(PATIENT)
    either.client.manager("Reload")
    wait_until(press_sysrq_h, "SysRq to answer")


def test_no_key_leaks_and_no_scan_is_lost_over_a_crash(machine, desktop):
    device, _ = watched(machine, desktop, "keyboard = off")
    machine.freeze()
    scan(device, "1\r")
    machine.kill()
    scan(device, "2\r")
    assert raws(machine.client.take(2)) == ["1", "2"]
    run("systemctl", "restart", "--no-block", "pubscand")
    for number in range(3, 40):
        scan(device, f"{number}\r")
        time.sleep(0.1)
    assert raws(machine.client.take(37)) == [str(number) for number in range(3, 40)]
    assert desktop.keys(device) == []


def test_a_scan_that_is_under_way_when_reading_starts_is_dropped_and_counted(either, desktop):
    device, _ = watched(either, desktop)
    either.stop()
    device.send(reports("9")[0])
    desktop.wait_keys(device, 1)
    run("systemctl", "start", "pubscand")
    scanner = either.wait_for()
    device.send(RELEASED)
    scan(device, TODAY[1:] + "\r" + TODAY + "\r")
    assert raws(either.client.take(1)) == [TODAY]
    assert either.client.get(scanner, "Counters")["line_errors"] == 1


def test_after_a_clean_stop_it_types_again(either, desktop):
    device, _ = watched(either, desktop, "keyboard = off")
    scan(device, "1")
    device.send(report(0, ENTER))
    either.client.take(1)
    either.stop()
    device.send(RELEASED)
    assert desktop.presses(device) == []
    assert types_again(desktop, device) and not either.client.daemon_is_running()


def test_a_foreign_grab_is_reported_and_outlasted(either, desktop):
    device, _ = watched(either, desktop)
    with device.event_node.open("rb") as other:
        fcntl.ioctl(other, EVIOCGRAB, 1)
        either.configure(PATIENT + "keyboard = off")
        either.client.manager("Reload")
        assert "another program has grabbed it" in run("pubscan", "doctor", check=False).stdout
    either.wait_for()
    time.sleep(1)
    scan_through(either, device, TODAY)
    assert desktop.keys(device) == []
    with device.event_node.open("rb") as other, pytest.raises(OSError, match="busy"):
        fcntl.ioctl(other, EVIOCGRAB, 1)


@pytest.mark.parametrize("serial_number",
                         [None, pytest.param("0000", marks=pytest.mark.any_kernel)])
def test_two_of_one_model_stay_apart_and_keep_their_ids(either, serial_number):
    devices = [either.plug(wedge(port=port, serial=serial_number)) for port in (2, 3)]

    def ids():
        until(lambda: [s["State"] for s in either.client.scanners()] == ["reading"] * 2, "both")
        for keys in zip("1111\r", "2222\r"):
            for device, key in zip(devices, keys):
                scan(device, key)
        return {event["raw"]: event["scanner"] for event in either.client.take(2)}

    first = ids()
    assert len({first["1111"], first["2222"]}) == 2
    for device in devices:
        device.unplug()
    until(lambda: not either.client.scanners(), "both to go")
    either.stop()
    for device in reversed(devices):
        device.plug()
    assert ids() == first


def test_a_bluetooth_scanner_wakes_up_with_its_id_and_settings(either, desktop):
    either.configure(PATIENT + "[scanner cordless]\nserial = 02:00:00:00:00:07\nlayout = de\n"
                     "keyboard = off")
    either.plug(BluetoothHid(0x1209, 0x0002, "02:00:00:00:00:08", product="A real keyboard"))
    device = either.plug(BluetoothHid(0x1209, 0x0002, "02:00:00:00:00:07"))
    scanner = either.wait_for(Id="cordless")
    scan(device, "977")
    device.unplug()
    until(lambda: not either.client.scanners(), "it to sleep")
    device.plug()
    either.wait_for(Id="cordless")
    desktop.wait_open(device)
    scan(device, "zy\r", country="de")
    assert raws(either.client.take(1)) == ["zy"] and desktop.keys(device) == []
    assert either.client.get(scanner, "Counters")["fragments"] == 1


def test_ids_that_keyboards_share_are_left_alone(machine):
    run("modprobe", "pubscan")
    for vendor, product in (0x13BA, 0x0018), (0xFFFF, 0x0035), (0x05E0, 0x1201):
        with UsbKeyboard(vendor, product) as device:
            assert os.stat(device.event_node).st_uid == 0
            assert "pubscan" not in Path("/proc/bus/input/devices").read_text()
    assert run("systemctl", "is-active", "pubscand", check=False).stdout == "inactive\n"

# SPDX-License-Identifier: MIT
"""The emulated devices and the witnesses, tried against the kernel's own drivers alone."""
import os
import subprocess
import termios
import time
import tty
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from emulate import (BluetoothHid, Hid, Keyboard, Serial, UsbDevice, UsbHid, UsbKeyboard,
                     UsbSerial, wait, wait_until)

# An id that pid.codes sets aside for testing, so no scanner list has it.
VID, PID = 0x1209, 0x0001
KEY_1, KEY_LEFTSHIFT = 2, 42
RELEASE = bytes(8)
# Vendor-defined: 63 bytes in as report 2, one byte out as report 4.
RAW = bytes.fromhex("0600ff 0901 a101 1500 26ff00 7508 8502 0902 953f 8102 8504 0903 9501 9102 c0")


def digit_row(index, modifiers=0):
    return bytes([modifiers, 0, 0x1e + index, 0, 0, 0, 0, 0])


def properties(node):
    text = subprocess.check_output(["udevadm", "info", "--query=property", node], text=True)
    return dict(line.split("=", 1) for line in text.splitlines())


@contextmanager
def opened(node):
    fd = os.open(node, os.O_RDWR | os.O_NOCTTY)
    try:
        if os.isatty(fd):
            tty.setraw(fd, termios.TCSANOW)
        yield fd
    finally:
        os.close(fd)


def receive(fd, size):
    data = b""
    while len(data) < size:
        data += wait.read(fd, size - len(data), "data")
    return data


@pytest.mark.any_kernel
def test_udev_knows_a_keyboard_and_the_desktop_gets_its_keys_in_order(desktop):
    with UsbKeyboard(VID, PID, serial="S1", product="Fast one", port=3) as keyboard:
        udev = properties(keyboard.event_node)
        assert udev["ID_SERIAL"] == "Emulated_Fast_one_S1"
        assert (udev["ID_VENDOR_ID"], udev["ID_MODEL_ID"]) == ("1209", "0001")
        assert "dummy_hcd.3" in udev["ID_PATH"]
        desktop.wait_open(keyboard)
        keyboard.send(*(report for n in range(10) for report in (digit_row(n), RELEASE)))
        assert desktop.wait_keys(keyboard, 20) == [
            (KEY_1 + n, pressed) for n in range(10) for pressed in (True, False)]


@pytest.mark.any_kernel
def test_a_desktop_that_is_slower_than_the_keyboard_still_gets_every_key(desktop, monkeypatch):
    record = desktop._record
    monkeypatch.setattr(desktop, "_record", lambda event: (time.sleep(0.002), record(event)))
    with UsbKeyboard(VID, PID) as keyboard:
        desktop.wait_open(keyboard)
        keyboard.send(*[digit_row(0), RELEASE] * 100)
        assert desktop.wait_keys(keyboard, 200, 10) == [(KEY_1, True), (KEY_1, False)] * 100


@pytest.mark.any_kernel
def test_desktop_knows_held_keys_and_tells_a_replug_apart(desktop):
    with UsbKeyboard(VID, PID) as keyboard:
        desktop.wait_open(keyboard)
        keyboard.send(digit_row(0, modifiers=2))
        desktop.wait_keys(keyboard, 2)
        assert desktop.down(keyboard) == {KEY_LEFTSHIFT, KEY_1}
        keyboard.unplug()
        wait_until(lambda: not desktop.down(keyboard), "the keys to be released")
        keyboard.plug()
        desktop.wait_open(keyboard)
        assert desktop.keys(keyboard) == []
    with pytest.raises(LookupError):
        desktop.keys("no such keyboard")


@pytest.mark.any_kernel
def test_ctrl_alt_del_leaves_the_guest_running(desktop):
    with UsbKeyboard(VID, PID) as keyboard:
        desktop.wait_open(keyboard)
        keyboard.pace = 0.02
        keyboard.send(*[bytes([0x05, 0, 0x4c, 0, 0, 0, 0, 0]), RELEASE] * 10)
        desktop.wait_keys(keyboard, 60)
    assert subprocess.getoutput("systemctl is-system-running") == "running"
    assert subprocess.getoutput("pgrep getty") == ""


@pytest.mark.any_kernel
@pytest.mark.parametrize("make", [
    lambda: UsbHid(VID, PID, RAW, 64),
    lambda: BluetoothHid(VID, PID, "02:00:00:00:00:01", descriptor=RAW),
], ids=["usb", "bluetooth"])
def test_hid_reports_go_both_ways(make):
    reports = [bytes([2, *range(n, n + 63)]) for n in range(5)]
    with make() as device, opened(device.hidraw_node) as fd:
        device.send(*reports)
        assert [wait.read(fd, 100, "a report") for _ in reports] == reports
        os.write(fd, b"\x04\x40")
        assert device.read_output() == b"\x04\x40"


@pytest.mark.any_kernel
def test_serial_is_raw_and_can_break():
    with UsbSerial(VID, PID) as port, opened(port.tty_node) as fd:
        os.write(fd, b"\r\x03")
        assert port.read() == b"\r\x03"
        port.write(bytes(range(256)))
        assert receive(fd, 256) == bytes(range(256))
        modes = termios.tcgetattr(fd)
        modes[tty.IFLAG] = termios.PARMRK
        termios.tcsetattr(fd, termios.TCSANOW, modes)
        port.send_break()
        assert receive(fd, 3) == b"\xff\0\0"


@pytest.mark.any_kernel
def test_bluetooth_keyboard_has_its_address(desktop):
    with BluetoothHid(VID, PID, "02:00:00:00:00:02", product="Cordless") as keyboard:
        desktop.wait_open("Cordless")
        device = keyboard.event_syspath.parent
        assert (device / "uniq").read_text() == "02:00:00:00:00:02\n"
        assert (device / "id/bustype").read_text() == "0005\n"
        keyboard.send(digit_row(4), RELEASE)
        assert desktop.wait_keys(keyboard, 2) == [(KEY_1 + 4, True), (KEY_1 + 4, False)]


@pytest.mark.any_kernel
def test_six_devices_and_a_composite_one_stay_apart(desktop):
    with ExitStack() as stack:
        serial, raw, keyboard = Serial(), Hid(RAW, 64), Keyboard()
        stack.enter_context(UsbDevice(VID, PID, [serial, raw, keyboard]))
        keyboards = [keyboard, *(stack.enter_context(UsbKeyboard(VID, PID)) for _ in range(2))]
        ports = [serial, *(stack.enter_context(UsbSerial(VID, PID)) for _ in range(3))]
        for number, each in enumerate(keyboards):
            desktop.wait_open(each)
            each.send(digit_row(number), RELEASE)
            desktop.wait_keys(each, 2)
        assert [desktop.presses(each) for each in keyboards] == [[KEY_1 + n] for n in range(3)]
        for number, port in enumerate(ports):
            with opened(port.tty_node) as fd:
                port.write(b"%d" % number)
                assert receive(fd, 1) == b"%d" % number
        assert properties(raw.hidraw_node)["DEVPATH"].count(":1.2/") == 1


def test_a_kernel_warning_fails_the_check(kernel_log):
    kernel_log.check()
    # Harmless, but it prints backtraces as a warning does.
    Path("/proc/sysrq-trigger").write_text("t")
    with pytest.raises(AssertionError, match="Call Trace"):
        kernel_log.check()


def test_an_error_of_the_emulated_device_is_no_fault_but_one_of_the_computer_is(kernel_log):
    # No one has opened the device, and the controller has room for one report. So the second is
    # still waiting when the plug is pulled.
    with UsbHid(VID, PID, RAW, 64) as device:
        device.send(*[bytes([2, *range(63)])] * 2)
    assert any("End Point Request ERROR" in line for line in kernel_log.lines())
    kernel_log.check()
    with UsbHid(VID, PID, RAW[:-1], 64):
        pass
    with pytest.raises(AssertionError, match="kernel log: hid-generic .*unbalanced collection"):
        kernel_log.check()

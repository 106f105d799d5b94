# SPDX-License-Identifier: MIT
"""HID POS scanners: their trigger report, and the interfaces beside theirs."""
import re
from pathlib import Path

import pytest

from emulate import Hid, Keyboard, UsbDevice, settle, wait_until
from machine import TODAY, key_codes, ordinary_keyboard, pos, raws, run, scan
from support.client import fails_with
from support.hidpos import ERROR_BEEP, GOOD_BEEP, MODELS, PREVENT_READ


def test_beeps_and_enabling_go_by_each_descriptor(either):
    client = either.client
    for name in "honeywell", "zebra":
        device = either.plug(pos(name, serial=name))
        scanner = either.wait_for(Node=str(device.hidraw_node), CanBeep=True)
        for kind, usage in ("good", GOOD_BEEP), ("error", ERROR_BEEP):
            client.scanner(scanner, "Beep", "s", kind)
            assert device.read_output() == device.model.trigger(usage)
        client.enable(scanner, False)
        assert device.read_output() == device.model.trigger(PREVENT_READ)
        client.enable(scanner, True)
        assert device.read_output() == device.model.trigger()

    scanner = either.wait_for(Node=str(either.plug(pos("newland")).hidraw_node))
    with fails_with("NotSupported"):
        client.scanner(scanner, "Beep", "s", "error")


def test_a_stop_leaves_no_scanner_disabled(either):
    device = either.plug(pos("zebra"))
    either.client.enable(either.wait_for(), False)
    assert device.read_output() == device.model.trigger(PREVENT_READ)
    either.stop()
    assert device.read_output() == device.model.trigger()


@pytest.mark.parametrize("ours_first", [True, False])
def test_other_interfaces_and_keyboards_work_whichever_driver_came_first(machine, desktop,
                                                                         ours_first):
    def both_type():
        for keyboard in keys, ordinary:
            desktop.wait_open(keyboard)
            before = len(desktop.keys(keyboard))
            scan(keyboard, "12")
            desktop.wait_keys(keyboard, before + 4)
            assert desktop.presses(keyboard)[-2:] == key_codes("12")

    model = MODELS["honeywell"]
    keys, scanner = Keyboard(), Hid(model.descriptor, 64)
    scanner.model = model
    machine.set_module_options("blacklist pubscan\n")
    run("modprobe", "--remove", "hid_generic")
    for module in ("pubscan", "hid_generic") if ours_first else ("hid_generic",):
        run("modprobe", module)
    ordinary = machine.plug(ordinary_keyboard())
    machine.plug(UsbDevice(model.vendor, model.product, [keys, scanner]))
    if not ours_first:
        machine.client.wait_for_scanner(Backend="userspace", State="reading")
        run("modprobe", "pubscan")
        settle()
    machine.wait_for()
    both_type()
    scan(scanner, TODAY)
    assert raws(machine.client.take(1)) == [TODAY]

    machine.stop()
    machine.unload()
    wait_until(lambda: [*keys.syspath.glob("*/input/input*")], "hid-generic to take over")
    settle()
    both_type()


@pytest.mark.any_kernel
def test_the_driver_lists_exactly_the_ids_of_the_hwdb():
    hwdb = Path("/usr/lib/udev/hwdb.d/70-pubscan.hwdb").read_text()
    [block] = [block for block in hwdb.split("\n\n") if "=hidpos" in block]
    listed = {f"hid:b0003g*v0000{vendor}p0000{product.replace('??', f'{model:02X}')}"
              for vendor, product in re.findall(r"^usb:v(....)p(....)", block, re.M)
              for model in range(256)}
    assert set(run("modinfo", "--field=alias", "pubscan").stdout.split()) == listed

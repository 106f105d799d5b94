# SPDX-License-Identifier: MIT
"""HID POS scanners: their trigger report, and the interfaces beside theirs."""
import re
import threading
import time
from contextlib import suppress
from pathlib import Path

import pytest

from emulate import Hid, Keyboard, UsbDevice, settle, wait_until
from kernel_api import HIDPOS, TRIGGER_GOOD_BEEP, TRIGGER_PREVENT_READ, Source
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


def attached(machine, device):
    source = machine.stack.enter_context(Source())
    with device.hidraw_node.open("rb") as node:
        source.attach(node.fileno(), HIDPOS)
    return source


def test_a_disabled_scanner_is_disabled_again_when_it_wakes(machine):
    device = machine.plug(pos("zebra", can_wake=True))
    machine.wait_for()
    # The daemon's open hidraw node would keep it awake.
    machine.stop()
    attached(machine, device).trigger(TRIGGER_PREVENT_READ)
    assert device.read_output() == device.model.trigger(PREVENT_READ)
    power = device.usb_syspath / "power"
    (power / "autosuspend_delay_ms").write_text("0")
    (power / "control").write_text("auto")
    wait_until(lambda: (power / "runtime_status").read_text() == "suspended\n", "it to sleep", 20)
    (power / "control").write_text("on")
    assert device.read_output(10) == device.model.trigger(PREVENT_READ)


def test_a_scanner_that_hangs_holds_up_no_other(machine):
    def beep_until_it_hangs():
        with suppress(TimeoutError):
            while True:
                sources[0].trigger(TRIGGER_GOOD_BEEP)

    def hangs():
        return "usb_start_wait_urb" in Path(f"/proc/{thread.native_id}/stack").read_text()

    def sleeps():
        return re.search(r"\nvoluntary.*", Path(f"/proc/{thread.native_id}/status").read_text())[0]

    def is_stuck():
        before = sleeps()
        time.sleep(0.2)
        return hangs() and sleeps() == before and before

    devices = [machine.plug(pos("zebra")) for _ in range(2)]
    machine.wait_for()
    machine.stop()
    sources = [attached(machine, device) for device in devices]
    thread = threading.Thread(target=beep_until_it_hangs)
    thread.start()
    stuck_at = wait_until(is_stuck, "a report that the scanner does not take")
    sources[1].trigger(TRIGGER_GOOD_BEEP)
    assert hangs() and sleeps() == stuck_at
    thread.join()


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

# SPDX-License-Identifier: MIT
"""The module's teardown paths, raced under KASAN, lockdep and kmemleak."""
import errno
import fcntl
import os
import random
import re
import struct
import termios
import time
import tty
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from emulate import Hid, Keyboard, Serial, UsbDevice, kmemleak, without_udev
from kernel_api import GONE, HIDPOS, KEYBOARD, SERIAL, TIOCVHANGUP, Source
from machine import TODAY, run, scan
from support.hidpos import MODELS

UNPLUGS = int(os.environ.get("SOAK_UNPLUGS", 10))
MODEL = MODELS["zebra"]

pytestmark = [pytest.mark.stress, pytest.mark.timeout(300 + 20 * UNPLUGS)]


@pytest.fixture(scope="module", autouse=True)
def checked():
    """Once for all, as a search for leaks takes longer than the trials."""
    with without_udev():
        yield
    assert kmemleak.scan() == ""
    assert re.search(r"debug_locks: +1", Path("/proc/lockdep_stats").read_text())


@pytest.fixture(autouse=True)
def loaded(machine):
    run("modprobe", "pubscan")
    yield
    machine.unload()


def three_in_one():
    keys, reports, port = Keyboard(), Hid(MODEL.descriptor, 64), Serial()
    reports.model = MODEL
    return UsbDevice(MODEL.vendor, MODEL.product, [keys, reports, port])


def read_to_the_end(source):
    records = []
    try:
        while True:
            records += source.read()
    except OSError as error:
        assert error.errno == errno.ENODEV
    return records


def attached(stack, node, transport):
    fd = os.open(node, os.O_RDWR | os.O_NOCTTY)
    stack.callback(os.close, fd)
    source = stack.enter_context(Source())
    if transport == SERIAL:
        tty.setraw(fd, termios.TCSANOW)
    source.attach(fd, transport)
    return source


def test_replugging_with_no_source_attached():
    for _ in range(3):
        with three_in_one() as device:
            scan(device.functions[0], "1")


def test_unplugging_in_mid_scan_with_the_node_open():
    device = three_in_one()
    keys, reports, port = device.functions
    with ThreadPoolExecutor(3) as pool:
        for number in range(UNPLUGS):
            with ExitStack() as stack:
                device.plug()
                with Source() as source:
                    source.swap_modes(port.tty_node)
                sources = [attached(stack, keys.event_node, KEYBOARD),
                           attached(stack, reports.hidraw_node, HIDPOS),
                           attached(stack, port.tty_node, SERIAL)]
                stack.callback(device.unplug)
                if number % 2:
                    sources[0].mute()
                readers = [pool.submit(read_to_the_end, source) for source in sources]
                scan(port, TODAY + "\r977")
                scan(reports, TODAY)
                reports.send(*[MODEL.report(b"", b"977", True)] * 4)
                scan(keys, TODAY + "\r977086")
                device.unplug()
                for source, reader in zip(sources, readers):
                    assert [record.raw.decode() for record in reader.result(60)] == [TODAY]
                    status = source.status()
                    assert status.fragments == 1 and status.state & GONE


def test_loading_and_unloading_with_a_scanner_plugged_in(machine):
    keys, reports, _ = machine.plug(three_in_one()).functions
    for _ in range(UNPLUGS // 5):
        machine.unload()
        run("modprobe", "pubscan")
        with ExitStack() as stack:
            for device, node, transport in ((keys, keys.event_node, KEYBOARD),
                                            (reports, reports.hidraw_node, HIDPOS)):
                source = attached(stack, node, transport)
                source.mute()
                scan(device, "1\r")
                assert source.read()[-1].raw == b"1"


def test_hang_ups_race_with_timers_and_reads():
    def write_until_it_hangs_up(master):
        with suppress(OSError):
            for _ in range(5):
                os.write(master, TODAY[:13].encode())
                time.sleep(0.002)

    chance, scans = random.Random(1), 0
    with ThreadPoolExecutor(2) as pool:
        for number in range(10 * UNPLUGS):
            master, slave = os.openpty()
            with Source(idle_ms=1, addon_wait_ms=1) as source:
                source.attach(slave, SERIAL)
                writer = pool.submit(write_until_it_hangs_up, master)
                reader = pool.submit(read_to_the_end, source)
                time.sleep(chance.uniform(0, 0.02))
                if number % 2:
                    fcntl.ioctl(slave, TIOCVHANGUP)
                else:
                    fcntl.ioctl(slave, termios.TIOCSETD, struct.pack("i", termios.N_TTY))
                writer.result(60)
                os.close(master)
                os.close(slave)
                assert len(reader.result(60)) == source.status().scans
                scans += source.status().scans
    assert scans

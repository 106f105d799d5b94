# SPDX-License-Identifier: MIT
"""Without the module: a busy machine, a daemon that is held up, and scans that are cut in two."""
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from emulate import host_stops, wait, wait_until
from machine import (NEWSPAPER, PATIENT, TITLE_LIST, TITLES, TODAY, Machine, key_codes, pos, raws,
                     run, scan, serial, wedge)
from support.cases import sealed
from support.client import Client

SCANS = int(os.environ.get("SOAK_SCANS", 40))

pytestmark = pytest.mark.any_kernel


@pytest.fixture
def machine():
    with ExitStack() as stack:
        yield Machine(stack, "userspace")


def numbered(count):
    return [f"{NEWSPAPER}{number:05}" for number in range(count)]


@pytest.mark.timeout(300 + 2 * SCANS)
def test_full_speed_scans_outlast_eight_spinners_and_reloads(machine):
    def reload_and_probe():
        reloads = 0
        with Client() as admin:
            while not enough.is_set():
                admin.manager("Reload")
                admin.get(scanner, "State")
                reloads += 1
        return reloads

    TITLES.write_text(TITLE_LIST + "".join(f"{sealed(f'978{row:09}')},Book {row},,,\n"
                                           for row in range(20000)))
    device, enough = machine.plug(wedge()), threading.Event()
    scanner = machine.wait_for()
    machine.spin(8)
    with ThreadPoolExecutor(1) as pool:
        reloads = pool.submit(reload_and_probe)
        try:
            for text in numbered(SCANS):
                scan(device, text + "\r")
        finally:
            enough.set()
    counters = machine.client.get(scanner, "Counters")
    print(f"{SCANS} scans, {reloads.result()} reloads, {counters['line_errors']} overruns")
    assert counters["line_errors"] == 0
    assert raws(machine.client.take(SCANS, 60 + SCANS)) == numbered(SCANS)


def test_the_emulated_scanner_stops_with_a_processor_that_the_host_stops(machine, desktop):
    device, sent = machine.plug(wedge()), 0
    desktop.wait_open(device)
    scanner = machine.wait_for()
    with host_stops() as stops:
        while stops() < 16:
            scan(device, (TODAY + "\r") * 3)
            sent += 3
    assert machine.client.get(scanner, "Counters")["line_errors"] == 0
    assert raws(machine.client.take(sent)) == [TODAY] * sent
    desktop.wait_keys(device, sent * 38)
    assert desktop.presses(device) == key_codes(TODAY + "\r") * sent


def test_a_blocked_bus_costs_no_scan(machine):
    machine.configure(PATIENT + "[scanner port]\nserial = S1\n")
    device, port = machine.plug(wedge()), machine.plug(serial(serial="S1"))
    for transport in "keyboard", "serial":
        machine.wait_for(Transport=transport)
    thaw = machine.freeze("dbus")
    try:
        # Enough to fill the socket, and to make the daemon wait for the bus.
        scan(port, ("7" * 8000 + "\r") * 135)
        for text in numbered(10):
            scan(device, text + "\r")
    finally:
        thaw()
    assert raws(e for e in machine.client.take(145) if e["scanner"] != "port") == numbered(10)


@pytest.mark.parametrize("make", [wedge, serial])
def test_a_scan_goes_on_over_a_restart_and_a_crash(machine, make):
    machine.configure("[scanner till]\nserial = S1\nidle_ms = 10000\n")
    device = machine.plug(make(serial="S1"))
    scanner = machine.wait_for()
    for blow in machine.kill, lambda: run("systemctl", "restart", "--no-block", "pubscand"):
        pid = machine.pid()
        scan(device, "1\r" + TODAY[:9])
        machine.client.take(1)
        machine.wait_until_idle()
        blow()
        wait_until(lambda: not os.path.exists(f"/proc/{pid}"), "the daemon's end")
        scan(device, TODAY[9:] + "\r")
        assert raws(machine.client.take(1)) == [TODAY]
    assert machine.client.get(scanner, "Counters")["fragments"] == 0


def test_no_key_leaks_while_the_next_daemon_takes_over_in_mid_scan(machine, desktop):
    def type_on():
        while not enough.is_set():
            scan(device, TODAY)

    machine.configure(PATIENT + "keyboard = off")
    device, enough = machine.plug(wedge()), threading.Event()
    desktop.wait_open(device)
    machine.wait_for()
    with ThreadPoolExecutor(1) as pool:
        typist = pool.submit(type_on)
        try:
            machine.kill()
            run("systemctl", "start", "pubscand")
            run("systemctl", "restart", "pubscand")
        finally:
            enough.set()
    typist.result()
    assert machine.wait_for() and desktop.keys(device) == []


def test_scanners_that_are_unplugged_while_no_daemon_runs_lose_no_whole_scan(machine):
    machine.configure(PATIENT + "addon_wait_ms = 10000")
    keys, reports = machine.plug(wedge()), machine.plug(pos("zebra"))
    for transport in "keyboard", "hidpos":
        machine.wait_for(Transport=transport)
    with reports.hidraw_node.open("rb", buffering=0) as witness:
        # This one waits in the daemon's memory for an add-on, and the others in hidraw.
        scan(keys, NEWSPAPER + "\r")
        machine.wait_until_idle()
        machine.freeze()
        for text in numbered(3):
            scan(reports, text)
            wait.read(witness.fileno(), 64, "a report")
    for device in keys, reports:
        device.unplug()
    machine.kill()
    assert sorted(raws(machine.client.take(4, 30))) == [NEWSPAPER, *numbered(3)]
    assert machine.client.scanners() == []


def test_a_stopped_daemon_keeps_14_keys_and_publishes_no_piece_of_an_overrun(machine, desktop):
    def scan_while_frozen(text, pause=0):
        thaw = machine.freeze()
        run("sleep", pause)
        before = len(desktop.keys(device))
        scan(device, text)
        desktop.wait_keys(device, before + 2 * len(text))
        thaw()

    machine.configure(PATIENT.replace("10000", "2000"))
    device = machine.plug(wedge())
    desktop.wait_open(device)
    scanner = machine.wait_for()
    scan_while_frozen(TODAY[:13] + "\r")
    assert raws(machine.client.take(1)) == [TODAY[:13]]
    scan(device, "977")
    machine.wait_until_idle()
    scan_while_frozen(TODAY * 3 + "\r", pause=2)
    wait_until(lambda: machine.client.get(scanner, "Counters")["line_errors"], "the count")
    assert machine.client.settle() == []

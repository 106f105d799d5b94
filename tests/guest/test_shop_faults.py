# SPDX-License-Identifier: MIT
"""A machine whose /run is full, or whose clock, zone or bus is not as it was."""
import subprocess
import time
from pathlib import Path

import pytest

from machine import NEWSPAPER, PATIENT, raws, run, scan, serial
from support.client import until

pytestmark = pytest.mark.any_kernel


@pytest.fixture
def port(machine):
    machine.configure(PATIENT + "[scanner desk]\nserial = S1\n")
    return serial(serial="S1")


@pytest.mark.parametrize("full_at_start", [True, False])
def test_a_full_run_loses_no_scan_and_no_claim(machine, port, full_at_start):
    def fill():
        run("dd", "if=/dev/zero", "of=/run/pubscan/filler", "bs=4k", check=False)

    Path("/run/pubscan").mkdir()
    run("mount", "-t", "tmpfs", "-o", "size=64k", "none", "/run/pubscan")
    machine.stack.callback(run, "umount", "--lazy", "/run/pubscan")
    if full_at_start:
        fill()
    machine.plug(port)
    scanner = machine.wait_for()
    fill()
    monitor = machine.start("pubscan", "monitor", "--json", "--claim").wait_for("waiting")
    sent = [f"scan {number}" for number in range(90)]
    for end in 30, 60, 90:
        scan(port, "\r".join(sent[end - 30:end]) + "\r")
        assert raws(monitor.events(end)) == sent[:end]
        run("systemctl", "restart", "pubscand")
    assert machine.client.settle() == [] and "missed" not in monitor.err
    monitor.stop()
    machine.wait_for(Claimed=False)
    machine.client.scanner(scanner, "Claim")
    assert raws(machine.client.manager("GetScans", "t", 0)) == sent


def test_a_desk_that_dies_with_the_daemon_gets_what_was_scanned_for_it(machine, port, tmp_path):
    def start_desk():
        return machine.start("pubscan", "returns", "scan", tmp_path / "tally",
                             stdin=subprocess.PIPE).wait_for("waiting for scans")

    machine.plug(port)
    machine.wait_for()
    desk = start_desk()
    machine.freeze()
    scan(port, f"{NEWSPAPER}26351\r" * 5)
    desk.process.kill()
    desk.wait()
    machine.kill()
    machine.wait_for(Claimed=False)
    start_desk().wait_for("5 × ")
    assert machine.client.settle() == []


def test_at_1970_no_copy_is_due(machine, port, tmp_path):
    machine.stack.callback(run, "date", "--set", f"@{time.time() + 30:.0f}")
    run("date", "--set", "1970-01-10")
    machine.plug(port)
    machine.wait_for()
    desk = machine.start("pubscan", "returns", "scan", tmp_path / "tally", stdin=subprocess.PIPE)
    desk.wait_for("waiting for scans")
    scan(port, f"{NEWSPAPER}51\r")
    assert "ASIDE" in desk.wait_for("the clock was wrong").out
    assert "the clock cannot be right: it says 1970-01-10" in \
        run("pubscan", "doctor", check=False).stdout


def test_a_new_time_zone_and_new_rules_for_it_need_no_reload(machine, port):
    def offset_becomes(expected):
        machine.client.settle()
        scan(port, "1\r")
        return machine.client.take(1)[0]["time"].endswith(expected)

    machine.stack.callback(run, "ln", "-sf", "/usr/share/zoneinfo/UTC", "/etc/localtime")
    machine.plug(port)
    machine.wait_for()
    rules = Path("/etc/zone-under-test")
    run("cp", "/usr/share/zoneinfo/Asia/Tokyo", rules)
    run("ln", "-sf", rules, "/etc/localtime")
    assert offset_becomes("+09:00")
    run("cp", "/usr/share/zoneinfo/Asia/Kolkata", f"{rules}.new")
    run("mv", f"{rules}.new", rules)
    assert offset_becomes("+05:30")


def test_signals_that_a_stalled_bus_never_took_come_from_the_next_daemon(machine, port):
    machine.plug(port)
    machine.wait_for()
    sent = [f"{number}".rjust(4000, "x") for number in range(100)]
    thaw = machine.freeze("dbus")
    try:
        scan(port, "\r".join(sent) + "\r")
        machine.wait_until_idle()
        machine.kill()
    finally:
        thaw()
    until(lambda: len(set(raws(machine.client.scans))) == 100, "every signal")
    assert raws({event["seq"]: event for event in machine.client.scans}.values()) == sent

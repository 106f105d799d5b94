# SPDX-License-Identifier: MIT
"""The kernel's queue: how much it holds, and how it says that it is full."""
import errno
import fcntl
import os
import select
import struct
import threading
import tty
from pathlib import Path

import pytest

from emulate import wait_until
from kernel_api import ACK, GET_VERSION, KEEP, REWIND, SERIAL, Source
from machine import NEWSPAPER, PATIENT, TODAY, raws, run, scan, serial, wedge
from support.client import until

NAMED = PATIENT + "[scanner desk]\nusb = 05e0:1701\nserial = S1\n"


def test_records_stay_until_they_are_acknowledged(machine):
    run("modprobe", "pubscan")
    master, slave = os.openpty()
    tty.setraw(slave)
    with Source() as source:
        assert fcntl.ioctl(source.fd, GET_VERSION, bytes(4)) == struct.pack("I", 2)
        source.attach(slave, SERIAL, KEEP)
        assert select.select([source.fd], [], [], 0)[0] == []
        os.write(master, f"{NEWSPAPER}\r26352\rtext\rcut".encode())
        wait_until(lambda: source.status().queued == 2, "two records")
        with pytest.raises(OSError, match="Invalid"):
            source.read(64)
        first, second = source.read()
        assert (first.code, first.addon, second.raw) == (NEWSPAPER, "26352", b"text")
        fcntl.ioctl(source.fd, ACK, struct.pack("Q", first.seq))
        fcntl.ioctl(source.fd, REWIND)
        os.close(master)
        assert source.read() == [second]
        with pytest.raises(OSError) as caught:
            source.read()
        assert caught.value.errno == errno.ENODEV and source.status().fragments == 1
    os.close(slave)


def test_a_line_takes_a_new_source_once_the_last_has_closed(machine):
    run("modprobe", "pubscan")
    master, slave = os.openpty()
    for text in b"first", b"second":
        with Source() as source:
            source.attach(slave, SERIAL)
            os.write(master, text + b"\r")
            assert [record.raw for record in source.read()] == [text]
    os.close(master)
    os.close(slave)


def test_what_overflows_is_counted_and_reported(machine):
    machine.configure(NAMED)
    device = machine.plug(serial(serial="S1"))
    scanner = machine.wait_for()
    monitor = machine.start("pubscan", "monitor", "--json").wait_for("waiting")
    machine.client.close()
    machine.freeze()
    sent = [f"{NEWSPAPER}{number:05}" for number in range(3500)]
    scan(device, "\r".join(sent) + "\r")
    run("sleep", "3")
    machine.kill()
    held = 256 * 1024 // 88
    assert raws(monitor.events(held, 150)) == sent[:held]
    scan(device, TODAY + "\r")
    last = monitor.events(held + 1)[-1]
    assert (last["raw"], last["lost"], last["warnings"]) == (TODAY, 3500 - held, ["scans-lost"])
    assert f"{scanner['Id']}: scans lost to a full queue: {3500 - held}" in \
        run("pubscan", "doctor", check=False).stdout


def test_a_scanner_stuck_sending_harms_no_other(either):
    def resident_kib():
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4

    def log_lines():
        return run("journalctl", "--output=cat", f"_PID={pid}").stdout.count("\n")

    def flood():
        while not enough.is_set():
            stuck.write(b"7" * 9000 + b"\r")

    either.configure(NAMED)
    stuck, good = either.plug(serial(serial="S1")), either.plug(wedge())
    scanner = either.wait_for(Id="desk")
    either.wait_for(Transport="keyboard")
    pid, enough = either.pid(), threading.Event()
    before = resident_kib()
    thread = threading.Thread(target=flood)
    thread.start()
    try:
        for _ in range(5):
            scan(good, TODAY + "\r")
        until(lambda: raws(either.client.scans).count(TODAY) == 5, "the good scanner's scans")
        wait_until(lambda: either.client.get(scanner, "Counters")["oversize"] > 200, "200 frames")
    finally:
        enough.set()
        thread.join()
    assert resident_kib() < before + 1024 and log_lines() < 30

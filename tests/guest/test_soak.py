# SPDX-License-Identifier: MIT
"""Numbered scans from five scanners, while the daemon, the bus, a till and a desk take blows."""
import csv
import json
import os
import random
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from machine import NEWSPAPER, PATIENT, pos, raws, run, scan, serial, wedge
from support.client import until

BLOWS = int(os.environ.get("SOAK_BLOWS", 4))
SCANS_A_BLOW = 20
NAMES = ("off", "claimed", "hidpos", "serial", "desk")
TILL = """import json, pubscan, sys
with pubscan.Client(claim=True, scanner="claimed", cursor_file=sys.argv[1],
                    on_status=lambda status: print(status["state"], file=sys.stderr)) as client:
    for scan in client:
        print(json.dumps(scan))"""


class Till:
    """A till on libpubscan-client, over its lives."""

    def __init__(self, machine, file):
        self.machine, self.file, self.lives = machine, file, []
        self.start()

    def start(self):
        self.lives.append(self.machine.start("python3", "-uc", TILL, self.file).wait_for("ready"))

    def kill(self):
        self.lives[-1].process.kill()
        self.lives[-1].wait()

    def events(self):
        """A life may start with the last scan of the one before."""
        found = []
        for life in self.lives:
            events = [json.loads(line) for line in life.out.split("\n")[:-1]]
            found += events[events[:1] == found[-1:]:]
        return found


class Desk:
    """`pubscan returns scan`, and the scans that were certainly made under its claim."""

    def __init__(self, machine, tally):
        self.machine, self.tally = machine, tally
        self.lives, self.claimed_in, self.certain = 0, None, []
        self.start()

    def start(self):
        self.program = self.machine.start("pubscan", "returns", "scan", self.tally, "--scanner",
                                          "desk", stdin=subprocess.PIPE).wait_for("waiting for")
        self.lives += 1
        self.claimed_in = self.lives

    def kill(self):
        self.claimed_in = None
        self.program.process.kill()
        self.program.wait()

    def send(self, device, texts):
        """A scan is certain if the next, which pushes out its last report, is in the same life."""
        last = None
        for text in texts:
            life = self.claimed_in
            scan(device, text + "\r")
            if last and last[1] and last[1] == self.claimed_in:
                self.certain.append(last[0])
            last = text, life

    def copies(self):
        report = run("pubscan", "returns", "report", self.tally, "--csv").stdout
        return [row["barcode"].removeprefix("GTIN ").replace("+", "")
                for row in csv.DictReader(report.removeprefix("\ufeff").splitlines())
                for _ in range(int(row["copies"]))]


def freeze(machine, unit, chance):
    thaw = machine.freeze(unit)
    time.sleep(chance.uniform(0.5, 2))
    thaw()


def strike(machine, till, desk, blow, chance):
    """Without the module a keyboard's scans need a daemon that runs, so it gets other blows."""
    time.sleep(chance.uniform(0, 2))
    kill_desk = blow % 4 == 1 or chance.random() < 0.3
    if kill_desk:
        desk.kill()
    if machine.backend == "userspace" and blow % 2:
        machine.client.manager("Reload")
    elif machine.backend == "userspace":
        freeze(machine, "dbus", chance)
    elif blow % 4 == 2:
        freeze(machine, "pubscand", chance)
    elif blow % 4 == 3:
        run("systemctl", "restart", "pubscand")
    else:
        machine.kill()
    if kill_desk:
        desk.start()
    if blow % 4 == 0 or chance.random() < 0.2:
        till.kill()
        till.start()


def send(device, texts):
    for text in texts:
        scan(device, text + "\r")
        if not hasattr(device, "attributes") or hasattr(device, "model"):
            # As long as a keyboard takes, so that all five are busy when the blow falls.
            time.sleep(0.15)


@pytest.mark.any_kernel
@pytest.mark.timeout(180 + 40 * BLOWS)
def test_every_scan_arrives_once_and_no_key_leaks(either, desktop, tmp_path):
    either.configure(PATIENT + "".join(f"[scanner {name}]\nserial = {name}\n" for name in NAMES)
                     .replace("= off\n", "= off\nkeyboard = off\n"))
    makers = wedge, wedge, lambda **identity: pos("zebra", **identity), serial, wedge
    devices = {name: either.plug(make(serial=name)) for name, make in zip(NAMES, makers)}
    for name in NAMES:
        either.wait_for(Id=name)
    for name in "off", "claimed":
        desktop.wait_open(devices[name])
    monitor = either.start("pubscan", "monitor", "--json").wait_for("waiting for")
    till = Till(either, tmp_path / "cursor")
    desk = Desk(either, tmp_path / "tally")
    either.spin(2)

    blows = BLOWS if either.backend == "kernel" else max(BLOWS // 2, 4)
    each = blows * SCANS_A_BLOW
    sent = {name: [f"{NEWSPAPER}{index * each + number:05}" for number in range(each)]
            for index, name in enumerate(NAMES)}
    chance = random.Random(1)
    with ThreadPoolExecutor(len(devices)) as pool:
        for blow in range(blows):
            part = slice(blow * SCANS_A_BLOW, (blow + 1) * SCANS_A_BLOW)
            senders = [pool.submit(desk.send if name == "desk" else send, devices[name],
                                   sent[name][part]) for name in NAMES]
            strike(either, till, desk, blow, chance)
            for sender in senders:
                sender.result()

    # What the desk's scanner sent while no desk ran is a sale, and goes to everyone.
    until(lambda: len(desk.copies()) + monitor.out.count("\n") >= 4 * each, "every scan", 120)
    copies, public = desk.copies(), monitor.events(0)
    until(lambda: len(till.events()) >= each, "the till's scans", 120)
    events = till.events() + public
    got = {name: raws(event for event in events if event["scanner"] == name) for name in NAMES}
    sales = got["desk"]
    assert got | {"desk": sorted(sales + copies)} == sent
    assert desk.certain and set(desk.certain) <= set(copies)
    assert len({event["seq"] for event in events}) == len(events)
    assert desktop.keys(devices["off"]) == desktop.keys(devices["claimed"]) == []

    # A client with nothing but the signal needs only to drop repeats.
    signals = either.client.scans
    until(lambda: len({event["seq"] for event in signals}) >= len(public), "the signals", 300)
    assert list({event["seq"]: event for event in signals}.values()) == public
    print(f"{5 * each} scans, {blows} blows, {len(signals) - len(public)} repeated signals; "
          f"the till was killed {len(till.lives) - 1} times; "
          f"the desk was killed {desk.lives - 1} times, and has {len(copies)} copies, "
          f"{len(desk.certain)} of them certain")

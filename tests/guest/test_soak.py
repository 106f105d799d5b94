# SPDX-License-Identifier: MIT
"""Numbered scans from four scanners, while the daemon is frozen, restarted and killed."""
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from machine import NEWSPAPER, PATIENT, pos, raws, run, scan, serial, wedge
from support.client import until

BLOWS = int(os.environ.get("SOAK_BLOWS", 4))
SCANS_A_BLOW = 25
NAMES = ("off", "claimed", "hidpos", "serial")


def strike(machine, blow, chance):
    time.sleep(chance.uniform(0, 2))
    if blow % 4 == 2:
        thaw = machine.freeze()
        time.sleep(chance.uniform(0.5, 2))
        thaw()
    elif blow % 4 == 3:
        run("systemctl", "restart", "pubscand")
    else:
        machine.kill()


def send(device, texts):
    for text in texts:
        scan(device, text + "\r")
        if not hasattr(device, "attributes") or hasattr(device, "model"):
            # As long as a keyboard takes, so that all four are busy when the blow falls.
            time.sleep(0.15)


@pytest.mark.any_kernel
@pytest.mark.timeout(120 + 40 * BLOWS)
def test_every_scan_arrives_once_and_no_key_leaks(machine, desktop):
    machine.configure(PATIENT + "".join(f"[scanner {name}]\nserial = {name}\n" for name in NAMES)
                      .replace("= off\n", "= off\nkeyboard = off\n"))
    devices = dict(zip(NAMES, (wedge(serial="off"), wedge(serial="claimed"),
                               pos("zebra", serial="hidpos"), serial(serial="serial"))))
    for name, device in devices.items():
        machine.plug(device)
        machine.wait_for(Id=name)
    for name in "off", "claimed":
        desktop.wait_open(devices[name])
    monitors = [machine.start("pubscan", "monitor", "--json", *flags).wait_for("waiting for")
                for flags in (["--claim", "--scanner", "claimed"], [])]
    for _ in range(2):
        machine.start("sh", "-c", "while :; do :; done")

    each = BLOWS * SCANS_A_BLOW
    sent = {name: [f"{NEWSPAPER}{index * each + number:05}" for number in range(each)]
            for index, name in enumerate(NAMES)}
    chance = random.Random(1)
    with ThreadPoolExecutor(len(devices)) as pool:
        for blow in range(BLOWS):
            part = slice(blow * SCANS_A_BLOW, (blow + 1) * SCANS_A_BLOW)
            senders = [pool.submit(send, devices[name], sent[name][part]) for name in NAMES]
            strike(machine, blow, chance)
            for sender in senders:
                sender.result()

    events = monitors[0].events(each, 120) + monitors[1].events(3 * each, 120)
    assert {name: raws(e for e in events if e["scanner"] == name) for name in NAMES} == sent
    assert len({event["seq"] for event in events}) == 4 * each
    assert desktop.keys(devices["off"]) == desktop.keys(devices["claimed"]) == []

    # A client with nothing but the signal needs only to drop repeats.
    signals = machine.client.scans
    until(lambda: len({event["seq"] for event in signals}) >= 3 * each, "the signals", 300)
    assert list({event["seq"]: event for event in signals}.values()) == events[each:]
    print(f"{4 * each} scans, {BLOWS} blows, {len(signals) - 3 * each} repeated signals")

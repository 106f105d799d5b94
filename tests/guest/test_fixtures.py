# SPDX-License-Identifier: MIT
"""Every fixture through an emulated device. Both back ends must give what `replay` gives."""
import json
import re
import time
from contextlib import ExitStack

import pytest

from machine import CONFIG, TITLES, Machine, pos, run, scan, serial, wedge
from support.client import meaning, until
from support.fixture import DROPS, FIXTURES

# Pauses and the limits on them are all stretched, since the emulated computer has its own.
STRETCH = 5
TIMES = {"idle_ms": 250, "addon_wait_ms": 80}
REPLAYED = {}


class Counter:
    def __init__(self, machine):
        self.machine, self.client = machine, machine.client
        self.devices = {"keyboard": wedge(serial="keyboard"), "serial": serial(serial="serial"),
                        **{name: pos(name, serial=name)
                           for name in ("honeywell", "zebra", "newland")}}
        self.sections = "".join(f"[scanner {name}]\nserial = {name}\n" for name in self.devices)
        self.files = None
        machine.configure(self.sections)
        for name, device in self.devices.items():
            machine.plug(device)
            machine.wait_for(Id=name)

    def prepare(self, fixture):
        settings = TIMES | dict(line.split(" = ") for line in fixture.settings)
        settings.update({name: int(settings[name]) * STRETCH for name in TIMES}, keyboard="off")
        if any(kind == "unplug" for kind, _ in fixture.steps):
            # Pulling an emulated plug can take seconds, which must not end the scan first.
            settings["idle_ms"] = 10000
        text = "".join(f"{name} = {value}\n" for name, value in settings.items())
        files = (f"[defaults]\n{text}{self.sections}", fixture.title_list())
        if files != self.files:
            CONFIG.write_text(files[0])
            TITLES.write_text(files[1])
            self.client.manager("Reload")
        self.files = files
        self.client.settle().clear()

    def play(self, fixture):
        device = self.devices[fixture.via]
        for kind, value in fixture.steps:
            if kind == "data":
                (device.write if fixture.via == "serial" else device.send)(value)
            elif kind == "pause":
                time.sleep(min(value * STRETCH / 1000, 3))
            elif kind == "line-error":
                device.send_break()
            else:
                device.unplug()
                until(lambda: len(self.client.scanners()) == len(self.devices) - 1, "the unplug")
                device.plug()
                self.machine.wait_for(Id=fixture.via)
        events = self.client.take(len(fixture.expected))
        # An event too many would come before this one.
        scan(device, "42424\r", **{"country": fixture.typing.get("country", "us")})
        self.client.take(1)
        return events + self.client.settle()

    def drops(self, fixture):
        counters = self.machine.wait_for(Id=fixture.via)["Counters"]
        return {name: counters[name] for name in DROPS}


@pytest.fixture(scope="module", params=["kernel", "userspace"])
def counter(request):
    with ExitStack() as stack:
        yield Counter(Machine(stack, request.param))


def replayed(fixture, folder):
    if str(fixture) not in REPLAYED:
        (folder / "conf").write_text("\n".join(["[defaults]", *fixture.settings]))
        output = run("pubscan", "replay", "--json", "--config", folder / "conf", "-",
                     input=fixture.recording(), check=False).stdout
        REPLAYED[str(fixture)] = [json.loads(line) for line in re.findall(".+", output)]
    return REPLAYED[str(fixture)]


@pytest.mark.timeout(400)
@pytest.mark.parametrize("fixture", FIXTURES, ids=str)
def test_fixture(counter, fixture, tmp_path):
    counter.prepare(fixture)
    before = counter.drops(fixture)
    events = counter.play(fixture)
    fixture.check(events)
    assert [meaning(event) for event in events] == replayed(fixture, tmp_path)
    assert {name: n - before[name] for name, n in counter.drops(fixture).items()} == fixture.drops

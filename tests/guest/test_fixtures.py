# SPDX-License-Identifier: MIT
"""The fixtures through an emulated device. Both back ends must give what `replay` gives."""
import json
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from machine import CONFIG, TITLES, Machine, pos, scan, serial, wedge
from support.client import meaning, until
from support.fixture import DROPS, FIXTURES

# Pauses and the limits on them are all stretched, since the emulated computer has its own.
STRETCH = 5
TIMES = {"idle_ms": 250, "addon_wait_ms": 80}
REPLAYED = json.loads(Path("/opt/replayed.json").read_text())
# These lean on the kernel's drivers or timers. The others try only the assembler's own rules.
KERNELS_MATTER = ("end-in-silence", "fragment-unplugged", "frame-longest", "hidpos-",
                  "keys-alt-code-in-one-report", "keys-enter-held", "keys-several-in-one-report",
                  "line-error", "stored-batch")
CASES = [pytest.param(fixture, id=str(fixture), marks=()
                      if fixture.name.startswith(KERNELS_MATTER) else pytest.mark.any_kernel)
         for fixture in FIXTURES]
# Without the module, a port's bytes and HID reports go straight to the code that `replay` runs.
DAEMONS_CASES = [case for case, fixture in zip(CASES, FIXTURES)
                 if fixture.via == "keyboard" or not case.marks]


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
            # A reload would keep the last fixture's titles in place of an empty list.
            if len(files[1].splitlines()) < 2:
                TITLES.unlink()
            self.client.manager("Reload")
        self.files = files
        self.client.settle().clear()

    def play(self, fixture):
        device = self.devices[fixture.via]
        for kind, value in fixture.steps:
            if kind == "data":
                (device.write if fixture.via == "serial" else device.send)(value)
            elif kind == "pause":
                time.sleep(min(value, 2 * TIMES["idle_ms"]) * STRETCH / 1000)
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

    def check(self, fixture):
        self.prepare(fixture)
        before = self.drops(fixture)
        events = self.play(fixture)
        fixture.check(events)
        assert [meaning(event) for event in events] == REPLAYED[str(fixture)]
        assert {name: n - before[name] for name, n in self.drops(fixture).items()} == fixture.drops


@pytest.fixture(scope="class")
def counter(request):
    with ExitStack() as stack:
        yield Counter(Machine(stack, request.cls.backend))


@pytest.mark.timeout(400)
class TestWithTheModule:
    backend = "kernel"

    @pytest.mark.parametrize("fixture", CASES)
    def test_fixture(self, counter, fixture):
        counter.check(fixture)


@pytest.mark.any_kernel
@pytest.mark.timeout(400)
class TestWithoutIt:
    backend = "userspace"

    @pytest.mark.parametrize("fixture", DAEMONS_CASES)
    def test_fixture(self, counter, fixture):
        counter.check(fixture)

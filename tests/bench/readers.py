# SPDX-License-Identifier: MIT
"""In a guest: the daemon beside three evdev readers, each on a keyboard of its own, in turns."""
import os
import re
import statistics
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import evdev

from bench.verdict import show
from emulate import settle
from machine import NEWSPAPER, TODAY, Machine, run

ROUNDS, WARM_UP, IDLE_SECONDS = int(os.environ.get("BENCH_ROUNDS", 80)), 20, 60
# A 99th percentile rests on the slowest few, so the two readers that it compares get more.
LATENCY_ROUNDS = 25 * ROUNDS // 2
NAMES = ("pubscand", "C, same fields", "python-evdev")
SETTINGS = "[scanner bench]\nport = bench0\nkeyboard = off\nidle_ms = 10000\n"


def usage(pid):
    """Wake-ups and CPU nanoseconds of all its threads, and resident KiB."""
    def number(folder, name):
        return int(re.search(rf"^{name}:\s*(\d+)", (folder / "status").read_text(), re.M)[1])

    tasks = [*Path(f"/proc/{pid}/task").iterdir()]
    return (sum(number(task, "voluntary_ctxt_switches") for task in tasks),
            sum(int((task / "schedstat").read_text().split()[0]) for task in tasks),
            number(tasks[0], "VmRSS"))


def type_on(keyboards, rounds, digits=TODAY):
    fds = [keyboard.fd for keyboard in keyboards]
    out = run("/opt/bench/typist", rounds, digits, *fds, pass_fds=fds, timeout=None).stdout
    rows = [[int(word) for word in line.split()] for line in out.splitlines()]
    return [[row[1:] for row in rows if row[0] == place] for place in range(len(fds))]


def start_readers(machine):
    run("modprobe", "uinput")
    machine.configure(SETTINGS)
    keyboards = [machine.stack.enter_context(
        evdev.UInput({evdev.ecodes.EV_KEY: range(1, 58)}, phys=f"bench{place}"))
        for place in range(len(NAMES))]
    settle()
    machine.wait_for()
    type_on(keyboards[:1], 1)
    [event] = machine.client.take(1)
    machine.client.close()
    fields = [str(word) for field in event.items() for word in field]
    commands = (["/opt/bench/evdev_reader", fields],
                [sys.executable, Path(__file__).with_name("evdev_reader.py"), fields])
    peers = [machine.start(*command[:-1], keyboard.device.path, *command[-1]).wait_for("ready")
             for keyboard, command in zip(keyboards[1:], commands)]
    return keyboards, [machine.pid(), *(peer.process.pid for peer in peers)]


def place_on(pids, cpu):
    """Waking the other emulated processor takes a millisecond, so chance must not decide it."""
    for pid in pids:
        os.sched_setaffinity(pid, {cpu})


def show_latency(scans, placement):
    centiles = [statistics.quantiles([row[0] / 1000 for row in rows], n=100) for rows in scans]
    print(f"latency of {len(scans[0])} scans each, readers on {placement} processor:")
    for name, index, most in ("median", 49, None), ("99th percentile", 98, 1.5):
        show(f"  {name}, µs", centiles[0][index], NAMES[1], centiles[1][index], most=most)


def bare_codes(machine, keyboards):
    """A code without an add-on waits for one, unless the settings say that none comes later."""
    for label, setting in ("a bare EAN", ""), ("  with addon_wait_ms = 0", "addon_wait_ms = 0"):
        machine.configure(SETTINGS + setting)
        run("systemctl", "reload", "pubscand")
        ours, theirs = (statistics.median(row[0] / 1000 for row in rows)
                        for rows in type_on(keyboards[:2], ROUNDS // 2, NEWSPAPER))
        show(f"{label}, µs", ours, NAMES[1], theirs)


def main(machine):
    keyboards, pids = start_readers(machine)
    place_on([0, machine.main_pid("dbus")], 0)
    type_on(keyboards, WARM_UP)
    before = [usage(pid) for pid in pids]
    scans = type_on(keyboards, ROUNDS)
    after = [usage(pid) for pid in pids]
    time.sleep(IDLE_SECONDS)
    idle = usage(pids[0])[0] - after[0][0]

    wakes, cpu = ([(a[i] - b[i]) / len(scans[0]) for a, b in zip(after, before)] for i in (0, 1))
    typing = [statistics.mean(row[1] for row in rows) for rows in scans]
    print(f"In an emulated guest, Linux {os.uname().release}, {len(scans[0])} scans each:")
    show("wake-ups a scan", wakes[0], NAMES[1], wakes[1], most=2 / wakes[1])
    show("CPU a scan, µs", cpu[0] / 1000, NAMES[2], cpu[2] / 1000, most=0.2)
    show("  the same", cpu[0] / 1000, NAMES[1], cpu[1] / 1000)
    show("  with the kernel's input path", (cpu[0] + typing[0]) / 1000, NAMES[2],
         (cpu[2] + typing[2]) / 1000)
    show("resident memory, KiB", after[0][2], NAMES[2], after[2][2], most=0.2)
    print(f"wake-ups in {IDLE_SECONDS} idle seconds, the watchdog's included: {idle}")
    for cpu, placement in enumerate(("the same", "the other")):
        place_on(pids, cpu)
        show_latency(type_on(keyboards[:2], LATENCY_ROUNDS), placement)
    bare_codes(machine, keyboards)


with ExitStack() as stack:
    main(Machine(stack))

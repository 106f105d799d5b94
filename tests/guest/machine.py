# SPDX-License-Identifier: MIT
"""The guest as a shop's computer: its settings, its module and its service."""
import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from emulate import UsbHid, UsbKeyboard, UsbSerial, wait_until
from support import hidpos, keyboard
from support.client import Client
from support.programs import Program

CONFIG, TITLES = Path("/etc/pubscan/pubscan.conf"), Path("/etc/pubscan/titles.csv")
MODULE_OPTIONS = Path("/etc/modprobe.d/pubscan-test.conf")
TITLE_LIST = "code,title,periodicity,profile,price\n0862-5921,Lidové noviny,daily,cz,32.50 CZK\n"
VIRTUAL = "pubscan virtual keyboard"
NEWSPAPER = "9770862592005"
# The newspaper of the day that every guest's clock is set to.
TODAY = NEWSPAPER + "26352"
# An emulated scanner on a busy emulated computer makes pauses that no real one would.
PATIENT = "[defaults]\nidle_ms = 10000\n"
# Without the module the daemon uses only what every kernel has. test_whole_path.py checks that.
BACKENDS = ["kernel", pytest.param("userspace", marks=pytest.mark.any_kernel)]


def run(*command, **options):
    options = {"check": True, "capture_output": True, "text": True, "timeout": 150} | options
    try:
        return subprocess.run([str(word) for word in command], **options)
    except subprocess.CalledProcessError as error:
        error.add_note(f"{error.stdout}{error.stderr}")
        raise


def wedge(**identity):
    return UsbKeyboard(0x05E0, 0x1200, **identity)


def ordinary_keyboard():
    return UsbKeyboard(0x1209, 0x0001, product="Ordinary keyboard")


def serial(**identity):
    return UsbSerial(0x05E0, 0x1701, **identity)


def pos(name, **identity):
    model = hidpos.MODELS[name]
    device = UsbHid(model.vendor, model.product, model.descriptor, 64, **identity)
    device.model = model
    return device


def scan(device, text, **typing):
    """Sends a text in the way of any kind of emulated scanner."""
    if hasattr(device, "model"):
        device.send(*device.model.reports(text.rstrip("\r").encode()))
    elif hasattr(device, "send"):
        device.send(*keyboard.reports(text, **typing))
    else:
        device.write(text.encode())


def key_codes(text):
    return [{"\r": 28, "\t": 15, "-": 12}.get(c) or 2 + (int(c) - 1) % 10 for c in text]


def typed(desktop, count):
    wait_until(lambda: len(desktop.presses(VIRTUAL)) >= count and not desktop.down(VIRTUAL),
               f"{count} keys")
    return desktop.presses(VIRTUAL)


@contextmanager
def one_processor():
    """Where it is the daemon that types, it must stop when the desktop's processor does."""
    def allow(count):
        # Not by affinity, which Linux 6.1 forgets whenever the daemon's cpuset comes or goes.
        for unit in "guest", "pubscand":
            run("systemctl", "set-property", "--runtime", unit, f"AllowedCPUs=0-{count - 1}")
        wait_until(lambda: len(os.sched_getaffinity(0)) == count, f"{count} processors")

    allow(1)
    try:
        yield
    finally:
        allow(os.cpu_count())


def raws(events):
    return [event["raw"] for event in events]


class Machine:
    """Starts with the daemon stopped, and undoes all through an ExitStack."""

    def __init__(self, stack, backend="kernel"):
        self.stack, self.backend = stack, backend
        self.stop()
        shutil.rmtree("/run/pubscan", ignore_errors=True)
        self.set_module_options("" if backend == "kernel" else "blacklist pubscan\n")
        self.configure(PATIENT)
        TITLES.write_text(TITLE_LIST)
        stack.callback(self.stop)
        self.client = stack.enter_context(Client())

    def set_module_options(self, options):
        if options != (MODULE_OPTIONS.read_text() if MODULE_OPTIONS.exists() else ""):
            MODULE_OPTIONS.parent.mkdir(exist_ok=True)
            MODULE_OPTIONS.write_text(options)
            run("udevadm", "control", "--reload")
            self.unload()

    @staticmethod
    def unload():
        if Path("/sys/module/pubscan").exists():
            # systemd closes its copies of a stopped service's files in its own time.
            wait_until(lambda: run("rmmod", "pubscan", check=False).returncode == 0, "rmmod")

    @staticmethod
    def configure(text):
        CONFIG.write_text(text)

    @staticmethod
    def stop():
        run("systemctl", "stop", "pubscand")

    def plug(self, device):
        return self.stack.enter_context(device)

    def wait_for(self, **properties):
        return self.client.wait_for_scanner(Backend=self.backend, State="reading", **properties)

    def start(self, *command, **popen):
        return self.stack.enter_context(Program(*command, **{"stdin": subprocess.DEVNULL} | popen))

    def spin(self, count):
        for _ in range(count):
            self.start("sh", "-c", "while :; do :; done")

    @staticmethod
    def main_pid(unit="pubscand"):
        return int(run("systemctl", "show", "--value", "-pMainPID", unit).stdout)

    def pid(self):
        return wait_until(self.main_pid, "the daemon's process")

    def wait_until_idle(self):
        """Until the daemon has read all that is on its way: none of its threads runs any more."""
        def times_run():
            return [path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/schedstat")]

        pid, before = self.pid(), None
        while (now := times_run()) != before:
            before = now
            time.sleep(0.2)

    def kill(self):
        """Returns once systemd has noticed, so that pid() is the next daemon's."""
        pid = self.pid()
        os.kill(pid, signal.SIGKILL)
        wait_until(lambda: self.main_pid() != pid, "the daemon's end")

    def freeze(self, unit="pubscand"):
        """Stops a service's process, and returns what lets it go on."""
        pid = wait_until(lambda: self.main_pid(unit), unit)
        os.kill(pid, signal.SIGSTOP)
        return lambda: os.kill(pid, signal.SIGCONT)

# SPDX-License-Identifier: MIT
"""The real daemon on a private bus, with ptys as its scanners."""

import contextlib
import os
import re
import subprocess
import tty
from pathlib import Path

from .client import Client, until
from .programs import Program

TOP = Path(__file__).parents[2]
# dbus-broker logs only to the journal's socket, so it is tried where there is one: `make matrix`.
ON_BROKER = os.environ.get("PUBSCAN_BUS") == "dbus-broker"
BUS_CONFIG = """<busconfig><listen>unix:path={}</listen>{}
<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
</policy></busconfig>"""


class Port:
    """A serial scanner behind a link, which can be unplugged."""

    def __init__(self, link):
        self.link, self.master = link, None
        self.plug()

    def plug(self):
        self.master, slave = os.openpty()
        tty.setraw(slave)
        self.link.symlink_to(os.ttyname(slave))
        os.close(slave)

    def unplug(self):
        if self.master is not None:
            self.link.unlink()
            os.close(self.master)
            self.master = None

    def send(self, text):
        data = text if isinstance(text, bytes) else text.encode()
        while data:
            data = data[os.write(self.master, data):]


class Shop:
    def __init__(self, build, folder, stack):
        self.build, self.folder, self.stack = build, folder, stack
        self.address = f"unix:path={folder}/bus"
        self.config, self.titles = folder / "pubscan.conf", folder / "titles.csv"
        self.env = os.environ | {
            "DBUS_SESSION_BUS_ADDRESS": self.address, "DBUS_SYSTEM_BUS_ADDRESS": self.address,
            "PATH": f"{build}:{os.environ['PATH']}", "LD_LIBRARY_PATH": str(build),
            "RUNTIME_DIRECTORY": str(folder), "STATE_DIRECTORY": str(folder),
        }
        self.env.pop("NOTIFY_SOCKET", None)
        self.titles.write_text("code,title,periodicity,profile\n0862-5921,Lidové noviny,daily,cz\n")
        self.port = self.add_port("till")
        self.configure()
        self.bus, self.daemon = None, None
        self.start_bus()

    def add_port(self, name):
        port = Port(self.folder / name)
        self.stack.callback(port.unplug)
        return port

    def configure(self, more=""):
        self.config.write_text(f"[pubscan]\ntitles = {self.titles}\n"
                               f"[scanner till]\nport = {self.port.link}\n{more}")

    def start(self, *command, **popen):
        return self.stack.enter_context(Program(*command, env=self.env, **popen))

    def run(self, *arguments):
        return subprocess.run(arguments, env=self.env, capture_output=True, text=True, timeout=120)

    def start_bus(self, limits=""):
        if self.bus:
            self.bus.stop()
        config = self.folder / "bus.conf"
        config.write_text(BUS_CONFIG.format(self.folder / "bus", limits))
        if ON_BROKER:
            self.bus = self.start("systemd-socket-activate", f"--listen={self.folder}/bus",
                                  "--setenv=DBUS_SESSION_BUS_ADDRESS", "dbus-broker-launch",
                                  "--scope=user", f"--config-file={config}").wait_for("Listening")
        else:
            self.bus = self.start("dbus-daemon", "--nofork", "--print-address",
                                  f"--config-file={config}").wait_for("guid=")

    def start_daemon(self, *arguments):
        self.daemon = self.start("pubscand", "--session", "--config", self.config, *arguments)
        with Client(self.address) as client:
            process = self.daemon.process
            until(lambda: client.daemon_pid() == process.pid or process.poll(), "the daemon")
            try:
                client.settle()
            finally:
                assert client.daemon_is_running(), self.daemon.err
        return self.daemon

    def kill_daemon(self):
        self.daemon.process.kill()
        self.daemon.wait()
        with Client(self.address) as client:
            until(lambda: not client.daemon_is_running(), "the name to go")

    def client(self):
        return self.stack.enter_context(Client(self.address))

    def python(self):
        """The command for a Python that has the module, with the libraries of this build."""
        needed = subprocess.check_output(["ldd", self.build / "libpubscan.so"], text=True)
        return ["env", f"PYTHONPATH={TOP / 'python'}", "ASAN_OPTIONS=detect_leaks=0:exitcode=99",
                "LD_PRELOAD=" + "".join(re.findall(r"libasan\S* => (\S+)", needed)),
                "/usr/bin/python3", "-uB"]

    def monitor(self, *arguments):
        return self.start("pubscan", "monitor", "--session", *arguments).wait_for("waiting for")


@contextlib.contextmanager
def open_shop(build, folder):
    """On leaving, fails if the daemon ends badly or has logged a fault of its own."""
    with contextlib.ExitStack() as stack:
        shop = Shop(build, folder, stack)
        yield shop
        if shop.daemon:
            # Under the sanitizers a clean exit also means that nothing leaked.
            was_running = shop.daemon.process.poll() is None
            assert shop.daemon.stop() == 0 or not was_running, shop.daemon.err
            assert "our fault" not in shop.daemon.err

# SPDX-License-Identifier: MIT
"""A D-Bus client of pubscand, on a connection of its own, that keeps what it receives."""

import contextlib
import time

import dbus
import pytest
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

NAME, ROOT = "org.pubscan.Pubscan1", "/org/pubscan/Pubscan1"
MANAGER, SCANNER = "org.pubscan.Manager1", "org.pubscan.Scanner1"
PROPERTIES, OBJECTS = "org.freedesktop.DBus.Properties", "org.freedesktop.DBus.ObjectManager"
FROM_DEVICE = ("scanner", "seq", "cursor", "purpose", "time")


def plain(value):
    if isinstance(value, dict):
        return {str(name): plain(item) for name, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, dbus.Boolean):
        return bool(value)
    return int(value) if isinstance(value, int) else str(value)


def meaning(event):
    """The event less what depends on the device and the moment."""
    return {name: value for name, value in event.items() if name not in FROM_DEVICE}


def until(condition, what, seconds=60):
    """Runs the main loop until `condition` gives something. The limit is only against hangs."""
    context, end = GLib.MainContext.default(), time.monotonic() + seconds
    while True:
        while context.iteration(False):
            pass
        if result := condition():
            return result
        assert time.monotonic() < end, f"waited in vain for {what}"
        time.sleep(0.01)


class Client:
    def __init__(self, address=dbus.bus.BUS_SYSTEM):
        self.bus = dbus.bus.BusConnection(address, mainloop=DBusGMainLoop())
        self.bus.set_exit_on_disconnect(False)
        self.scans, self.signals = [], []
        self.bus.add_signal_receiver(self._on_signal, member_keyword="member",
                                     path_keyword="path")

    def _on_signal(self, *args, member, path):
        if member == "Scanned":
            self.scans.append(plain(args[0]))
        elif path.startswith(ROOT):
            self.signals.append((member, plain(args)))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.bus.close()

    def call(self, path, interface, method, signature="", *args):
        result = self.bus.call_blocking(NAME, path, interface, method, signature, args, 120)
        return None if result is None else plain(result)

    def manager(self, method, signature="", *args):
        return self.call(ROOT, MANAGER, method, signature, *args)

    def scanner(self, scanner, method, signature="", *args):
        return self.call(scanner["path"], SCANNER, method, signature, *args)

    def get(self, scanner, name):
        return self.call(scanner["path"], PROPERTIES, "Get", "ss", SCANNER, name)

    def enable(self, scanner, enabled):
        self.call(scanner["path"], PROPERTIES, "Set", "ssv", SCANNER, "Enabled", enabled)

    def daemon_is_running(self):
        return bool(self.bus.name_has_owner(NAME))

    def daemon_pid(self):
        with contextlib.suppress(dbus.DBusException):
            return self.bus.call_blocking(dbus.BUS_DAEMON_NAME, "/", dbus.BUS_DAEMON_IFACE,
                                          "GetConnectionUnixProcessID", "s", [NAME])

    def scanners(self):
        """Their properties and paths. It never starts the daemon."""
        if not self.daemon_is_running():
            return []
        objects = self.call(ROOT, OBJECTS, "GetManagedObjects")
        return [interfaces[SCANNER] | {"path": path}
                for path, interfaces in objects.items() if SCANNER in interfaces]

    def wait_for_scanner(self, **properties):
        def find():
            return next((s for s in self.scanners() if properties.items() <= s.items()), None)
        return until(find, f"a scanner with {properties}")

    def take(self, count, seconds=60):
        until(lambda: len(self.scans) >= count, f"{count} scans", seconds)
        taken, self.scans = self.scans[:count], self.scans[count:]
        return taken

    def settle(self):
        """Receives all that the daemon has sent so far."""
        self.call(ROOT, "org.freedesktop.DBus.Peer", "Ping")
        until(lambda: True, "nothing")
        return self.scans


def error_of(call, *arguments):
    try:
        call(*arguments)
    except dbus.DBusException as error:
        return error.get_dbus_name().rsplit(".", 1)[1]


@contextlib.contextmanager
def fails_with(name, text=""):
    with pytest.raises(dbus.DBusException) as caught:
        yield
    assert caught.value.get_dbus_name().endswith(".Error." + name), caught.value
    assert text in caught.value.get_dbus_message()

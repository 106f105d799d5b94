#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Prints each scan's code and issue. Needs python3-dbus and python3-gi."""
from typing import Any

import dbus
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib


def on_scanned(event: dict[str, Any]) -> None:
    print(event.get("gtin", "-"), event.get("issue", "-"), flush=True)


bus = dbus.SystemBus(mainloop=DBusGMainLoop())
bus.add_signal_receiver(on_scanned, "Scanned", "org.pubscan.Scanner1", "org.pubscan.Pubscan1")
GLib.MainLoop().run()

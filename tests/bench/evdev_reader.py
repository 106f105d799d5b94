# SPDX-License-Identifier: MIT
"""As evdev_reader.c, with python-evdev and dbus-python."""
import sys

import dbus
import evdev

device, bus = evdev.InputDevice(sys.argv[1]), dbus.SystemBus()
fields = dict(zip(sys.argv[2::2], sys.argv[3::2]))
device.grab()
print("ready", flush=True)
for event in device.read_loop():
    if (event.type, event.code, event.value) == (evdev.ecodes.EV_KEY, evdev.ecodes.KEY_ENTER, 1):
        signal = dbus.lowlevel.SignalMessage("/org/pubscan/Bench/scanners/peer",
                                             "org.pubscan.Bench1", "Scanned")
        signal.append(fields, signature="a{sv}")
        bus.send_message(signal)
        bus.flush()

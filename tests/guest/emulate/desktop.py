# SPDX-License-Identifier: MIT
"""A witness of what a desktop would receive: a libinput client on seat0."""
import ctypes
import os
import select
import threading
from dataclasses import dataclass, field
from pathlib import Path

from . import libinput
from .wait import TIMEOUT, wait_until


@dataclass
class Seen:
    name: str
    syspath: Path
    present: bool = True
    keys: list = field(default_factory=list)

    def matches(self, device):
        if isinstance(device, str):
            return device == self.name
        if isinstance(device, Path):
            return device.name == self.syspath.name
        return device.event_syspath == self.syspath


class Desktop:
    """Records keys for the length of a `with`.

    A `device` is an emulated one, an event node as a Path, or an input device's name as a str; of
    several that match, the latest counts. Asking about one that was never opened is an error, so
    "no keys" cannot be true merely because nobody was listening.
    """

    def __enter__(self):
        self._seen = []
        self._open = {}
        self._lock = threading.Lock()
        self._udev = libinput.udev_new()
        self._context = libinput.udev_create_context(
            ctypes.byref(libinput.INTERFACE), None, self._udev)
        if not self._context or libinput.udev_assign_seat(self._context, b"seat0"):
            raise OSError("libinput cannot watch seat0")
        self._stop = os.eventfd(0)
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_):
        os.eventfd_write(self._stop, 1)
        self._thread.join()
        os.close(self._stop)
        self._catch_up()
        libinput.unref(self._context)
        libinput.udev_unref(self._udev)
        self._context = None

    def _watch(self):
        # evdev's buffer is smaller than a scan, so this thread must not wait its turn.
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
        files = [self._stop, libinput.get_fd(self._context)]
        while self._stop not in select.select(files, [], [])[0]:
            self._catch_up()

    def _catch_up(self):
        with self._lock:
            if not self._context:
                return
            libinput.dispatch(self._context)
            while event := libinput.get_event(self._context):
                self._record(event)
                libinput.event_destroy(event)
                # Each call lets the typing thread run, so evdev cannot wait for the last event.
                libinput.dispatch(self._context)

    def _record(self, event):
        kind, handle = libinput.event_get_type(event), libinput.event_get_device(event)
        if kind == libinput.KEYBOARD_KEY:
            key = libinput.event_get_keyboard_event(event)
            self._open[handle].keys.append((libinput.event_keyboard_get_key(key),
                                            bool(libinput.event_keyboard_get_key_state(key))))
        elif kind == libinput.DEVICE_ADDED:
            udev_device = libinput.device_get_udev_device(handle)
            self._open[handle] = Seen(libinput.device_get_name(handle).decode(),
                                      Path(libinput.udev_device_get_syspath(udev_device).decode()))
            libinput.udev_device_unref(udev_device)
            self._seen.append(self._open[handle])
        elif kind == libinput.DEVICE_REMOVED:
            self._open.pop(handle).present = False

    def _find(self, device):
        self._catch_up()
        return next((seen for seen in reversed(self._seen) if seen.matches(device)), None)

    def wait_open(self, device, timeout=TIMEOUT):
        """Wait until the desktop is listening to a device."""
        if not isinstance(device, (str, Path)):
            device.event_node  # Looking it up renews event_syspath.
        wait_until(lambda: (seen := self._find(device)) and seen.present,
                   f"the desktop to open {device}", timeout)

    def keys(self, device):
        """Every (evdev key code, pressed) so far. libinput drops auto-repeat."""
        if not (seen := self._find(device)):
            raise LookupError(f"the desktop never opened {device}")
        return list(seen.keys)

    def presses(self, device):
        return [code for code, pressed in self.keys(device) if pressed]

    def down(self, device):
        """The keys that the desktop believes are held."""
        return {code for code, pressed in dict(self.keys(device)).items() if pressed}

    def wait_keys(self, device, count, timeout=TIMEOUT):
        """Return keys() once it has this many presses and releases."""
        wait_until(lambda: len(self.keys(device)) >= count, f"{count} key events", timeout)
        return self.keys(device)

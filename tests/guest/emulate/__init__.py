# SPDX-License-Identifier: MIT
"""Devices that a guest's kernel takes for real ones, and a desktop that watches them."""
from .desktop import Desktop
from .device import without_udev
from .functions import BOOT_KEYBOARD, Hid, Keyboard, Serial
from .processors import host_stops
from .uhid import BluetoothHid
from .usb import UsbDevice, UsbHid, UsbKeyboard, UsbSerial
from .wait import settle, wait_until

__all__ = ["BOOT_KEYBOARD", "BluetoothHid", "Desktop", "Hid", "Keyboard", "Serial", "UsbDevice",
           "UsbHid", "UsbKeyboard", "UsbSerial", "host_stops", "settle", "wait_until",
           "without_udev"]

# SPDX-License-Identifier: MIT
"""USB devices: configfs gadgets, each on a dummy_hcd controller that is its port."""
import subprocess
from contextlib import ExitStack
from pathlib import Path

from .device import Pluggable, load_module
from .functions import Hid, Keyboard, Serial
from .wait import settle, wait_until

PORTS = 8
CONFIGFS = Path("/sys/kernel/config")
GADGETS = CONFIGFS / "usb_gadget"


def _prepare():
    load_module("dummy_hcd", f"num={PORTS}")
    if not GADGETS.exists():
        load_module("libcomposite")
        subprocess.run(["systemctl", "start", "sys-kernel-config.mount"], check=True)


def _free_port():
    for port in range(PORTS):
        if not (GADGETS / f"port{port}").exists():
            return port
    raise RuntimeError(f"all {PORTS} USB ports are taken")


class UsbDevice(Pluggable):
    """A device with one function or several. With no `port`, it takes the lowest that is free."""

    def __init__(self, vid, pid, functions, serial=None, product="Emulated device", port=None,
                 can_wake=False):
        self.vid, self.pid, self.functions = vid, pid, list(functions)
        self.serial, self.product, self.port, self.can_wake = serial, product, port, can_wake
        self.usb_syspath = None
        self._undo = ExitStack()

    def _make(self, folder):
        folder.mkdir()
        self._undo.callback(folder.rmdir)
        return folder

    def _describe(self, gadget):
        (gadget / "idVendor").write_text(hex(self.vid))
        (gadget / "idProduct").write_text(hex(self.pid))
        strings = self._make(gadget / "strings/0x409")
        (strings / "manufacturer").write_text("Emulated")
        (strings / "product").write_text(self.product)
        if self.serial:
            (strings / "serialnumber").write_text(self.serial)

    def _connect(self, port):
        gadget = self._make(GADGETS / f"port{port}")
        self._describe(gadget)
        config = self._make(gadget / "configs/c.1")
        # Only a device that can wake the computer is suspended while it is open.
        (config / "bmAttributes").write_text("0xa0" if self.can_wake else "0x80")
        folders = [gadget / f"functions/{function.kind}.{number}"
                   for number, function in enumerate(self.functions)]
        for function, folder in zip(self.functions, folders):
            function.create(folder)
            self._undo.callback(folder.rmdir)
            (config / folder.name).symlink_to(folder)
            self._undo.callback((config / folder.name).unlink)
            self._undo.callback(function.close)
        (gadget / "UDC").write_text(f"dummy_udc.{port}")
        self._undo.callback((gadget / "UDC").write_text, "\n")
        for function, folder in zip(self.functions, folders):
            function.open(folder)

    def _enumerate(self, port):
        [hub] = Path(f"/sys/devices/platform/dummy_hcd.{port}").glob("usb[0-9]*")
        self.usb_syspath = hub / f"{hub.name.removeprefix('usb')}-1"
        interface = 0
        for function in self.functions:
            function.syspath = self.usb_syspath / f"{self.usb_syspath.name}:1.{interface}"
            wait_until(function.syspath.exists, function.syspath)
            interface += function.interfaces
        # Reading this takes the lock that the hub holds until every driver has probed.
        (self.usb_syspath / "bConfigurationValue").read_text()

    def plug(self):
        """Return once udev has done with the device."""
        _prepare()
        port = _free_port() if self.port is None else self.port
        try:
            self._connect(port)
            self._enumerate(port)
            settle()
            for function in self.functions:
                function.ready()
        except BaseException:
            self._undo.close()
            self.usb_syspath = None
            raise

    def unplug(self):
        """Pull the plug at once, and return when udev has done with that."""
        self._undo.close()
        if syspath := self.usb_syspath:
            self.usb_syspath = None
            wait_until(lambda: not syspath.exists(), f"{syspath} to go")
            settle()


class UsbKeyboard(UsbDevice, Keyboard):
    def __init__(self, vid, pid, **identity):
        Keyboard.__init__(self)
        UsbDevice.__init__(self, vid, pid, [self], **identity)


class UsbHid(UsbDevice, Hid):
    def __init__(self, vid, pid, descriptor, report_length, **identity):
        Hid.__init__(self, descriptor, report_length)
        UsbDevice.__init__(self, vid, pid, [self], **identity)


class UsbSerial(UsbDevice, Serial):
    def __init__(self, vid, pid, **identity):
        UsbDevice.__init__(self, vid, pid, [self], **identity)

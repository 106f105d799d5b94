# SPDX-License-Identifier: MIT
"""/dev/pubscan as a program other than the daemon would use it."""
import fcntl
import os
import re
import struct
import termios
from collections import namedtuple
from pathlib import Path

GET_VERSION, SET_FRAMING, ATTACH, LDISC_ATTACH = 0x8004BC00, 0x4470BC01, 0x4010BC02, 0x4010BC03
SET_MUTE, GET_STATUS, ACK, REWIND = 0x4004BC04, 0x8050BC05, 0x4008BC06, 0xBC07
TRIGGER, SWAP_MODES = 0x4004BC08, 0xC010BC09
TRIGGER_PREVENT_READ, TRIGGER_GOOD_BEEP = 1, 4
KEYBOARD, SERIAL, HIDPOS = 1, 2, 3
KEEP, GONE = 1, 2
TIOCVHANGUP = 0x5437

Record = namedtuple("Record", "seq lost code addon raw")
Status = namedtuple("Status", "scans lost oversize fragments line_errors source state queued")


def ldisc():
    return int(re.search(r"^pubscan +(\d+)", Path("/proc/tty/ldiscs").read_text(), re.M)[1])


class Source:
    def __init__(self, idle_ms=10000, addon_wait_ms=80):
        self.fd = os.open("/dev/pubscan", os.O_RDONLY)
        keymap = [0] * 512
        for code, digit in enumerate("1234567890", 2):
            keymap[4 * code] = ord(digit)
        framing = struct.pack("=II104x512H", idle_ms, addon_wait_ms, *keymap)
        fcntl.ioctl(self.fd, SET_FRAMING, bytearray(framing))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.fd)

    def attach(self, fd, transport, flags=0, proof=None):
        if transport == SERIAL:
            fcntl.ioctl(fd, termios.TIOCSETD, struct.pack("i", ldisc()))
            fcntl.ioctl(fd, LDISC_ATTACH,
                        struct.pack("=iIIi", proof or fd, transport, flags, self.fd))
        else:
            fcntl.ioctl(self.fd, ATTACH, struct.pack("=iIII", fd, transport, flags, 0))

    def mute(self):
        fcntl.ioctl(self.fd, SET_MUTE, struct.pack("I", 1))

    def trigger(self, bits):
        fcntl.ioctl(self.fd, TRIGGER, struct.pack("I", bits))

    def swap_modes(self, path, iflag=0, lflag=0):
        fd = os.open(path, os.O_PATH)
        try:
            answer = fcntl.ioctl(self.fd, SWAP_MODES, struct.pack("=iIII", fd, iflag, lflag, 0))
        finally:
            os.close(fd)
        return struct.unpack("=4xII4x", answer)

    def status(self):
        return Status(*struct.unpack_from("=5Q3I", fcntl.ioctl(self.fd, GET_STATUS, bytes(80))))

    def read(self, size=65536):
        data, records = os.read(self.fd, size), []
        while data:
            seq, size, lost, length, code, addon = struct.unpack_from("=Q8xI4xIH6x14s6s", data)
            records.append(Record(seq, lost, code.rstrip(b"\0").decode(),
                                  addon.rstrip(b"\0").decode(), data[64:64 + length]))
            data = data[size:]
        return records

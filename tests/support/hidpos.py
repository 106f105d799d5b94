# SPDX-License-Identifier: MIT
"""Emulated HID POS scanners. The descriptors are ours, built to each vendor's report layout."""

from dataclasses import dataclass

CHUNK = 56
PREVENT_READ, INITIATE_READ, ERROR_BEEP, GOOD_BEEP = 0x5F, 0x60, 0x85, 0x86


def _padding(count):
    return f"95 {count:02x} 81 03" if count else ""


@dataclass(frozen=True)
class Model:
    vendor: int
    product: int
    # Where the AIM id and the data start in the 64-byte report 02.
    aim_at: int | None
    data_at: int
    # The usage of each bit of the trigger report 04.
    trigger_bits: tuple

    @property
    def descriptor(self):
        aim = f"{_padding(self.aim_at - 2)} 95 03 09 fb 09 fc 09 fd 81 02" if self.aim_at else ""
        bits = "".join(f"09 {usage:02x} " for usage in self.trigger_bits)
        return bytes.fromhex(
            "05 8c 09 02 a1 01 09 12 a1 02 85 02 15 00 26 ff 00 75 08"
            f"95 01 05 01 09 3b 81 02 05 8c {aim} 95 38 09 fe 82 02 01"
            f"{_padding(63 - self.data_at - CHUNK)} 25 01 75 01 95 08 09 ff 81 02 c0"
            f"09 14 a1 02 85 04 {bits} 91 02 c0 c0"
        )

    def report(self, aim, data, continued):
        report = bytearray(64)
        report[0:2] = 2, len(data)
        if self.aim_at:
            report[self.aim_at:self.aim_at + len(aim)] = aim
        report[self.data_at:self.data_at + len(data)] = data
        report[63] = continued
        return bytes(report)

    def reports(self, scan, leave_continued=False):
        aim, data = (scan[:3], scan[3:]) if scan.startswith(b"]") else (b"", scan)
        return [self.report(aim, data[at:at + CHUNK], leave_continued or at + CHUNK < len(data))
                for at in range(0, len(data), CHUNK)]

    def trigger(self, *usages):
        return bytes([4, sum(1 << self.trigger_bits.index(usage) for usage in usages)])


MODELS = {
    "honeywell": Model(0x0C2E, 0x1007, 2, 5,
                       (0, PREVENT_READ, INITIATE_READ, 0, 0, ERROR_BEEP, GOOD_BEEP, 0)),
    "zebra": Model(0x05E0, 0x2100, 3, 6,
                   (PREVENT_READ, INITIATE_READ, GOOD_BEEP, ERROR_BEEP, 0, 0, 0, 0)),
    "newland": Model(0x1EAB, 0x1A10, None, 2, (0, 0, 0, 0, 0, 0, 0, GOOD_BEEP)),
}

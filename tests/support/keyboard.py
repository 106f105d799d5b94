# SPDX-License-Identifier: MIT
"""What a keyboard-mode scanner sends for a text, as 8-byte boot reports.

The tables are written from the keycaps, not taken from XKB as the product's are.
"""

CTRL, SHIFT, ALT, ALTGR = 0x01, 0x02, 0x04, 0x40
ENTER, KEYPAD_ENTER, CAPS_LOCK, NUM_LOCK = 0x28, 0x58, 0x39, 0x53
RELEASED = bytes(8)

DESCRIPTOR = bytes.fromhex(
    "05 01 09 06 a1 01 05 07 19 e0 29 e7 15 00 25 01 75 01 95 08 81 02 95 01 75 08 81 03"
    "95 06 75 08 15 00 25 65 05 07 19 00 29 65 81 00 c0"
)


def _country(letters, digit_modifier, others):
    table = {"\r": (0, ENTER), "\t": (0, 0x2B), " ": (0, 0x2C), "\x1d": (CTRL, 0x30)}
    for usage, letter in enumerate(letters, 0x04):
        if letter.isalpha():
            table[letter] = (0, usage)
            table[letter.upper()] = (SHIFT, usage)
            table.setdefault(chr(ord(letter) & 0x1F), (CTRL, usage))
    for usage, digit in enumerate("1234567890", 0x1E):
        table[digit] = (digit_modifier, usage)
    return table | others


QWERTY, QWERTZ = "abcdefghijklmnopqrstuvwxyz", "abcdefghijklmnopqrstuvwxzy"
AZERTY = "qbcdefghijkl,noparstuvzxyw"
US_SIGNS = {"]": (0, 0x30), "+": (SHIFT, 0x2E), "-": (0, 0x2D), "#": (SHIFT, 0x20),
            "*": (SHIFT, 0x25), "$": (SHIFT, 0x21), "<": (SHIFT, 0x36), ">": (SHIFT, 0x37)}
COUNTRIES = {
    "us": _country(QWERTY, 0, US_SIGNS),
    "de": _country(QWERTZ, 0, {"]": (ALTGR, 0x26), "+": (0, 0x30), "ü": (0, 0x2F)}),
    "fr": _country(AZERTY, SHIFT, {"]": (ALTGR, 0x2D), "é": (0, 0x1F), "M": (SHIFT, 0x33)}),
    "be": _country(AZERTY, SHIFT, {"]": (ALTGR, 0x30), "é": (0, 0x1F), "M": (SHIFT, 0x33)}),
    "cz": _country(QWERTZ, SHIFT, {"]": (ALTGR, 0x0A), "+": (0, 0x1E), "č": (0, 0x21)}),
    "sk": _country(QWERTZ, SHIFT, {"]": (ALTGR, 0x0A), "+": (0, 0x1E), "ľ": (0, 0x1F)}),
}


def report(modifiers=0, *usages):
    return bytes([modifiers, 0, *usages]).ljust(8, b"\0")


def _keypad(digit):
    return 0x59 + (int(digit) - 1) % 10


def _alt_code(byte, width):
    held = [[report(ALT, _keypad(digit)), report(ALT)] for digit in f"{byte:0{width}d}"]
    return [report(ALT), *sum(held, []), RELEASED]


def _rolled(keys):
    """Up to three new keys a report, where they differ and share their modifiers."""
    while keys:
        group = [keys.pop(0)]
        while keys and len(group) < 3 and keys[0][0] == group[0][0] and keys[0] not in group:
            group.append(keys.pop(0))
        yield from (report(group[0][0], *(usage for _, usage in group)), RELEASED)


def reports(text, country="us", style="plain"):
    if style in ("alt3", "alt4"):
        return sum((_alt_code(byte, int(style[3])) for byte in text.encode()), [])
    keys = [(0, _keypad(c)) if style == "keypad" and c.isdigit() else COUNTRIES[country][c]
            for c in text]
    if style == "rolled":
        return list(_rolled(keys))
    return [each for key in keys for each in (report(*key), RELEASED)]

# SPDX-License-Identifier: MIT
"""The fixtures in tests/scanners: what a scanner sends, and the events that must come of it.

    via keyboard serial zebra    the devices that it runs through (default: keyboard serial)
    setting NAME = VALUE         for the scanner's settings
    title CODE,TITLE,PERIODICITY a row of the title list
    country fr | style keypad    how the keyboard types what follows; see keyboard.py
    send TEXT                    with \\r and \\xHH; over HID POS, one scan
    send-continued TEXT          HID POS, leaving the last "continued" bit set
    report HEX...                one report, as it is
    pause MS | unplug | line-error
    expect FIELD=VALUE... -FIELD the next event; a list is written with commas
    count NAME=N                 a counter of dropped frames, which is otherwise 0

A line may start with `N times`. In a text, {x*N} stands for N times x.
"""

import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

from . import hidpos, keyboard

FOLDER = Path(__file__).parent.parent / "scanners"
DROPS = ("oversize", "fragments", "line_errors")


def _expand(text):
    text = re.sub(r"\{(.)\*(\d+)\}", lambda m: m[1] * int(m[2]), text)
    return text.encode().decode("unicode_escape").encode("latin-1")


def _flatten(value):
    if isinstance(value, dict):
        return "+".join(value.values())
    return ",".join(map(_flatten, value)) if isinstance(value, list) else str(value)


@dataclass
class Fixture:
    name: str
    via: str
    settings: list = field(default_factory=list)
    titles: list = field(default_factory=list)
    # ("data", bytes or one report), ("pause", ms), ("unplug", None) or ("line-error", None)
    steps: list = field(default_factory=list)
    expected: list = field(default_factory=list)
    drops: dict = field(default_factory=lambda: dict.fromkeys(DROPS, 0))
    typing: dict = field(default_factory=dict)

    def __str__(self):
        return f"{self.name}-{self.via}"

    def encode(self, data, leave_continued=False):
        if self.via == "serial":
            return [data]
        if self.via == "keyboard":
            return keyboard.reports(data.decode(), **self.typing)
        return hidpos.MODELS[self.via].reports(data, leave_continued)

    def take(self, word, rest):
        match word:
            case "setting":
                self.settings.append(rest)
            case "title":
                self.titles.append(rest)
            case "country" | "style":
                self.typing[word] = rest
            case "send" | "send-continued":
                self.steps += [("data", d) for d in self.encode(_expand(rest), word != "send")]
            case "report":
                self.steps.append(("data", bytes.fromhex(rest)))
            case "pause":
                self.steps.append((word, int(rest)))
            case "unplug" | "line-error":
                self.steps.append((word, None))
            case "expect":
                words = shlex.split(rest.replace("\\", "\\\\"))
                self.expected.append(dict(
                    (w[1:], None) if w[0] == "-" else _expand(w).decode().split("=", 1)
                    for w in words))
            case "count":
                name, number = rest.split("=")
                self.drops[name] = int(number)
            case _:
                assert word == "via", f"{self.name}: unknown word {word}"

    def check(self, events):
        assert len(events) == len(self.expected), events
        for event, expected in zip(events, self.expected):
            found = {name: _flatten(event[name]) if name in event else None for name in expected}
            assert found == expected, event

    def title_list(self):
        return "\n".join(["code,title,periodicity", *self.titles]) + "\n"

    def recording(self):
        """As hid-recorder or `pubscan record` would have written it, a report a millisecond."""
        if self.via == "serial":
            lines = ["# pubscan serial 1"]
        else:
            model = hidpos.MODELS.get(self.via)
            descriptor = model.descriptor if model else keyboard.DESCRIPTOR
            lines = [f"R: {len(descriptor)} {descriptor.hex(' ')}", "N: emulated scanner",
                     f"I: 3 {model.vendor if model else 0x05E0:04x} 0001"]
        ms = 0
        for kind, value in self.steps:
            time = f"{ms // 1000:06d}.{ms % 1000:03d}000"
            if kind == "data" and self.via == "serial":
                lines += [f"S: {time} {value[at:at + 64].hex(' ')}"
                          for at in range(0, len(value), 64)]
            elif kind == "data":
                lines.append(f"E: {time} {len(value)} {value.hex(' ')}")
            elif kind != "pause":
                lines.append("# unplugged" if kind == "unplug" else f"X: {time}")
            ms += value if kind == "pause" else 1
        return "\n".join(lines) + "\n"


def load(path):
    text = path.read_text()
    via = re.search(r"^via (.*)", text, re.M)
    for device in via[1].split() if via else ("keyboard", "serial"):
        fixture = Fixture(path.stem, device)
        for line in text.splitlines():
            if line and not line.startswith("#"):
                times, word, rest = re.match(r"(?:(\d+) times )?(\S+) ?(.*)", line).groups()
                for _ in range(int(times or 1)):
                    fixture.take(word, rest)
        assert fixture.expected, f"{path} expects nothing"
        yield fixture


FIXTURES = [fixture for path in sorted(FOLDER.glob("*.txt")) for fixture in load(path)]
assert FIXTURES, f"no fixtures in {FOLDER}"

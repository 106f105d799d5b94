# SPDX-License-Identifier: MIT
"""`pubscan replay`: every scanner fixture in-process, and the recording formats."""

import json
import re
import subprocess

import pytest

from support.fixture import FIXTURES

CODE = "977086259200551"


@pytest.fixture
def replay(build, tmp_path):
    def run(content, *arguments, settings=""):
        file, config = tmp_path / "recording", tmp_path / "pubscan.conf"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        config.write_text(settings)
        result = subprocess.run([build / "pubscan", "replay", "--json", "--config", config,
                                 *arguments, file], capture_output=True, text=True, timeout=60)
        result.events = [json.loads(line) for line in result.stdout.split("\n")[:-1]]
        result.raws = [event["raw"] for event in result.events]
        return result
    return run


@pytest.mark.parametrize("fixture", FIXTURES, ids=str)
def test_fixture(replay, tmp_path, fixture):
    (tmp_path / "titles.csv").write_text(fixture.title_list())
    result = replay(fixture.recording(), "--titles", tmp_path / "titles.csv",
                    settings="\n".join(["[defaults]", *fixture.settings]))
    fixture.check(result.events)
    reported = {name: int(n) for name, n in re.findall(r"\((\w+)\): (\d+)", result.stderr)}
    assert reported == {name: n for name, n in fixture.drops.items() if n}
    invalid = any(event["kind"] == "invalid" for event in result.events)
    assert result.returncode == (1 if reported or invalid else 0), result.stderr


def evemu(*reports):
    """Each report is a list of (key code, value)."""
    lines = ["# EVEMU 1.3", "N: Scanner", "I: 0003 05e0 1200 0110", "B: 00 0b 00 00 00 00 00 00 00"]
    for ms, report in enumerate(reports):
        for code, value in report:
            lines.append(f"E: 0.{ms:03d}000 0004 0004 458792\t# EV_MSC / MSC_SCAN")
            lines.append(f"E: 0.{ms:03d}000 0001 {code:04x} {value:04d}\t# EV_KEY")
        lines.append(f"E: 0.{ms:03d}000 0000 0000 0000\t# ---- SYN_REPORT (0) ---- +1ms")
    return "\n".join(lines) + "\n"


def taps(*codes):
    return [[(code, value)] for code in codes for value in (1, 0)]


DIGITS = taps(*(2 + (int(digit) - 1) % 10 for digit in CODE))
ENTER, SHIFT, KEY_A, KEY_Y = 28, 42, 30, 21


@pytest.mark.parametrize("save", [
    str.encode, lambda text: text.encode("utf-8-sig"), lambda text: text.encode("utf-16"),
    lambda text: text.replace("\n", "\r\n").encode(), lambda text: text.strip().encode(),
], ids=["plain", "bom", "utf-16", "crlf", "no-last-line-end"])
def test_evemu_with_auto_repeat(replay, save):
    result = replay(save(evemu(*DIGITS, [(ENTER, 1)], *[[(ENTER, 2)]] * 50, [(ENTER, 0)])))
    assert (result.returncode, result.raws) == (0, [CODE])


@pytest.mark.parametrize("reports", [
    [[(KEY_A, 1), (SHIFT, 1)], [(KEY_A, 0), (KEY_Y, 1), (SHIFT, 0)]],
    [[(SHIFT, 1), (KEY_A, 1), (KEY_A, 0), (SHIFT, 0), (KEY_Y, 1), (KEY_Y, 0)]],
], ids=["shift-listed-last", "all-in-one-report"])
def test_shift_belongs_to_its_report(replay, reports):
    assert replay(evemu(*reports)).raws == ["Ay"]


def test_a_switch_or_a_lock_in_the_description_is_no_input(replay):
    head, events = evemu(*DIGITS, *taps(ENTER)).split("E:", 1)
    result = replay(f"{head}A: 20 -3 90 1 2 4\nL: 01 1\nS: 05 1\nE:{events}")
    assert (result.returncode, result.raws) == (0, [CODE])


def test_an_overrun_drops_its_scan(replay):
    lines = evemu(*DIGITS, *taps(ENTER), *DIGITS).splitlines()
    lines[20] = "E: 0.005000 0000 0003 0000"
    result = replay("\n".join(lines))
    assert (result.returncode, result.raws) == (1, [CODE])


def test_an_overrun_that_is_noticed_late_gives_no_head_of_a_scan(replay):
    lines = evemu(*DIGITS).splitlines()[:20] + ["E: 5.000000 0000 0003 0000"]
    assert replay("\n".join(lines)).raws == []


def test_layout_flag_and_scanner_section(replay):
    settings = "[scanner till]\nusb = 05e0:1200\nlayout = de"
    recording = evemu(*taps(KEY_Y, KEY_A))
    assert replay(recording, "--scanner", "till", settings=settings).raws == ["za"]
    assert replay(recording, "--scanner=till", "--layout=fr", settings=settings).raws == ["yq"]
    for flag in "--layout", "--scanner":
        result = replay(recording, flag, "atlantis")
        assert result.returncode == 2 and "atlantis" in result.stderr


def test_raw_serial_bytes(replay):
    result = replay(b"9770862592005\r\n51\r\n\x02\xff\x00\x03last", "--serial")
    assert result.raws == [CODE, "\ufffd\ufffd", "last"]


def test_the_serial_flag_also_takes_a_timed_recording(replay):
    recording = f"# pubscan serial 1\nS: 0.0 {CODE[:13].encode().hex(' ')} 0d\nS: 2.0 35 31 0d\n"
    assert replay(recording, "--serial").raws == [CODE[:13], "51"]


def test_two_devices_in_one_recording_stay_apart(replay):
    first, second = ([f for f in FIXTURES if str(f) == name][0].recording().splitlines()
                     for name in ("end-lf-keyboard", "keys-alt-codes-keyboard"))
    lines = []
    for at, line in enumerate(second):
        lines += ["D: 0", *first[at:at + 1], "D: 1", line]
    assert replay("\n".join(lines)).raws == [CODE] * 3


@pytest.mark.parametrize("content, place, cause", [
    ("", "recording", "nothing is recorded"),
    (CODE + "\r", "recording:1", "--serial"),
    (b"\x00\x01", "recording", "not a text file"),
    ("N: x\nE: 0.1 0001 zz 1", "recording:2", "a type, a code and a value"),
    ("E: 0.1 8 00 00 1e 00 00 00 00 00", "recording:1", "R: line first"),
    ("R: 3 05 01", "recording:1", "that many"),
    ("# pubscan serial 2\nS: 0.0 31", "recording:1", "newer pubscan"),
])
def test_a_wrong_file_is_named_with_its_line(replay, content, place, cause):
    result = replay(content)
    assert result.returncode == 2 and f"{place}: " in result.stderr and cause in result.stderr


def test_scans_before_a_wrong_line_are_kept_and_a_fragment_is_not(replay):
    result = replay(evemu(*DIGITS, *taps(ENTER), *DIGITS[:26]) + "E: broken")
    assert (result.returncode, result.raws) == (2, [CODE])

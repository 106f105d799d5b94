# SPDX-License-Identifier: MIT
"""learn, doctor, record and returns, on emulated scanners."""
import csv
import json
import os
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import evdev
import pytest

from emulate import UsbHid, UsbKeyboard, UsbSerial
from machine import (CONFIG, NEWSPAPER, PATIENT, TODAY, Machine, ordinary_keyboard, pos, run, scan,
                     serial, wedge)
from support.cases import DATE
from support.client import until
from support.hidpos import ERROR_BEEP, MODELS


def doctor():
    result = run("pubscan", "doctor", check=False)
    assert result.returncode == ("PROBLEM" in result.stdout), result
    return result.stdout


def version_of(keyboard):
    return (keyboard.event_syspath.parent / "id/version").read_text().strip()


def grab(machine, keyboard):
    other = evdev.InputDevice(keyboard.event_node)
    machine.stack.callback(other.close)
    other.grab()


def learn(machine, *arguments):
    return machine.start("pubscan", "learn", *arguments, stdin=subprocess.PIPE) \
        .wait_for("Scan any magazine now")


def answer(program, text):
    program.wait_for("[y/N]")
    program.process.stdin.write(text)
    program.process.stdin.close()
    assert program.wait() == 0, program.err
    return program.out


@pytest.mark.any_kernel
def test_an_unlisted_french_scanner_goes_from_ignored_to_dated_events(either):
    typist, device = either.plug(ordinary_keyboard()), either.plug(UsbKeyboard(0x13BA, 0x0018))
    assert not either.client.daemon_is_running()
    lesson = learn(either, "--name", "till")
    typist.pace = 0.1
    scan(typist, "9780306406157\r")
    typist.pace = 0
    scan(typist, "secret\r")
    scan(device, f"]E3{TODAY}\t", country="fr")
    said = answer(lesson, b"y\n")
    assert f"{NEWSPAPER}+26352, ending in Tab" in said and "No add-on" not in said
    written = CONFIG.read_text()
    assert written.startswith(PATIENT) and "usb = 13ba:0018\n" in written
    assert "layout = fr\n" in written and "addon_wait_ms = 0\n" in written
    assert not any(text in said + written for text in ("secret", "9780306406157", "1209"))

    for _ in range(2):
        either.wait_for(Id="till")
        scan(device, f"]E3{TODAY}\t", country="fr")
        assert either.client.take(1)[0].items() >= {"issue": DATE, "symbology": "]E3"}.items()
        device.unplug()
        either.stop()
        device.plug()


@pytest.mark.any_kernel
def test_learn_says_what_it_cannot_tell_and_writes_nothing_unconfirmed(machine):
    device = machine.plug(UsbKeyboard(0x13BA, 0x0018))
    lesson = learn(machine)
    scan(device, NEWSPAPER + "\r", country="cz")
    said = answer(lesson, b"\n")
    assert "No add-on came" in said and "supplementals" in said
    assert f"13ba:0018, version {version_of(device)})" in said
    assert "fr is assumed, as this scan is the same in be, cz, sk" in said
    assert CONFIG.read_text() == PATIENT


@pytest.mark.any_kernel
@pytest.mark.parametrize("transport", ["serial", "hidpos"])
def test_learn_finds_the_other_transports(machine, transport):
    if transport == "serial":
        device = machine.plug(UsbSerial(0x0483, 0x5740, serial="X 1"))
        lesson = learn(machine, "--serial", device.tty_node)
    else:
        device = machine.plug(UsbHid(0x1209, 0x0003, MODELS["zebra"].descriptor, 64))
        device.model = MODELS["zebra"]
        lesson = learn(machine)
    scan(device, TODAY + "\r")
    answer(lesson, b"yes\n")
    machine.client.wait_for_scanner(Id="scanner1", State="reading", Transport=transport)
    scan(device, TODAY + "\r")
    assert machine.client.take(1)[0]["issue"] == DATE


@pytest.mark.any_kernel
def test_doctor_is_content_and_then_sees_what_scans_lack(machine):
    device = machine.plug(wedge())
    machine.wait_for()
    assert doctor().endswith("No problems.\n")
    assert "usb-05e0-1200-port" in run("pubscan", "list").stdout
    scan(device, "9771507596044\r" * 3)
    machine.client.take(3)
    said = doctor()
    assert "3 of 3 periodicals came without an add-on" in said and "supplementals" in said
    assert "missing from the title list: 1507-5966" in said


@pytest.mark.any_kernel
def test_doctor_points_out_an_unlisted_device_of_a_scanner_vendor(machine):
    for device in UsbKeyboard(0x0C2E, 0x0B81), UsbKeyboard(0x05F9, 0x2214), \
            UsbSerial(0x0C2E, 0x0B6A), UsbKeyboard(0x05E0, 0x1201), ordinary_keyboard():
        machine.plug(device)
    until(lambda: len(machine.client.scanners()) == 3, "the three that are listed")
    [note] = [line for line in doctor().splitlines() if line.startswith("note")]
    assert "05e0:1201" in note and "Zebra" in note and "pubscan learn" in note


@pytest.mark.any_kernel
def test_learn_doctor_and_record_say_that_a_keyboard_is_grabbed(machine):
    machine.plug(ordinary_keyboard())
    device = machine.plug(UsbKeyboard(0x05E0, 0x1201, product="Held one"))
    grab(machine, device)
    said = run("pubscan", "learn", "--timeout=1", check=False).stderr
    [line] = [line for line in said.splitlines() if "has grabbed it" in line]
    assert f"{device.event_node} (Emulated Held one)" in line
    assert f"version {version_of(device)}, Emulated Held one) is from Zebra, but not listed; " \
        "if it is a scanner, end the program that has grabbed it" in doctor()
    refused = run("pubscan", "record", device.event_node, check=False)
    assert (refused.returncode, refused.stdout) == (2, "") and "another program" in refused.stderr


@pytest.mark.any_kernel
def test_doctor_sees_a_missing_module(tmp_path):
    with ExitStack() as stack:
        Machine(stack, "userspace")
        assert "installed, but not loaded" in doctor()
        listing = f"/lib/modules/{os.uname().release}/modules.dep"
        run("mount", "--bind", "/dev/null", listing)
        stack.callback(run, "umount", listing)
        assert "module is not installed" in doctor()


@pytest.mark.any_kernel
def test_doctor_sees_a_node_that_udev_has_not_granted_and_modem_manager(machine, tmp_path):
    run("systemctl", "start", "pubscand")
    device = machine.plug(UsbSerial(0x0483, 0x5740))
    machine.configure("[scanner desk]\nusb = 0483:5740")
    machine.client.manager("Reload")
    (tmp_path / "ModemManager").symlink_to("/bin/sleep")
    machine.start(tmp_path / "ModemManager", "1000")
    said = doctor()
    assert "no permission to open it" in said and "ModemManager may take the port" in said
    run("systemctl", "reload", "pubscand")
    machine.wait_for(Node=str(device.tty_node))
    assert doctor().endswith("No problems.\n")


@pytest.mark.any_kernel
@pytest.mark.parametrize("make", [wedge, serial, lambda: pos("honeywell")],
                         ids=["keyboard", "serial", "hidpos"])
def test_a_recording_replays_with_its_timing(machine, make, request):
    machine.configure("[defaults]\nidle_ms = 10000\naddon_wait_ms = 1000")
    device = machine.plug(make())
    until(machine.client.scanners, "the daemon")
    recorder = machine.start("pubscan", "record").wait_for("recording /dev/")
    scan(device, NEWSPAPER + "\r")
    scan(device, "26352\r")
    scan(device, NEWSPAPER + "\r")
    run("sleep", "3")
    scan(device, "51\r")
    run("sleep", "1")
    device.unplug()
    assert recorder.wait() == 0
    name = f"{request.node.callspec.id}.recording"
    Path(os.environ["PUBSCAN_OUT"], name).write_text(recorder.out)
    played = run("pubscan", "replay", "--json", "-", input=recorder.out).stdout
    assert [json.loads(line)["raw"] for line in played.splitlines()] == [TODAY, NEWSPAPER, "51"]


@pytest.mark.any_kernel
def test_a_recording_that_waits_for_its_output_loses_no_key(machine):
    device = machine.plug(wedge())
    machine.wait_for()
    with subprocess.Popen(["pubscan", "record"], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True, pipesize=4096) as recorder:
        recorder.stderr.readline()
        scan(device, (TODAY + "\r") * 5)
        machine.client.take(5)
        recorder.terminate()
        recording = recorder.stdout.read()
    played = run("pubscan", "replay", "--json", "-", input=recording).stdout
    assert [json.loads(line)["raw"] for line in played.splitlines()] == [TODAY] * 5


def description(recording):
    return [line for line in recording.splitlines() if not line.startswith(("#", "E:"))]


@pytest.mark.any_kernel
def test_a_recording_describes_a_device_as_evemu_does(machine):
    run("modprobe", "uinput")
    codes = evdev.ecodes
    device = machine.stack.enter_context(evdev.UInput(
        {codes.EV_KEY: [*range(1, 58), codes.KEY_FN], codes.EV_LED: [0, 1, 2], codes.EV_SW: [0, 5],
         codes.EV_ABS: [(codes.ABS_VOLUME, evdev.AbsInfo(0, -3, 90, 1, 2, 4))]},
        "Scanner on a stand", 0x1209, 0x0004, 0x0123, codes.BUS_I8042, input_props=[1]))
    device.write(codes.EV_LED, codes.LED_CAPSL, 1)
    device.write(codes.EV_SW, 5, 1)
    device.syn()
    recorder = machine.start("pubscan", "record", device.device.path).wait_for("recording /dev/")
    assert recorder.stop() == 0
    ours = description(recorder.out)
    assert ours == description(run("evemu-describe", device.device.path).stdout)
    assert {"I: 0011 1209 0004 0123", "P: 02 00 00 00 00 00 00 00", "L: 01 1"} <= set(ours)


@pytest.mark.any_kernel
def test_evemu_makes_a_recorded_scanner_again_and_plays_its_scan(machine, tmp_path):
    run("modprobe", "uinput")
    machine.configure(PATIENT + "[scanner till]\nusb = 05e0:1200\n")
    device, file = machine.plug(wedge()), tmp_path / "scan"
    machine.wait_for()
    recorder = machine.start("pubscan", "record").wait_for("recording /dev/")
    scan(device, TODAY + "\r")
    recorder.wait_for("# EV_KEY / KEY_ENTER", 2)
    device.unplug()
    assert recorder.wait() == 0 and machine.client.take(1)
    file.write_text(recorder.out)

    maker = machine.start("stdbuf", "-oL", "evemu-device", file).wait_for("/dev/input/event")
    node = maker.out.split()[-1]
    machine.wait_for(Node=node)
    with file.open() as recording:
        assert run("evemu-play", node, stdin=recording).stderr == ""
    assert machine.client.take(1)[0]["raw"] == TODAY and maker.err == ""


@pytest.mark.any_kernel
def test_a_returns_session_from_the_scanner_to_the_csv(machine, desktop, tmp_path):
    tally = tmp_path / "week.tally"
    beeper, typer = machine.plug(pos("zebra")), machine.plug(wedge())
    machine.wait_for(Transport="keyboard")
    desktop.wait_open(typer)
    desk = machine.start("pubscan", "returns", "scan", tally, stdin=subprocess.PIPE)
    desk.wait_for("waiting for scans")
    scan(typer, (NEWSPAPER + "26351\r") * 3)
    desk.wait_for("3 × Lidové noviny · Thursday 17 December 2026")
    os.write(desk.process.stdin.fileno(), b"u\n")
    desk.wait_for("undone")
    for code, warning in ((TODAY, "still on sale"), (NEWSPAPER, "no add-on"),
                          ("977150759604411", "not in the title list")):
        scan(beeper, code)
        desk.wait_for(warning)
        assert beeper.read_output() == beeper.model.trigger(ERROR_BEEP)
    machine.kill()
    scan(typer, NEWSPAPER + "26350\r")
    desk.wait_for("Wednesday 16 December")
    assert desktop.keys(typer) == []
    desk.process.kill()

    text = run("pubscan", "returns", "report", tally, "--csv").stdout.removeprefix("\ufeff")
    rows = [(row["barcode"], row["issue"], row["status"], row["copies"], row["value"])
            for row in csv.DictReader(text.splitlines())]
    assert rows == [(f"GTIN {NEWSPAPER}+26350", "2026-12-16", "due", "1", "32.50"),
                    (f"GTIN {NEWSPAPER}+26351", "2026-12-17", "due", "2", "65.00"),
                    (f"GTIN {NEWSPAPER}", "", "no-addon", "1", "32.50"),
                    (f"GTIN {NEWSPAPER}+26352", DATE, "on-sale", "1", "32.50"),
                    ("GTIN 9771507596044+11", "", "unlisted", "1", "")]


@pytest.mark.any_kernel
def test_a_full_disk_is_a_clear_error_and_what_was_shown_stays(machine, tmp_path):
    run("mount", "-t", "tmpfs", "-o", "size=192k", "none", tmp_path)
    machine.stack.callback(run, "umount", tmp_path)
    result = run("pubscan", "returns", "scan", tmp_path / "t", "--stdin", check=False,
                 input=(NEWSPAPER + "26351\n") * 2000)
    assert result.returncode == 2
    assert "the disk is full" in result.stderr and "NOT counted" in result.stderr
    shown = result.stdout.count("\n")
    report = run("pubscan", "returns", "report", tmp_path / "t").stdout
    assert shown > 1 and f"Due for credit: {shown} copies" in report


@pytest.mark.any_kernel
@pytest.mark.parametrize("action", ["send", "serve"])
def test_a_full_disk_stops_sending_and_gathering_whole(machine, tmp_path, action):
    def returns(*words, **options):
        return run("pubscan", "returns", *words, "--config", "/dev/null", **options)

    def attempt():
        if action == "send":
            return returns("send", disk / "t-2", check=False).stderr
        with subprocess.Popen(["pubscan", "serve", "--port=0", "--tally", disk / "t"], text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                              env=os.environ | {"STATE_DIRECTORY": tmp_path}) as server:
            server.stdout.readline()
            server.terminate()
            return server.stderr.read()

    disk, titles = tmp_path / "disk", tmp_path / "titles.csv"
    disk.mkdir()
    titles.write_text("code\n9780306406157\n")
    run("mount", "-t", "tmpfs", "-o", "size=448k", "none", disk)
    machine.stack.callback(run, "umount", disk)
    for name in "t", "t-2":
        returns("scan", disk / name, "--stdin", "--titles", titles,
                *["--after", disk / "t"] * (name != "t"), input="5*9780306406157")
        if name == "t":
            returns("close", disk / name)
    for free in range(0, 256 * 1024, 24 * 1024):
        (disk / "filler").write_bytes(b"")
        (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - free))
        if "the disk is full" not in attempt():
            break
    last = disk / ("t-2" if action == "send" else "t-3")
    assert free and returns("notes", last, "--json").stdout.count('"copies":5') == 1
    assert returns("report", last, "--json").stdout.count('"copies":5') == (action == "serve")

# SPDX-License-Identifier: MIT
"""From bytes on a port to the Scanned signal."""

import datetime
import fcntl
import json
import os
import termios

import pytest

from support.client import meaning, until

NEWSPAPER = "9770862592005"


def test_a_scan_is_published_with_its_issue(shop, client, till):
    today = datetime.date.today()
    shop.port.send(f"]E3{NEWSPAPER}{today:%y%j}\r")
    [event] = client.take(1)
    assert event.items() >= {
        "kind": "serial", "issn": "0862-5921", "title": "Lidové noviny", "scanner": "till",
        "issue_start": today.isoformat(), "symbology": "]E3",
    }.items()
    scanned = datetime.datetime.fromisoformat(event["time"])
    assert abs(scanned - datetime.datetime.now().astimezone()) < datetime.timedelta(minutes=5)
    assert (till["Transport"], till["Backend"]) == ("serial", "userspace")
    assert client.settle() == []


@pytest.mark.parametrize("code", [NEWSPAPER + "26352", "977123456700311", "9780306406158",
                                  "31234000123503", "9780306406157 51299", "label"])
def test_signal_method_monitor_and_decode_agree(shop, client, till, code):
    monitor = shop.monitor("--json", "--count", "1")
    shop.port.send(code + "\r")
    [event] = client.take(1)
    assert monitor.wait() == 0
    assert monitor.events(1) == [event] == client.manager("GetScans", "t", 0)
    if code != "label":
        decoded = shop.run("pubscan", "decode", "--json", "--config", shop.config, code)
        assert json.loads(decoded.stdout) == meaning(event)
        assert client.manager("Decode", "sa{sv}", code, {}) == meaning(event)


def test_every_byte_survives_the_tty_and_the_bus(shop, client, till):
    data = bytes(byte for byte in range(256) if byte != 3) + "\ufffe".encode()
    shop.port.send(b"\x02" + data + b"\x03")
    assert client.take(1)[0]["raw_hex"] == data.hex()


def test_a_batch_arrives_whole_and_in_order(shop, client, till):
    shop.port.send("".join(f"copy {n}\r" for n in range(3000)))
    events = client.take(3000)
    assert [event["raw"] for event in events] == [f"copy {n}" for n in range(3000)]
    assert [event["seq"] - events[0]["seq"] for event in events] == list(range(3000))


def test_a_port_that_hangs_up_comes_back_and_its_fragment_is_counted(shop, client, till):
    shop.configure("idle_ms = 10000")
    client.manager("Reload")
    shop.port.send("whole\r9770862")
    client.take(1)
    shop.port.unplug()
    until(lambda: not client.scanners(), "the scanner to go")
    shop.port.plug()
    assert client.wait_for_scanner(State="reading")["Counters"]["fragments"] == 1
    shop.port.send("592005\r")
    assert client.take(1)[0]["raw"] == "592005"
    assert [name for name, _ in client.signals] == ["InterfacesRemoved", "InterfacesAdded"]


def test_a_port_that_is_busy_at_first_is_left_alone(shop):
    other = os.open(shop.port.link, os.O_RDONLY | os.O_NOCTTY)
    fcntl.flock(other, fcntl.LOCK_EX)
    shop.start_daemon()
    client = shop.client()
    client.wait_for_scanner(State="busy")
    shop.port.send("theirs\r")
    assert os.read(other, 100) == b"theirs\r"
    os.close(other)
    client.wait_for_scanner(State="reading")
    shop.port.send("ours\r")
    assert client.take(1)[0]["raw"] == "ours"


def test_the_line_is_set_as_the_settings_say(shop, client, till):
    shop.configure("speed = 115200\nstop_bits = 2\nparity = odd")
    client.manager("Reload")
    _, _, control, local, speed, _, _ = termios.tcgetattr(shop.port.master)
    assert speed == termios.B115200
    assert control & termios.CSTOPB and control & termios.PARODD and not local & termios.ECHO


def test_the_serial_flag_adds_ports(shop):
    second = shop.add_port("second")
    shop.start_daemon("--serial", second.link)
    client = shop.client()
    assert len(client.scanners()) == 2
    second.send("hello\r")
    assert client.take(1)[0]["scanner"].endswith("-second")


def test_a_stuck_scanner_keeps_the_log_short_and_free_of_scans(shop, client, till):
    shop.port.send(("SECRET" * 1500 + "\r") * 200 + "SECRET\r")
    client.take(1)
    assert client.get(till, "Counters")["oversize"] == 200
    assert 1 <= shop.daemon.err.count("too long") <= 8
    assert "SECRET" not in shop.daemon.err

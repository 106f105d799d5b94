# SPDX-License-Identifier: MIT
"""GetScans, and `pubscan monitor` when the daemon, the bus or a client fails."""

import os
import signal
from pathlib import Path

from support.client import until
from support.shop import ON_BROKER


def test_the_backlog_is_bounded_and_says_what_it_misses(shop, client, till):
    shop.port.send("first\r")
    first = client.take(1)[0]["seq"]
    assert "warnings" not in client.manager("GetScans", "t", first - 1)[0]
    shop.port.send(("x" * 8000 + "\r") * 400)
    last = client.take(400)[-1]["seq"]

    for after in 0, first:
        events = client.manager("GetScans", "t", after)
        assert [event["seq"] for event in events] == list(range(events[0]["seq"], last + 1))
        assert [event.get("warnings") for event in events[:2]] == [["missed-scans"], None]
    assert "warnings" not in client.manager("GetScans", "t", events[0]["seq"] - 1)[0]
    assert client.manager("GetScans", "t", last) == []
    assert sum(file.stat().st_size for file in shop.folder.glob("backlog.*")) <= 2 * 1400 * 1024

    shop.kill_daemon()
    shop.start_daemon()
    assert client.manager("GetScans", "t", 0) == events


def test_a_torn_entry_is_cut_off(shop, client, till):
    shop.port.send("one\rtwo\r")
    one, _ = client.take(2)
    shop.kill_daemon()
    file = max(shop.folder.glob("backlog.*"), key=lambda file: file.stat().st_size)
    file.write_bytes(file.read_bytes()[:-5])
    shop.start_daemon()
    shop.port.send("three\r")
    assert [one, *client.take(1)] == client.manager("GetScans", "t", 0)


def test_monitor_catches_up_after_the_bus_restarts(shop, client, till):
    monitor = shop.monitor("--json")
    shop.port.send("before\r")
    monitor.events(1)
    monitor.process.send_signal(signal.SIGSTOP)
    shop.start_bus()
    shop.daemon.wait()
    shop.start_daemon()
    client = shop.client()
    shop.port.send("meanwhile\r")
    client.take(1)
    monitor.process.send_signal(signal.SIGCONT)
    monitor.events(2)
    shop.port.send("after\r")
    assert [event["raw"] for event in monitor.events(3)] == ["before", "meanwhile", "after"]
    assert monitor.stop() == 0 and "missed" not in monitor.err


def test_monitor_claims_again_and_reports_a_lost_backlog(shop):
    del shop.env["RUNTIME_DIRECTORY"]
    shop.start_daemon()
    monitor, client = shop.monitor("--json", "--claim"), shop.client()
    shop.port.send("before\r")
    monitor.events(1)
    shop.kill_daemon()
    shop.start_daemon()
    client.wait_for_scanner(Claimed=True)
    shop.port.send("after\r")
    before, after = monitor.events(2)
    assert before["seq"] < after["seq"] and after["raw"] == "after"
    monitor.wait_for("may have been missed")
    assert client.settle() == []


def test_monitor_claims_scanners_that_come_later(shop, client, till):
    shop.monitor("--claim")
    shop.configure(f"[scanner desk]\nport = {shop.add_port('desk').link}")
    client.manager("Reload")
    client.wait_for_scanner(Id="desk", Claimed=True)


def test_monitor_starts_in_the_backlog_and_mentions_an_absent_scanner(shop, client, till):
    shop.port.send("one\rtwo\r")
    events = client.take(2)
    for after, expected in (0, events), (events[0]["seq"], events[1:]):
        monitor = shop.monitor("--json", "--after", str(after))
        assert monitor.events(len(expected)) == expected and "missed" not in monitor.err
    assert "no such scanner" in shop.monitor("--scanner", "nope").err


def test_monitor_says_why_it_cannot_start(shop):
    assert "use the cursor or the seq" in shop.run("pubscan", "monitor", "--after", "junk").stderr
    absent = shop.run("pubscan", "monitor", "--session")
    assert absent.returncode == 2 and "not running" in absent.stderr
    shop.start_daemon()
    shop.monitor("--claim")
    busy = shop.run("pubscan", "monitor", "--session", "--claim")
    assert busy.returncode == 2 and "till is claimed by another client" in busy.stderr


def test_a_client_that_never_reads_does_not_stop_the_others(shop):
    """With the system bus's equal limits made smaller, and a restart as systemd would do it."""
    shop.start_bus("".join(f'<limit name="max_{way}_bytes">18000000</limit>'
                           for way in ("incoming", "outgoing")))
    daemons = [shop.start_daemon()]
    deaf, monitor = shop.monitor(), shop.monitor("--json")
    deaf.process.send_signal(signal.SIGSTOP)
    # A byte that is not UTF-8 takes five in a signal.
    scans = [(b"%d" % number).rjust(8000, b"\x80") for number in range(600)]

    def has_arrived(scan):
        if shop.daemon.process.poll() is not None:
            daemons.append(shop.start_daemon())
        return scan[-8:].hex() in monitor.tail(500)

    try:
        for scan in scans:
            shop.port.send(scan + b"\r")
            until(lambda: has_arrived(scan), "a scan")
    finally:
        deaf.process.send_signal(signal.SIGCONT)
    assert [event["raw_hex"] for event in monitor.events(600)] == [scan.hex() for scan in scans]
    # dbus-broker hangs up on the client instead.
    assert ["someone never reads" in daemon.err for daemon in daemons] == \
        ([False] if ON_BROKER else [True, False])


def test_a_slow_bus_holds_up_no_scan(shop, client, till):
    """The socket takes a few hundred signals. The rest wait in the daemon, which reads on."""
    def stored():
        return sum(file.read_bytes().count(b"scan ") for file in shop.folder.glob("backlog.*"))

    sent = [f"scan {number}" for number in range(1000)]
    # dbus-broker is a child of its launcher.
    first = shop.bus.process.pid
    buses = [first, *map(int, Path(f"/proc/{first}/task/{first}/children").read_text().split())]
    for pid in buses:
        os.kill(pid, signal.SIGSTOP)
    try:
        shop.port.send("\r".join(sent) + "\r")
        until(lambda: stored() == len(sent) or shop.daemon.process.poll(), "the backlog")
    finally:
        for pid in buses:
            os.kill(pid, signal.SIGCONT)
    assert shop.daemon.process.poll() is None
    assert [event["raw"] for event in client.take(len(sent))] == sent


def test_scans_share_the_question_whether_the_bus_still_reads(shop, client, till):
    """It is asked from 16 MiB of signals on."""
    for _ in range(45):
        shop.port.send((b"\x80" * 8000 + b"\r") * 10)
        client.take(10)
    calls = shop.start("busctl", "--user", "monitor", "--match", "member=GetId")
    calls.wait_for("Monitoring")
    for number in range(100):
        shop.port.send(f"scan {number}\r")
        client.take(1)
    until(lambda: "GetId" in calls.out, "a question")
    assert calls.out.count("Member=GetId") < 25

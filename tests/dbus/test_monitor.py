# SPDX-License-Identifier: MIT
"""`pubscan monitor` as a till's source: its state, and its place over restarts."""

import json
import signal

import pytest

from support.client import until

READY, AWAY = ({"state": state, "missed": False} for state in ("ready", "daemon-away"))


def shown(monitor, count):
    return [line.get("raw", line) for line in monitor.events(count)]


def test_the_state_is_printed_at_the_start_and_at_each_change(shop):
    monitor = shop.monitor("--json", "--claim", "--status")
    states = ["daemon-away"]

    def goes_to(state):
        states.append(state)
        assert monitor.events(len(states)) == [READY | {"state": each} for each in states]

    shop.start_daemon()
    goes_to("ready")
    shop.port.unplug()
    goes_to("no-scanner")
    shop.port.plug()
    goes_to("ready")
    shop.daemon.process.send_signal(signal.SIGSTOP)
    try:
        goes_to("daemon-away")
    finally:
        shop.daemon.process.send_signal(signal.SIGCONT)
    goes_to("ready")
    shop.kill_daemon()
    goes_to("daemon-away")
    assert monitor.out.startswith('{"state":"daemon-away","missed":false}\n')
    assert shop.monitor("--status").wait_for("state").out == "state: daemon-away\n"


def test_a_till_that_waited_gets_none_of_the_holders_scans(shop, client, till):
    client.scanner(till, "Claim")
    monitor = shop.monitor("--json", "--claim", "--status")
    assert monitor.events(1) == [READY | {"state": "busy"}]
    monitor.process.send_signal(signal.SIGSTOP)
    shop.port.send("theirs\r")
    client.take(1)
    client.scanner(till, "Release")
    monitor.process.send_signal(signal.SIGCONT)
    monitor.events(2)
    shop.port.send("ours\r")
    assert shown(monitor, 3)[1:] == [READY, "ours"]


def test_a_cursor_of_another_boot_marks_the_first_event(shop, client, till):
    shop.port.send("one\rtwo\r")
    client.take(2)
    monitor = shop.monitor("--json", "--status", "--after", f"{'0' * 32}-1")
    status, one, two = monitor.events(3)
    assert status == READY | {"missed": True}
    assert (one["warnings"], two.get("warnings")) == (["missed-scans"], None)


@pytest.mark.parametrize("claim", [[], ["--claim"]])
def test_each_run_goes_on_after_the_last(shop, client, till, claim):
    def take(count, *more):
        done = shop.run("pubscan", "monitor", "--session", "--json", "--count", str(count), *flags,
                        *more)
        assert done.returncode == 0 and "missed" not in done.stderr
        return [json.loads(line)["raw"] for line in done.stdout.splitlines()]

    flags = "--cursor-file", shop.folder / "place", *claim
    shop.port.send("before\r")
    client.take(1)
    first = shop.monitor("--json", *flags)
    first.process.kill()
    first.wait()
    shop.port.send("1\r2\r3\r4\r")
    until(lambda: client.get(till, "Counters")["scans"] == 5, "the scans")
    assert len(client.settle()) == (0 if claim else 4)
    assert (take(1), take(2, "--after", "0")) == (["1"], ["2", "3"])
    with open("/dev/full", "w") as full:
        assert shop.start("sh", "-c", 'exec "$@" >&0', "-", "pubscan", "monitor", "--session",
                          *flags, stdin=full).wait() == 2
    assert take(1) == ["4"]
    client.wait_for_scanner(Claimed=False)


def test_a_reboot_is_told_once(shop):
    del shop.env["RUNTIME_DIRECTORY"]
    shop.start_daemon()
    flags = "--json", "--status", "--cursor-file", shop.folder / "place"
    assert shop.monitor(*flags).stop() == 0
    shop.kill_daemon()
    monitor = shop.monitor(*flags)
    shop.start_daemon()
    shop.port.send("first\r")
    assert shown(monitor, 3) == [AWAY, READY | {"missed": True}, "first"]
    assert monitor.stop() == 0
    monitor = shop.monitor(*flags)
    shop.port.send("second\r")
    assert shown(monitor, 2) == [READY, "second"]


@pytest.mark.parametrize("text, cause", [
    ("code,title\n", "is no cursor file"), ("pubscan cursor 2\nnew\n", "a later pubscan wrote"),
    ("pubscan cursor 1\ntill-1\n12\n", "is no cursor file"), ("\0" * 100, "is no cursor file")])
def test_another_file_is_refused_and_left_alone(shop, text, cause):
    file = shop.folder / "place"
    file.write_text(text)
    done = shop.run("pubscan", "monitor", "--session", "--cursor-file", file)
    assert done.returncode == 2 and f"{file}: " in done.stderr and cause in done.stderr
    assert file.read_text() == text


def test_a_cursor_file_is_for_one_program(shop, till):
    shop.monitor("--cursor-file", shop.folder / "place")
    for name, cause in ("place", "another program is using"), ("no/place", "No such file"):
        done = shop.run("pubscan", "monitor", "--session", "--cursor-file", shop.folder / name)
        assert done.returncode == 2 and cause in done.stderr

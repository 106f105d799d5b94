# SPDX-License-Identifier: MIT
"""Without the module, the next daemon goes on with the port and the memory of the last."""

import os
import struct
from pathlib import Path

import pytest

from support.client import until
from support.fd_store import FdStore

CODE = "977086259200551"


@pytest.fixture
def store(shop):
    shop.configure("idle_ms = 10000\n[defaults]\nidle_ms = 10000\n")
    with FdStore(shop) as made:
        yield made


def published(shop, last):
    """All of the backlog, once a scan has ended in this text."""
    def raws():
        found = [event["raw"] for event in client.manager("GetScans", "t", 0)]
        return found and found[-1].endswith(last) and found

    client = shop.client()
    return until(raws, last)


def drops(shop):
    counters = shop.client().wait_for_scanner(Id="till")["Counters"]
    return counters["line_errors"] + counters["fragments"] + counters["lost"]


def crash_in_read(shop, text):
    """Sends the text, and kills the daemon before its read() of the port has returned."""
    pid = shop.daemon.process.pid
    threads = [f"--attach={task.name}" for task in Path(f"/proc/{pid}/task").iterdir()
               if task.name != str(pid)]
    tracer = shop.start("strace", *threads, f"--trace-path={shop.port.link.resolve()}",
                        "--trace=read", "--inject=read:delay_exit=100s")
    tracer.wait_for("attached", len(threads))
    shop.port.send(text)
    tracer.wait_for("(DELAYED)")
    shop.daemon.process.kill()
    tracer.process.kill()
    shop.kill_daemon()


@pytest.mark.parametrize("scans", [1, 200])
def test_a_crash_with_a_read_in_hand_loses_no_scan(shop, store, scans):
    sent = [f"scan {number}" for number in range(scans)]
    store.start_daemon()
    shop.port.send("first\rsc")
    published(shop, "first")
    crash_in_read(shop, "\r".join(sent)[2:] + "\rla")
    store.start_daemon()
    shop.port.send("st\rend\r")
    assert published(shop, "end") == ["first", *sent, "last", "end"]
    assert drops(shop) == 0


def test_input_that_may_be_what_crashes_the_daemon_is_given_up_and_counted(shop, store):
    store.start_daemon()
    shop.port.send("first\rpoi")
    published(shop, "first")
    crash_in_read(shop, "so")
    # As if three more daemons had crashed on it: `undone` is the journal's second word.
    os.pwrite(dict(store.kept)["+journal1-till"], struct.pack("I", 3), 4)
    store.start_daemon()
    shop.port.send("n\rend\r")
    assert published(shop, "end") == ["first", "end"] and drops(shop) == 1


@pytest.mark.parametrize("flag", [False, True], ids=["settings", "flag"])
@pytest.mark.parametrize("crash", [False, True], ids=["restart", "crash"])
def test_a_scan_on_a_port_that_udev_does_not_know_goes_on(shop, store, crash, flag):
    if flag:
        shop.config.write_text("[defaults]\nidle_ms = 10000\n")
    arguments = ["--serial", shop.port.link] if flag else []
    daemon = store.start_daemon(*arguments)
    shop.port.send("first\r" + CODE[:9])
    published(shop, "first")
    shop.kill_daemon() if crash else daemon.stop()
    store.start_daemon(*arguments)
    shop.port.send(CODE[9:] + "\r")
    assert published(shop, CODE[9:]) == ["first", CODE]


def test_a_port_that_the_settings_no_longer_name_is_let_go(shop, store):
    store.start_daemon()
    shop.kill_daemon()
    shop.port.send("waiting\r")
    shop.config.write_text("")
    store.start_daemon()
    assert published(shop, "waiting") == ["waiting"] and shop.client().scanners() == []
    assert not [name for name, _ in store.kept if name.endswith("till")]


def test_a_daemon_that_kept_no_journal_is_taken_over(shop, store):
    store.start_daemon()
    shop.port.send("first\r" + CODE[:9])
    published(shop, "first")
    shop.daemon.stop()
    assert {"+assembly1-till", "+journal1-till"} <= dict(store.kept).keys()
    store.drop("+journal1-till")
    store.start_daemon()
    shop.port.send(CODE[9:] + "\r")
    assert published(shop, CODE[9:]) == ["first", CODE]

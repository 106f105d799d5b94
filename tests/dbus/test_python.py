# SPDX-License-Identifier: MIT
"""`import pubscan`, and through it what libpubscan-client promises an event loop."""

import json
import signal
import subprocess
import textwrap

import dbus.lowlevel
import pytest

from support.cases import table
from support.client import until
from support.shop import TOP

CODE = "977086259200526352"
START = "import asyncio, datetime, json, os, sys, pubscan\n"


def script(shop, text):
    return *shop.python(), "-c", START + textwrap.dedent(text)


def run(shop, text, *arguments):
    done = shop.run(*script(shop, text), *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_decode_gives_what_the_command_does(shop):
    codes = [row["code"] for row in table("addons.tsv")] + ["ISBN 0-393-04002-X", "žluť", "123"]
    flags = "--on", "2026-12-18", "--titles", shop.titles, "--profile", "cz"
    ours = run(shop, """
        for code in sys.argv[2:]:
            print(json.dumps(pubscan.decode(code, on=datetime.date(2026, 12, 18),
                                            titles=sys.argv[1], profile="cz")))""",
               shop.titles, *codes)
    theirs = shop.run("pubscan", "decode", "--json", "--config=/dev/null", *flags, *codes).stdout
    assert [*map(json.loads, ours.splitlines())] == [*map(json.loads, theirs.splitlines())]
    assert ours.count("\n") == len(codes)


@pytest.mark.parametrize("call, error", [
    ("decode('1', on='soon')", "ValueError: on cannot be 'soon'; use "),
    ("decode('1', colour='red')", "TypeError: decode() has no option 'colour'"),
    ("decode(9780306406157)", "TypeError: a code is a str"),
    ("decode('1', titles='/no/list')", "FileNotFoundError: [Errno 2] /no/list: "),
    ("Client(scanner='a\\0b')", "has a null character"),
    ("Client(cursor_file='/dev/null')", "to start afresh: '/dev/null'"),
    ("Client('till.cursor')", "TypeError: claim is True or False"),
    ("Client(after='last')", "ValueError: after cannot be 'last'"),
    ("Client().beep({'scanner': 'till'}, 'loud')", "ValueError: a beep is 'good' or 'error'")])
def test_a_mistake_is_named(shop, call, error):
    assert error in shop.run(*script(shop, f"pubscan.{call}")).stderr.splitlines()[-1]


@pytest.mark.parametrize("loop", ["print(json.dumps(next(client)))", """
            async def main():
                async for scan in client:
                    return scan
            print(json.dumps(asyncio.run(main())))"""], ids=["for", "async for"])
def test_a_till_gets_a_date_from_its_first_scan_under_simulate(shop, loop):
    simulate = "pubscan", "simulate", "--on", "2026-12-18", "--config=/dev/null", "--"
    done = shop.run(*simulate, *script(shop, f"""
        with pubscan.Client(claim=True) as client:
            assert client.status["state"] == "ready"
            with open(os.environ["PUBSCAN_SCANNER"], "w") as scanner:
                print("{CODE}", file=scanner)
            {loop}
        print(json.dumps(pubscan.decode("{CODE}")))"""))
    assert [json.loads(line)["likely_start"] for line in done.stdout.splitlines()] == \
        ["2026-12-18"] * 2, done.stderr


def test_a_scan_is_handled_unless_an_exception_ends_the_till(shop, client, till):
    text = """
        with pubscan.Client(cursor_file=sys.argv[1]) as client:
            for scan in client if sys.argv[2] else []:
                print(scan["raw"], client.beep(scan))
                assert sys.argv[2] == "works"
                break"""
    run(shop, text, shop.folder / "place", "")
    shop.port.send("one\rtwo\r")
    client.take(2)
    assert [shop.run(*script(shop, text), shop.folder / "place", how).stdout
            for how in ("fails", "works", "works")] == ["one False\n", "one False\n", "two False\n"]


def test_closing_ends_a_task_that_waits(shop, till):
    assert run(shop, """
        async def main():
            client = pubscan.Client(claim=True)
            try:
                await asyncio.wait_for(anext(client), 0.01)
            except TimeoutError:
                print("none yet")
            asyncio.get_running_loop().call_later(0.01, client.close)
            print([scan async for scan in client])
        asyncio.run(main())""") == "none yet\n[]\n"


def test_a_scan_that_another_program_sends_is_not_sold(shop, client, till):
    program = shop.start(*shop.python(), TOP / "examples/till.py", shop.folder / "place")
    program.wait_for("ready")
    for name in filter(lambda name: name.startswith(":"), client.bus.list_names()):
        forged = dbus.lowlevel.SignalMessage(till["path"], "org.pubscan.Scanner1", "Scanned")
        forged.set_destination(name)
        forged.append({"gtin": "forged", "seq": dbus.UInt64(2**40)}, signature="a{sv}")
        client.bus.send_message(forged)
    client.settle()
    shop.port.send(CODE + "\r")
    assert program.wait_for("sell").out.split()[:3] == ["ready", "sell", CODE[:13]]


@pytest.mark.parametrize("who", ["daemon", "bus"])
def test_the_loop_is_never_blocked_by_a_frozen_program(shop, till, who):
    """asyncio waits in epoll, so any poll() would be the library's."""
    program = shop.start(*script(shop, """
        async def main():
            client = pubscan.Client(claim=True, on_status=lambda status: print(status["state"]))
            def echo():
                for _ in range(2000):
                    client.beep({"scanner": "till"})
                print(input())
            asyncio.get_running_loop().add_reader(0, echo)
            async for scan in client:
                print(scan["raw"])
        asyncio.run(main())"""), stdin=subprocess.PIPE).wait_for("ready")
    tracer = shop.start("strace", f"--attach={program.process.pid}",
                        "--trace=poll,ppoll,select,pselect6,clock_nanosleep,connect")
    tracer.wait_for("attached")
    # So that it has to find the bus and the daemon again, with all the calls of a start.
    program.process.send_signal(signal.SIGSTOP)
    shop.start_bus()
    shop.daemon.wait()
    shop.start_daemon()
    frozen = getattr(shop, who).process
    frozen.send_signal(signal.SIGSTOP)
    try:
        program.process.send_signal(signal.SIGCONT)
        until(lambda: "connect(" in tracer.err, "it to connect")
        program.wait_for("daemon-away").process.stdin.write(b"alive\n")
        program.process.stdin.flush()
        program.wait_for("alive")
    finally:
        frozen.send_signal(signal.SIGCONT)
    program.wait_for("ready", 2)
    shop.port.send("after\r")
    program.wait_for("after")
    assert {line.split("(")[0] for line in tracer.err.splitlines() if "(" in line} == {"connect"}

# SPDX-License-Identifier: MIT
"""`pubscan simulate`."""

import json
import signal
from pathlib import Path

import pytest


def simulate(shop, script):
    return ("pubscan", "simulate", "--on", "18.12.2020", "--titles", shop.titles, "--config",
            "/dev/null", "--", "sh", "-c", script)


def test_each_line_is_a_scan_on_the_fixed_day(shop):
    done = shop.run(*simulate(shop, """
        (echo 9770862592005; yes 977086259200520353 | head -999) > "$PUBSCAN_SCANNER"
        pubscan monitor --json --after 0 --count 1000
        pubscan list --session >&2
        pubscan decode --json --config /dev/null --periodicity weekly 977086259200551"""))
    bare, *scans, typed = map(json.loads, done.stdout.splitlines())
    assert bare["issue_status"] == "no-addon" and typed["issue"] == "2020-W51"
    assert [(scan["time"][:10], scan["sale_status"], scan.get("warnings")) for scan in scans] == \
        [("2020-12-18", "on-sale", None)] * 999
    assert done.returncode == 0 and not shop.client().daemon_is_running()


@pytest.mark.parametrize("end, status", [("exit 7", 7), ("kill -9 $$", 137), ("wait", 143)])
def test_it_exits_as_the_command_does_and_leaves_nothing(shop, end, status):
    program = shop.start(*simulate(shop, f"""
        setsid sh -c 'sleep 999 & wait' & echo $PUBSCAN_SCANNER; {end}""")).wait_for("/scanner\n")
    if end == "wait":
        program.process.send_signal(signal.SIGTERM)
    assert program.wait() == status
    scanner = Path(program.out.strip())
    assert not scanner.parent.exists() and not [
        path for path in Path("/proc").glob("[0-9]*/environ") if bytes(scanner) in read(path)]


def read(path):
    try:
        return path.read_bytes()
    except OSError:
        return b""


@pytest.mark.parametrize("words, status, cause", [
    ("--titles nowhere -- true", 2, "nowhere"), ("-- no-such-command", 127, "cannot run")])
def test_a_failure_to_start_is_named(shop, words, status, cause):
    done = shop.run("pubscan", "simulate", "--config", "/dev/null", *words.split())
    assert done.returncode == status and cause in done.stderr

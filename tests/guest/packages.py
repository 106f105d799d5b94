# SPDX-License-Identifier: MIT
"""The Debian packages on a stock system. The tests are steps, and run in this order."""
import os
from contextlib import ExitStack
from pathlib import Path

import pytest

from machine import (CONFIG, TITLE_LIST, TITLES, TODAY, key_codes, ordinary_keyboard, run, scan,
                     wedge)
from support.cases import DATE
from support.client import Client, until
from support.web import Web, message, scans

pytestmark = pytest.mark.timeout(1800)
DEBS = {path.name.split("_")[0]: path for path in Path("/opt/debs").glob("*.deb")}
EDIT = "# The shop's own\n[defaults]\nidle_ms = 10000\n"


def apt(*arguments):
    run("apt-get", "--yes", "-oDpkg::Options::=--force-confold", *arguments, timeout=1700,
        env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})


def dated_scan(client, device, backend):
    client.wait_for_scanner(Backend=backend, State="reading")
    scan(device, TODAY + "\r")
    return client.take(1)[0]["issue"] == DATE


@pytest.fixture(scope="module")
def plugged():
    with ExitStack() as stack:
        yield stack.enter_context(ordinary_keyboard()), stack.enter_context(wedge())


@pytest.fixture(autouse=True)
def both_still_type(plugged, desktop):
    yield
    for device in plugged:
        desktop.wait_open(device)
        before = len(desktop.keys(device))
        scan(device, "42\r")
        desktop.wait_keys(device, before + 6)
        assert desktop.presses(device)[-3:] == key_codes("42\r")


def test_apt_installs_them_and_dkms_builds_the_module():
    assert not Path("/usr/bin/pubscand").exists()
    TITLES.parent.mkdir()
    TITLES.write_text(TITLE_LIST)
    apt("install", *(path for name, path in DEBS.items() if "dbgsym" not in name))
    built = {run("modinfo", "--field=vermagic", module).stdout.split()[0]
             for module in Path("/lib/modules").glob("*/updates/dkms/pubscan.ko*")}
    assert built == {os.uname().release}


def test_a_scanner_that_was_in_already_needs_no_other_step(plugged):
    with Client() as client:
        assert dated_scan(client, plugged[1], "kernel")


def test_plugging_in_is_enough_too(plugged):
    plugged[1].unplug()
    run("systemctl", "stop", "pubscand")
    run("rmmod", "pubscan")
    with Client() as client:
        plugged[1].plug()
        assert dated_scan(client, plugged[1], "kernel")


def test_a_scan_reaches_a_browser_once_the_server_is_enabled(plugged):
    assert run("systemctl", "is-active", "pubscan-serve", check=False).stdout == "inactive\n"
    run("systemctl", "enable", "--now", "pubscan-serve")
    token = Path("/var/lib/pubscan-serve/token1")
    until(lambda: token.exists() and ":2311 " in Path("/proc/net/tcp").read_text(), "port 8977")
    assert (token.stat().st_mode & 0o777, token.group()) == (0o640, "pubscan")
    web = Web(f"http://127.0.0.1:8977/?token={token.read_text().strip()}")
    with web.ask("/events") as stream, Client() as client:
        message(stream)
        assert dated_scan(client, plugged[1], "kernel") and scans(stream, 1)[0]["issue"] == DATE
    with web.ask("/returns/events") as stream:
        assert "problem" not in message(stream)["data"]
    run("systemctl", "stop", "pubscan-serve")


def test_an_upgrade_keeps_the_settings_and_the_scanner(plugged, tmp_path):
    CONFIG.write_text(EDIT)
    run("dpkg-deb", "--raw-extract", DEBS["pubscan"], tmp_path / "new")
    run("sed", "-i", "s/^Version: .*/&+1/", tmp_path / "new/DEBIAN/control")
    run("sed", "-i", "1i# Newer", tmp_path / "new/etc/pubscan/pubscan.conf")
    run("dpkg-deb", "-Znone", "--build", tmp_path / "new", tmp_path / "new.deb")
    with Client() as client:
        before = client.daemon_pid()
        apt("install", tmp_path / "new.deb")
        assert dated_scan(client, plugged[1], "kernel") and client.daemon_pid() != before
    assert CONFIG.read_text() == EDIT


def test_with_the_module_refused_the_fallback_takes_over(plugged):
    plugged[1].unplug()
    run("systemctl", "stop", "pubscand")
    run("rmmod", "pubscan")
    # As Secure Boot does it, until the next boot.
    Path("/sys/module/module/parameters/sig_enforce").write_text("1")
    with Client() as client:
        plugged[1].plug()
        assert dated_scan(client, plugged[1], "userspace")
    said = run("pubscan", "doctor", check=False).stdout
    assert "Secure Boot" in said and "mokutil" in said


def test_removing_keeps_the_settings_and_lets_a_muted_scanner_type():
    CONFIG.write_text(EDIT + "keyboard = off\n")
    run("systemctl", "reload", "pubscand")
    apt("remove", "pubscan")
    assert CONFIG.read_text().startswith(EDIT)
    assert run("pgrep", "-x", "pubscand", check=False).returncode == 1


def test_purging_leaves_only_the_title_list():
    apt("purge", "pubscan", "pubscan-dkms", "libpubscan0", "libpubscan-dev")
    left = run("find", "/etc", "/usr", "/var/lib/pubscan", "/run/pubscan", "-path", "*pubscan*",
               "-not", "-type", "d", check=False).stdout.split()
    assert left == [str(TITLES)]

# SPDX-License-Identifier: MIT
"""Claim, Release, Enabled and Beep."""

import os
import time

import pytest

from support.client import fails_with, until


def raws(events):
    return [event["raw"] for event in events]


def test_a_claim_is_exclusive_and_private(shop, client, till):
    other = shop.client()
    client.scanner(till, "Claim")
    client.scanner(till, "Claim")
    for refused in (lambda: other.scanner(till, "Claim"), lambda: other.enable(till, False),
                    lambda: other.scanner(till, "Beep", "s", "good")):
        with fails_with("Busy"):
            refused()
    with fails_with("NotClaimed"):
        other.scanner(till, "Release")

    shop.port.send("private\r")
    assert raws(client.take(1)) == raws(client.manager("GetScans", "t", 0)) == ["private"]
    client.scanner(till, "Release")
    shop.port.send("public\r")
    assert raws(other.take(1)) == raws(other.manager("GetScans", "t", 0)) == ["public"]
    assert [args[1] for _, args in other.signals] == [{"Claimed": True}, {"Claimed": False}]


def test_a_claim_ends_with_its_client_and_enables_the_scanner(shop, client, till):
    with shop.client() as other:
        other.scanner(till, "Claim")
        other.enable(till, False)
    client.wait_for_scanner(Claimed=False, Enabled=True)


def test_a_restarted_client_claims_again_and_catches_up(shop, client, till):
    with shop.client() as first:
        first.scanner(till, "Claim")
        shop.port.send("one\rtwo\r")
        seq = first.take(2)[0]["seq"]
    client.wait_for_scanner(Claimed=False)
    assert client.manager("GetScans", "t", seq) == []
    client.scanner(till, "Claim")
    assert raws(client.manager("GetScans", "t", seq)) == ["two"]


def test_a_claim_outlasts_replugging(shop, client, till):
    client.scanner(till, "Claim")
    shop.port.unplug()
    until(lambda: not client.scanners(), "the scanner to go")
    with fails_with("Absent"):
        client.scanner(till, "Claim")
    shop.port.plug()
    assert client.wait_for_scanner(Id="till")["Claimed"]


def test_a_claim_outlasts_a_crash_only_if_its_client_does(shop, client, till):
    other = shop.client()
    other.scanner(till, "Claim")
    shop.kill_daemon()
    shop.start_daemon()
    assert client.get(till, "Claimed")
    shop.kill_daemon()
    other.close()
    shop.start_daemon()
    client.wait_for_scanner(Claimed=False)


@pytest.mark.parametrize("restarts", [0, 2])
def test_a_lingering_claim_keeps_its_scans_for_the_next_client(shop, client, till, restarts):
    with shop.client() as first:
        first.scanner(till, "ClaimFor", "s", "stock")
        first.scanner(till, "Linger", "u", 60)
    for _ in range(restarts):
        shop.kill_daemon()
        shop.start_bus()
        shop.start_daemon()
        client = shop.client()
    shop.port.send("kept\r")
    until(lambda: client.manager("GetScansFor", "st", "stock", 0), "the scan")
    with fails_with("Busy", "for a client that has gone"):
        client.scanner(till, "ClaimFor", "s", "other")
    with shop.client() as second:
        second.scanner(till, "ClaimFor", "s", "stock")
        shop.port.send("next\r")
        assert raws(second.take(1)) == ["next"]
    until(lambda: not client.get(till, "Claimed"), "the second's claim to end with it", 30)
    assert client.settle() == []


@pytest.mark.parametrize("method", ["ClaimFor", "ClaimIfFree"])
@pytest.mark.parametrize("restarts", [False, True])
def test_a_holder_that_stays_after_all_still_lingers(shop, client, till, method, restarts):
    """As the server does when its page is reloaded. It may die before it can ask again."""
    with shop.client() as desk:
        name = desk.bus.get_unique_name()
        desk.scanner(till, "ClaimFor", "s", "stock")
        desk.scanner(till, "Linger", "u", 60)
        desk.scanner(till, "Leave", "u", 60)
        if restarts:
            shop.kill_daemon()
            shop.start_daemon()
        desk.scanner(till, method, "s", "stock")
    until(lambda: not client.bus.name_has_owner(name), "its name to go")
    client.settle()
    shop.port.send("kept\r")
    until(lambda: client.get(till, "Counters")["scans"], "the scan")
    assert client.settle() == []
    assert raws(client.manager("GetScansFor", "st", "stock", 0)) == ["kept"]


def test_a_lingering_claim_ends_by_itself(shop, client, till):
    with shop.client() as other:
        other.scanner(till, "ClaimFor", "s", "stock")
        with fails_with("InvalidArgs", "60 seconds"):
            other.scanner(till, "Linger", "u", 61)
        with fails_with("NotClaimed"):
            client.scanner(till, "Linger", "u", 1)
        other.scanner(till, "Linger", "u", 1)
    client.wait_for_scanner(Claimed=False)


def test_a_claim_can_be_released_while_its_scanner_is_unplugged(shop, client, till):
    client.scanner(till, "Claim")
    shop.port.unplug()
    until(lambda: not client.scanners(), "the scanner to go")
    client.scanner(till, "Release")
    shop.port.plug()
    assert not client.wait_for_scanner(Id="till")["Claimed"]


def test_a_holder_that_dies_leaves_its_lingering_scanner_enabled(shop, client, till):
    with shop.client() as other:
        other.scanner(till, "ClaimFor", "s", "stock")
        other.scanner(till, "Linger", "u", 60)
        other.enable(till, False)
    until(lambda: client.get(till, "Enabled"), "the scanner to be enabled", 10)
    shop.port.send("kept\r")
    assert raws(until(lambda: client.manager("GetScansFor", "st", "stock", 0), "it")) == ["kept"]


@pytest.mark.parametrize("daemon_goes_first", [False, True])
@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_time_runs_on_while_no_daemon_does(shop, client, till, daemon_goes_first, end):
    other = shop.client()
    other.scanner(till, "ClaimFor", "s", "stock")
    other.scanner(till, "Linger", "u", 2)
    if not daemon_goes_first:
        other.close()
        client.settle()
    getattr(shop.daemon.process, end)()
    shop.daemon.wait()
    other.close()
    time.sleep(2)
    shop.start_daemon()
    assert not client.get(till, "Claimed")


def test_a_holder_that_went_with_the_daemon_has_its_time_however_old_its_claim(shop, client, till):
    with shop.client() as other:
        other.scanner(till, "ClaimFor", "s", "stock")
        other.scanner(till, "Linger", "u", 4)
        time.sleep(4)
        shop.kill_daemon()
    shop.start_daemon()
    assert client.get(till, "Claimed")


@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_a_claim_with_a_purpose_outlasts_the_bus(shop, client, till, end):
    client.scanner(till, "ClaimFor", "s", "stock")
    getattr(shop.bus.process, end)()
    shop.daemon.wait()
    shop.start_bus()
    shop.start_daemon()
    other = shop.client()
    shop.port.send("kept\r")
    until(lambda: other.get(till, "Counters")["scans"], "the scan")
    assert raws(other.manager("GetScansFor", "st", "stock", 0)) == ["kept"] and not other.settle()


@pytest.mark.parametrize("version, holds", [("", True), (" 2", True), (" 4", False)])
def test_saved_claims_are_read_by_their_version(shop, version, holds):
    client = shop.client()
    shop.start_daemon()
    client.scanner(client.wait_for_scanner(Id="till"), "Claim")
    shop.kill_daemon()
    saved = shop.folder / "claims"
    bus_id = saved.read_text().split()[0]
    saved.write_text(f"{bus_id}{version}\ntill {client.bus.get_unique_name()} {os.getuid()}\n")
    daemon = shop.start_daemon()
    assert client.wait_for_scanner(Id="till")["Claimed"] == holds
    assert ("a newer pubscand" in daemon.err) != holds


def test_a_disabled_scanner_is_counted_and_not_published(shop, client, till):
    client.enable(till, False)
    shop.port.send("dropped\r")
    until(lambda: client.get(till, "Counters")["disabled"] == 1, "the count")
    client.enable(till, True)
    shop.port.send("kept\r")
    assert raws(client.take(1)) == raws(client.manager("GetScans", "t", 0)) == ["kept"]


def test_a_serial_scanner_has_no_beep(client, till):
    assert not till["CanBeep"]
    with fails_with("NotSupported"):
        client.scanner(till, "Beep", "s", "error")
    with fails_with("InvalidArgs"):
        client.scanner(till, "Beep", "s", "loud")

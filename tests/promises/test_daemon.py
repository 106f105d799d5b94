# SPDX-License-Identifier: MIT
"""A release's D-Bus members, and the backlog and `seq` file that its daemon left."""

import json
import os
from xml.etree import ElementTree

from promises.release import PURPOSE, load, only_grew, run, since, start_desk
from support.client import MANAGER, ROOT, SCANNER

# Root made the claims that are in the backlog.
IS_RECORDER = os.geteuid() == 0


def members(xml, interface):
    node = ElementTree.fromstring(xml).find(f"interface[@name='{interface}']")
    return {(member.tag, member.get("name"), member.get("type"), member.get("access"),
             *((arg.get("type"), arg.get("direction")) for arg in member.findall("arg")))
            for member in node}


def test_every_member_is_still_there(shop, release):
    shop.start_daemon()
    client, released = shop.client(), (release / "org.pubscan.Pubscan1.xml").read_text()
    for path, interface in (ROOT, MANAGER), (f"{ROOT}/scanners/till", SCANNER):
        live = client.call(path, "org.freedesktop.DBus.Introspectable", "Introspect")
        assert members(released, interface) <= members(live, interface)


def test_the_list_has_its_fields(shop, release):
    shop.start_daemon()
    old = load(release, "daemon.json")["list"]
    old |= {"Node": str(shop.port.link), "Counters": dict.fromkeys(old["Counters"], 0)}
    assert only_grew(old, json.loads(shop.run("pubscan", "list", "--session", "--json").stdout))


def test_the_backlog_carries_over(shop, release):
    old = load(release, "daemon.json")
    shop.start_daemon()
    client = shop.client()
    assert only_grew(old["scans"], client.manager("GetScans", "t", 0))
    monitor = shop.monitor("--json", "--after", "0")
    shop.port.send("next\r")
    *kept, new = monitor.events(len(old["scans"]) + 1)
    assert only_grew(old["scans"], kept) and new["seq"] == old["last_seq"] + 1


def test_claimed_scans_in_the_backlog_stay_with_their_user(shop, release):
    old = load(release, "daemon.json")
    shop.start_daemon()
    client = shop.client()
    client.scanner(client.wait_for_scanner(Id="till"), "Claim")
    public = [event["seq"] for event in old["scans"]]
    # Before claims had purposes, the desk's scans were those of a plain claim.
    claimed = [event["seq"] for event in old["claimed"]] if "claimed" in old else \
        [*range(public[-1] + 1, old["last_seq"] + 1)]
    assert [event["seq"] for event in client.manager("GetScans", "t", 0)] == \
        public + (claimed if IS_RECORDER else [])


@since("state/claims")
def test_scans_for_a_purpose_stay_with_it_and_their_user(shop, release):
    shop.start_daemon()
    assert only_grew(load(release, "daemon.json")["for_purpose"] if IS_RECORDER else [],
                     shop.client().manager("GetScansFor", "st", PURPOSE, 0))


@since("killed.tally")
def test_a_desk_counts_what_was_scanned_for_the_one_that_was_killed(shop, release):
    shop.start_daemon()
    desk = start_desk(shop, "killed.tally")
    shop.port.send("977086259200526351\r9780306406157\r")
    desk.wait_for("A book").stop()
    report = run(shop, "pubscan returns report killed.tally --json").stdout
    assert [line["copies"] for line in map(json.loads, report.splitlines())
            if line.get("addon") == "26351"] == [4 if IS_RECORDER else 2]


def test_the_seq_file_keeps_numbers_rising(shop, release):
    # As the release wrote it, but from a clock that was decades ahead.
    file = shop.folder / "seq"
    file.write_text(file.read_text().replace("00001", "00004", 1))
    reserved = int(file.read_text())
    for backlog in shop.folder.glob("backlog.*"):
        backlog.unlink()
    shop.start_daemon()
    client = shop.client()
    shop.port.send("next\r")
    assert client.take(1)[0]["seq"] > reserved > 4 * 10**15

# SPDX-License-Identifier: MIT
"""The other files that a release's daemon and server left, and what its `/events` said."""

import os
import re
import shutil
import time

import pytest

from promises.release import PURPOSE, load, only_grew, since, stream
from support.client import fails_with
from support.web import serve


@since("state/claims")
def test_a_lingering_claim_keeps_its_scans_and_is_taken_over(shop, release):
    # As the release wrote it, but by this user, and from format 3 on with a minute left.
    end = int((time.clock_gettime(time.CLOCK_BOOTTIME) + 60) * 1e6)
    saved = re.sub(r"(?m)^(till \S+) 0 ", rf"\1 {os.geteuid()} ",
                   (release / "state/claims").read_text())
    (shop.folder / "claims").write_text(re.sub(r" 60 \d+ ", f" 60 {end} ", saved))
    shop.start_daemon()
    other, heir = shop.client(), shop.client()
    till = other.wait_for_scanner(Id="till", State="reading", Claimed=True)
    shop.port.send("kept\r")
    with fails_with("Busy"):
        other.scanner(till, "Claim")
    heir.scanner(till, "ClaimFor", "s", PURPOSE)
    shop.port.send("live\r")
    while heir.take(1)[0]["raw"] != "live":
        pass
    scans = heir.manager("GetScansFor", "st", PURPOSE, load(release, "daemon.json")["last_seq"])
    assert [event["raw"] for event in scans] == ["kept", "live"] and other.settle() == []


@since("state/clock")
@pytest.mark.parametrize("days_ahead, warnings", [(-7, []), (7, ["clock-unset"])])
def test_the_clock_is_checked_by_the_last_boots(shop, release, days_ahead, warnings):
    # As the release wrote it, but in another boot, and with the time moved.
    (shop.folder / "clock").write_text(re.sub(
        r"(?m)^\w{32} \d+", f"{'a' * 32} {int(time.time()) + days_ahead * 86400}",
        (release / "state/clock").read_text()))
    # The second daemon reads what the first has made of the file.
    for _ in range(2):
        shop.start_daemon()
        event = shop.client().manager("Decode", "sa{sv}", "9780306406157", {})
        assert event.get("warnings", []) == warnings
        shop.daemon.stop()


@since("state/sightings")
def test_sightings_still_date_their_title_and_outlast_a_save(shop, release):
    old = load(release, "sightings.json")
    shutil.copy(release / "state/sightings", shop.folder)
    shop.start_daemon("--on", "2026-12-18")
    client = shop.client()
    assert client.manager("GetSightings") == old["sightings"]
    shop.port.send(old["dated"]["raw"] + "\r")
    assert "issue" in old["dated"] and only_grew(old["dated"], client.take(1)[0])
    shop.daemon.stop()
    shop.start_daemon()
    old["sightings"][-1][-1] += 1
    assert shop.client().manager("GetSightings") == old["sightings"]


@since("twins.json")
def test_an_id_stays_with_the_twin_that_had_it(shop, release):
    """A pty asks for the id here. The `packages` suite plugs in the twins themselves."""
    old = load(release, "twins.json")
    for name, target in old["links"].items():
        (shop.folder / name).symlink_to(target)
    taken = min(old["ids"].values(), key=len)
    shop.config.write_text(f"[scanner {taken}]\nport = {shop.port.link}\n")
    shop.start_daemon()
    # It gets another, which ends in its port.
    assert shop.client().wait_for_scanner()["Id"].endswith("-till")


@since("events.json")
def test_the_token_still_opens_the_same_stream(shop, release):
    old = load(release, "events.json")
    shutil.copy(release / "state/token1", shop.folder)
    shop.start_daemon()
    web = serve(shop)
    assert web.token == (release / "state/token1").read_text().strip()
    new = stream(web, len(old["scans"]))
    assert only_grew(old, new), new

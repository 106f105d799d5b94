# SPDX-License-Identifier: MIT
"""A clock that is behind the last boot's. The guests try one that is at 1970."""

import datetime
import json
import subprocess
import time

import pytest

COPY = "977086259200520001"


def last_boot(shop, seconds_ahead):
    (shop.folder / "clock").write_text(
        f"pubscan clock 1\n{'a' * 32} {int(time.time()) + seconds_ahead} 0\n")


@pytest.mark.parametrize("restarts", [0, 1])
def test_copies_are_counted_apart_and_doctor_says_why(shop, restarts):
    last_boot(shop, 7 * 86400)
    for _ in range(restarts):
        shop.start_daemon().stop()
    shop.start_daemon()
    for flags, status in ([], "clock-unset"), (["--titles", shop.titles], "clock-unset"), \
            (["--on", "2020-01-05"], "due"):
        with shop.start("pubscan", "returns", "scan", shop.folder / "tally", "--session", "--json",
                        *flags, stdin=subprocess.PIPE).wait_for("waiting for scans") as desk:
            shop.port.send(COPY + "\r")
            assert desk.events(1)[0]["status"] == status
        shop.client().wait_for_scanner(Claimed=False)
    decoded = shop.run("pubscan", "decode", "--json", "--config", shop.config, COPY).stdout
    for event in json.loads(decoded), shop.client().manager("Decode", "sa{sv}", COPY, {}):
        assert event["warnings"] == ["clock-unset"]
    assert f"PROBLEM  the clock cannot be right: it says {datetime.date.today()}" in \
        shop.run("pubscan", "doctor", "--session", "--config", shop.config).stdout


@pytest.mark.parametrize("seconds_ahead", [-86400, 60])
def test_a_clock_that_went_on_or_was_nudged_back_is_trusted(shop, seconds_ahead):
    last_boot(shop, seconds_ahead)
    shop.start_daemon()
    client = shop.client()
    shop.port.send(COPY + "\r")
    assert "warnings" not in client.take(1)[0]

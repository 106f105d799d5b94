# SPDX-License-Identifier: MIT
"""A clock that is behind the last boot's. The guests try one that is at 1970."""

import datetime
import json
import subprocess
import time

import pytest

COPY = "977086259200520001"


def last_boot(shop, seconds_ahead):
    seen = int(time.time()) + seconds_ahead
    (shop.folder / "clock").write_text(f"pubscan clock 1\n{'a' * 32} {seen} 0\n")
    return seen


def doctor(shop):
    return shop.run("pubscan", "doctor", "--session", "--config", shop.config).stdout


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
    assert f"PROBLEM  the clock cannot be right: it says {datetime.date.today()}" in doctor(shop)


def test_the_log_and_doctor_give_the_cause_and_a_remedy_that_works(shop):
    seen = datetime.date.fromtimestamp(last_boot(shop, 7 * 86400))
    shop.start_daemon()
    for said in shop.daemon.err, doctor(shop):
        assert f"an earlier boot saw {seen}" in said and "timedatectl" in said
        assert f"remove {shop.folder}/clock" in said
    (shop.folder / "clock").unlink()
    client = shop.client()
    client.manager("Reload")
    shop.port.send(COPY + "\r")
    assert "warnings" not in client.take(1)[0] and "the clock" not in doctor(shop)


@pytest.mark.parametrize("seconds_ahead", [-86400, 60, 73 * 365 * 86400])
def test_a_clock_that_went_on_or_was_nudged_back_or_put_right_is_trusted(shop, seconds_ahead):
    last_boot(shop, seconds_ahead)
    shop.start_daemon()
    client = shop.client()
    shop.port.send(COPY + "\r")
    assert "warnings" not in client.take(1)[0]
    assert "the clock" not in shop.daemon.err + doctor(shop)


def test_a_note_is_not_dated_by_it_in_silence(shop):
    def returns(action, *flags):
        return subprocess.run(
            ["pubscan", "returns", action, shop.folder / "tally", "--config", shop.config,
             "--titles", shop.titles, *flags], env=shop.env, input=COPY, capture_output=True,
            text=True)

    returns("scan", "--stdin", "--on", "2020-01-05")
    last_boot(shop, 7 * 86400)
    assert "doubt: this machine's clock is wrong" in returns("send").stderr
    assert "number 1" in returns("send", "--on", "2020-01-05").stdout


def test_a_claim_waits_for_copies_that_came_in_before_the_clock_was_set(shop):
    def arrivals(*words, text=""):
        return subprocess.run(["pubscan", "arrivals", *words, "tally", "--config", shop.config,
                               "--deliveries=note.csv"], cwd=shop.folder, env=shop.env, input=text,
                              capture_output=True, text=True)

    (shop.folder / "note.csv").write_text(
        f"barcode,on_sale,delivered\n{COPY},{datetime.date.today()},12")
    last_boot(shop, 7 * 86400)
    arrivals("scan", "--stdin", text=f"2*{COPY}")
    (shop.folder / "clock").unlink()
    arrivals("scan", "--stdin", text=f"10*{COPY}")
    assert "while the clock was wrong" in arrivals("send").stderr

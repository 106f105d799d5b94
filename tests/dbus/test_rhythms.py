# SPDX-License-Identifier: MIT
"""The daemon learns each title's rhythm from a till's scans."""

import datetime
import subprocess

import pytest

from support.cases import has, sealed
from support.client import until

CODE = "9770013061206"
TODAY = datetime.date.today()
HEAD = "pubscan sightings 1\ndate,barcode,quantity\n"


def day(back):
    return TODAY - datetime.timedelta(back)


def remember_a_weekly(shop, code=CODE):
    (shop.folder / "sightings").write_text(HEAD + "".join(
        f"{day(back)},{code}+{day(back):%V},1\n" for back in range(70, 0, -1)))


def scan(shop, client, *codes):
    shop.port.send("".join(f"{code}\r" for code in codes))
    return client.take(len(codes))


def started(shop):
    shop.start_daemon()
    return shop.client()


@pytest.mark.parametrize("code", [CODE, "8594000123453"])
def test_a_title_that_the_list_lacks_is_dated_with_a_warning(shop, code):
    remember_a_weekly(shop, code)
    client = started(shop)
    [event] = scan(shop, client, f"{code}{TODAY:%V}")
    has(event, f"kind=serial; issue={TODAY:%G-W%V}; warnings=periodicity-inferred")
    assert client.manager("Decode", "sa{sv}", event["raw"], {})["issue"] == event["issue"]
    for addon in "77", f"{day(150):%V}", "12345":
        has(client.manager("Decode", "sa{sv}", code + addon, {}), "issue=; periodicity=")


@pytest.mark.parametrize("listed, days", [("", 10), (f"{CODE},0\n", 7)])
def test_it_learns_when_the_next_issue_takes_over_unless_the_list_says(shop, listed, days):
    """This weekly comes out on the Thursday of its week."""
    (shop.folder / "sightings").write_text(HEAD + "".join(
        f"{day(back)},{CODE}+{day(back + 3):%V},1\n" for back in range(70, 0, -1)))
    shop.titles.write_text(f"code,off_sale_days\n{listed}")
    monday = day(3 + day(3).weekday())
    has(scan(shop, started(shop), f"{CODE}{monday:%V}")[0],
        f"issue_start={monday}; off_sale={monday + datetime.timedelta(days)}; likely_start=")


def test_the_list_wins_and_the_setting_turns_it_off(shop):
    remember_a_weekly(shop)
    shop.titles.write_text(f"code,periodicity\n{CODE},numbered\n")
    client = started(shop)
    has(scan(shop, client, f"{CODE}{TODAY:%V}")[0], "issue_status=numbered; warnings=")
    shop.config.write_text(shop.config.read_text().replace(f"titles = {shop.titles}",
                                                           "infer_periodicity = no"))
    client.manager("Reload")
    before = client.manager("GetSightings")
    has(scan(shop, client, f"{CODE}{TODAY:%V}")[0], "issue_status=ambiguous; warnings=")
    assert client.manager("GetSightings") == before


def test_it_keeps_only_periodicals_and_outlives_a_kill(shop):
    client = started(shop)
    card = sealed("212340001200") + "14"
    scan(shop, client, CODE + "51", card, "978030640615751299", "text", CODE + "51", CODE)
    record = shop.folder / "sightings"
    until(record.exists, "the record")
    shop.kill_daemon()
    assert record.read_text() == f"{HEAD}{TODAY},{CODE}+51,2\n"
    assert record.stat().st_mode & 0o77 == 0
    assert started(shop).manager("GetSightings") == [[str(TODAY), CODE, "51", 2]]


def test_the_scan_that_settles_it_counts_for_those_that_follow(shop):
    (shop.folder / "sightings").write_text(
        HEAD + "".join(f"{day(back)},{CODE}+{day(back):%y%j},1\n" for back in (2, 1)))
    client, code = started(shop), f"{CODE}{TODAY:%y%j}"
    assert "issue" not in scan(shop, client, code)[0]
    until(lambda: "issue" in client.manager("Decode", "sa{sv}", code, {}), "the rhythm", 20)
    assert scan(shop, client, code)[0]["issue"] == str(TODAY)


def test_claimed_scans_teach_but_are_shown_only_to_root(shop):
    client = started(shop)
    scan(shop, client, CODE + "50")
    client.scanner(client.wait_for_scanner(Id="till"), "Claim")
    scan(shop, client, CODE + "50", CODE + "51")
    for _ in range(2):
        other = shop.client()
        assert other.manager("GetSightings") == [[str(TODAY), CODE, "50", 1]]
        assert other.manager("GetAllSightings") == \
            [[str(TODAY), CODE, "50", 2], [str(TODAY), CODE, "51", 1]]
        shop.daemon.stop()
        shop.start_daemon()


@pytest.mark.parametrize("row, status", [("", "unlisted"), (f"{CODE},A\n", "undated")])
def test_a_desk_teaches_nothing_and_gives_no_credit_for_it(shop, row, status):
    remember_a_weekly(shop)
    shop.titles.write_text(f"code,title\n{row}")
    client = started(shop)
    before = client.manager("GetSightings")
    desk = shop.start("pubscan", "returns", "scan", shop.folder / "tally", "--session", "--json",
                      stdin=subprocess.PIPE).wait_for("waiting for scans")
    shop.port.send(f"{CODE}{day(14):%V}\r")
    has(desk.events(1)[0], f"sale_status=off-sale; status={status}")
    assert client.manager("GetSightings") == before


def test_suggest_reads_the_record_with_and_without_the_daemon(shop):
    remember_a_weekly(shop)
    command = "pubscan", "titles", "suggest", "--session", "--config", shop.config
    from_file = shop.run(*command).stdout
    shop.start_daemon()
    (shop.folder / "sightings").unlink()
    assert "\n0013-0613,,weekly," in from_file and shop.run(*command).stdout == from_file


def test_a_full_record_forgets_its_oldest_days(shop):
    (shop.folder / "sightings").write_text(HEAD + "".join(
        f"{day(400 if number % 2 else 1)},{sealed(f'977{number:07}00')}+01,1\n"
        for number in range(10000)))
    client = started(shop)
    scan(shop, client, CODE + "51")
    days = [sighting[0] for sighting in client.manager("GetSightings")]
    assert days == [str(day(1))] * 5000 + [str(TODAY)]


@pytest.mark.parametrize("content, kept", [
    ("pubscan sightings 2\nnew\n", True), ("\0" * 99, False), (HEAD + "2026-12-1", False)])
def test_a_damaged_record_is_replaced_but_not_a_newer_one(shop, content, kept):
    record = shop.folder / "sightings"
    record.write_text(content)
    scan(shop, started(shop), CODE + "51")
    assert shop.daemon.stop() == 0
    assert record.read_text() == (content if kept else f"{HEAD}{TODAY},{CODE}+51,1\n")

# SPDX-License-Identifier: MIT
"""What a head office's log gets, and what the backlog forgets."""

import random
import time

import pytest

from support.cases import sealed
from support.client import until

PUBLICATIONS = ["977086259200526352", "9780306406157", "9790260000438", "859400012345312"]
GOODS = ["4006381333931", "036000291452"]
# Text, one that passes for a product, one with a wrong check digit, and one that the settings name.
CARDS = ["21234000120014", "2123400001250", "]E04006381333932", "9771234567003", "PATRON-7"]
NAMED = "[pubscan]\nlocal_codes = patron:97712345*\n"


def raws(events):
    return [event["raw"] for event in events]


def send(shop, codes):
    shop.port.send("".join(f"{code}\r" for code in codes))


def in_files(shop, text):
    return any(text.encode() in path.read_bytes() for path in shop.folder.glob("backlog.*"))


@pytest.mark.parametrize("seed", range(2))
def test_the_log_has_each_publication_once_and_never_a_card(shop, seed):
    chance, expected, is_claimed = random.Random(seed), [], False
    shop.configure(f"addon_wait_ms = 0\n{NAMED}")
    shop.start_daemon()
    till, flags = shop.client(), ("--all", "--json", "--cursor-file", shop.folder / "log.cursor")
    logs = [shop.monitor(*flags)]
    steps = ["Claim", "ClaimFor", "Release", "log restarts", "daemon restarts"]
    for step in chance.sample(steps * 2, 10):
        scanner = till.wait_for_scanner(State="reading")
        if step == "log restarts":
            assert logs[-1].stop() == 0
        elif step == "daemon restarts":
            shop.kill_daemon()
            shop.start_daemon()
        else:
            if is_claimed:
                till.scanner(scanner, "Release")
            if is_claimed := step != "Release":
                till.scanner(scanner, step, *["s", "stock"] * (step == "ClaimFor"))
        codes = chance.sample(PUBLICATIONS + GOODS + CARDS, 11)
        send(shop, codes)
        till.take(len(codes))
        expected += [code for code in codes if code in PUBLICATIONS + GOODS * (not is_claimed)]
        if step == "log restarts":
            logs.append(shop.monitor(*flags))
    logs[-1].events(len(expected) - sum(len(log.events(0)) for log in logs[:-1]))
    assert raws(event for log in logs for event in log.events(0)) == expected


def test_no_card_reaches_the_log_though_the_settings_name_none(shop, till):
    chance, log = random.Random(1), shop.monitor("--all", "--json")
    send(shop, [f"21234{chance.randrange(10**9):09}" for _ in range(1000)])
    send(shop, [sealed(f"21234{chance.randrange(10**7):07}") for _ in range(100)] + PUBLICATIONS)
    assert raws(log.events(4)) == PUBLICATIONS


def test_the_log_does_not_claim(shop):
    done = shop.run("pubscan", "monitor", "--all", "--claim")
    assert done.returncode == 2 and "only listens" in done.stderr


def test_cards_leave_the_backlog_and_its_files_in_time(shop):
    shop.configure(f"{NAMED}forget_text_seconds = 2")
    shop.start_daemon()
    client, start = shop.client(), time.monotonic()
    send(shop, ["PATRON-1", *GOODS, CARDS[2], CARDS[3], PUBLICATIONS[0]])
    events = client.take(6)
    until(lambda: not in_files(shop, "PATRON-1"), "the first card to go")
    assert time.monotonic() - start >= 2
    send(shop, ["PATRON-2"])
    last = client.take(1)[0]["seq"]
    shop.kill_daemon()
    assert in_files(shop, "PATRON-2")
    shop.start_daemon()
    until(lambda: not in_files(shop, "PATRON-2"), "the second card to go")
    assert client.manager("GetScans", "t", 0) == [events[1], events[2], events[5]]
    assert not in_files(shop, "4006381333932") and not in_files(shop, CARDS[3])
    shop.kill_daemon()
    shop.start_daemon()
    send(shop, [GOODS[0]])
    assert client.take(1)[0]["seq"] == last + 1
    assert raws(shop.monitor("--json", "--after", "0").events(4)) == \
        [*GOODS, PUBLICATIONS[0], GOODS[0]]


def test_turning_it_on_wipes_both_files_and_naming_a_card_wipes_that(shop, client, till):
    send(shop, [CARDS[3], *(f"PATRON-{number}-{'x' * 4000}" for number in range(400)), GOODS[0]])
    client.take(402)
    assert all(b"PATRON" in path.read_bytes() for path in shop.folder.glob("backlog.*"))
    for settings, text in ("[pubscan]\n", "PATRON"), (NAMED, CARDS[3]):
        assert in_files(shop, text)
        shop.configure(f"{settings}forget_text_seconds = 1")
        client.manager("Reload")
        until(lambda: not in_files(shop, text), "the cards to go")
    assert raws(client.manager("GetScans", "t", 0)) == [GOODS[0]]

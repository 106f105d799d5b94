# SPDX-License-Identifier: MIT
"""`pubscan returns scan` on the daemon's scans."""

import os
import signal
import sqlite3
import subprocess

import pytest

from support.client import fails_with, until

COPY, SALE = "977086259200520001\r", "977086259200520002\r"


def desk_at(shop, *flags):
    return shop.start("pubscan", "returns", "scan", shop.folder / "tally", "--session", *flags,
                      stdin=subprocess.PIPE).wait_for("waiting for scans")


def counted(shop):
    """The tally's copies by their add-on."""
    with sqlite3.connect(shop.folder / "tally") as tally:
        rows = dict(tally.execute("SELECT addon, count(*) FROM copies WHERE NOT undone GROUP BY 1"))
    tally.close()
    return rows


def second_scanner(shop, client):
    port = shop.add_port("other")
    shop.configure(f"[scanner other]\nport = {port.link}")
    client.manager("Reload")
    return port, client.wait_for_scanner(Id="other", State="reading")


def reboot(shop):
    shop.daemon.stop()
    for file in shop.folder.glob("backlog.*"):
        file.unlink()


def test_copies_are_counted_once_over_a_restart_and_sales_never(shop, client, till):
    shop.port.send(COPY)
    client.take(1)
    desk = desk_at(shop, "--on", "2020-01-02")
    shop.port.send(COPY)
    desk.wait_for("1 × Lidové noviny")
    desk.process.send_signal(signal.SIGSTOP)
    shop.kill_daemon()
    shop.start_daemon()
    shop.port.send(COPY * 2)
    desk.process.send_signal(signal.SIGCONT)
    desk.wait_for("3 × ")
    os.write(desk.process.stdin.fileno(), COPY.encode() + b"u\n")
    desk.wait_for("undone    2 × ").wait_for("not counted")
    assert desk.stop() == 0 and client.settle() == []
    assert "Due for credit: 2 copies" in shop.run("pubscan", "returns", "report",
                                                  shop.folder / "tally").stdout


def test_a_date_and_a_typed_code_go_by_the_daemons_list(shop, till):
    desk = desk_at(shop, "--on", "2020-01-02")
    shop.port.send(COPY)
    desk.wait_for("1 × Lidové noviny")
    os.write(desk.process.stdin.fileno(), b"add\nadd " + COPY.encode())
    assert "ASIDE" not in desk.wait_for("2 × Lidové noviny").out


def test_a_bundle_a_take_back_and_a_note_that_is_dropped_in(shop):
    notes = shop.folder / "notes"
    notes.mkdir()
    shop.start_daemon("--deliveries", notes)
    for life in range(2):
        with desk_at(shop) as desk:
            for typed, said, shown in [(b"25*\n", "counts as 25", "25 × "),
                                       (b"-\n", "undoes a copy", "24 × ")] * (not life):
                os.write(desk.process.stdin.fileno(), typed)
                desk.wait_for(said)
                shop.port.send(COPY)
                desk.wait_for(shown)
            if life:
                (notes / "City.csv").write_text(f"barcode,delivered\n{COPY[:-1]},30\n")
                desk.wait_for("what is known of 24 copies")
                shop.port.send(COPY)
                assert desk.wait_for("City · 25 of 30 delivered").out.count("×") == 1
        shop.client().wait_for_scanner(Claimed=False)


def test_a_desk_whose_tally_is_closed_under_it_says_so(shop, till):
    desk = desk_at(shop)
    assert shop.run("pubscan", "returns", "close", shop.folder / "tally").returncode == 0
    shop.port.send(COPY)
    assert desk.wait() == 2 and "NOT counted" in desk.err and counted(shop) == {}


def test_flags_win_over_the_daemons_list(shop, till):
    other = shop.folder / "other.csv"
    other.write_text("code,title,periodicity,profile\n0862-5921,Other,daily,cz\n")
    desk = desk_at(shop, "--titles", other, "--on", "2020-01-01", "--json")
    shop.port.send(COPY)
    assert desk.events(1)[0].items() >= {"title": "Other", "status": "on-sale", "copies": 1}.items()


def test_a_killed_desk_catches_up_with_its_own_scans_and_no_sale(shop, client, till):
    desk = desk_at(shop)
    desk.process.send_signal(signal.SIGSTOP)
    shop.port.send(COPY * 5)
    until(lambda: client.get(till, "Counters")["scans"] == 5, "the scans")
    desk.process.kill()
    client.wait_for_scanner(Claimed=False)
    shop.port.send(SALE)
    client.take(1)
    client.scanner(till, "Claim")
    shop.port.send(SALE)
    client.take(1)
    assert [event["addon"] for event in client.manager("GetScans", "t", 0)] == ["20002"] * 2
    client.scanner(till, "Release")
    for total in 6, 7:
        with desk_at(shop) as desk:
            shop.port.send(COPY)
            desk.wait_for(f"{total} × ")
        client.wait_for_scanner(Claimed=False)
    assert counted(shop) == {"20001": 7}


@pytest.mark.parametrize("ending, is_rebooted, is_doubted", [
    ("kill", True, True), ("kill", False, False), ("terminate", True, False)])
def test_send_tells_of_a_desk_whose_last_scans_may_be_lost(shop, till, ending, is_rebooted,
                                                           is_doubted):
    def send(*flags):
        return shop.run("pubscan", "returns", "send", shop.folder / "tally", *flags)

    desk = desk_at(shop, "--on", "2020-01-02")
    assert "cleanly" not in send().stderr
    shop.port.send(COPY)
    getattr(desk.wait_for("1 × ").process, ending)()
    desk.wait()
    assert ("not ended cleanly" in shop.run("pubscan", "returns", "report", shop.folder / "tally")
            .stderr) == (ending == "kill")
    if is_rebooted:
        reboot(shop)
        shop.start_daemon()
    shop.client().wait_for_scanner(Claimed=False)
    with desk_at(shop) as desk:
        assert ("not ended cleanly" in desk.err) == is_doubted
    done = send()
    assert done.returncode == is_doubted == ("not ended cleanly" in done.stderr)
    assert ("number 1" in send("--anyway").stdout) == is_doubted and send().returncode == 0


def test_two_boots_from_one_read_only_image_count_both(shop):
    for copies, total in (5, 5), (8, 13):
        # Ahead of the clock, so that both boots number their scans alike.
        (shop.folder / "seq").write_text(str(2**52))
        shop.start_daemon()
        with desk_at(shop) as desk:
            shop.port.send(COPY * copies)
            desk.wait_for(f"{total} × ")
        reboot(shop)
    assert counted(shop) == {"20001": 13}


def test_clients_go_on_when_seq_starts_again(shop):
    (shop.folder / "seq").write_text(str(2**52))
    shop.start_daemon()
    monitor = shop.monitor("--json")
    shop.port.send("one\rtwo\r")
    monitor.events(2)
    reboot(shop)
    (shop.folder / "seq").write_text(str(2**52))
    shop.start_daemon()
    shop.port.send("three\rfour\r")
    one, _, three, four = events = monitor.events(4)
    assert one["seq"] == three["seq"] and len({event["cursor"] for event in events}) == 4
    assert shop.monitor("--json", "--after", one["cursor"]).events(2) == [three, four]
    assert shop.monitor("--json", "--after", three["cursor"]).events(1) == [four]


def test_a_tills_scanner_is_never_counted_or_taken(shop, client, till):
    port, other = second_scanner(shop, client)
    client.scanner(other, "Claim")
    desk = desk_at(shop)
    client.scanner(other, "Release")
    for total in 1, 2:
        port.send(SALE)
        client.take(1)
        shop.port.send(COPY)
        desk.wait_for(f"{total} × ")
        shop.kill_daemon()
        shop.start_daemon()
    shop.port.send(COPY)
    desk.wait_for("3 × ")
    assert counted(shop) == {"20001": 3} and not client.get(other, "Claimed")


def test_each_of_two_desks_takes_back_its_own_copy(shop, client, till):
    port, _ = second_scanner(shop, client)
    first, second = (desk_at(shop, "--scanner", name) for name in ("till", "other"))
    shop.port.send(COPY)
    first.wait_for("1 × ")
    port.send(SALE)
    second.wait_for("1 × ")
    os.write(first.process.stdin.fileno(), b"u\nu\n")
    first.wait_for("nothing")
    assert counted(shop) == {"20002": 1} and second.out.count("×") == 1


def test_a_desk_that_starts_leaves_another_desks_waiting_scan_to_it(shop, client, till):
    port, other = second_scanner(shop, client)
    stopped = desk_at(shop, "--scanner", "other")
    stopped.process.send_signal(signal.SIGSTOP)
    port.send(SALE)
    until(lambda: client.get(other, "Counters")["scans"], "the scan")
    for total, flags in (1, []), (2, ["--scanner", "till"]):
        with desk_at(shop, *flags) as desk:
            shop.port.send(COPY)
            assert desk.wait_for(f"{total} × ").out.count("×") == 1
            assert counted(shop) == {"20001": total}
        stopped.process.kill()
        stopped.wait()
        until(lambda: not any(each["Claimed"] for each in client.scanners()), "the claims to end")
    desk_at(shop, "--scanner", "other").wait_for("1 × ")


def test_scans_for_a_purpose_are_given_only_for_it(shop, client, till):
    with fails_with("InvalidArgs"):
        client.scanner(till, "ClaimFor", "s", "two words")
    client.scanner(till, "ClaimFor", "s", "stock")
    with fails_with("Busy"):
        client.scanner(till, "ClaimFor", "s", "sales")
    shop.port.send(COPY)
    events = client.take(1)
    assert events[0]["purpose"] == "stock" and client.manager("GetScans", "t", 0) == []
    client.scanner(till, "Release")
    assert [client.manager("GetScansFor", "st", purpose, 0) for purpose in ("stock", "sales")] == \
        [events, []]


def test_scans_that_interrupt_a_new_judgement_are_counted_and_judged_too(shop):
    notes = shop.folder / "notes"
    notes.mkdir()
    shop.start_daemon("--deliveries", notes)
    desk = desk_at(shop)
    shop.port.send(COPY)
    desk.wait_for("×")
    (notes / "City.csv").write_text(f"barcode,delivered\n{COPY[:-1]},9000\n" + "".join(
        f"{COPY[:13]}{number},1\n" for number in range(30000, 35000)))
    for sent in range(2, 101):
        shop.port.send(COPY)
        desk.wait_for("×", sent)
    desk.wait_for("what is known of")
    shop.port.send(COPY)
    desk.wait_for("City · 101 of 9000 delivered")

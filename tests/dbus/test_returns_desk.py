# SPDX-License-Identifier: MIT
"""`pubscan returns scan` on the daemon's scans."""

import os
import signal
import subprocess

COPY = "977086259200520001\r"


def desk_at(shop, *flags):
    return shop.start("pubscan", "returns", "scan", shop.folder / "tally", "--session", *flags,
                      stdin=subprocess.PIPE).wait_for("waiting for scans")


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
    assert "APART" not in desk.wait_for("2 × Lidové noviny").out


def test_flags_win_over_the_daemons_list(shop, till):
    other = shop.folder / "other.csv"
    other.write_text("code,title,periodicity,profile\n0862-5921,Other,daily,cz\n")
    desk = desk_at(shop, "--titles", other, "--on", "2020-01-01", "--json")
    shop.port.send(COPY)
    assert desk.events(1)[0].items() >= {"title": "Other", "status": "on-sale", "copies": 1}.items()

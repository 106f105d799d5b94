# SPDX-License-Identifier: MIT
"""`pubscan serve`, asked without a browser."""

import contextlib
import fcntl
import http.client
import json
import os
import signal
import socket
import stat
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support.client import until
from support.web import message, restart, scans, serve

TILL = "https://till.example.org"


@pytest.fixture
def web(shop, till):
    started = serve(shop, "--origin", "HTTPS://till.example.org:443/", "--tally", shop.folder / "t")
    yield started
    assert started.program.stop() in (0, -9), started.program.err


def listening(web, headers={}, **query):
    response = web.ask("/events", headers, **query)
    assert response.status == 200
    response.first = message(response)
    return response


def raw(events):
    return [event["raw"] for event in events]


def test_only_the_token_our_host_and_allowed_origins_get_in(shop, web):
    for path in "/", "/events", "/pubscan.js", "/returns", "/returns/lines":
        assert [web.ask(path, headers, **query).status for headers, query in (
            ({}, {"token": ""}), ({}, {"token": "0" * 32}), ({"Host": f"a.org:{web.port}"}, {}),
            ({"Host": f"127.0.0.1.a.org:{web.port}"}, {}), ({"Origin": "null"}, {}),
            ({"Origin": TILL + ".a.org"}, {}), ({"Origin": "http://127.0.0.1:1"}, {}))] == [403] * 7
    allowed = web.ask("/events", {"Origin": TILL})
    assert allowed.status == 200 and allowed.headers["Access-Control-Allow-Origin"] == TILL
    assert web.ask("/returns/command", {"Origin": TILL}, "POST", line="u").status == 403
    assert web.ask("/", {"Host": f"localhost:{web.port}"}).status == 200
    assert stat.S_IMODE((shop.folder / "token1").stat().st_mode) == 0o600
    assert [line.split()[1] for line in Path("/proc/net/tcp").read_text().splitlines()
            if f":{web.port:04X} 00000000:0000 0A" in line] == [f"0100007F:{web.port:04X}"]


@pytest.mark.parametrize("claim", "01")
def test_a_page_resumes_over_restarts_with_none_lost_or_doubled(shop, client, web, claim):
    shop.port.send("before\r")
    client.take(1)
    with listening(web, claim=claim) as stream:
        shop.port.send("one\rtwo\r")
        start, (one, _) = stream.first["id"], scans(stream, 2)
    again = restart(shop, web)
    client.wait_for_scanner(Claimed=False)
    shop.port.send("three\r")
    with listening(again, {"Last-Event-ID": one["cursor"]}, claim=claim) as stream:
        assert raw(scans(stream, 2)) == ["two", "three"]
        shop.kill_daemon()
        shop.start_daemon()
        shop.port.send("four\r")
        assert raw(scans(stream, 1)) == ["four"]
    with listening(again, after=start, claim=claim) as stream:
        assert raw(scans(stream, 4)) == ["one", "two", "three", "four"]
    assert again.token == web.token and again.ask("/events", after="x").status == 400


def test_a_claim_is_one_pages_and_ends_with_it(shop, client, web):
    with listening(web) as other:
        with listening(web, claim="1") as page:
            assert web.ask("/events", claim="1").status == 409
            shop.port.send("card\r")
            assert raw(scans(page, 1)) == ["card"]
        client.wait_for_scanner(Claimed=False)
        shop.port.send("public\r")
        assert raw(scans(other, 1)) == ["public"]


def test_a_page_that_cannot_have_the_scanner_is_ended_and_may_ask_again(shop):
    web = serve(shop)
    with listening(web, claim="1") as page:
        with open(shop.port.link, "rb", buffering=0, opener=lambda path, flags: os.open(
                path, flags | os.O_NOCTTY)) as other:
            fcntl.flock(other, fcntl.LOCK_EX)
            shop.start_daemon()
            with pytest.raises(http.client.IncompleteRead):
                page.read()
            assert web.ask("/events", claim="1").status == 409
    shop.client().wait_for_scanner(State="reading")
    with listening(web, claim="1") as page:
        shop.port.send("one\r")
        assert raw(scans(page, 1)) == ["one"]


def test_a_page_hears_of_the_daemon_and_the_scanner(shop):
    def state_becomes(daemon, *states):
        while (data := message(stream).get("data", {})).get("daemon") != daemon or \
                [scanner["state"] for scanner in data["scanners"]] != [*states]:
            assert not stream.isclosed()

    stream = serve(shop).ask("/events", status="1")
    state_becomes(0)
    shop.start_daemon()
    state_becomes(1, "reading")
    shop.port.send("one\r")
    assert raw(scans(stream, 1)) == ["one"]
    shop.port.unplug()
    state_becomes(1)
    shop.daemon.stop()
    state_becomes(0)


def test_bad_clients_harm_no_one_else(shop, web):
    def connect(data):
        made = stack.enter_context(socket.create_connection(("127.0.0.1", web.port), 60))
        with contextlib.suppress(ConnectionError):
            made.sendall(data.encode())
        return made

    def sockets():
        return len(list(Path(f"/proc/{web.program.process.pid}/fd").iterdir()))

    head = f"GET /events?token={web.token} HTTP/1.1\r\nHost: 127.0.0.1:{web.port}\r\n"
    with contextlib.ExitStack() as stack, listening(web) as good:
        idle = sockets()
        connect(head + "\r\n")
        until(lambda: sockets() > idle, "the page that never reads")
        for number in range(60):
            shop.port.send(f"{number:04000}\r" * 10)
            assert raw(scans(good, 10)) == [f"{number:04000}"] * 10
        until(lambda: sockets() == idle, "that page to be dropped")
        for _ in range(300):
            connect(head)
        for more in "X: " + "a" * 2**20, "Content-Length: 999999999\r\n\r\n", \
                "Transfer-Encoding: chunked\r\n\r\n":
            with contextlib.suppress(ConnectionError):
                assert b" 200 " not in connect(head + more).recv(99)
        assert web.ask("/pubscan.js").status == 200 and sockets() < idle + 130
        pages = [stack.enter_context(web.ask("/events")) for _ in range(30)]
        assert [page.status for page in pages] == [200] * 23 + [503] * 7
        shop.port.send("last\r")
        assert raw(scans(good, 1)) == ["last"]


def test_the_desk_has_the_scanner_only_while_its_page_is_open(shop, client, web):
    assert not client.scanners()[0]["Claimed"]
    with web.ask("/returns/events") as page:
        assert message(page)["data"]["tally"] == "t" and client.scanners()[0]["Claimed"]
        assert web.ask("/returns/command", tally="t", line="u").status == 405
    client.wait_for_scanner(Claimed=False)


def test_a_desk_that_dies_with_its_page_open_gives_the_scanner_back(shop, client, web):
    with web.ask("/returns/events") as page:
        message(page)
        web.program.process.kill()
    client.wait_for_scanner(Claimed=False)


@pytest.mark.parametrize("page_is_open", [False, True])
def test_a_stop_keeps_the_scanner_only_for_an_open_page(client, web, page_is_open):
    with web.ask("/returns/events") as page:
        message(page)
        if not page_is_open:
            page.close()
        assert web.program.stop() == 0
    assert client.scanners()[0]["Claimed"] == page_is_open


def test_no_copy_is_lost_or_doubled_while_notes_are_sent(shop, web):
    def copies(action):
        out = shop.run("pubscan", "returns", action, shop.folder / "t", "--json").stdout
        return [json.loads(line)["copies"] for line in out.splitlines()]

    shop.titles.write_text("code\n9780306406157\n")
    with web.ask("/returns/events") as page:
        message(page)
        for _ in range(3):
            shop.port.send("9780306406157\r" * 100)
            until(lambda: copies("report"), "a copy")
            assert shop.run("pubscan", "returns", "send", shop.folder / "t").returncode == 0
        until(lambda: sum(copies("notes") + copies("report")) == 300, "each scan to be counted")


def test_a_second_touch_of_send_makes_no_second_note(shop, web):
    shop.titles.write_text("code\n9780306406157\n")
    with web.ask("/returns/events") as page:
        message(page)
        shop.port.send("9780306406157\r")
        until(lambda: message(page)["data"]["last_scan"], "the copy")
        first, second = (web.ask("/returns/send", method="POST", tally="t", scan=1)
                         for _ in range(2))
        assert json.load(first)["note"] == 1 and second.status == 409


@pytest.mark.parametrize("flag", ["--origin=*", "--origin=https://a.org/till", "--port=99999",
                                  "--titles=x"])
def test_a_wrong_flag_is_named(shop, flag):
    done = shop.run("pubscan", "serve", flag)
    assert done.returncode == 2 and flag.split("=")[0] in done.stderr


@pytest.mark.parametrize("path", ["/events", "/returns/events", "/returns/lines"])
def test_requests_that_come_with_the_end_do_not_abort_the_server(shop, till, path):
    def keep_asking():
        with contextlib.suppress(OSError, http.client.HTTPException):
            while True:
                web.ask(path).close()
                asked.set()

    for _ in range(10):
        web, asked = serve(shop, "--tally", shop.folder / "t"), threading.Event()
        with ThreadPoolExecutor(6) as pool:
            for _ in range(6):
                pool.submit(keep_asking)
            asked.wait(60)
            assert web.program.stop() == 0, web.program.err


def test_a_page_that_waits_lets_the_last_one_come_back(shop, client, web):
    for comeback in False, True:
        with listening(web, claim="1"):
            if comeback:
                web = restart(shop, web)
        client.wait_for_scanner(Claimed=False)
        assert web.ask("/events", claim="1", waiting="1").status == 409
    until(lambda: web.ask("/events", claim="1", waiting="1").status == 200, "its turn")
    assert web.program.stop() == 0


def test_a_scan_that_the_desk_came_too_late_for_is_shown(shop, client, web):
    shop.port.unplug()
    until(lambda: not client.scanners(), "the scanner to go")
    with web.ask("/returns/events") as page:
        message(page)
        web.program.process.send_signal(signal.SIGSTOP)
        shop.port.plug()
        client.wait_for_scanner(State="reading")
        shop.port.send("too soon\r")
        client.take(1)
        web.program.process.send_signal(signal.SIGCONT)
        replies = until(lambda: message(page)["data"].get("replies"), "a word on it")
        assert "not counted: 1 scan came before" in replies[0]["refusal"]


def test_a_desk_with_a_bad_list_leaves_the_scanner_alone_until_that_is_mended(shop, client, till):
    titles = shop.folder / "desk.csv"
    titles.write_text("nothing")
    web = serve(shop, "--tally", shop.folder / "t", "--titles", titles)
    with web.ask("/returns/events") as page:
        assert "A list cannot be read" in message(page)["data"]["problem"]
        client.settle()
        client.signals.clear()
        assert "A list cannot be read" in message(page)["data"]["problem"]
        client.settle()
        assert client.signals == []
        titles.write_text(shop.titles.read_text())
        client.wait_for_scanner(Claimed=True)
        shop.port.send("977086259200520001\r")
        replies = until(lambda: message(page)["data"].get("replies"), "the copy")
        assert replies[0]["title"] == "Lidové noviny"

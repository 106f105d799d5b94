# SPDX-License-Identifier: MIT
"""What the page's office asks of the server: suppliers' notes, settings and the tally's copy."""

import contextlib
import json
import os
import random
import socket
import sqlite3
from pathlib import Path

import pytest

from support.big_day import gtin
from support.client import until
from support.returns import day
from support.web import message, restart, scans, serve
from support.workbooks import ods, xls, xlsx

MIB = 2**20


def note(number, copies, header="barcode,delivered,recall"):
    return f"{header}\n{gtin(number)}+50,{copies},{day(14)}\n".encode()


class Office:
    def __init__(self, shop):
        self.shop, self.notes, self.page = shop, shop.folder / "notes", None
        self.notes.mkdir()
        self.conf, self.tally = shop.folder / "desk.conf", shop.folder / "t"
        self.conf.write_text("")
        self.flags = ("--tally", self.tally, "--on", str(day(15)), "--config", self.conf,
                      "--deliveries", self.notes)
        shop.start_daemon()
        self.web = serve(shop, *self.flags)
        self.open_page()

    def open_page(self):
        self.page = self.shop.stack.enter_context(self.web.ask("/returns/events"))
        self.state = message(self.page)["data"]

    def wait_for(self, wanted):
        while not wanted(self.state):
            self.state = message(self.page)["data"]

    def restart(self):
        self.web = restart(self.shop, self.web, *self.flags)
        self.open_page()

    def get(self, path, **query):
        return json.load(self.web.ask(f"/returns/{path}", **query))

    def post(self, path, **query):
        return self.web.ask(f"/returns/{path}", method="POST", **query)

    def upload(self, body, name="a.csv", **answers):
        return json.load(self.web.upload(body, name=name, **answers))

    def add(self, body, **answers):
        return self.upload(body, **{"supplier": "City", "kind": "delivery", "date": day(7),
                                    "save": 1} | answers)

    def returns(self, *words):
        return self.shop.run("pubscan", "returns", *words, "--config", self.conf).stdout


@pytest.fixture
def office(shop):
    made = Office(shop)
    yield made
    # Under the sanitizers, this also means that nothing leaked.
    assert made.web.program.stop() == 0, made.web.program.err


@pytest.mark.parametrize("seed", range(3))
def test_a_seeded_run_of_notes_settings_and_restarts(office, seed):
    rng, notes, in_file, in_force = random.Random(seed), {}, "", ""
    for step in range(30):
        action = rng.choice(["add", "add", "replace", "remove", "again", "page", "file", "restart"])
        name = rng.choice(sorted(notes)) if notes else None
        if action == "add" or (action == "replace" and name):
            old = {"replaces": name} if action == "replace" else {}
            body = note(step, step + 1)
            assert not office.add(body, **old, save=0)["added"]
            notes.pop(old.get("replaces"), None)
            notes[office.add(body, **old)["note"]] = step + 1, body
        elif action == "remove" and name:
            assert [office.post("remove", note=name).status for _ in "12"] == [200, 404]
            del notes[name]
        elif action == "again" and name:
            assert office.add(notes[name][1], name="copy.csv").items() >= \
                {"added": 0, "is_there": 1}.items()
        elif action == "page":
            in_force = rng.choice([f"<Kiosk> '{step}'", ""])
            assert office.post("set", name="shop", value=in_force).status == 200
        elif action == "file":
            in_force = in_file = f"Filed {step}"
            office.conf.write_text(f"[pubscan]\nshop = {in_file}\n")
        elif action == "restart":
            office.restart()
        assert {each["note"]: each["copies"] for each in office.get("deliveries")["notes"]} == \
            {name: copies for name, (copies, _) in notes.items()}
        assert office.get("settings")["shop"] == in_force
    wanted = sorted(copies for copies, _ in notes.values())
    until(lambda: sorted(issue["delivered"] for issue in office.get("lines")["shelf"]) == wanted,
          "the shelf")


def test_nothing_is_saved_while_a_question_is_open(office):
    body = f"EAN,Qty,Price\n{gtin(1)}50,5,10\n{gtin(1)}50,5,10\n".encode()
    answers, given = {}, {"supplier": "City", "date": day(7), "repeats": "skip"}
    while question := (result := office.upload(body, save=1, **answers)).get("question"):
        assert not result["added"] and not os.listdir(office.notes)
        answers[question["topic"]] = given[question["topic"]]
    assert answers == given and (result["added"], result["copies"]) == (1, 5)
    assert office.web.upload(body, name="a", date="soon").status == 400


@pytest.mark.parametrize("form", [xlsx, ods, xls])
def test_a_workbook_is_added(office, form):
    added = office.add(form([["EAN", "Qty"], [f"{gtin(1)}+50", 12]]), name="week")
    assert (added["added"], added["copies"], added["problems"]) == (1, 12, [])


def test_faults_come_in_the_shops_language_with_the_files_own_names(office):
    office.post("set", name="language", value="cs")
    office.wait_for(lambda state: state["language"] == "cs")
    result = office.add(note(1, "mnoho", "EAN,Dodáno,recall") + b"123,1,\n")
    assert [(each["line"], each["cause"]) for each in result["problems"]] == [
        (2, "Dodáno 'mnoho' není počet výtisků"), (3, "'123' není platný kód")]
    (office.notes / "scan.pdf").write_text("%PDF-1.4")
    office.wait_for(lambda state: state["unread_notes"] == 1)
    assert office.get("deliveries")["problems"] == [
        {"note": "scan.pdf", "line": 0,
         "cause": "je to dokument PDF, a ne tabulka, kterou lze přečíst"}]
    until(lambda: "this is a PDF document" in office.web.program.err, "the log, in English")


def test_only_notes_of_the_folder_are_shown_replaced_or_removed(office):
    for name in "../t", "", ".answers", str(office.tally):
        assert office.web.ask("/returns/delivery", note=name).status == 404
        assert office.post("remove", note=name).status == 404
    assert office.web.upload(note(1, 1), replaces="../t").status == 409 and office.tally.exists()
    added = office.add(note(1, 1), name="../../x.csv", supplier="../..a")
    assert (office.notes / added["note"]).exists() and "/" not in added["note"]


def start_upload(stack, web, *headers):
    connection = stack.enter_context(socket.create_connection(("127.0.0.1", web.port), 60))
    connection.sendall("\r\n".join([f"POST /returns/upload?token={web.token} HTTP/1.1",
                                    f"Host: 127.0.0.1:{web.port}", *headers, "", ""]).encode())
    return connection


def test_an_upload_is_refused_before_its_body(shop):
    shop.start_daemon()
    web = serve(shop, "--tally", shop.folder / "t", "--origin", "https://till.example.org",
                "--deliveries", shop.folder)
    own = f"Origin: http://127.0.0.1:{web.port}"
    for status, *headers in ((413, own, f"Content-Length: {8 * MIB + 1}"),
                             (413, own, "Transfer-Encoding: chunked"),
                             (403, "Content-Length: 9"),
                             (403, "Origin: https://till.example.org", "Content-Length: 9"),
                             (403, "Origin: null", "Content-Length: 9")):
        assert start_upload(shop.stack, web, *headers).recv(12) == b"HTTP/1.1 %d" % status
    assert web.upload(b"x" * 8 * MIB, name="a").status == 200


def test_uploads_that_never_end_hold_up_no_scan_and_are_limited(office, shop):
    office.page.close()
    office.post("hide")
    own = f"Origin: http://127.0.0.1:{office.web.port}"
    with office.web.ask("/events") as till, contextlib.ExitStack() as stack:
        message(till)
        for _ in range(4):
            connection = start_upload(stack, office.web, own, "Content-Length: 99",
                                      "Expect: 100-continue")
            assert connection.recv(12) == b"HTTP/1.1 100"
        assert start_upload(stack, office.web, own, "Content-Length: 9").recv(12).endswith(b"429")
        with shop.client() as client:
            client.wait_for_scanner(Claimed=False)
        shop.port.send(f"{gtin(1)}50\r")
        assert scans(till, 1)[0]["gtin"] == gtin(1)
    until(lambda: office.web.upload(b"", name="a").status == 200, "room for an upload")


def test_the_desk_counts_while_the_office_is_held_up(office, shop):
    """Opening a pipe blocks until it has a writer."""
    os.mkfifo(office.notes / ".answers")
    upload = start_upload(shop.stack, office.web, f"Origin: http://127.0.0.1:{office.web.port}",
                          "Content-Length: 0")
    with open(office.notes / ".answers", "w") as answers:
        shop.port.send(f"{gtin(1)}50\r")
        office.wait_for(lambda state: state["last_scan"])
        answers.write("pubscan answers 1\n")
    assert upload.recv(12).endswith(b"200")


def test_settings_from_the_page_head_the_notes_of_the_terminal_too(office, shop):
    office.add(note(1, 5))
    for supplier, name, value in (("", "shop", "Trafika"), ("", "language", "vi"),
                                  ("CITY", "account", "=42"), ("City", "language", "cs")):
        assert office.post("set", supplier=supplier, name=name, value=value).status == 200
    for name, value in (("titles", "/etc/passwd"), ("language", "xx"), ("shop", "a\nb"),
                        ("shop", "я" * 100), ("account", "1")):
        assert office.post("set", name=name, value=value).status == 400
    shop.port.send(f"{gtin(1)}50\r")
    office.wait_for(lambda state: state["last_scan"])
    office.conf.write_text("[supplier City News]\naliases = City\n")
    sent = office.returns("send", office.tally, "--on", str(day(15)), "--deliveries", office.notes)
    assert "Od Trafika" in sent and "zákaznické číslo =42" in sent
    assert "NHÀ CUNG CẤP" in office.returns("notes", office.tally)
    assert b"\"'=42\";" in office.web.ask("/returns/note", number=1, form=";").read()
    office.restart()
    assert b'<html lang="vi">' in office.web.ask("/").read()


def test_a_copy_of_a_large_tally_is_not_held_in_memory(office):
    def peak():
        status = Path(f"/proc/{office.web.program.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) << 10

    size = 64 << 20
    office.post("set", name="shop", value="Trafika")
    with contextlib.closing(sqlite3.connect(office.tally)) as tally, tally:
        tally.execute("CREATE TABLE ballast (bytes)")
        tally.executemany("INSERT INTO ballast VALUES (zeroblob(?))", [(size >> 12,)] * (1 << 12))
    before = peak()
    assert len(office.web.ask("/returns/copy").read()) > size
    assert peak() - before < size / 2


def test_a_copy_taken_while_counting_can_be_restored(office, shop):
    office.add(note(1, 500))
    office.post("set", name="shop", value="Trafika")
    shop.port.send(f"{gtin(1)}50\r" * 100)
    office.wait_for(lambda state: state["last_scan"])
    copy = shop.folder / "copy"
    copy.write_bytes(office.web.ask("/returns/copy").read())
    with contextlib.closing(sqlite3.connect(copy)) as tally:
        assert [tally.execute(query).fetchone()[0] for query in (
            "PRAGMA integrity_check", "PRAGMA journal_mode", "SELECT count(*) FROM visits",
            "SELECT sum(quantity) = (SELECT sum(copies) FROM piles) FROM copies")] == \
            ["ok", "delete", 0, 1]
    office.wait_for(lambda state: state["last_scan"] == 100)
    assert office.web.program.stop() == 0
    copy.replace(office.tally)
    office.web = serve(shop, *office.flags)
    office.open_page()
    # The daemon still has the scans that came after the copy.
    office.wait_for(lambda state: state["last_scan"] == 100)
    [line] = map(json.loads, office.returns("report", office.tally, "--json").splitlines())
    assert (line["copies"], line["shop"]) == (100, "Trafika")

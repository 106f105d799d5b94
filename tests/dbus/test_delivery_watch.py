# SPDX-License-Identifier: MIT
"""The daemon loads its lists beside the scans, and misses no change of a supplier's note."""

import contextlib
import errno
import os
import random
import shutil
import signal
import subprocess

import pytest

from support.cases import sealed
from support.client import until
from support.web import message, scans, serve

CODE = "977001306120651"


def note_of(supplier, code=CODE):
    return f"barcode,supplier\n{code},{supplier}\n"


def supplier(client, code=CODE):
    return client.manager("Decode", "sa{sv}", code, {}).get("supplier")


def becomes(client, expected):
    until(lambda: supplier(client) == expected, f"the supplier {expected}", 20)


def started(shop, notes):
    shop.config.write_text(shop.config.read_text().replace("\n", f"\ndeliveries = {notes}\n", 1))
    shop.start_daemon()
    return shop.client()


@contextlib.contextmanager
def held_load(path, start):
    """Makes `path` a pipe, so that a load which `start` begins lasts as long as the block."""
    def open_once_read():
        try:
            return os.open(path, os.O_WRONLY | os.O_NONBLOCK)
        except OSError as error:
            assert error.errno == errno.ENXIO

    text = path.read_bytes()
    path.unlink()
    os.mkfifo(path)
    begun = start()
    fd = until(open_once_read, "the load")
    try:
        yield begun
    finally:
        os.write(fd, text)
        os.close(fd)
        path.unlink()
        path.write_bytes(text)


def test_a_note_dates_the_scans_that_follow(shop):
    notes = shop.folder / "notes"
    client = started(shop, notes)
    notes.mkdir()
    (notes / "A.csv").write_text(f"barcode\n{CODE}\n")
    becomes(client, "A")
    (notes / "A.csv").rename(notes / "B.csv")
    becomes(client, "B")
    shop.port.send(CODE + "\r")
    assert client.take(1)[0]["supplier"] == "B"


def test_a_single_file_that_goes_bad_leaves_what_it_held(shop):
    note = shop.folder / "A.csv"
    note.write_text(f"barcode\n{CODE}\n")
    shop.start_daemon("--deliveries", note)
    client = shop.client()
    assert client.manager("GetLists")["deliveries"] == str(note)
    note.write_text("nothing")
    shop.daemon.wait_for("no header")
    assert supplier(client) == "A"


def test_scans_pass_a_reload_and_a_note_that_is_saved_in_it_counts(shop):
    notes = shop.folder / "notes"
    notes.mkdir()
    client = started(shop, notes)
    with held_load(shop.titles, lambda: shop.daemon.process.send_signal(signal.SIGHUP)):
        shop.port.send("977086259200526352\r")
        assert client.take(1, 10)[0]["title"] == "Lidové noviny"
        (notes / "late.csv").write_text(note_of("Late"))
    becomes(client, "Late")


def test_at_the_start_scanners_are_opened_first_and_no_scan_goes_out_undated(shop):
    client = shop.client()
    with held_load(shop.titles, lambda: shop.start("pubscand", "--session", "--config",
                                                   shop.config)) as shop.daemon:
        until(lambda: "till: reading" in shop.daemon.err, "the scanner to be opened", 10)
        shop.port.send("977086259200526352\r" * 3)
    assert [event["issue"] for event in client.take(3)] == ["2026-12-18"] * 3


def test_a_till_in_a_browser_does_not_wait_for_the_desks_lists(shop, till):
    other, titles = shop.add_port("other"), shop.folder / "desk.csv"
    shop.configure(f"[scanner other]\nport = {other.link}")
    shop.client().manager("Reload")
    shutil.copy(shop.titles, titles)
    web = serve(shop, "--tally", shop.folder / "t", "--titles", titles)
    with web.ask("/events", claim="1", scanner="till") as page:
        message(page)
        with held_load(titles, lambda: web.ask("/returns/events")) as desk:
            shop.client().wait_for_scanner(Id="other", Claimed=True)
            other.send("977086259200520001\r")
            shop.port.send("sale\r")
            assert scans(page, 1)[0]["raw"] == "sale"
        replies = until(lambda: message(desk)["data"].get("replies"), "the copy")
        assert replies[0]["title"] == "Lidové noviny"


def test_only_the_note_that_changed_is_read_again(shop):
    notes = shop.folder / "notes"
    notes.mkdir()
    (notes / "old.csv").write_text(note_of("Old", "977001306120650") + "9770013061207,Old\n")
    client = started(shop, notes)
    # A note that is as new as the load is not yet trusted to show its next change.
    for name in "A", "B", "C":
        complaints = shop.daemon.err.count("old.csv:3")
        (notes / "new.csv").write_text(note_of(name))
        becomes(client, name)
    assert shop.daemon.err.count("old.csv:3") == complaints > 0
    assert supplier(client, "977001306120650") == "Old"
    client.manager("Reload")
    assert shop.daemon.err.count("old.csv:3") == complaints + 1


def test_half_a_note_is_not_used_and_one_that_stays_open_is(shop):
    notes = shop.folder / "notes"
    notes.mkdir()
    (notes / "A.csv").write_text(note_of("Former"))
    client = started(shop, notes)
    with open(notes / "A.csv", "w", buffering=1) as slow:
        slow.write(f"barcode,supplier\n{CODE},Half and the rest\n9770013061")
        slow.flush()
        (notes / "B.csv").write_text(note_of("B", "977001306120650"))
        until(lambda: supplier(client, "977001306120650") == "B", "the other note")
        assert supplier(client) == "Former" and "A.csv" not in shop.daemon.err
        slow.write("20649,Other\n")
        becomes(client, "Half and the rest")


class Notes:
    """A folder behind a link, and what its notes say, worked out by reading them plainly."""

    CODES = [sealed(f"977{number:07}00") + "01" for number in range(4)]

    def __init__(self, top, chance):
        self.top, self.chance, self.count = top, chance, 0
        self.folder = top / "not" / "yet" / "link" / "notes"
        (top / "elsewhere").mkdir()

    def fresh(self, number):
        self.count += 1
        return note_of(f"S{self.count:04}", self.CODES[number])

    def say(self):
        paths = (self.folder / f"{number}.csv" for number in range(len(self.CODES)))
        return [path.read_text().split(",")[-1].strip() if path.exists() else None
                for path in paths]

    def point_elsewhere(self, number, path):
        self.count += 1
        target = self.top / f"store{self.count}"
        (target / "notes").mkdir(parents=True)
        (target / "notes" / path.name).write_text(self.fresh(number))
        self.folder.parent.parent.mkdir(parents=True, exist_ok=True)
        (self.top / "new-link").symlink_to(target)
        (self.top / "new-link").rename(self.folder.parent)

    def write(self, number, path):
        path.write_text(self.fresh(number))

    def write_and_keep_the_time(self, number, path):
        before = path.exists() and path.stat()
        self.write(number, path)
        if before:
            os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def download(self, number, path):
        (self.folder / ".x.part").write_text(self.fresh(number))
        (self.folder / ".x.part").rename(path)

    def remove(self, _, path):
        path.unlink(missing_ok=True)

    def link(self, number, path):
        behind = self.top / "elsewhere" / path.name
        path.unlink(missing_ok=True)
        behind.write_text(self.fresh(number))
        self.chance.choice([os.symlink, os.link])(behind, path)

    def write_behind(self, number, path):
        (self.top / "elsewhere" / path.name).write_text(self.fresh(number))

    def replace_behind(self, number, path):
        (self.top / "new").write_text(self.fresh(number))
        (self.top / "new").rename(self.top / "elsewhere" / path.name)

    def step(self):
        number = self.chance.randrange(len(self.CODES))
        action = self.chance.choice([
            self.point_elsewhere, self.write, self.write_and_keep_the_time, self.download,
            self.remove, *[self.link, self.write_behind, self.replace_behind] * 2,
        ]) if self.folder.exists() else self.point_elsewhere
        action(number, self.folder / f"{number}.csv")
        return action.__name__, number


@pytest.mark.parametrize("seed", range(3))
def test_no_change_is_missed_over_a_seeded_run(shop, seed):
    chance = random.Random(seed)
    notes = Notes(shop.folder, chance)
    client, steps = started(shop, notes.folder), []
    for _ in range(40):
        if chance.random() < 0.2:
            shop.daemon.process.send_signal(signal.SIGHUP)
        steps += [notes.step() for _ in range(chance.choice([1, 1, 3]))]
        until(lambda: [supplier(client, code) for code in notes.CODES] == notes.say(),
              f"{notes.say()} after {steps}", 20)


def test_a_desk_takes_up_a_note_behind_a_link(shop):
    notes, behind = shop.folder / "notes", shop.folder / "behind.csv"
    notes.mkdir()
    behind.write_text(note_of("A"))
    (notes / "note.csv").symlink_to(behind)
    desk = shop.start("pubscan", "returns", "scan", shop.folder / "t", "--stdin", "--config",
                      shop.config, "--deliveries", notes, stdin=subprocess.PIPE)
    os.write(desk.process.stdin.fileno(), f"{CODE}\n".encode())
    desk.wait_for("· A")
    behind.write_text(f"barcode,title\n{CODE},Renamed\n")
    desk.wait_for("what is known of 1 copy")
    desk.process.stdin.close()

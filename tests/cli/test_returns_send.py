# SPDX-License-Identifier: MIT
"""`pubscan returns send`, the notes that it makes, and the shelf that it leaves."""

import csv
import sqlite3
import subprocess
from contextlib import closing

import pytest

from support.faults import each_fault
from support.returns import BARE, M, W, day, row

FORMS = [], ["--json"], ["--csv"], ["--html"]


@pytest.fixture
def counted(desk):
    """One scan goes to both suppliers."""
    desk.deliver(row(delivered=5), row(supplier="Post", delivered=4, deadline=24),
                 row(M, supplier="Post", deadline=24), row(f"{BARE}+37", deadline=18))
    desk.scan(f"7*{W}", f"2*{M}")
    return desk


def test_one_suppliers_note_leaves_the_others_open(counted):
    draft = counted.lines("report", "--supplier", "city news")
    sent = counted.lines("send", "--supplier", "city news")
    assert sent == [line | {"note": 1, "reference": "shop-1"} for line in draft]
    assert counted.counts(by="supplier") == {("due", "Post"): 4}
    counted.scan(f"3*{W}", on=17)
    assert counted.counts("send", by="note", on=17) == {("due", 2): 6, ("excess", 2): 1}
    assert [(note["note"], note["supplier"], note["date"], note["copies"], note["credits"])
            for note in counted.lines("notes")] == [
        (1, "City News", str(day(15)), 5, [{"credit": "225.00"}]),
        (2, "Post", str(day(17)), 6, [{"credit": "270.00"}])]
    assert counted.run("notes", "--supplier", "post").out.splitlines()[1].split()[:5] == \
        ["2", str(day(17)), "Post", "shop-2", "6"]


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_a_note_never_changes(counted, form):
    counted.configure("shop = Kiosk\nreference = R{note}/{date}\n[supplier Post]\naccount = 42\n")
    printed = counted.run("send", "--supplier", "Post", *form).out
    assert f"R1/{day(15)}" in printed and "raft" not in printed
    counted.configure("shop = Other\n")
    counted.deliver(row(supplier="Post", price=1))
    counted.scan(W, "u", "u", "u", f"set {M} 0", on=16)
    assert counted.cli.run("returns", "report", "shop.tally", "--note", 1, *form).out == printed
    for change in "UPDATE notes SET date = ''", "DELETE FROM note_lines", "DELETE FROM copies":
        with closing(sqlite3.connect(counted.cli.folder / "shop.tally")) as tally, \
                pytest.raises(sqlite3.IntegrityError):
            tally.execute(change)


def test_with_nothing_due_no_note_is_made(counted):
    assert {line["note"] for line in counted.lines("send")} == {1, 2}
    for flags, status, said in (([], 0, "nothing is due"), (["--supplier=Post"], 0, "due to Post"),
                                (["--supplier=Pots"], 1, "no delivery is from")):
        done = counted.run("send", "--json", *flags)
        assert (done.returncode, done.out) == (status, "") and said in done.err
    assert len(counted.lines("notes")) == 2
    assert counted.run("report", "--note", 3).returncode == 1


def test_send_goes_by_a_note_that_was_corrected_after_the_count(counted):
    counted.deliver(row(delivered=2), row(supplier="Post", delivered=4, deadline=24),
                    row(M, supplier="Post", deadline=24))
    assert counted.counts("send") == {"due": 8, "excess": 1}


def test_a_note_that_cannot_be_printed_says_that_it_was_made(counted):
    with open("/dev/full", "w") as full:
        done = subprocess.run(counted.cli.command("returns", "send", "shop.tally", "--on", day(15)),
                              cwd=counted.cli.folder, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"report --note 2" in done.stderr


def test_a_deadline_that_has_passed_since_the_scan_is_a_doubt(counted):
    stopped = counted.run("send", "--json", on=22)
    assert (stopped.returncode, stopped.out) == (1, "") and counted.lines("notes") == []
    assert stopped.err.count("doubt: ") == 1 and "5 × " in stopped.err
    assert ["doubt" in line for line in counted.lines(on=22) if line["copies"]] == \
        [True, False, False]
    rows = csv.DictReader(counted.run("report", "--csv", on=22).out[1:].splitlines())
    assert "deadline has passed" in next(rows)["doubt"]
    assert counted.counts("send", "--supplier", "Post", on=22) == {"due": 4}


@pytest.mark.parametrize("way", ["anyway", "allow", "close"])
def test_a_doubt_can_be_overruled(counted, way):
    if way == "allow":
        counted.scan(f"allow {W}", on=22)
    done = counted.run(*{"anyway": ["send", "--anyway"], "allow": ["send"]}.get(way, [way]), on=22)
    assert done.returncode == 0 and ("doubt" in done.err) == (way != "allow")
    assert sum(note["copies"] for note in counted.lines("notes")) == 9


def test_notes_that_disagree_are_a_doubt_at_the_scan(desk):
    desk.deliver(row(), row(delivered=None, price=70))
    assert "DOUBT: the supplier's notes disagree" in desk.scan(W).out
    assert desk.run("send").returncode == 1
    desk.deliver(row())
    assert desk.counts("send") == {"due": 1}


def test_the_shelf_has_only_what_is_left_to_do(desk):
    def codes(on):
        return [f"{BARE}+{on:02}{title:03}" for title in range(20)]

    def shelf(on):
        return [(f"{BARE}+{issue['addon']}", issue["counted"])
                for issue in desk.lines("due", on=on)]

    desk.deliver(*[row(code, on_sale=on - 1, recall=on, deadline=on + 10)
                   for on in range(10, 17) for code in codes(on)])
    forgotten, sold_out = codes(10)[:2]
    for on in range(10, 16):
        desk.scan(*[f"set {code} 0" if code == sold_out else code
                    for code in codes(on) if code != forgotten], on=on)
        desk.run("send", on=on)
    desk.scan(codes(16)[0], on=16)
    assert shelf(16) == [(forgotten, 0), (codes(16)[0], 1), *[(code, 0) for code in codes(16)[1:]]]
    assert shelf(20)[0] == (forgotten, 0) and len(shelf(21)) == 20
    assert len(desk.lines("due", on=16, tally=None)) == 140
    desk.scan(sold_out, on=17)
    assert desk.counts() == {"due": 2}


def test_a_closed_tally_knows_what_is_left_too(counted):
    counted.run("close")
    assert [issue["addon"] for issue in counted.lines("due")] == ["37"]


def test_none_left_can_be_taken_back(counted):
    code = f"{BARE}+37"
    assert "on the shelf list again" in counted.scan(f"none {code}", "u").err
    assert len(counted.lines("due")) == 4 and counted.counts() == {"due": 9}
    assert counted.scan(f"none {code}").returncode == 0 and len(counted.lines("due")) == 3
    assert "does not have" in counted.scan(f"none {code}").err


def test_none_left_is_only_about_issues_with_no_copy_counted(desk):
    desk.deliver(*[row(BARE, on_sale=on, recall=on + 7, deadline=on + 30, price=on + 10)
                   for on in (-7, 0, 7, 14)])
    desk.scan(f"none {BARE} {day(-7)}", f"3*{BARE}", f"none {BARE}", on=7)
    desk.scan(f"set {BARE} 0", on=14)
    assert "set #" in desk.scan(f"set {BARE} 2", on=14).err
    desk.scan(f"2*{BARE}", f"none {BARE}", on=21)
    assert desk.counts(by="price", on=21) == {("due", "10"): 3, ("due", "24"): 2}
    assert [issue["counted"] for issue in desk.lines("due", on=21)] == [3, 2]


def test_undo_does_not_reach_past_a_scan_that_was_sent(counted):
    counted.scan(f"{BARE}+37")
    counted.run("send", "--supplier", "City News")
    assert counted.run("undo").returncode == 1 and counted.counts() == {"due": 4}


def test_a_delivery_note_that_has_gone_is_a_doubt(counted):
    counted.cli.list_titles("code,periodicity,price\n0013-0613,weekly,60\n")
    counted.deliver(row(M))
    done = counted.run("send")
    assert done.returncode == 1 and "delivery note has gone" in done.err
    counted.deliver(row(), row(M))
    assert counted.counts("send") == {"due": 9}


def test_copies_that_no_note_lists_do_not_pile_up(counted):
    counted.scan("smudge", on=-20)
    counted.scan("blot")
    assert "now off the list: 1" in counted.run("send").err
    assert [line["raw"] for line in counted.lines() if line["copies"]] == ["blot"]


def test_the_setting_names_the_tally(desk):
    desk.deliver(row())
    desk.configure(f"tally = {desk.cli.folder}/shop.tally\n")
    assert len(desk.lines("due", tally=None)) == 1
    desk.scan(f"5*{W}", W, tally=None)
    assert desk.run("undo", tally=None).returncode == desk.run("undo", tally=W).returncode == 0
    assert desk.counts() == desk.counts("send", tally=None) == {"due": 4}
    assert desk.lines("due", tally=None) == [] and len(desk.lines("notes", tally=None)) == 1


@pytest.mark.parametrize("fault", ["kill", "full"])
def test_a_fault_at_any_write_of_send_loses_and_doubles_nothing(counted, fault):
    file = counted.cli.folder / "shop.tally"
    before, outcomes = file.read_bytes(), set()
    command = counted.cli.command("returns", "send", file, "--on", day(15))
    for status in each_fault(command, fault, file.parent):
        sent = [note["copies"] for note in counted.lines("notes")]
        assert (sent, counted.counts()) in (([], {"due": 9}), ([5, 4], {}))
        assert sent or status
        outcomes.add(bool(sent))
        file.write_bytes(before)
    assert outcomes == {False, True}

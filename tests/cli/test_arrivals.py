# SPDX-License-Identifier: MIT
"""`pubscan arrivals` in a shop: counting in against the note, and claiming what is short."""

import csv
import io
import random

import pytest

from support.months import key_of
from support.returns import BARE, DAILY, M, W, day, row

FIGURES = "status", "delivered", "arrived", "short", "extra", "claim"


@pytest.fixture
def door(desk):
    desk.deliver(row(delivered=30))
    return desk.arrivals


def found(door, action="report", *flags, on=7, fields=FIGURES):
    return [tuple(map(line.get, fields)) for line in door.lines(action, *flags, on=on)]


def delivered_for_returns(desk, on=15):
    return [issue["delivered"] for issue in desk.lines("due", on=on)]


def test_the_report_has_what_is_short_extra_on_no_note_and_unchecked(door):
    door.deliver(row(delivered=30), row(M, delivered=2), row(BARE), row(DAILY, delivered=1))
    shown = door.scan(f"26*{W}", W, f"3*{M}", "9780306406157", DAILY, on=7).out.splitlines()
    assert shown[1].endswith("27 of 30") and "ASIDE" in shown[2] and "3 of 2" in shown[2]
    assert sorted(found(door)) == [
        ("complete", 1, 1, 0, 0, None), ("extra", 2, 3, 0, 1, None),
        ("no-note", None, 1, 0, 1, None), ("short", 30, 27, 3, 0, "135.00"),
        ("unchecked", 12, 0, 0, 0, None)]
    table = door.run("report", on=7).out
    assert "Claimed as short: 3 copies, 135.00" in table and DAILY not in table


def test_a_delivery_that_is_counted_late_still_shows_what_is_unchecked(door):
    door.deliver(row(recall=30, deadline=40), row(M, recall=30, deadline=40),
                 row(BARE, on_sale=-20))
    door.scan(f"12*{W}", on=18)
    assert found(door, on=25, fields=("status", "gtin")) == [("complete", W[:13]),
                                                             ("unchecked", M[:13])]


def test_returns_go_by_what_arrived_once_the_claim_is_sent(desk, door):
    door.scan(f"27*{W}", on=7)
    assert delivered_for_returns(desk) == [30]
    assert found(door, "send", fields=("note", "short", "claim")) == [(1, 3, "135.00")]
    assert "nothing is short" in door.run("send", on=7).err
    assert delivered_for_returns(desk) == [27]
    desk.scan(f"5*{W}")
    [line] = desk.lines("send")
    assert (line["note"], line["delivered"], line["sold"]) == (2, 27, 22)
    assert [[note["note"] for note in side.lines("notes")] for side in (door, desk)] == [[1], [2]]
    assert desk.run("report", "--note=1").returncode == 1


def test_the_two_sides_do_not_see_each_others_copies(desk, door):
    door.scan(f"30*{W}", on=14)
    assert "nothing to undo" in desk.scan("u", f"u {W}", f"set {W} 3").err
    desk.scan(f"2*{W}")
    door.scan("u", on=15)
    assert desk.counts() == {"due": 2} and found(door, on=8)[0][:3] == ("unchecked", 30, 0)


def test_an_unchecked_issue_is_claimed_only_after_it_is_set_to_0(desk, door):
    door.scan(on=7)
    done = door.run("send", on=7)
    assert (done.returncode, done.out) == (0, "") and "unchecked" in done.err
    assert "0 of 30" in door.scan(f"set {W} 0", on=7).out
    assert "not checked" in door.scan("u", on=7).out
    door.scan(f"set {W} 12", "=0", on=7)
    assert found(door, "send") == [("short", 30, 0, 30, 0, "1350.00")]
    assert delivered_for_returns(desk) == []
    assert door.scan(f"set {M} 0", on=7).returncode == 1


def test_a_copy_that_comes_after_the_claim_is_on_the_next_note(desk, door):
    door.scan(f"27*{W}", on=7)
    first = door.run("send", "--html", on=7).out
    assert door.scan("u", on=7).returncode == 1
    assert "28 of 30 · came after the claim" in door.scan(W, on=9).out
    assert delivered_for_returns(desk) == [28]
    # It waits for its note for longer than others stay open.
    door.scan(on=60)
    assert found(door, "send", on=60) == [("came-later", 30, 28, -1, 0, "-45.00")]
    assert "no longer claimed: 1 copy, 45.00" in door.run("report", "--note=2").out
    assert door.run("report", "--note=1", "--html").out == first


CREDIT = row(delivered=-3, recall=None, deadline=None)


@pytest.mark.parametrize("rows, more, delivered, short", [
    ([row(delivered=30), CREDIT], 0, 27, []),
    ([row(delivered=27)], 0, 27, []),
    ([row(delivered=30), CREDIT, row(delivered=10, on_sale=9)], 10, 37, []),
    ([row(delivered=30), row(delivered=10, on_sale=9)], 9, 37, [1]),
    ([row(delivered=30), CREDIT], 1, 28, [-1]),
    ([row(delivered=30, on_sale=8, supplier="City News Ltd")], 0, 27, []),
], ids=["credit", "corrected", "credit-and-top-up", "short-top-up", "credit-and-late", "moved"])
def test_the_suppliers_answer_takes_no_copy_off_twice(desk, door, rows, more, delivered, short):
    door.scan(f"27*{W}", on=7)
    door.lines("send", on=7)
    door.deliver(*rows)
    door.scan(*[W] * more, on=9)
    assert delivered_for_returns(desk) == [delivered]
    assert [line["short"] for line in door.lines("send", "--anyway", on=9)] == short
    assert door.lines("send", "--anyway", on=9) == []


def test_a_late_copy_that_is_charged_again_is_not_claimed_again(door):
    door.scan(f"27*{W}", on=7)
    door.lines("send", on=7)
    door.deliver(row(delivered=30), CREDIT)
    door.scan(W, on=9)
    door.lines("send", on=9)
    door.deliver(row(delivered=30), CREDIT, row(delivered=1, on_sale=10))
    assert door.lines("send", "--anyway", on=10) == []


def test_a_credit_note_from_after_the_recall_is_no_new_issue(desk, door):
    door.scan(f"27*{W}", on=7)
    door.deliver(row(delivered=30), row(delivered=-3, on_sale=15, recall=None, deadline=None))
    assert door.lines("send", on=15) == [] and delivered_for_returns(desk) == [27]


WEEKS = [row(BARE, on_sale=on, recall=on + 7, deadline=on + 14) for on in (7, 14)]


@pytest.mark.parametrize("on, doubts", [(7, 0), (16, 1)])
def test_a_credit_note_that_does_not_show_its_issue_is_a_doubt(desk, on, doubts):
    desk.deliver(*WEEKS, row(BARE, delivered=-3, on_sale=on, recall=None, deadline=None))
    desk.scan(BARE, f"pick {day(14)}", on=21)
    assert sum("doubt" in line for line in desk.lines(on=21)) == doubts


def test_a_claim_is_not_taken_back_because_a_note_has_gone(desk, door):
    top_up = row(delivered=5, on_sale=9)
    door.deliver(row(delivered=10), top_up)
    door.scan(f"12*{W}", on=9)
    assert found(door, "send", on=9)[0][3] == 3
    door.deliver(top_up)
    assert door.lines("send", on=15) == [] and delivered_for_returns(desk) == [5]


def test_a_top_up_that_was_not_counted_is_unchecked(door):
    door.deliver(row(delivered=10), row(delivered=5, on_sale=10))
    door.scan(f"10*{W}", on=7)
    done = door.run("send", on=8)
    assert (done.returncode, done.out) == (0, "") and "unchecked" in done.err
    door.scan(f"4*{W}", on=10)
    assert found(door, "send", on=10)[0][3] == 1


@pytest.mark.parametrize("notes, copies, on, is_doubt", [
    (1, 12, 14, False), (1, 12, 13, True), (2, 3, 12, True),
], ids=["before-its-note", "the-evening-before-its-note", "late-or-early"])
def test_no_claim_guesses_between_issues_with_one_barcode(door, notes, copies, on, is_doubt):
    door.deliver(*WEEKS[:notes])
    door.scan(f"9*{BARE}", on=7)
    door.lines("send", on=7)
    door.scan(f"{copies}*{BARE}", on=on)
    done = door.run("send", on=on)
    assert (done.out, "may be of another" in done.err) == ("", is_doubt)


def test_a_copy_that_comes_after_its_recall_can_be_given_to_its_issue(door):
    door.deliver(WEEKS[0])
    door.scan(f"9*{BARE}", on=7)
    door.lines("send", on=7)
    assert "not on any delivery note" in door.scan(f"2*{BARE}", on=15).out
    assert "11 of 12 · came after" in door.scan(f"as {BARE} {day(7)}", on=15).out


def test_set_and_none_give_the_issues_whole_count(door):
    def arrived(*lines, on):
        door.scan(*lines, on=on)
        return found(door, on=on)[0][2]

    assert arrived(f"7*{W}", f"none {W}", on=7) == 0
    assert arrived(f"2*{W} {day(7)}", W, f"set {W} 7", on=7) == 7
    assert arrived(f"set {W} 8", on=45) == 8
    assert arrived("=9", on=45) == 9
    assert arrived(f"set {W} 6", on=45) == 6


def test_the_list_of_claims_adds_up_to_what_is_owed(door):
    door.deliver(row(delivered=30), row(M, delivered=2, price=20))
    for code in f"27*{W}", f"{W}\n{M}":
        door.scan(code, on=7)
        page = door.run("send", on=7).out
    assert "Total: -30.00" in page
    assert [note["credits"] for note in door.lines("notes")] == \
        [[{"credit": "135.00"}], [{"credit": "-30.00"}]]


def test_it_does_not_guess_whose_copies_are_short(door):
    door.deliver(row(delivered=20), row(supplier="Post", delivered=10, deadline=22))
    door.scan(f"17*{W}", f"10*{W}", on=7)
    stopped = door.run("send", on=7)
    assert stopped.returncode == 1 and "another supplier" in stopped.err
    door.scan("pick", on=7)
    assert found(door, "send", "--anyway", fields=("supplier", "short")) == [("City News", 3)]


def test_copies_with_no_add_on_stop_the_claim_for_their_title(door):
    door.scan(f"29*{W}", W[:13], on=7)
    assert "with no add-on" in door.run("send", on=7).err
    door.scan(f"as {W}", on=7)
    assert found(door) == [("complete", 30, 30, 0, 0, None)]


def test_an_issue_with_no_add_on_may_come_the_evening_before(door):
    door.deliver(*WEEKS)
    door.scan(f"12*{BARE}", on=7)
    door.scan(f"11*{BARE}", on=13)
    fields = "status", "arrived", "on_sale"
    assert found(door, on=14, fields=fields) == [("short", 11, str(day(14))),
                                                 ("complete", 12, str(day(7)))]


def test_the_copies_of_a_note_that_is_put_away_do_not_go_to_the_next_issue(door):
    days = [row(DAILY, on_sale=on, recall=on + 1, delivered=5) for on in (7, 8)]
    door.deliver(*days)
    door.scan(f"4*{DAILY}", on=7)
    door.lines("send", on=7)
    door.scan(f"5*{DAILY}", on=8)
    door.deliver(days[1])
    for _ in range(2):
        door.scan(on=9)
        assert found(door, on=9, fields=("status", "arrived")) == [("complete", 5), ("no-note", 4)]


def test_old_arrivals_leave_the_list_and_still_count(desk, door):
    door.deliver(row(delivered=30, recall=90, deadline=99))
    door.scan(f"27*{W}", "9780306406157", on=7)
    door.lines("send", on=7)
    desk.scan(on=50)
    assert found(door, on=50) == []
    assert "28 of 30" in door.scan(W, on=50).out
    assert delivered_for_returns(desk, on=91) == [28]


def test_a_tally_that_follows_a_closed_one_knows_its_claims(desk, door):
    door.scan(f"27*{W}", on=7)
    door.lines("send", on=7)
    assert desk.run("close", on=8).returncode == 0 and door.scan(W, on=8).returncode == 2
    for _ in range(2):
        assert "5 of 27" in desk.scan(f"5*{W}", "u", tally="next", flags=["--after=shop.tally"]).out


@pytest.mark.parametrize("seed", range(4))
def test_the_claims_add_up_to_what_is_short_over_a_seeded_run(desk, door, seed):
    """The model knows only how many copies lie there, and what the notes have said."""
    chance, invoiced = random.Random(seed), {W: 30, BARE: 8}
    there, claimed, credited = {}, dict.fromkeys(invoiced, 0), dict.fromkeys(invoiced, 0)
    for on in range(7, 37):
        code, count = chance.choice([*invoiced]), chance.randint(1, 9)
        door.deliver(*[row(each, delivered=copies, recall=60, deadline=70) for each in invoiced
                       for copies in (invoiced[each], -credited[each]) if copies])
        line, there[code] = chance.choice([
            (f"{count}*{code}", there.get(code, 0) + count), (f"set {code} {count}", count),
            (f"{count}*{code} {day(7)}", there.get(code, 0) + count), (f"none {code}", 0),
            (f"{code}\n={count}", count), (f"2*{code}\nu {code}", there.get(code, 0) + 1),
            (f"{count}*{code}\nu\nredo", there.get(code, 0) + count)])
        assert door.scan(line, on=on).returncode == 0, line
        if chance.random() < 0.5:
            continue
        for sent in door.lines("send", "--anyway", on=on):
            claimed[key_of(sent)[0]] += sent["short"]
        assert claimed == {each: max(copies - there.get(each, copies), 0)
                           for each, copies in invoiced.items()}, (on, line)
        assert sorted(delivered_for_returns(desk, on=60)) == sorted(filter(None, (
            copies - claimed[each] for each, copies in invoiced.items()))), (on, line)
        if chance.random() < 0.2 and not credited[code]:
            credited[code] = claimed[code]


def test_the_claim_is_in_the_suppliers_language_and_keeps_text_as_text(desk, door):
    (desk.notes / "note.csv").write_text("barcode,supplier,title,article,on_sale,delivered,"
                                         f"net_price\n{W},PNS,=<b>,X7,{day(7)},3,9.50")
    desk.configure("[supplier PNS]\nlanguage = cs\n")
    door.scan(W, on=7)
    page = door.run("send", "--supplier=pns", "--html", on=7).out
    assert all(words in page for words in ("Reklamace", "=&#60;b&#62;", "X7", "19,00"))
    sheet = door.run("report", "--note=1", "--semicolons").out
    [line] = csv.DictReader(io.StringIO(sheet), delimiter=";")
    assert [line[name] for name in ("title", "barcode", "short", "claim")] == \
        ["'=<b>", f"GTIN {W}", "2", "19,00"]


@pytest.mark.parametrize("words", [["due"], ["report", "--order=rows"], ["missing", "--html"],
                                   ["scan", "--sales=x"], ["dismiss"]])
def test_what_is_not_for_arrivals_is_refused(door, words):
    door.scan(on=7)
    assert door.run(*words).returncode == 2

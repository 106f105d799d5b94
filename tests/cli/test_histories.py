# SPDX-License-Identifier: MIT
"""Histories of one issue in which a note changes, goes or comes late, and the money that is right.

One supplier has invoiced 12 copies at 100 on 7 December.
"""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from support.cases import sealed
from support.returns import BARE, COLUMNS, W, day, row

VARIANT, NEXT = sealed("977001306199") + "+50", W[:-1] + "1"
YEAR = 364


def note(barcode=W, **given):
    return row(barcode, **{"price": 100, "discount": 0} | given)


def more(copies, on, barcode=W, **given):
    return note(barcode, delivered=copies, on_sale=on, recall=None, deadline=None, **given)


class Shop:
    """A note has a name, and replaces the last of that name."""

    def __init__(self, desk, by_add):
        self.desk, self.door, self.by_add, self.files = desk, desk.arrivals, by_add, {}

    def post(self, *rows, name="note"):
        if not self.by_add:
            self.files[name] = f"{name}.csv"
            return self.desk.deliver(*rows, name=name)
        (self.desk.cli.folder / "post.csv").write_text("\n".join([",".join(COLUMNS), *rows]))
        done = self.desk.cli.run("deliveries", "add", "post.csv", "--yes", "--json",
                                 *["--replaces", self.files.get(name)] * (name in self.files))
        self.files[name] = json.loads(done.out)["note"]
        return done

    def remove(self, name="note"):
        (self.desk.notes / self.files.pop(name)).unlink()

    def claim(self, on):
        return [(line["short"], line["claim"]) for line in self.door.lines("send", on=on)
                if line["short"]]

    def claim_two(self, barcode=W):
        self.door.scan(f"10*{barcode}", on=7)
        assert self.claim(7) == [(2, "200.00")]

    def doubt(self, side, on, action="send"):
        done = side.run(action, on=on)
        assert (done.returncode, done.out) == (1, ""), done.out
        return done.err


@pytest.fixture(params=["add", "dropped"])
def shop(request, desk):
    made = Shop(desk, request.param == "add")
    made.post(note())
    return made


def test_a_top_up_leaves_a_claim_that_a_corrected_note_has_answered(shop):
    shop.claim_two()
    shop.post(note(delivered=10))
    shop.post(more(5, 10), name="top-up")
    shop.door.scan(f"5*{W}", on=10)
    assert shop.claim(10) == []


def test_a_top_up_does_not_check_the_delivery_before_it(shop):
    shop.post(note(recall=30, deadline=40))
    shop.post(more(3, 17), name="top-up")
    shop.door.scan(f"3*{W}", on=17)
    assert shop.claim(17) == []


def test_next_years_copies_do_not_take_a_claim_back(shop):
    shop.claim_two()
    shop.door.scan(f"12*{W}", on=7 + YEAR)
    assert [line["status"] for line in shop.door.lines(on=7 + YEAR)] == ["no-note"]
    assert shop.claim(7 + YEAR) == []


def test_a_corrected_day_claims_nothing_again(shop):
    shop.claim_two()
    shop.post(note(on_sale=13))
    assert shop.claim(13) == []
    assert [issue["delivered"] for issue in shop.desk.lines("due")] == [10]


def test_a_clock_that_was_ahead_loses_no_shortage(shop):
    shop.door.scan(f"10*{W}", on=7)
    shop.door.scan(on=7 + YEAR)
    assert shop.claim(8) == [(2, "200.00")]


def test_copies_that_were_counted_by_a_wrong_clock_are_a_doubt(shop):
    shop.door.scan(f"2*{W}", on=7 + YEAR)
    shop.door.scan(f"10*{W}", on=7)
    assert "clock" in shop.doubt(shop.door, 7)


def test_no_claim_follows_a_return_of_all_that_was_invoiced(shop):
    shop.door.scan(f"10*{W}", on=7)
    shop.desk.scan(f"12*{W}")
    assert shop.desk.counts("send") == {"due": 12}
    assert "2 × ISSN 0013-0613" in (doubt := shop.doubt(shop.door, 15))
    assert "than were invoiced" in doubt


def test_a_note_that_was_away_finds_its_copies_again(shop):
    shop.door.scan(f"11*{W}", on=7)
    shop.door.scan(W, on=10)
    shop.remove()
    shop.door.scan(on=40)
    shop.post(note())
    assert shop.claim(40) == []


def test_a_top_up_is_claimed_after_an_earlier_claim_was_taken_back(shop):
    shop.door.scan(f"11*{W}", on=7)
    assert shop.claim(7) == [(1, "100.00")]
    shop.post(more(-1, 7), name="credit")
    shop.door.scan(W, on=8)
    assert shop.claim(8) == [(-1, "-100.00")]
    shop.post(more(3, 11), name="top-up")
    shop.door.scan(f"2*{W}", on=11)
    assert shop.claim(11) == [(1, "100.00")]


def test_a_claim_is_taken_back_at_its_own_price(shop):
    shop.claim_two()
    shop.post(note(price=150))
    shop.door.scan(f"2*{W}", on=9)
    assert shop.claim(9) == [(-2, "-200.00")]


def test_returns_whose_only_note_has_gone_are_a_doubt(shop):
    shop.desk.scan(f"8*{W}")
    shop.remove()
    assert "has gone" in shop.doubt(shop.desk, 15)


@pytest.mark.parametrize("first, then", [
    (note(delivered=10), note(VARIANT, delivered=10)),
    (note(BARE, delivered=10), note(BARE, delivered=10, on_sale=14, recall=21, deadline=28)),
], ids=["variant", "a week"])
def test_a_corrected_note_is_not_credited_twice(shop, first, then):
    shop.post(first)
    shop.desk.scan(f"8*{first.split(',')[0]}")
    assert shop.desk.counts("send") == {"due": 8}
    shop.post(then)
    shop.desk.scan(f"8*{then.split(',')[0]}", on=21)
    done = shop.desk.run("send", "--json", on=21)
    if done.returncode:
        assert "doubt" in done.err and not shop.by_add
    else:
        assert [line["copies"] for line in shop.desk.parse(done)] == [2, 6]


def test_one_row_in_two_files_with_no_supplier_is_a_doubt(desk):
    for name, other in ("monday", BARE), ("city", VARIANT[:-1] + "1"):
        rows = [f"{code},{day(7)},{day(14)},12,100" for code in (W, other)]
        (desk.notes / f"{name}.csv").write_text(
            "\n".join(["barcode,on_sale,recall,delivered,price", *rows]))
    desk.scan(f"24*{W}")
    done = desk.run("send")
    assert (done.returncode, done.out) == (1, "") and "doubt" in done.err


def test_add_shows_the_doubt_that_a_load_would_raise(desk):
    shop = Shop(desk, True)
    shop.post(note())
    done = shop.post(more(5, 9, price=120), name="top-up")
    assert done.returncode == 1 and "disagree on a price" in done.err


def test_a_late_copy_with_no_add_on_is_not_the_next_issues_whole_delivery(shop):
    shop.post(note(BARE))
    shop.claim_two(BARE)
    shop.door.scan(BARE, on=14)
    shop.post(note(BARE, on_sale=14, recall=21, deadline=28), name="next")
    assert "late ones" in shop.doubt(shop.door, 14)


def test_closing_warns_of_a_shortage_that_is_not_claimed(shop):
    shop.door.scan(f"10*{W}", on=7)
    assert "shortage" in shop.desk.run("close", on=8).err


def test_a_tally_that_was_cut_to_nothing_is_pointed_out(shop):
    shop.claim_two()
    (shop.desk.cli.folder / "shop.tally").write_bytes(b"")
    assert "start afresh" in shop.desk.scan().err


def test_a_file_that_only_has_a_chains_name_is_not_followed(shop):
    shop.desk.scan(f"3*{W}")
    shop.desk.scan(f"5*{W}", tally="shop-2.tally")
    shop.desk.configure(f"tally = {shop.desk.cli.folder}/shop.tally\n")
    assert shop.desk.counts(tally=None) == {"due": 3}


def test_what_the_lists_last_said_can_be_thrown_away(shop):
    def sent(tally):
        return [side.lines("send", "--anyway", tally=tally) for side in (shop.door, shop.desk)]

    shop.claim_two()
    shop.post(note(on_sale=9, price=150), note(BARE))
    shop.post(more(5, 11, price=150), name="top-up")
    shop.door.scan(f"4*{W}", f"9*{BARE}", on=11)
    shop.desk.scan(f"6*{W}", f"2*{BARE}")
    (shop.desk.cli.folder / "bare").mkdir()
    copy = shutil.copy(shop.desk.cli.folder / "shop.tally", shop.desk.cli.folder / "bare")
    with closing(sqlite3.connect(copy)) as database:
        database.executescript("DELETE FROM judgements; DELETE FROM deliveries;"
                               "DELETE FROM invoiced")
    claims, returns = sent("shop.tally")
    assert sent(copy) == [claims, returns] and len(claims) == len(returns) == 2


def test_a_corrected_add_on_keeps_what_was_claimed_and_returned(shop):
    shop.claim_two()
    shop.desk.scan(f"3*{W}")
    shop.desk.lines("send")
    shop.post(note(NEXT))
    shop.door.scan(f"set {NEXT} 10", on=15)
    assert shop.claim(15) == []
    shop.desk.scan(f"12*{NEXT}")
    assert shop.desk.counts("send") == {"due": 7, "excess": 5}


def test_a_top_up_that_comes_before_its_note_takes_no_claim_back(shop):
    shop.claim_two()
    shop.door.scan(f"5*{W}", on=10)
    assert "top-up" in shop.doubt(shop.door, 10)
    shop.post(more(5, 10), name="top-up")
    assert shop.claim(10) == []


def test_a_claim_that_is_answered_twice_is_a_doubt(shop):
    shop.claim_two()
    shop.post(more(-2, 7), name="credit")
    shop.post(note(delivered=10))
    shop.desk.scan(f"10*{W}")
    assert "twice" in shop.doubt(shop.desk, 15)


def test_a_note_that_is_dropped_in_again_with_another_day_is_a_doubt(shop):
    shop.desk.deliver(note(on_sale=8), name="corrected")
    shop.desk.scan(f"15*{W}")
    assert "repeat" in shop.doubt(shop.desk, 15)


def test_a_typed_count_names_one_of_two_suppliers(shop):
    def by_supplier(side, field, on):
        return {line["supplier"]: line[field] for line in side.lines("send", on=on) if line[field]}

    shop.post(note(supplier="Post", delivered=4, deadline=24), name="post")
    shop.door.scan(f"12*{W}", f"3*{W}", on=7)
    assert "@City News" in shop.door.scan(f"set {W} 3", on=7).err
    assert "no delivery note" in shop.door.scan(f"set {W} @Pots 3", on=7).err
    shop.door.scan(f"set {W} @post 3", on=7)
    assert by_supplier(shop.door, "short", 7) == {"Post": 1}
    assert "@Post" in shop.desk.scan(f"12*{W}", f"3*{W}", "=2", f"set {W} @Post 2").err
    assert by_supplier(shop.desk, "copies", 15) == {"City News": 12, "Post": 2}

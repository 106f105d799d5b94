# SPDX-License-Identifier: MIT
"""Which delivery a copy is credited against, after notes were sent or tallies closed."""

import pytest

from support.returns import BARE, DAILY, M, W, day, row

WEEKS = [row(BARE, on_sale=start, recall=start + 7, deadline=start + 21, price=start + 10)
         for start in (0, 7, 14)]


@pytest.fixture(params=["send", "close"])
def going_on(desk, request):
    """Sends what has been counted, and gives the keywords by which counting goes on."""
    def go_on(on):
        assert desk.run(request.param, on=on).returncode == 0
        if request.param == "close":
            (desk.cli.folder / "shop.tally").rename(desk.cli.folder / "last.tally")
            desk.scan(flags=["--after", "last.tally"], on=on)
    return go_on


@pytest.mark.parametrize("old_note_stays", [True, False])
def test_a_magazine_that_is_issued_again_is_due_again(desk, going_on, old_note_stays):
    first = row(M, on_sale=-60, recall=-32, deadline=-25, delivered=10)
    desk.deliver(first)
    desk.scan(f"6*{M}", on=-31)
    going_on(-31)
    desk.deliver(*[first] * old_note_stays, row(M, on_sale=-10, delivered=5))
    desk.scan(f"6*{M}")
    assert desk.counts() == {"due": 5, "excess": 1}


def test_what_was_sent_on_each_day_counts_against_the_delivery(desk, going_on):
    desk.deliver(row())
    for on, copies in (14, 2), (15, 10):
        desk.scan(f"{copies}*{W}", on=on)
        going_on(on)
    desk.scan(f"10*{W}", on=16)
    assert desk.counts() == {"excess": 10}


@pytest.mark.parametrize("after", [[], ["--after", "mon.tally"]])
def test_a_closed_tally_that_was_left_out_is_pointed_out_and_can_be_named_later(desk, after):
    desk.deliver(row())
    desk.scan(f"2*{W}", tally="mon.tally", on=14)
    desk.run("close", tally="mon.tally", on=14)
    assert desk.scan(f"10*{W}", tally="tue.tally", flags=["--after", "mon.tally"]).err == ""
    desk.run("close", tally="tue.tally")
    assert "--after tue.tally" in desk.scan(f"10*{W}", flags=after, on=16).err
    for _ in range(2):
        assert desk.scan(flags=["--after", "tue.tally"], on=16).err == ""
        assert [(line["status"], line["copies"], line["returned_earlier"])
                for line in desk.lines()] == [("excess", 10, 12)]


def test_copies_that_the_title_list_credited_count_against_a_later_note(desk, going_on):
    desk.cli.list_titles("code,periodicity,price\n0013-0613,weekly,60\n")
    desk.scan(f"10*{W}")
    going_on(15)
    desk.deliver(row())
    desk.scan(f"4*{W}", on=16)
    assert desk.counts() == {"due": 2, "excess": 2}


@pytest.mark.parametrize("names", [("A", "C"), ("C", "B"), ("B", "A"), ("C", "D")])
def test_a_renamed_supplier_has_had_its_copies(desk, going_on, names):
    desk.deliver(row(supplier="A", delivered=4), row(supplier="B", delivered=6))
    desk.scan(f"10*{W}")
    going_on(15)
    desk.deliver(row(supplier=names[0], delivered=4), row(supplier=names[1], delivered=6))
    desk.scan(f"3*{W}", on=16)
    assert desk.counts() == {"excess": 3}


def test_on_the_day_of_the_next_issue_a_copy_is_last_weeks(desk):
    desk.deliver(*WEEKS[1:])
    assert f"of {day(7)} · City News · 7 of 12 delivered" in desk.scan(f"7*{BARE}", on=14).out
    assert desk.counts(by="on_sale") == {("due", str(day(7))): 7}
    assert desk.cli.decode(BARE, "--on", day(14))["on_sale"] == str(day(14))


@pytest.mark.parametrize("first_is_sent", [True, False])
def test_an_issue_that_was_counted_last_week_does_not_take_this_weeks(desk, first_is_sent):
    desk.deliver(*WEEKS)
    desk.scan(f"3*{BARE}", on=7)
    sent = desk.counts("send", by="price", on=7) if first_is_sent else {}
    desk.scan(f"7*{BARE}", on=14)
    assert sent | desk.counts(by="price") == {("due", "10"): 3, ("due", "17"): 7}


def test_issues_that_share_an_addon_are_filled_by_their_deadlines(desk):
    desk.deliver(*[row(DAILY, on_sale=on, recall=on + 1, deadline=on + 10, delivered=10)
                   for on in range(7, 13)])
    desk.scan(*[DAILY] * 24)
    assert desk.counts(by="deadline") == {
        ("due", str(day(on))): copies for on, copies in ((17, 10), (18, 10), (19, 4))}
    desk.scan(f"set {DAILY} 61")
    assert desk.counts() == {"due": 60, "excess": 1}


def test_copies_whose_note_was_put_away_do_not_count_against_the_next_issue(desk, going_on):
    days = [row(DAILY, on_sale=on, recall=on + 1, delivered=10) for on in (7, 8)]
    desk.deliver(*days)
    desk.scan(f"10*{DAILY}", on=9)
    going_on(9)
    desk.deliver(days[1])
    desk.scan(f"11*{DAILY}")
    assert desk.counts() == {"due": 10, "excess": 1}


def test_the_clerk_picks_another_issue(desk):
    def after(*typed):
        said = desk.scan(*typed, on=14).err
        return said or desk.counts(by="price")

    desk.deliver(*WEEKS)
    assert after(f"2*{BARE}") == {("due", "10"): 2}
    assert after("pick") == {("due", "17"): 2}
    assert after("pick") == {("on-sale", "24"): 2}
    assert after("pick") == {("due", "10"): 2}
    assert after(f"pick {day(9)}", "=3") == {("due", "17"): 3}
    assert "is no day" in after("pick soon") and "no issue" in after("pick 2020-01-01")
    desk.run("send", on=14)
    assert [issue["off_sale"] for issue in desk.lines("due", on=14)] == [str(day(7))]


def test_a_picked_copy_goes_to_no_other_issue_when_its_note_is_put_away(desk):
    desk.deliver(*WEEKS)
    desk.scan(BARE, f"pick {day(0)}", on=22)
    desk.deliver(*WEEKS[1:])
    assert desk.counts("report", "--afresh", on=22) == {"undated": 1}


@pytest.mark.parametrize("title_list_only", [False, True])
def test_a_copy_that_went_back_on_the_shelf_stays_there(desk, title_list_only):
    desk.cli.list_titles("code,periodicity\n0013-0613,weekly\n")
    if not title_list_only:
        desk.deliver(row())
    assert "still on sale" in desk.scan(f"4*{W}", on=12).out
    desk.deliver(row(recall=11))
    desk.scan(f"4*{W}", on=12)
    assert desk.counts() == {"due": 4, "on-sale": 4}
    desk.scan(f"set {W} 5", on=12)
    assert desk.counts("send") == {"due": 5, "on-sale": 4} and desk.counts() == {}


def test_last_years_note_credits_nothing(desk):
    desk.deliver(row(deadline=None))
    desk.scan(W, on=14 + 358)
    desk.scan(W, on=14 + 100)
    assert desk.counts(on=400) == {"old": 1, "due": 1}


def test_an_issue_with_no_recall_is_not_due_at_the_desk_or_on_the_shelf(desk):
    desk.deliver(row(f"{BARE}+37", recall=None, deadline=None), row(M, recall=None))
    desk.scan(BARE, f"{BARE}+37", M, on=7)
    assert "due" not in desk.counts(on=7) and desk.lines("due", on=7) == []
    desk.scan(M)
    assert desk.counts()["due"] == 1 and [issue["counted"] for issue in desk.lines("due")] == [1]


def test_a_chain_of_daily_tallies_grows_linearly(desk):
    codes = [f"{BARE}+{number}" for number in range(10000, 10040)]
    sizes = []
    for number in range(4):
        on = 40 * number
        desk.deliver(*[row(code, on_sale=on - 7, recall=on, deadline=on + 3) for code in codes])
        desk.scan(*codes, on=on, tally=f"t{number}", flags=[f"--after=t{number - 1}"] * bool(on))
        assert desk.counts(tally=f"t{number}", on=on) == {"due": 40}
        desk.run("close", on=on, tally=f"t{number}")
        sizes.append((desk.cli.folder / f"t{number}").stat().st_size)
    assert sizes[3] == sizes[1]


@pytest.mark.parametrize("on, status", [(12, "on-sale"), (25, "late")])
def test_allow_credits_a_copy_by_agreement_but_never_one_too_many(desk, on, status):
    desk.deliver(row(delivered=3))
    desk.scan(f"2*{W}", on=on)
    assert desk.counts() == {status: 2}
    assert "2 of 3 delivered · 2 as agreed" in desk.scan("allow", on=on).out
    assert "2 early or late, as agreed" in desk.run("report", "--html").out
    assert "2 early or late, as agreed" in desk.run("report").out
    assert [(line["credit"], line["agreed"]) for line in desk.lines("send", on=on)] == \
        [("90.00", 2)]
    desk.scan(W, W, f"allow {W}", on=on)
    assert desk.counts() == {"due": 1, "excess": 1}


@pytest.mark.parametrize("typed", [[], [W], [M], ["smudge"], [f"13*{W}"]])
def test_allow_is_only_for_what_is_early_or_late(desk, typed):
    desk.deliver(row())
    desk.scan(*typed)
    before, done = desk.lines(), desk.scan("allow")
    assert done.returncode == 1 and "allow" in done.err and desk.lines() == before

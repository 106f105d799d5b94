# SPDX-License-Identifier: MIT
"""Putting back what was taken back, and saying what a scan really was."""

import random

import pytest

from support.returns import BARE, M, W, Returns, day, row


@pytest.fixture
def returns(cli):
    shop = Returns(cli)
    shop.deliver(row(delivered=9999), row(M, delivered=9999), row(f"{BARE}+37"))
    return shop


@pytest.mark.parametrize("seed", range(3))
def test_redo_puts_back_what_was_just_taken_back(returns, seed):
    chance, typed, scans, earlier = random.Random(seed), [], [], []
    for _ in range(150):
        code, count = chance.choice([W, M]), chance.randint(1, 9)
        step = chance.choice([f"{count}*{code}", "u", f"u {code}", "redo", "redo"])
        own = [at for at, scan in enumerate(scans) if scan[0] == code]
        typed.append(step)
        if step == "redo":
            scans = earlier.pop() if earlier else scans
        elif "*" in step:
            scans, earlier = scans + [(code, count)], []
        elif step == "u" and scans:
            scans, earlier = scans[:-1], earlier + [scans]
        elif step != "u" and own:
            earlier.append(scans)
            scans = [(each, copies - (at == own[-1])) for at, (each, copies) in enumerate(scans)]
            scans = [scan for scan in scans if scan[1]]
    returns.scan(*typed)
    assert returns.counts(by="addon") == {
        ("due", code[-2:]): sum(copies for each, copies in scans if each == code)
        for code, _ in scans}


def test_redo_mends_a_count_that_was_set_too_low_but_not_after_another_scan(returns):
    done = returns.scan(f"5*{W}", f"3*{W}", "=1", "redo", "*1", "redo", "u", M, "redo")
    assert "nothing was undone just now" in done.err and done.returncode == 1
    assert returns.counts(by="addon") == {("due", "50"): 5, ("due", "11"): 1}


@pytest.mark.parametrize("code", [W, f"{BARE}+37"])
def test_a_scan_that_lacks_its_addon_leaves_the_quantity_waiting(returns, code):
    assert "still counts as 9" in returns.scan("9*", code[:13], f"as {code}").err
    assert returns.counts() == {"due": 9}


def test_as_keeps_the_count_and_refuses_what_is_no_code(returns):
    done = returns.scan(f"as {W}", f"4*{W[:13]}", "as 123", f"as {W}")
    assert "scan a copy first" in done.err and "'123' is not a valid code" in done.err
    assert returns.counts() == {"due": 4}


def test_a_day_after_the_code_names_the_issue(returns):
    returns.deliver(row(BARE, on_sale=0, recall=7), row(BARE))
    returns.scan(f"2*{BARE} {day(7)}", f"add {BARE} {day(0)}")
    assert returns.counts(by="on_sale") == {("due", str(day(7))): 2, ("due", str(day(0))): 1}

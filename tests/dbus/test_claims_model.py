# SPDX-License-Identifier: MIT
"""The table in docs/dbus.md, written again, against the daemon over seeded runs."""

import copy
import random
import signal
import time

import pytest

from support.client import MANAGER, PROPERTIES, ROOT, error_of, until
from support.shop import TOP

TILL = {"path": f"{ROOT}/scanners/till"}
PURPOSES = "", "stock", "returns"
# Longer than a run, so that no time ends unless a step waits for it.
LONG = 60


class Rule:
    """`holder` is the client that may change the claim. Each call gives its error, or None."""

    def __init__(self):
        self.plugged = True
        self.free()

    def free(self):
        self.state, self.holder, self.purpose, self.linger = "free", None, "", 0
        self.enabled = True

    @property
    def is_public(self):
        return self.state in ("free", "reserved")

    def claim(self, who, purpose, waiting):
        if not self.plugged:
            return "Absent"
        if self.state == "held":
            return None if (who, purpose) == (self.holder, self.purpose) else "Busy"
        if (self.state == "kept" and purpose != self.purpose) or \
                (self.state == "reserved" and waiting):
            return "Busy"
        linger = self.linger if who == self.holder else 0
        self.state, self.holder, self.purpose, self.linger = "held", who, purpose, linger

    def refusal(self, who):
        return None if who == self.holder else "NotClaimed" if self.plugged else "Absent"

    def leave(self, seconds):
        if not seconds:
            self.free()
        elif self.purpose:
            self.state, self.enabled = "kept", True
        else:
            self.state, self.holder, self.enabled = "reserved", None, True

    def lose(self, who, at_least=0):
        if who == self.holder:
            self.holder, self.enabled = None, True
            if self.state == "held":
                self.leave(self.linger or (self.purpose and at_least))

    def enable(self, who, enabled):
        if not self.plugged:
            return "Absent"
        if not self.is_public and who != self.holder:
            return "Busy"
        self.enabled = enabled


class Run:
    def __init__(self, shop, chance):
        self.shop, self.chance, self.rule = shop, chance, Rule()
        self.kept, self.count = {purpose: [] for purpose in PURPOSES}, 0
        shop.start_daemon()
        self.connect()

    def connect(self):
        self.clients = [self.shop.client() for _ in range(3)]
        self.witness = self.shop.client()

    def call(self, who, method, signature="", *arguments):
        return error_of(self.clients[who].scanner, TILL, method, signature, *arguments)

    def claim(self, who, purpose=None):
        purpose = self.chance.choice(PURPOSES) if purpose is None else purpose
        waiting = self.chance.random() < 0.5
        how = ("ClaimIfFree", "s", purpose) if waiting else \
            ("ClaimFor", "s", purpose) if purpose else ("Claim",)
        assert self.call(who, *how) == self.rule.claim(who, purpose, waiting)

    def linger(self, who):
        assert self.call(who, "Linger", "u", LONG) == self.rule.refusal(who)
        self.rule.linger = LONG if who == self.rule.holder else self.rule.linger

    def end(self, who, seconds, *how):
        assert self.call(who, *how) == self.rule.refusal(who)
        if who == self.rule.holder:
            self.rule.leave(seconds)

    def release(self, who):
        self.end(who, 0, "Release")

    def leave(self, who):
        self.end(who, LONG, "Leave", "u", LONG)

    def leave_and_wait(self, who):
        if who == self.rule.holder and self.rule.plugged:
            self.end(who, 0, "Leave", "u", 1)
            until(self.has_ended, "the time to end")

    def has_ended(self):
        return not (error_of(self.witness.scanner, TILL, "ClaimIfFree", "s", "")
                    or self.witness.scanner(TILL, "Release"))

    def switch(self, who):
        enabled = not self.rule.enabled
        assert error_of(self.clients[who].enable, TILL, enabled) == self.rule.enable(who, enabled)

    def end_client(self, who):
        name = self.clients[who].bus.get_unique_name()
        self.clients[who].close()
        until(lambda: not self.witness.bus.name_has_owner(name), "its name to go")
        self.clients[who] = self.shop.client()
        self.rule.lose(who)

    def replug(self, _):
        self.rule.plugged = not self.rule.plugged
        (self.shop.port.plug if self.rule.plugged else self.shop.port.unplug)()
        until(lambda: len(self.witness.scanners()) == self.rule.plugged, "the daemon to see it")

    def restart_daemon(self, who):
        self.shop.daemon.process.send_signal(self.chance.choice([signal.SIGKILL, signal.SIGTERM]))
        self.shop.daemon.wait()
        if self.chance.random() < 0.5:
            self.end_client(who)
        self.shop.start_daemon()
        self.rule.enabled = True

    def restart_bus(self, who):
        if not self.rule.plugged:
            self.replug(who)
        self.shop.bus.process.send_signal(self.chance.choice([signal.SIGKILL, signal.SIGTERM]))
        self.shop.daemon.wait()
        self.shop.start_bus()
        self.shop.start_daemon()
        self.connect()
        if self.rule.holder is not None:
            self.rule.lose(self.rule.holder, at_least=10)
        self.rule.enabled = True
        if self.rule.state == "kept" and self.rule.purpose in PURPOSES:
            self.scan(who)
            self.claim(who, self.rule.purpose)

    def scan(self, _):
        rule = self.rule
        if not rule.plugged:
            return
        self.count += 1
        text, counter = f"scan {self.count}", "scans" if rule.enabled else "disabled"
        before = self.witness.get(TILL, "Counters")[counter]
        frozen = self.chance.random() < 0.2
        self.shop.daemon.process.send_signal(signal.SIGSTOP if frozen else signal.SIGCONT)
        self.shop.port.send(text + "\r")
        self.shop.daemon.process.send_signal(signal.SIGCONT)
        until(lambda: self.witness.get(TILL, "Counters")[counter] > before, "the scan")
        for who, client in enumerate(self.clients):
            is_theirs = rule.enabled and (rule.is_public or who == rule.holder)
            if is_theirs:
                assert client.take(1)[0]["raw"] == text
            assert client.settle() == []
        if rule.enabled and (rule.is_public or rule.purpose in PURPOSES[1:]):
            purpose = "" if rule.is_public else rule.purpose
            self.kept[purpose].append(text)
            until(lambda: self.backlog(purpose) == self.kept[purpose], "it to be kept", 20)

    def backlog(self, purpose):
        return [event["raw"] for event in (
            self.witness.manager("GetScansFor", "st", purpose, 0) if purpose else
            self.witness.manager("GetScans", "t", 0))]

    def actions(self):
        return [*[self.claim] * 5, *[self.linger] * 2, *[self.end_client] * 2, self.release,
                self.leave, self.leave_and_wait, self.switch, self.restart_daemon,
                self.restart_bus, *[self.replug] * (1 if self.rule.plugged else 6)]

    def settle(self):
        self.witness.settle()

    def step(self):
        action, holder = self.chance.choice(self.actions()), self.rule.holder
        who = holder if holder in range(3) and self.chance.random() < 0.6 else \
            self.chance.randrange(3)
        print(action.__name__, who, vars(self.rule))
        action(who)
        self.settle()
        if self.rule.plugged:
            assert [self.witness.get(TILL, name) for name in ("Claimed", "Enabled")] == \
                [not self.rule.is_public, self.rule.enabled]
        self.scan(who)


@pytest.mark.parametrize("seed", range(6))
def test_each_scan_has_the_owner_that_the_rule_names(shop, seed):
    run = Run(shop, random.Random(seed))
    for _ in range(60):
        run.step()
    assert {purpose: run.backlog(purpose) for purpose in PURPOSES} == run.kept


class Till:
    """One of the examples, over its lives. `owed` is what was everyone's while it was down."""

    def __init__(self, shop, name, *command):
        self.shop, self.name, self.command, self.file = shop, name, command, shop.folder / name
        self.lives, self.expected, self.owed, self.was_refused = [], [], [], False

    @property
    def runs(self):
        return bool(self.lives) and self.lives[-1].process.poll() is None

    def start(self):
        self.lives.append(self.shop.start(*self.command, self.file))
        self.was_refused = False
        until(lambda: self.state() or not self.runs, f"the state of {self.name}")
        assert self.runs, self.lives[-1].err

    def kill(self):
        assert self.runs, self.lives[-1].err
        self.lives[-1].process.kill()
        self.lives[-1].wait()

    def state(self):
        lines = [line for line in self.lives[-1].out.splitlines() if not line.startswith("sell")]
        return lines and lines[-1].split()[-1]

    def sold(self):
        """A life may start with the last scan of the one before."""
        found = []
        for life in self.lives:
            cursors = [line.split()[-1] for line in life.out.splitlines() if line[:4] == "sell"]
            found += cursors[cursors[:1] == found[-1:]:]
        return found

    def has_passed(self, cursor):
        return int(self.file.read_text().split("-")[-1]) >= int(cursor.split("-")[1])


class RunWithTills(Run):
    """A till claims for a purpose of its own, lingers 10 s, and once refused waits its turn."""

    def __init__(self, shop, chance):
        super().__init__(shop, chance)
        self.tills = [Till(shop, "c", shop.build / "examples/till"),
                      Till(shop, "python", *shop.python(), TOP / "examples/till.py")]
        self.last_public = "-0"

    def actions(self):
        return [action for action in super().actions() if action != self.switch] + \
            [self.start_or_kill_a_till] * 8

    def waiting(self):
        return [till for till in self.tills if till.runs and till.name != self.rule.holder]

    def has_ended(self):
        return any(till.state() == "ready" for till in self.waiting()) or super().has_ended()

    def settle(self):
        rule = self.rule
        super().settle()
        able = [till for till in self.waiting()
                if not copy.copy(rule).claim(till.name, till.name, till.was_refused)]
        if able:
            [first] = until(lambda: [till for till in able if till.state() == "ready"], "a till")
            rule.claim(first.name, first.name, first.was_refused)
            rule.linger = 10
        for till in self.waiting() if rule.plugged else []:
            until(lambda: till.state() == "busy", f"{till.name} to say that it is deaf")
            till.was_refused, till.owed = True, []
        self.check()

    def check(self):
        for till in filter(lambda till: till.runs, self.tills):
            till.expected = sorted(till.expected + till.owed, key=lambda each: (len(each), each))
            till.owed = []
            until(lambda: till.has_passed(self.last_public), f"{till.name} to save its place")
            try:
                until(lambda: till.sold() == till.expected, f"the sales of {till.name}", 20)
            finally:
                assert till.sold() == till.expected

    def scan(self, who):
        super().scan(who)
        if not self.rule.plugged:
            return
        numbers = self.witness.call(ROOT, PROPERTIES, "GetAll", "s", MANAGER)
        cursor = "{BacklogId}-{LastSeq}".format(**numbers)
        self.last_public = cursor if self.rule.is_public else self.last_public
        for till in self.tills:
            if self.rule.is_public and till.lives and not till.runs:
                till.owed.append(cursor)
            elif not self.rule.is_public and self.rule.purpose == till.name:
                till.expected.append(cursor)

    def start_or_kill_a_till(self, who):
        holders = [till for till in self.tills if till.name == self.rule.holder]
        till = self.chance.choice(self.tills + holders)
        if not till.runs:
            till.start()
        elif till not in holders:
            self.check()
            till.kill()
        else:
            self.kill_the_holder(till, who)

    def kill_the_holder(self, till, who):
        if not self.rule.plugged:
            self.replug(who)
        # It has several scans to get through when the blow falls.
        till.lives[-1].process.send_signal(signal.SIGSTOP)
        for _ in range(3):
            self.scan(who)
        till.lives[-1].process.send_signal(signal.SIGCONT)
        time.sleep(self.chance.uniform(0, 0.003))
        till.kill()
        self.rule.lose(till.name)
        self.scan(who)
        self.chance.choice([self.claim, self.restart_daemon, self.scan])(who)
        if self.chance.random() < 0.7:
            till.start()
        else:
            until(self.has_ended, "its claim to end")
            self.rule.free()


@pytest.mark.parametrize("seed", [1, 2])
def test_tills_on_the_library_sell_their_own_scans_once(shop, seed):
    run = RunWithTills(shop, random.Random(seed))
    for _ in range(50):
        run.step()
    run.check()
    assert all(len(till.lives) > 1 and till.sold() for till in run.tills)
    assert not any("missed" in life.out for till in run.tills for life in till.lives)

# SPDX-License-Identifier: MIT
"""The table in docs/dbus.md, written again, against the daemon over seeded runs."""

import random
import signal

import dbus
import pytest

from support.client import ROOT, until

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
        self.state, self.holder, self.purpose, self.linger = "held", who, purpose, 0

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


def error_of(call, *arguments):
    try:
        call(*arguments)
    except dbus.DBusException as error:
        return error.get_dbus_name().rsplit(".", 1)[1]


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
            until(lambda: not error_of(self.witness.scanner, TILL, "ClaimIfFree", "s", ""), "it")
            self.witness.scanner(TILL, "Release")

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
        if self.rule.state == "kept":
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
        if rule.enabled and (rule.is_public or rule.purpose):
            purpose = "" if rule.is_public else rule.purpose
            self.kept[purpose].append(text)
            until(lambda: self.backlog(purpose) == self.kept[purpose], "it to be kept", 20)

    def backlog(self, purpose):
        return [event["raw"] for event in (
            self.witness.manager("GetScansFor", "st", purpose, 0) if purpose else
            self.witness.manager("GetScans", "t", 0))]

    def step(self):
        action = self.chance.choice([
            *[self.claim] * 5, *[self.linger] * 2, *[self.end_client] * 2, self.release,
            self.leave, self.leave_and_wait, self.switch, self.restart_daemon, self.restart_bus,
            *[self.replug] * (1 if self.rule.plugged else 6)])
        holder = self.rule.holder
        who = holder if holder is not None and self.chance.random() < 0.6 else \
            self.chance.randrange(3)
        print(action.__name__, who, vars(self.rule))
        action(who)
        self.witness.settle()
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

# SPDX-License-Identifier: MIT
"""Tills and a desk in several tabs: each scan reaches the one that the rule names, once."""

import json
import random
import re
import signal
import time
from urllib.parse import urlencode

import pytest

from support.chromium import chromium
from support.client import error_of, until
from support.tills import TOP, Site, Tabs, in_tally
from support.web import restart, serve


class Counter:
    """A shop with a site, a server and a browser."""

    def __init__(self, shop, site, tabs):
        self.shop, self.site, self.tabs, self.count = shop, site, tabs, 0
        self.tally = shop.folder / "w.tally"
        self.flags = "--origin", site.origin, "--tally", self.tally
        shop.start_daemon()
        self.client, self.web = shop.client(), serve(shop, *self.flags)

    def url(self, tab, path="/sale", address=None, **options):
        return f"{self.site.origin}{path}?" + urlencode(
            {"tab": tab, "address": address or self.web.address, "options": json.dumps(options)})

    def open_till(self, tab, state="ready", **options):
        self.tabs.open(tab, self.url(tab, **options))
        self.site.wait_for(tab, state)

    def open_desk(self, tab="desk", kind="window"):
        self.tabs.open(tab, self.web.url("/returns"), kind)

    def desk_says(self, text, tab="desk"):
        def shown():
            return self.tabs[tab].execute_script("return document.body.innerText")

        try:
            until(lambda: text in shown(), text, 30)
        finally:
            assert text in shown()

    def waits_its_turn(self, tab):
        """A page does from its third request on."""
        self.site.wait_for(tab, "busy")
        until(lambda: self.tabs[tab].execute_script(
            "return performance.getEntriesByType('resource').some("
            "({ name }) => name.includes('waiting=1'))"), "it to wait")

    def take_the_scanner(self):
        self.desk_says("Take the scanner")
        self.tabs["desk"].execute_script("document.querySelector('#last button').click()")

    def scan(self):
        """Returns once the daemon has it."""
        def count():
            return self.client.scanners()[0]["Counters"]["scans"]

        self.count += 1
        before = count()
        self.shop.port.send(f"scan {self.count}\r")
        until(lambda: count() > before, "the daemon to have the scan")
        return f"scan {self.count}"

    def sells(self, tab, *texts):
        until(lambda: texts[-1] in self.site.sold(tab), f"{tab} to sell {texts[-1]}", 30)
        assert self.site.sold(tab) == [*texts]

    def is_claimed(self, claimed):
        self.client.wait_for_scanner(Claimed=claimed)


@pytest.fixture
def counter(shop, driver):
    with Site() as site, Tabs(driver) as tabs:
        yield Counter(shop, site, tabs)
        assert [entry for entry in driver.get_log("browser")
                if entry["source"] == "javascript" and "Uncaught" in entry["message"]] == []


@pytest.mark.parametrize("paying", [{}, {"scanner": "till"}])
def test_a_sale_page_does_not_get_the_payment_pages_scans(counter, paying):
    counter.open_till("a")
    sold = [counter.scan()]
    for go in (lambda tab: tab.get(counter.url("a", "/pay", **paying)), lambda tab: tab.back(),
               lambda tab: tab.forward(), lambda tab: tab.get(counter.url("a"))):
        counter.sells("a", *sold)
        go(counter.tabs["a"])
        sold.append(counter.scan())
    counter.sells("a", *sold)
    assert "busy" not in [report.get("state") for report in counter.site.of("a")]


def test_back_keeps_to_the_time_for_resuming(counter):
    counter.open_till("a", resumeSeconds=0)
    counter.tabs["a"].get(counter.url("a", "/other"))
    counter.is_claimed(False)
    counter.scan()
    counter.tabs["a"].back()
    counter.is_claimed(True)
    assert counter.tabs["a"].execute_script("return wasCached")
    counter.sells("a", counter.scan())


def test_a_frozen_tab_lets_go_and_catches_up(counter):
    counter.open_till("a")
    counter.tabs.freeze("a")
    counter.is_claimed(False)
    meanwhile = counter.scan()
    counter.tabs.thaw()
    counter.sells("a", meanwhile, counter.scan())


def test_a_tab_that_slept_does_not_sell_what_another_has_sold(counter):
    counter.open_till("a")
    counter.tabs.freeze("a")
    counter.is_claimed(False)
    counter.open_till("b")
    counter.sells("b", counter.scan())
    counter.tabs.close("b")
    counter.is_claimed(False)
    counter.tabs["a"]
    counter.tabs.thaw()
    counter.is_claimed(True)
    counter.sells("a", counter.scan())
    assert any(report.get("missed") for report in counter.site.of("a"))


@pytest.mark.parametrize("who, state", [("server", "server-away"), ("daemon", "daemon-away")])
def test_a_page_is_not_ready_while_a_program_is_stopped(counter, who, state):
    counter.open_till("a")
    process = (counter.web.program if who == "server" else counter.shop.daemon).process
    process.send_signal(signal.SIGSTOP)
    try:
        counter.shop.port.send("meanwhile\r")
        counter.site.wait_for("a", state)
    finally:
        process.send_signal(signal.SIGCONT)
    counter.site.wait_for("a", "ready")
    counter.sells("a", "meanwhile")


def test_failures_are_told_apart(counter):
    counter.open_till("token", "refused", address=counter.web.address[:-4] + "xxxx")
    counter.site.wait_for("token", "refused", cause="token")
    counter.web = restart(counter.shop, counter.web)
    counter.site.wait_for("token", "refused", cause="origin")
    counter.web.program.stop()
    counter.site.wait_for("token", "server-away", cause="unreachable")
    counter.site.headers = {"Content-Security-Policy": "connect-src 'self'"}
    counter.tabs["token"].refresh()
    counter.site.wait_for("token", "refused", cause="policy")


def test_a_site_that_may_not_reach_this_machine_is_told_so(shop):
    with Site() as site, chromium(
            f"ip-address-space-overrides=127.0.0.1:{site.server_port}=public") as driver:
        counter = Counter(shop, site, Tabs(driver))
        for setting, state, more in ("denied", "refused", {"cause": "permission"}), \
                ("granted", "ready", {}):
            driver.execute_cdp_cmd("Browser.setPermission", {
                "permission": {"name": "loopback-network"}, "setting": setting,
                "origin": site.origin})
            driver.get(counter.url("a"))
            site.wait_for("a", state, **more)


def test_the_served_file_has_no_token_and_a_copy_asks_for_the_address(counter):
    assert counter.web.ask("/pubscan.js").read().decode() == counter.site.script.read_text()
    counter.tabs.open("a", counter.url("a", "/other"))
    assert "needs `address`" in counter.tabs["a"].execute_script(
        "return import('/pubscan.js').then((it) => it.connect({})).catch(String)")


@pytest.mark.parametrize("script", sorted(TOP.glob("tests/promises/*/pubscan.js")),
                         ids=lambda script: script.parent.name)
def test_a_released_copy_of_the_script_works_and_can_be_replaced(counter, script):
    todays, counter.site.script = counter.site.script, script
    counter.open_till("a")
    counter.open_desk()
    counter.desk_says("Another program has the scanner")
    sold = []
    for counter.site.script in script, todays:
        sold.append(counter.scan())
        counter.sells("a", *sold)
        counter.tabs["a"].get(counter.url("a", "/other"))
        counter.is_claimed(False)
        sold.append(counter.scan())
        counter.tabs["a"].get(counter.url("a") + "&anew")
        counter.sells("a", *sold)


def test_a_desk_never_gets_the_scanner_of_a_till_that_reloads(counter):
    counter.open_till("a")
    counter.open_desk()
    counter.desk_says("Another program has the scanner")
    sold = []
    for _ in range(15):
        counter.tabs["a"].get(counter.url("a", "/other"))
        counter.is_claimed(False)
        sold.append(counter.scan())
        counter.tabs["a"].get(counter.url("a"))
        counter.sells("a", *sold)
    assert in_tally(counter.tally) == []


def test_a_desk_that_was_refused_waits_for_a_touch(counter):
    def outlast_the_reservation():
        path = counter.client.scanners()[0]
        until(lambda: not error_of(counter.client.scanner, path, "ClaimIfFree", "s", ""), "it")
        counter.client.scanner(path, "Release")

    def stays_deaf():
        # Twice as long as a client takes to ask again.
        time.sleep(2)
        counter.desk_says("Take the scanner")
        assert not counter.client.scanners()[0]["Claimed"]

    counter.open_till("a")
    counter.open_desk()
    counter.take_the_scanner()
    counter.desk_says("The scanner is not free yet")
    counter.tabs["a"].get(counter.url("a", "/other"))
    outlast_the_reservation()
    stays_deaf()
    counter.web = restart(counter.shop, counter.web, *counter.flags)
    counter.tabs.hide("desk")
    counter.tabs.show("desk")
    counter.tabs["desk"].refresh()
    stays_deaf()
    sale = counter.scan()
    counter.tabs["a"].back()
    counter.sells("a", sale)
    counter.tabs.close("a")
    counter.is_claimed(False)
    counter.take_the_scanner()
    counter.desk_says("Scanner ready")
    copy = counter.scan()
    until(lambda: in_tally(counter.tally) == [copy], "the copy")


@pytest.mark.parametrize("is_soon", [True, False])
def test_a_desk_shows_what_it_counted_just_after_its_page_was_left(counter, is_soon):
    counter.open_desk()
    counter.desk_says("Scanner ready")
    counter.tabs["desk"].get(counter.web.url("/"))
    counted = [counter.scan(), counter.scan()]
    until(lambda: in_tally(counter.tally) == counted, "the copies")
    counter.is_claimed(is_soon)
    counter.tabs["desk"].get(counter.web.url("/returns"))
    for text in "2 scans came while the page was away", counted[-1]:
        counter.desk_says(text)


def test_a_reload_is_not_shown_as_a_server_that_is_away(counter):
    counter.open_till("a")
    for _ in range(5):
        counter.tabs["a"].execute_script("stop()")
        counter.sells("a", *counter.site.sold("a"), counter.scan())
        counter.tabs["a"].refresh()
        counter.sells("a", *counter.site.sold("a"), counter.scan())
    assert "server-away" not in [report.get("state") for report in counter.site.of("a")]


def test_a_window_that_waited_sells_what_came_after_the_other_was_closed(counter):
    counter.open_till("a")
    counter.open_till("b", "busy")
    counter.waits_its_turn("b")
    counter.sells("a", counter.scan())
    counter.tabs.close("a")
    counter.is_claimed(False)
    counter.sells("b", counter.scan())


def test_a_desk_that_is_not_looked_at_holds_no_scanner(counter):
    counter.open_desk()
    counter.desk_says("Scanner ready")
    counted = [counter.scan()]
    for tab in range(7):
        counter.open_desk(tab, "tab")
        counter.desk_says("Scanner ready", tab)
    counter.tabs.open("cover", counter.url("a", "/other"), "tab")
    until(lambda: not counter.client.scanners()[0]["Claimed"], "the desk to let go", 4)
    sale = counter.scan()
    counter.desk_says("Scanner ready")
    counted.append(counter.scan())
    until(lambda: in_tally(counter.tally) == counted, "the second copy")
    assert [event["raw"] for event in counter.client.settle()] == [sale]


def test_commands_that_have_waited_take_back_no_later_copy(counter):
    counter.open_desk()
    counter.desk_says("Scanner ready")
    counted = [counter.scan()]
    counter.desk_says("Set aside")
    # As when all of the browser's connections are taken.
    counter.tabs["desk"].execute_script("""const original = fetch;
        const free = new Promise((go) => { window.go = go; });
        window.answers = [];
        window.fetch = (url, options) => !url.includes("/command") ? original(url, options) :
            free.then(() => original(url, { method: "POST" })).then((answer) => {
                answers.push(answer.status); return answer; });""")
    for _ in range(3):
        # The second touch is for the same scan, and is not sent.
        counter.tabs["desk"].execute_script(
            "for (const _ of '12') document.getElementById('undo').click()")
        counted.append(counter.scan())
        counter.desk_says(counted[-1])
    counter.tabs["desk"].execute_script("go()")
    until(lambda: counter.tabs["desk"].execute_script("return answers.length") == 3, "answers")
    counter.desk_says("The count has changed")
    assert counter.tabs["desk"].execute_script("return answers") == [409] * 3
    assert in_tally(counter.tally) == counted


def test_a_burst_drops_no_page(counter):
    counter.open_desk()
    counter.desk_says("Scanner ready")
    counter.shop.port.send("977086259200520001\r" * 2000)
    until(lambda: len(in_tally(counter.tally)) == 2000, "the copies", 150)
    counter.desk_says("2000 counted")
    assert counter.tabs["desk"].execute_script("return document.getElementById('warning').hidden")


class Run:
    """`owner` has the scanner, and `others` wait for it: a till its turn, a desk for a touch."""

    def __init__(self, counter, chance):
        self.counter, self.tabs, self.chance = counter, counter.tabs, chance
        self.owner, self.others, self.expected, self.opened = None, [], {"desk": []}, 0
        self.desk_waits = False

    def scan(self):
        text = self.counter.scan()
        self.expected.get(self.owner, []).append(text)

    def wait_until_ready(self):
        if self.owner == "desk":
            self.counter.desk_says("Scanner ready")
        elif self.owner:
            self.counter.site.wait_for(self.owner, "ready")
        self.counter.is_claimed(bool(self.owner))

    def url(self, tab):
        return self.counter.web.url("/returns") if tab == "desk" else \
            self.counter.url(tab, self.chance.choice(["/sale", "/pay"]))

    def arrive(self, tab):
        if not self.owner and tab == "desk" and not self.desk_waits:
            # The scanner may still be reserved for a till that has just gone.
            self.desk_waits = "Take" in until(lambda: re.search(
                "Scanner ready|Take the scanner",
                self.tabs[tab].execute_script("return document.body.innerText")), "the desk")[0]
        if not self.owner and not (tab == "desk" and self.desk_waits):
            self.owner = tab
            return
        self.others.append(tab)
        if tab == "desk":
            self.desk_waits = True
            self.counter.desk_says("Another program has the scanner")
        else:
            self.counter.waits_its_turn(tab)

    def open_a_till(self):
        if len(self.others) < 2:
            self.opened += 1
            tab = f"till{self.opened}"
            self.expected[tab] = []
            self.tabs.open(tab, self.url(tab))
            self.arrive(tab)

    def show_or_hide_the_desk(self):
        if "desk" in (self.owner, *self.others):
            self.tabs.hide("desk")
            self.depart("desk")
            return
        if "desk" in self.tabs.handles:
            self.tabs.show("desk")
        else:
            self.counter.open_desk()
        self.arrive("desk")

    def depart(self, tab):
        """Of two tills that wait, the rule names neither, so only one is left to wait."""
        tills = [other for other in self.others if other != "desk"]
        if tab == self.owner:
            self.owner = tab = tills[0] if tills else None
        if tab:
            self.others.remove(tab)

    def touch_the_desk(self):
        if "desk" not in self.others:
            return
        self.counter.take_the_scanner()
        if self.owner:
            self.counter.desk_says("The scanner is not free yet")
        else:
            self.others.remove("desk")
            self.owner, self.desk_waits = "desk", False

    def close_a_till(self):
        tills = [tab for tab in (*self.others, self.owner) if tab not in (None, "desk")]
        if tills:
            tab = self.chance.choice(tills) if len(tills) < 3 and self.owner in tills else tills[0]
            self.tabs.close(tab)
            had_it = tab == self.owner
            self.depart(tab)
            if had_it and self.owner:
                # For the five seconds that follow, it is no page's. The next one sells it.
                self.counter.is_claimed(False)
                self.scan()

    def reload(self):
        if self.owner:
            self.tabs[self.owner].refresh()

    def go_away_and_return(self):
        if self.owner:
            tab = self.tabs[self.owner]
            tab.get(self.counter.url(self.owner, "/other"))
            self.scan()
            tab.back() if self.chance.random() < 0.5 else tab.get(self.url(self.owner))

    def go_to_another_page(self):
        if self.owner:
            self.tabs[self.owner].get(self.url(self.owner))

    def hide_a_till(self):
        if self.owner not in (None, "desk"):
            self.tabs.hide(self.owner)
            self.scan()
            self.tabs.show(self.owner)

    def freeze_a_till(self):
        if self.owner not in (None, "desk"):
            self.tabs.freeze(self.owner)
            self.scan()
            self.tabs.thaw()

    def end_the_server(self):
        counter = self.counter
        counter.web.program.process.send_signal(self.chance.choice([signal.SIGKILL,
                                                                    signal.SIGTERM]))
        counter.web.program.wait()
        self.scan()
        counter.web = serve(counter.shop, *counter.flags, port=counter.web.port)

    def stop_the_server(self):
        self.counter.web.program.process.send_signal(signal.SIGSTOP)
        try:
            self.scan()
        finally:
            self.counter.web.program.process.send_signal(signal.SIGCONT)

    def kill_the_daemon(self):
        self.counter.shop.kill_daemon()
        self.counter.shop.start_daemon()

    def restart_the_bus(self):
        shop = self.counter.shop
        shop.start_bus()
        shop.daemon.wait()
        shop.start_daemon()
        self.counter.client = shop.client()
        self.scan()

    def replug(self):
        self.counter.shop.port.unplug()
        until(lambda: not self.counter.client.scanners(), "the scanner to go")
        self.counter.shop.port.plug()
        self.counter.client.wait_for_scanner(State="reading")

    def found(self):
        return {tab: in_tally(self.counter.tally) if tab == "desk" else self.counter.site.sold(tab)
                for tab in self.expected}

    def step(self):
        action = self.chance.choice([
            *[self.open_a_till, self.show_or_hide_the_desk, self.go_away_and_return,
              self.close_a_till, self.touch_the_desk] * 2,
            self.reload, self.go_to_another_page, self.hide_a_till,
            self.freeze_a_till, self.end_the_server, self.stop_the_server, self.kill_the_daemon,
            self.restart_the_bus, self.replug])
        if action == self.show_or_hide_the_desk and self.owner == "desk" and self.others[1:]:
            action = self.close_a_till
        print(action.__name__, self.owner, self.others)
        action()
        self.wait_until_ready()
        self.scan()
        try:
            until(lambda: self.found() == self.expected, "each scan to be with its owner", 20)
        finally:
            assert self.found() == self.expected


@pytest.mark.parametrize("seed", [3, 9, 10])
def test_each_scan_has_the_owner_that_the_rule_names(counter, seed):
    run = Run(counter, random.Random(seed))
    for _ in range(30):
        run.step()

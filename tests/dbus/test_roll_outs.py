# SPDX-License-Identifier: MIT
"""Roll-outs, good and bad, under a till that scans: what the daemon, check and doctor then say."""

import itertools
import json
import os
import random
import re
import threading

import pytest

from support.big_day import gtin
from support.client import error_of, fails_with, until
from support.web import message, serve

CODES = [gtin(number) for number in range(4)]
CARD = "4006381333931"
LATER = ["[pubscan]\nholograms = yes", "[printer back]\npaper = a4"]
WRONG = ["[defaults]\nidle_ms = soon", "[defaults]\nkeybord = off", "[default]\nkeyboard = off",
         "[scanner ghost]\nlayout = fr", "[pubscan]\nkeyboard = off"]


def findings(shop, *flags):
    done = shop.run("pubscan", "doctor", "--session", "--json", *flags)
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.returncode == any(line["level"] == "problem" for line in found), done.stderr
    return found


def problems(found, check):
    return [line["text"] for line in found if (line["check"], line["level"]) == (check, "problem")]


class Chain:
    """The files as the model sees them, and what it takes to be in force."""

    def __init__(self, shop, chance):
        self.shop, self.chance = shop, chance
        self.drop_ins, self.lists = shop.folder / "pubscan.conf.d", shop.folder / "titles.d"
        self.drop_ins.mkdir()
        self.lists.mkdir()
        shop.configure(f"[pubscan]\ntitles = {self.lists}")
        # A drop-in has its values and a fault or "". A list has its rows, or is None if unusable.
        self.settings, self.titles = {}, {}
        self.settings_in_force, self.titles_in_force = {}, {}

    def put_drop_in(self, fault=""):
        name = f"{self.chance.randrange(3)}.conf"
        values = [("card", self.chance.choice("abc")), ("wait", self.chance.randrange(9))]
        values = dict(self.chance.sample(values, self.chance.randint(1, 2)))
        self.settings[name] = values, fault
        (self.drop_ins / name).write_text(
            f"[pubscan]\nlocal_codes = {values.get('card')}:{CARD}\n" * ("card" in values)
            + f"[scanner till]\naddon_wait_ms = {values.get('wait')}\n" * ("wait" in values)
            + fault)

    def put_list(self, kind):
        name = f"{self.chance.randrange(3)}.csv"
        rows = {code: (self.chance.choice(["", "A", "B"]), self.chance.choice(["", "1.00", "2.00"]))
                for code in self.chance.sample(CODES, 2)}
        self.titles[name] = {"list": rows, "empty": {}, "garbled": None}[kind]
        lines = [",".join([code, *cells]) for code, cells in (self.titles[name] or {}).items()]
        (self.lists / name).write_text(
            "<html>" if kind == "garbled" else "\n".join(["code,title,price", *lines]))

    def remove(self, files, folder):
        for name in self.chance.sample(sorted(files), len(files) > 0):
            del files[name]
            (folder / name).unlink()

    def mend(self):
        for files, folder, is_bad in ((self.settings, self.drop_ins, lambda file: file[1]),
                                      (self.titles, self.lists, lambda file: not file)):
            for name in [name for name, file in files.items() if is_bad(file)]:
                del files[name]
                (folder / name).unlink()

    def usable_titles(self):
        return {name: rows for name, rows in self.titles.items() if rows}

    def load(self, is_start):
        """Returns whether all could be taken."""
        is_wrong = any(fault in WRONG for _, fault in self.settings.values())
        usable = self.usable_titles()
        loses = len(usable) < len(self.titles) and not set(self.titles_in_force) <= set(usable)
        if not is_wrong:
            self.settings_in_force = dict(self.settings)
        if is_start or not loses:
            self.titles_in_force = usable
        return not (is_wrong or loses or None in self.titles.values())

    def setting(self, name, default):
        return [default, *(values[name] for _, (values, _) in sorted(self.settings_in_force.items())
                           if name in values)][-1]

    def cell(self, code, column):
        return [None, *(rows[code][column] for _, rows in sorted(self.titles_in_force.items())
                        if code in rows and rows[code][column])][-1]


def compare(chain, client):
    shop, has = chain.shop, client.manager("GetLists")
    assert client.manager("Decode", "sa{sv}", CARD, {}).get("local") == chain.setting("card", None)
    assert client.scanners()[0]["AddonWaitMs"] == chain.setting("wait", 80)
    for code in CODES:
        event = client.manager("Decode", "sa{sv}", code, {})
        assert [event.get("title"), event.get("price")] == \
            [chain.cell(code, 0), chain.cell(code, 1)]
    assert int(has.get("titles_count", 0)) == \
        len({*itertools.chain(*chain.titles_in_force.values())})

    bad_settings = {name for name, (_, fault) in chain.settings.items() if fault}
    bad_lists = set(chain.titles) - set(chain.usable_titles())
    checked = shop.run("pubscan", "check", "--config", shop.config)
    assert set(re.findall(r"(?m)^/\S*/(\d\.\w+):", checked.stdout)) == bad_settings | bad_lists
    assert checked.returncode == bool(bad_settings or bad_lists)
    assert ("would not take" in checked.stdout) == any(
        fault in WRONG for _, fault in chain.settings.values())

    found = findings(shop)
    for check, bad, files, in_force in (
            ("settings", bad_settings, chain.settings, chain.settings_in_force),
            ("titles", bad_lists, chain.usable_titles(), chain.titles_in_force)):
        is_current = [files[name] for name in sorted(files)] == \
            [in_force[name] for name in sorted(in_force)]
        said = problems(found, check)
        assert {name for text in said for name in re.findall(r"^/\S*/(\d\.\w+):", text)} == bad
        assert any(text.startswith("the daemon has") for text in said) != is_current
        assert {line.get("hash") for line in found if line["check"] == check} == \
            {has.get(f"{check}_hash")}
        if files and in_force:
            assert (f"hash {has[f'{check}_hash']}\n" in checked.stdout) == is_current


@pytest.mark.parametrize("seed", range(int(os.environ.get("PUBSCAN_SEEDS", 2))))
def test_roll_outs_lose_no_scan_and_all_agree_on_what_is_in_force(shop, seed):
    chance, sent = random.Random(seed), []
    chain = Chain(shop, chance)
    shop.start_daemon()
    client = shop.client()
    till = shop.monitor("--json", "--claim", "--cursor-file", shop.folder / "till.cursor")
    office = shop.monitor("--json", "--all")

    def scan(is_done):
        while not is_done.wait(0.004):
            sent.append(f"{chance_of_scans.choice(CODES)}{len(sent) % 100:02}" if len(sent) % 3
                        else f"CARD{len(sent)}")
            shop.port.send(sent[-1] + "\r")

    chance_of_scans = random.Random(seed)
    changes = [chain.put_drop_in, chain.put_drop_in,
               lambda: chain.put_drop_in(chance.choice(LATER)),
               lambda: chain.put_drop_in(chance.choice(WRONG)), chain.mend, chain.mend,
               *(lambda kind=kind: chain.put_list(kind)
                 for kind in ("list", "list", "list", "empty", "garbled")),
               lambda: chain.remove(chain.settings, chain.drop_ins),
               lambda: chain.remove(chain.titles, chain.lists)]
    for step in chance.sample(["reload"] * 18 + ["forget to"] * 6 + ["restart"] * 6, 30):
        is_done = threading.Event()
        scanner = threading.Thread(target=scan, args=[is_done])
        scanner.start()
        try:
            for change in chance.choices(changes, k=2):
                change()
            if step == "reload":
                expected = None if chain.load(False) else "BadFile"
                assert error_of(client.manager, "Reload") == expected
            compare(chain, client)
        finally:
            is_done.set()
            scanner.join()
        assert [event["raw"] for event in till.events(len(sent))] == sent
        if step == "restart":
            shop.kill_daemon()
            shop.start_daemon()
            chain.load(True)
            client.wait_for_scanner(State="reading", Claimed=True)
            compare(chain, client)
    publications = [code for code in sent if not code.startswith("CARD")]
    assert [event["raw"] for event in office.events(len(publications))] == publications
    assert len(sent) > 100


def test_an_empty_export_keeps_the_titles_until_its_file_is_removed(shop):
    chain = Chain(shop, None)
    (national := chain.lists / "week-51.csv").write_text(shop.titles.read_text())
    shop.start_daemon()
    client = shop.client()
    before = client.manager("GetLists")
    assert (before["titles_1"], before["titles_1_count"]) == (str(national), "1")
    national.rename(national := chain.lists / "week-52.csv").write_text("code,title\n")
    with fails_with("BadFile", "52.csv: the list has no titles; export it again; to empty it on"):
        client.manager("Reload")
    after = client.manager("GetLists")
    assert all(after[name] == value for name, value in before.items() if name.startswith("titles"))
    assert "has no titles" in after["lists_fault"]
    national.unlink()
    client.manager("Reload")
    assert client.manager("GetLists")["titles_count"] == "0"


def test_doctor_tells_of_a_reading_that_failed_only_for_the_daemon(shop, client):
    shop.titles.rename(away := shop.folder / "away")
    assert error_of(client.manager, "Reload") == "BadFile"
    away.rename(shop.titles)
    assert "last reading failed: " + str(shop.titles) in problems(findings(shop), "daemon")[0]
    client.manager("Reload")
    assert problems(findings(shop), "daemon") == []


def test_doctor_goes_by_the_daemons_own_flags(shop):
    (own := shop.folder / "own.csv").write_text("code,price\n0862-5921,3\n")
    shop.start_daemon("--titles", shop.titles, "--titles", own)
    event = shop.client().manager("Decode", "sa{sv}", "9770862592005", {})
    assert (event["title"], event["price"]) == ("Lidové noviny", "3")
    assert problems(findings(shop), "titles") == []
    shop.titles.write_text("code\n0013-0613\n")
    [said] = problems(findings(shop), "titles")
    assert "the daemon has another title list than the files: the one that it loaded at 20" in said


@pytest.mark.parametrize("value, level", [("required", "problem"), ("optional", "note")])
def test_a_module_that_is_optional_is_not_missed(shop, value, level):
    shop.configure(f"[pubscan]\nmodule = {value}")
    shop.start_daemon()
    found = findings(shop)
    assert [line["level"] for line in found if line["check"] == "module"] == [level]
    assert all(line["text"] and (line["remedy"] or line["level"] == "ok") for line in found)


def test_a_first_start_uses_the_other_lines_and_holds_the_log_back(shop):
    shop.start_daemon()
    office = shop.monitor("--all", "--json")
    shop.kill_daemon()
    (shop.folder / "settings1").unlink()
    shop.configure(f"prefix = *\n[pubscan]\nlocal_codes = patron {CARD}")
    assert "pubscan.conf:7: local_codes cannot be" in shop.start_daemon().err
    client = shop.client()
    assert "going on without the faulty lines" in shop.daemon.err
    office.wait_for("is mended")
    shop.port.send(f"*{CARD}\r*{CODES[0]}50\r")
    assert [event["raw"] for event in client.take(2)] == [CARD, CODES[0] + "50"]
    assert "'monitor --all' waits" in problems(findings(shop), "settings")[-1]
    shop.configure(f"[pubscan]\nlocal_codes = patron:{CARD}")
    client.manager("Reload")
    assert CARD not in office.wait_for(CODES[0]).out


def test_the_copy_is_not_taken_for_other_settings(shop):
    shop.start_daemon()
    shop.kill_daemon()
    shop.config = shop.config.rename(shop.folder / "other.conf")
    shop.configure("speed = 1")
    shop.start_daemon()
    assert shop.client().manager("GetLists")["settings_state"] == "partial"


def test_a_tills_page_gets_its_scans_after_a_bad_roll_out_and_a_restart(shop):
    shop.start_daemon()
    shop.configure("speed = 1")
    web = serve(shop, "--config", shop.config)
    assert "going on with the last settings that had no fault" in web.program.err
    with web.ask("/events") as page:
        shop.port.send(f"{CODES[0]}50\r")
        assert until(lambda: message(page).get("data"), "the scan")["addon"] == "50"

# SPDX-License-Identifier: MIT
"""The office's copy, and `pubscan returns restore` on a machine that has nothing else."""

import json
import random
import shutil
import sqlite3
import subprocess
from pathlib import Path

import pytest

from support.big_day import gtin
from support.faults import each_fault
from support.returns import day
from support.web import message, serve

RELEASED = Path(__file__).parents[1] / "promises/d0f7f2c/copy.tally"


class Machine:
    """Its settings, title list, notes and tally are in one folder, which can be lost."""

    def __init__(self, shop, build):
        self.shop, self.program, self.disk = shop, build / "pubscan", shop.folder / "disk"
        self.conf, self.notes, self.titles, self.tally = (
            self.disk / name for name in ("pubscan.conf", "notes", "titles.csv", "shop.tally"))
        self.copy = shop.folder / "copy.tally"
        self.lose_disk()
        self.notes.mkdir()
        self.titles.write_text("code,title\n0013-0613,A Weekly\n")
        self.conf.write_text(f"[pubscan]\nshop = Trafika\ntitles = {self.titles}\n"
                             f"deliveries = {self.notes}\n")
        shop.start_daemon()

    def lose_disk(self):
        shutil.rmtree(self.disk, ignore_errors=True)
        self.disk.mkdir()
        self.conf.write_text("# As it is installed.\n[pubscan]\n#shop =\n")

    def files(self):
        return {path: path.read_bytes() for path in [self.conf, self.titles, *self.notes.iterdir()]
                if path.is_file() and not path.name.startswith(".new-")}

    def command(self, *words):
        return [self.program, *map(str, words), "--config", self.conf]

    def run(self, *words, input=""):
        return subprocess.run(self.command(*words), input=input, capture_output=True, text=True)

    def returns(self, action, *flags, **more):
        return self.run("returns", action, self.tally, "--on", day(15), *flags, **more)

    def add(self, number, *flags):
        (file := self.shop.folder / "new.csv").write_text(
            f"Xa,Qty,on_sale,recall,price\n{gtin(number)}+50,9,{day(7)},{day(14)},10\n")
        return json.loads(self.run("deliveries", "add", file, "--yes", "--json", *flags).stdout)

    def save(self):
        web = serve(self.shop, "--tally", self.tally, "--on", str(day(15)), "--config", self.conf)
        with web.ask("/returns/events") as page:
            message(page)
            self.copy.write_bytes(web.ask("/returns/copy").read())
        assert web.program.stop() == 0

    def restore(self, *flags):
        return self.run("returns", "restore", self.tally, "--from", self.copy, *flags)


@pytest.fixture
def machine(shop, build):
    made = Machine(shop, build)
    made.first = made.add(0, "--supplier=City", "--columns=code:Xa")["note"]
    return made


@pytest.mark.parametrize("seed", range(3))
def test_a_shop_goes_on_after_each_lost_disk(machine, seed):
    chance, issues, waiting, sent, notes = random.Random(seed), [0], 0, 0, 0
    actions = chance.choices(["add", "drop", "scan", "scan", "send", "lose"], k=14)
    for step, action in enumerate([*actions, "lose", "add", "scan", "send"], 1):
        if action == "add":
            assert machine.add(step)["supplier"] == "City"
            issues.append(step)
        elif action == "drop":
            (machine.notes / f"Žena '{step}'.csv").write_text(
                f"barcode,supplier\n{gtin(step)}+50,Post\n" + "#\n" * chance.choice([0, 400000]))
        elif action == "scan":
            machine.returns("scan", "--stdin", input=f"{gtin(chance.choice(issues))}50")
            waiting += 1
        elif action == "send":
            lines = [*map(json.loads, machine.returns("send", "--json").stdout.splitlines())]
            notes += waiting > 0
            assert sum(float(line.get("credit", 0)) for line in lines) == 10 * waiting
            assert {(line["note"], line["shop"]) for line in lines} <= {(notes, "Trafika")}
            sent, waiting = sent + waiting, 0
        else:
            machine.save()
            before = machine.files()
            machine.lose_disk()
            done = machine.restore()
            assert (done.returncode, done.stderr, machine.files()) == (0, "", before)
    assert sent == sum(json.loads(line)["copies"] for line in machine.run(
        "returns", "notes", machine.tally, "--json").stdout.splitlines())


def test_drop_ins_and_a_folder_of_lists_come_back(machine):
    layers = {"pubscan.conf.d/1.conf": f"[pubscan]\ntitles = {machine.disk}/titles.d\n",
              "titles.d/1.csv": machine.titles.read_text(), "titles.d/2.csv": "code\n0862-5921\n"}
    for name, text in layers.items():
        (machine.disk / name).parent.mkdir(exist_ok=True)
        (machine.disk / name).write_text(text)
    machine.save()
    machine.lose_disk()
    assert machine.restore().returncode == 0
    assert {name: (machine.disk / name).read_text() for name in layers} == layers


def test_nothing_that_is_there_is_overwritten_or_counted_twice(machine):
    machine.save()
    machine.tally.rename(log := machine.disk / "shop.tally-wal")
    assert machine.restore().returncode == 2 and "move it" in machine.restore().stderr
    log.unlink()
    machine.add(1, "--replaces", machine.first)
    titles = machine.titles.read_text()
    machine.titles.write_text("code\n")
    before, done = machine.files(), machine.restore()
    assert done.returncode == 1 and machine.files() == before and machine.tally.exists()
    assert "has other notes" in done.stderr and "titles.csv.restored" in done.stderr
    assert (machine.disk / "titles.csv.restored").read_text() == titles


def test_lost_notes_come_back_beside_a_newer_tally(machine):
    machine.save()
    machine.returns("scan", "--stdin", input=f"{gtin(0)}50")
    before = machine.files(), machine.tally.read_bytes()
    shutil.rmtree(machine.notes)
    done = machine.restore()
    assert done.returncode == 1 and "shop.tally is there already, and stays" in done.stderr
    assert (machine.files(), machine.tally.read_bytes()) == before


def test_a_file_in_place_of_the_folder_is_not_taken_for_all_its_notes(machine):
    machine.save()
    shutil.rmtree(machine.notes)
    machine.notes.write_text("barcode\n")
    assert "has other notes than the copy" in machine.restore().stderr


def test_a_note_that_was_removed_since_does_not_come_back(machine):
    machine.save()
    machine.tally.unlink()
    machine.run("deliveries", "remove", machine.first)
    assert "was removed since" in machine.restore().stderr and not [*machine.notes.glob("*.csv")]


@pytest.mark.parametrize("fault", ["kill", "full"])
def test_a_restore_that_was_cut_off_can_be_run_again(machine, fault):
    machine.returns("scan", "--stdin", input=f"{gtin(0)}50")
    machine.save()
    before = machine.files()
    machine.lose_disk()
    command = machine.command("returns", "restore", machine.tally, "--from", machine.copy)
    for _ in each_fault(command, fault, machine.shop.folder):
        assert machine.tally.exists() or machine.restore().returncode == 0
        assert machine.files() == before
        assert json.loads(machine.returns("report", "--json").stdout)["copies"] == 1
        machine.lose_disk()


def test_a_copy_of_the_last_release_restores_its_tally(machine):
    shutil.copy(RELEASED, machine.copy)
    done = machine.restore()
    assert done.returncode == 0 and "only the tally" in done.stdout
    listed = [machine.run("returns", "notes", path, "--json").stdout
              for path in (machine.copy, machine.tally)]
    assert listed[0] == listed[1] != ""


@pytest.mark.parametrize("change, cause", [
    ("UPDATE kept_files_1 SET name = '../x.csv' WHERE name = '.answers'", "no file's name"),
    ("ALTER TABLE kept_files_1 RENAME TO kept_files_2", "needs a newer pubscan"),
    ("PRAGMA application_id = 1", "no pubscan tally"), (3000, "malformed"), (1, "damaged")])
def test_a_bad_copy_is_refused_before_anything_is_written(machine, change, cause):
    machine.save()
    if isinstance(change, str):
        sqlite3.connect(machine.copy, isolation_level=None).execute(change).connection.close()
    else:
        machine.copy.write_bytes(machine.copy.read_bytes()[:-change])
    machine.lose_disk()
    done = machine.restore()
    assert done.returncode == 2 and cause in done.stderr
    assert [*machine.disk.iterdir()] == [machine.conf] and "Trafika" not in machine.conf.read_text()

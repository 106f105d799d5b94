# SPDX-License-Identifier: MIT
"""The Debian packages on a stock system. The tests are steps, and run in this order."""
import datetime
import itertools
import json
import os
import re
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
import xlwt

from machine import (CONFIG, NEWSPAPER, TITLE_LIST, TITLES, TODAY, VIRTUAL, Machine, key_codes,
                     one_processor, ordinary_keyboard, raws, run, scan, typed, wedge)
from other_module import load_as
from promises.release import RELEASES, load
from support.cases import DATE, sealed
from support.client import Client, until
from support.programs import Program
from support.web import Web, message, scans

pytestmark = pytest.mark.timeout(1800)
DEBS = {path.name.split("_")[0]: path for path in Path("/opt/debs").glob("*.deb")}
EDIT = "# The shop's own\n[defaults]\nidle_ms = 10000\n"
DELIVERIES = Path("/etc/pubscan/deliveries")
STATE, RUNTIME = Path("/var/lib/pubscan"), Path("/run/pubscan")
TOKEN = Path("/var/lib/pubscan-serve/token1")
RELEASE = max(RELEASES, key=lambda folder: load(folder, "daemon.json")["scans"][0]["time"])


def apt(*arguments):
    return run("apt-get", "--yes", "-oDpkg::Options::=--force-confold", *arguments, timeout=1700,
               env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}).stdout


def dated_scan(client, device, backend):
    client.wait_for_scanner(Backend=backend, State="reading")
    scan(device, TODAY + "\r")
    return client.take(1)[0]["issue"] == DATE


def server():
    until(lambda: TOKEN.exists() and ":2311 00000000:0000 0A" in Path("/proc/net/tcp").read_text(),
          "port 8977")
    return Web(f"http://127.0.0.1:8977/?token={TOKEN.read_text().strip()}")


def open_the_desk_and_stop(web):
    with web.ask("/returns/events") as stream:
        assert "problem" not in message(stream)["data"]
    run("systemctl", "stop", "pubscan-serve")
    with Client() as client:
        client.wait_for_scanner(Claimed=False)


@contextmanager
def saving_notes():
    """Saves notes, in place and as a download does. Gives what waits until one more is saved."""
    saved, done = threading.Event(), threading.Event()

    def save():
        for number in itertools.count():
            note = DELIVERIES / f"note{number % 10}.csv"
            first = note.with_name(".note.part") if number % 3 else note
            first.write_text("barcode,recall,delivered\n" + "".join(
                f"{sealed(f'97712{number % 10}{row:04}00')}+51,2026-12-28,{number + 1}\n"
                for row in range(100)))
            first.rename(note)
            saved.set()
            if done.wait(0.2):
                return

    def wait_for_one():
        saved.clear()
        assert saved.wait(60)

    with ThreadPoolExecutor() as pool:
        saver = pool.submit(save)
        try:
            yield wait_for_one
        finally:
            done.set()
            saver.result()


def workbook(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    for column, cells in enumerate([("EAN", TODAY), ("Qty", 12)]):
        for row, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(path)
    path.chmod(0o644)
    return path


def writable_by(unit):
    """The topmost files and folders that its process can write, as it sees them."""
    pid = run("systemctl", "show", "--value", "--property=MainPID", unit).stdout.strip()
    status = dict(line.split(":") for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    mounts = [line.split() for line in Path(f"/proc/{pid}/mountinfo").read_text().splitlines()]
    # The files of these two are questions to the kernel, and keep nothing.
    options = {fields[4]: fields[5].split(",") for fields in mounts
               if fields[fields.index("-") + 1] not in ("proc", "selinuxfs")}
    return " ".join(sorted(set(run(
        "nsenter", f"--target={pid}", "--mount", "setpriv", f"--reuid={status['Uid'].split()[0]}",
        f"--regid={status['Gid'].split()[0]}", f"--groups={','.join(status['Groups'].split())}",
        "find", *(point for point in options if "rw" in options[point]),
        "-xdev", "-type", "d,f", "-writable", "-print", "-prune", check=False).stdout.split())))


def put_the_last_release_in_place():
    """Its files, on the day after it wrote them, under a module that has no version."""
    def put(source, target):
        shutil.copyfile(source, target)
        os.chown(target, target.parent.stat().st_uid, target.parent.stat().st_gid)

    run("systemctl", "stop", "pubscan-serve", "pubscand")
    written = datetime.datetime.fromisoformat(load(RELEASE, "daemon.json")["scans"][0]["time"])
    run("date", "--set", f"@{written.timestamp() + 86400:.0f}")
    for file in *STATE.iterdir(), *RUNTIME.iterdir(), *TOKEN.parent.iterdir():
        file.unlink()
    put(RELEASE / "deliveries/city.csv", DELIVERIES / "city.csv")
    for name in "seq", "state/clock", "state/sightings":
        put(RELEASE / name, STATE / Path(name).name)
    for name in "backlog.0", "backlog.1", "state/claims":
        put(RELEASE / name, RUNTIME / Path(name).name)
    for name, target in load(RELEASE, "twins.json")["links"].items():
        (STATE / name).symlink_to(target)
    put(RELEASE / "state/token1", TOKEN)
    put(RELEASE / "following.tally", TOKEN.with_name("returns.tally"))
    load_as(None)
    run("systemctl", "start", "pubscand", "pubscan-serve")


@pytest.fixture(scope="module")
def plugged():
    with ExitStack() as stack:
        yield stack.enter_context(ordinary_keyboard()), stack.enter_context(wedge())


@pytest.fixture(autouse=True)
def both_still_type(plugged, desktop):
    yield
    for device in plugged:
        desktop.wait_open(device)
        before = len(desktop.keys(device))
        scan(device, "42\r")
        desktop.wait_keys(device, before + 6)
        assert desktop.presses(device)[-3:] == key_codes("42\r")


def test_apt_installs_them_and_dkms_builds_the_module():
    assert not Path("/usr/bin/pubscand").exists()
    TITLES.parent.mkdir()
    TITLES.write_text(TITLE_LIST)
    apt("install", *(path for name, path in DEBS.items() if "dbgsym" not in name))
    built = {run("modinfo", "--field=vermagic", module).stdout.split()[0]
             for module in Path("/lib/modules").glob("*/updates/dkms/pubscan.ko*")}
    assert built == {os.uname().release}


def test_a_scanner_that_was_in_already_needs_no_other_step(plugged):
    with Client() as client:
        assert dated_scan(client, plugged[1], "kernel")
    assert Path("/sys/module/pubscan/version").read_text() == \
        run("dpkg-deb", "--field", DEBS["pubscan"], "Version").stdout


def test_the_packaged_python_till_sells_a_dated_copy(plugged, tmp_path):
    with Program("/usr/bin/python3", "/opt/pubscan/examples/till.py", tmp_path / "place") as till:
        till.wait_for("ready")
        scan(plugged[1], TODAY + "\r")
        till.wait_for(f"sell {NEWSPAPER} {DATE} ")
    with Client() as client:
        client.wait_for_scanner(Claimed=False)


def test_plugging_in_is_enough_too(plugged):
    plugged[1].unplug()
    run("systemctl", "stop", "pubscand")
    run("rmmod", "pubscan")
    with Client() as client:
        plugged[1].plug()
        assert dated_scan(client, plugged[1], "kernel")


def test_with_no_list_a_basket_is_typed_as_the_recipe_says(plugged, desktop):
    basket = [("036000291452", "", ""), ("04252614", "", ""), ("212340000125", "", ""),
              ("9780306406157", "51299", ""), (NEWSPAPER, "26352", DATE),
              ("9770013061206", "51", "2026-12-14"), ("9771507596044", "12", "2026-12-01")]
    wanted = key_codes("".join(f"{code}\t{day}\r" for code, _, day in basket))
    [recipe] = re.findall(r"(?m)^template = .*likely_start.*",
                          Path("/usr/share/doc/pubscan/recipes.md").read_text())
    settings = CONFIG.read_text()
    TITLES.unlink()
    CONFIG.write_text(f"{EDIT}keyboard = retype\n{recipe}\n")
    run("systemctl", "stop", "pubscand")
    with one_processor(), Client() as client:
        run("systemctl", "start", "pubscand")
        client.wait_for_scanner(Backend="kernel", State="reading")
        desktop.wait_open(VIRTUAL)
        for code, addon, _ in basket:
            scan(plugged[1], f"{code}{addon}\r")
        assert typed(desktop, len(wanted)) == wanted and desktop.keys(plugged[1]) == []
        assert [event.get("likely_start", "") for event in client.take(len(basket))] == \
            [day for _, _, day in basket]
    TITLES.write_text(TITLE_LIST)
    CONFIG.write_text(settings)
    run("systemctl", "stop", "pubscand")
    run("systemctl", "start", "pubscand")


def test_a_scan_reaches_a_browser_once_the_server_is_enabled(plugged):
    assert run("systemctl", "is-active", "pubscan-serve", check=False).stdout == "inactive\n"
    run("systemctl", "enable", "--now", "pubscan-serve")
    web = server()
    assert (TOKEN.stat().st_mode & 0o777, TOKEN.group()) == (0o640, "pubscan")
    with web.ask("/events") as stream, Client() as client:
        message(stream)
        assert dated_scan(client, plugged[1], "kernel") and scans(stream, 1)[0]["issue"] == DATE
    open_the_desk_and_stop(web)


def test_scans_reach_the_bus_and_the_stream_while_notes_are_saved(plugged):
    days = [datetime.date.fromisoformat(DATE) - datetime.timedelta(back) for back in range(20)]
    codes = [f"{NEWSPAPER}{day:%y%j}" for day in days]
    CONFIG.write_text(EDIT)
    run("systemctl", "start", "pubscan-serve")
    with server().ask("/events") as stream, Client() as client:
        message(stream)
        client.manager("Reload")
        client.wait_for_scanner(Backend="kernel", State="reading")
        with saving_notes() as wait_for_a_note:
            for code in codes:
                wait_for_a_note()
                scan(plugged[1], code + "\r")
            on_bus, on_stream = client.take(len(codes)), scans(stream, len(codes))
            (DELIVERIES / "City News.csv").write_text(f"barcode\n{NEWSPAPER}+{TODAY[-5:]}\n")
        until(lambda: "supplier" in client.manager("Decode", "sa{sv}", TODAY, {}), "the last note")
        scan(plugged[1], TODAY + "\r")
        for events in on_bus + client.take(1), on_stream + scans(stream, 1):
            assert [(event["raw"], event["issue"]) for event in events] == \
                [*zip(codes, map(str, days)), (TODAY, DATE)]
            assert events[-1]["supplier"] == "City News"
        assert client.settle() == []
    for note in DELIVERIES.iterdir():
        note.unlink()


def test_the_units_may_write_what_they_need_and_no_more():
    """Each has a /tmp and a /var/tmp of its own."""
    found = writable_by("pubscand"), writable_by("pubscan-serve")
    assert found == (f"{RUNTIME} /tmp {STATE} /var/tmp",
                     f"{DELIVERIES} /tmp {TOKEN.parent} /var/tmp"), "\n".join(found)


def test_the_office_works_in_its_unit_and_the_manual_restores_its_copy(tmp_path):
    def add():
        return web.upload(workbook(tmp_path / "a.xls").read_bytes(), name="a.xls", supplier="City",
                          date=DATE, save=1)

    web = server()
    with web.ask("/returns/events") as stream, Client() as client:
        message(stream)
        name = json.load(add())["note"]
        until(lambda: "supplier" in client.manager("Decode", "sa{sv}", TODAY, {}), "the note")
        assert web.ask("/returns/set", method="POST", name="language", value="cs").status == 200
        (tmp_path / "returns-2026-12-15.tally").write_bytes(web.ask("/returns/copy").read())
        files = {path: path.read_bytes() for path in (DELIVERIES / name, DELIVERIES / ".answers")}
        assert web.ask("/returns/remove", method="POST", note=name).status == 200
        assert web.ask("/returns/set", method="POST", name="language", value="uk").status == 200
        DELIVERIES.chmod(0o2755)
        assert add().status == 500
        DELIVERIES.chmod(0o2775)
    run("systemctl", "stop", "pubscan-serve")
    run("find", DELIVERIES, TOKEN.parent, "-mindepth", "1", "-delete")
    TOKEN.parent.rmdir()
    manual = Path("/usr/share/doc/pubscan/returns-page.md").read_text()
    steps = manual.split("can restore it:\n\n```sh")[1].split("```")[0]
    run("sh", "-ec", steps.replace("sudo ", ""), cwd=tmp_path)
    web = server()
    assert b'lang="cs"' in web.ask("/returns").read()
    assert {path: path.read_bytes() for path in files} == files
    run("pubscan", "deliveries", "remove", name)
    assert web.token in run("/usr/share/pubscan/open-desk", "sh", "-c", 'cat "${0#file://}"',
                            env=os.environ | {"XDG_RUNTIME_DIR": str(tmp_path)}).stdout
    assert "Name[cs]=Remitenda" in Path("/usr/share/applications/pubscan-desk.desktop").read_text()
    open_the_desk_and_stop(web)
    shutil.rmtree("/var/lib/pubscan-serve.old")


def test_a_member_of_the_group_adds_notes_until_that_is_forbidden():
    def deliveries(groups, *words):
        return run("setpriv", "--reuid=1234", "--regid=1234", groups, "pubscan", "deliveries",
                   *words, check=False, umask=0o077)

    def supplier():
        return client.manager("Decode", "sa{sv}", TODAY, {}).get("supplier")

    note = workbook(Path("/tmp/Post.xls"))
    add = "add", note, "--supplier=City", f"--date={DATE}", "--yes", "--json"
    assert "join the group pubscan" in deliveries("--clear-groups", *add).stderr
    with Client() as client:
        name = json.loads(deliveries("--groups=pubscan", *add).stdout)["note"]
        until(lambda: supplier() == "City", "the added note")
        assert deliveries("--groups=pubscan", "remove", name).returncode == 0
        shutil.copy(note, DELIVERIES)
        until(lambda: supplier() == "Post", "the workbook, as the unit confines its reader")
    DELIVERIES.chmod(0o2755)
    assert deliveries("--groups=pubscan", *add).returncode == 2
    (DELIVERIES / note.name).unlink()
    (DELIVERIES / ".answers").unlink()
    shutil.rmtree(DELIVERIES / ".removed")


def test_an_upgrade_keeps_the_settings_and_the_scanner(plugged, tmp_path):
    put_the_last_release_in_place()
    run("dpkg-deb", "--raw-extract", DEBS["pubscan"], tmp_path / "new")
    run("sed", "-i", "s/^Version: .*/&+1/", tmp_path / "new/DEBIAN/control")
    run("sed", "-i", "1i# Newer", tmp_path / "new/etc/pubscan/pubscan.conf")
    run("dpkg-deb", "-Znone", "--build", tmp_path / "new", tmp_path / "new.deb")
    with Client() as client:
        before = client.daemon_pid()
        assert "older kernel module, 0.1.0, stays loaded" in apt("install", tmp_path / "new.deb")
        assert dated_scan(client, plugged[1], "kernel") and client.daemon_pid() != before
    assert CONFIG.read_text() == EDIT and DELIVERIES.stat().st_mode & 0o777 == 0o755
    said = run("pubscan", "doctor", check=False).stdout
    assert "an older kernel module is still loaded" in said and "clock" not in said


def test_what_the_last_release_stored_is_still_there():
    old, web = load(RELEASE, "daemon.json")["scans"], server()
    assert web.token == (RELEASE / "state/token1").read_text().strip()
    with web.ask("/events", after=old[0]["cursor"]) as stream:
        assert raws(scans(stream, len(old))) == raws(old[1:]) + [TODAY]
    open_the_desk_and_stop(web)
    report = run("pubscan", "returns", "report", "--json", TOKEN.with_name("returns.tally")).stdout
    assert any(json.loads(line).get("returned_earlier") for line in report.splitlines())
    (DELIVERIES / "city.csv").unlink()
    dated = load(RELEASE, "sightings.json")["dated"]
    # The second twin comes alone, and still leaves the first its id.
    port, twin = max(load(RELEASE, "twins.json")["ids"].items())
    with Client() as client, wedge(port=int(port), serial="S1") as device:
        client.wait_for_scanner(Id=twin, State="reading")
        scan(device, dated["raw"] + "\r")
        assert client.take(1)[0]["issue"] == dated["issue"]


def test_with_the_module_refused_the_fallback_takes_over(plugged):
    plugged[1].unplug()
    run("systemctl", "stop", "pubscand")
    Machine.unload()
    # As Secure Boot does it, until the next boot.
    Path("/sys/module/module/parameters/sig_enforce").write_text("1")
    with Client() as client:
        plugged[1].plug()
        assert dated_scan(client, plugged[1], "userspace")
    said = run("pubscan", "doctor", check=False).stdout
    assert "Secure Boot" in said and "mokutil" in said


def test_removing_keeps_the_settings_and_lets_a_muted_scanner_type():
    CONFIG.write_text(EDIT + "keyboard = off\n")
    run("systemctl", "reload", "pubscand")
    apt("remove", "pubscan")
    assert CONFIG.read_text().startswith(EDIT)
    assert run("pgrep", "-x", "pubscand", check=False).returncode == 1


def test_purging_leaves_only_the_title_list():
    apt("purge", *(name for name in DEBS if "dbgsym" not in name))
    left = run("find", "/etc", "/usr", "/var/lib/pubscan", "/run/pubscan", "-path", "*pubscan*",
               "-not", "-type", "d", check=False).stdout.split()
    assert left == [str(TITLES)]

# SPDX-License-Identifier: MIT
"""learn, record, list and doctor on a pty. With emulated devices they are in tests/guest."""

import json
import signal
import time

import pytest

CODE = "977086259200526352"


def learned(shop, *parts):
    lesson = shop.start("pubscan", "learn", "--yes", "--config", shop.config,
                        "--serial", shop.port.link).wait_for("Scan any magazine")
    for part in parts:
        shop.port.send(part)
    assert lesson.wait() == 0, lesson.err
    return shop.config.read_text()


@pytest.mark.parametrize("sent, settings", [
    (f"{CODE}\r\n", "terminated = yes\n"),
    (CODE, "terminated = no\n"),
    (f"\x02]E3{CODE}\x03", "terminated = yes\n"),
    (f"<;]E3{CODE} >\t", "terminated = yes\nprefix = <\\x3b\nsuffix = \\x20>\n"),
    (f"A{CODE}\r", "terminated = yes\ncode_id = any\n"),
    (f"{CODE}d\r", "terminated = yes\ncode_id = any\ncode_id_position = after\n"),
])
def test_what_learn_writes_reads_the_scan(shop, sent, settings):
    shop.configure("# Mine\nTerminated = no\nkeyboard = off\n[defaults]\nterminated = no\n")
    assert learned(shop, sent).endswith(
        f"[scanner till]\nspeed = 9600\n{settings}addon_wait_ms = 0\nport = {shop.port.link}\n"
        "# Mine\nkeyboard = off\n[defaults]\nterminated = no\n")
    shop.start_daemon()
    client = shop.client()
    shop.port.send(sent)
    assert client.take(1)[0]["raw"] == CODE


@pytest.mark.parametrize("second", [CODE[13:], CODE, ""], ids=["apart", "read-again", "none"])
def test_learn_keeps_the_wait_unless_the_addon_is_glued(shop, second):
    assert "addon_wait_ms" not in learned(shop, f"{CODE[:13]}\r{second}\r")


def test_learn_leaves_a_tools_files_alone_where_there_are_drop_ins(shop):
    (drop_ins := shop.folder / "pubscan.conf.d").mkdir()
    (drop_ins / "site.conf").write_text("[scanner till]\nprefix = ?\n")
    before = shop.config.read_text()
    assert learned(shop, f"!{CODE}\r") == learned(shop, f"<<{CODE}\r") == before
    assert (drop_ins / "zz-learned.conf").read_text().count("prefix") == 1
    shop.config.write_text("# The tool's new file names no scanner.\n")
    shop.start_daemon()
    client = shop.client()
    shop.port.send(f"<<{CODE}\r")
    assert client.take(1)[0]["raw"] == CODE


def test_learn_brings_the_wait_back(shop):
    shop.configure("addon_wait_ms = 0\n")
    assert "addon_wait_ms = 80\n" in learned(shop, f"{CODE[:13]}\r{CODE[13:]}\r")


@pytest.mark.parametrize("later", [CODE[13:], CODE], ids=["apart", "read-again"])
def test_doctor_advises_no_wait_while_every_addon_is_glued(shop, client, till, later):
    def advises_after(text, count):
        shop.port.send(text)
        client.take(count)
        said = shop.run("pubscan", "doctor", "--session", "--config", shop.config).stdout
        return "'addon_wait_ms = 0'" in said

    def configure(text):
        shop.configure(text)
        client.manager("Reload")

    assert not advises_after(f"{CODE}\r" * 19, 19)
    assert advises_after(f"{CODE}\r", 1)
    configure("addon_wait_ms = 0")
    assert not advises_after("", 0)
    configure("")
    assert not advises_after(f"{CODE[:13]}\r{later}\r", 1)


def test_doctor_sees_addons_that_come_after_the_wait(shop, client, till):
    shop.configure("addon_wait_ms = 0")
    client.manager("Reload")
    shop.port.send("51\r" + f"{CODE[:13]}\r{CODE[13:]}\r" * 3)
    client.take(7)
    said = shop.run("pubscan", "doctor", "--session", "--config", shop.config).stdout
    assert "too late to be joined to their code: 3" in said and "supplementals" not in said


@pytest.mark.parametrize("command, stop, status", [
    ("learn", signal.SIGINT, -signal.SIGINT), ("learn", signal.SIGHUP, -signal.SIGHUP),
    ("record", signal.SIGINT, 0), ("record", signal.SIGHUP, -signal.SIGHUP),
    ("record", signal.SIGPIPE, -signal.SIGPIPE),
])
def test_a_command_that_is_ended_gives_the_port_back_as_it_was(shop, command, stop, status):
    def modes():
        return shop.run("stty", "--save", "--file", shop.port.link).stdout

    shop.run("stty", "--file", shop.port.link, "sane", "2400")
    before = modes()
    port = ["--serial", shop.port.link] if command == "learn" else [shop.port.link]
    program = shop.start("env", "--default-signal", "pubscan", command, "--config", shop.config,
                         *port).wait_for("Scan any" if command == "learn" else "recording /")
    assert modes() != before
    program.process.send_signal(stop)
    assert program.wait() == status and modes() == before


def test_learn_gives_up_on_what_is_no_code(shop):
    before = shop.config.read_text()
    lesson = shop.start("pubscan", "learn", "--yes", "--timeout=2", "--config", shop.config,
                        "--serial", shop.port.link).wait_for("Scan any magazine")
    shop.port.send("9770862592006\r")
    assert lesson.wait() == 1 and "no device sent a valid code" in lesson.err
    assert shop.config.read_text() == before


def test_a_recording_keeps_bytes_and_pauses(shop):
    recorder = shop.start("pubscan", "record", "--config", shop.config, shop.port.link)
    recorder.wait_for("recording /")
    shop.port.send(b"\xff\r9770862592005\r")
    recorder.wait_for("35 0d")
    time.sleep(0.2)
    shop.port.send("51\r")
    recorder.wait_for("35 31 0d")
    assert recorder.stop() == 0
    (shop.folder / "scan").write_text(recorder.out)
    played = shop.run("pubscan", "replay", "--json", "--config", shop.config, shop.folder / "scan")
    assert [json.loads(line)["raw"] for line in played.stdout.splitlines()] == \
        ["\ufffd", "9770862592005", "51"]


def test_list_shows_the_scanner(shop, client, till):
    client.scanner(till, "Claim")
    assert shop.run("pubscan", "list", "--session").stdout.splitlines()[1].split() == \
        ["till", "serial", "userspace", "reading,", "claimed", "Serial", "port"]
    listed = json.loads(shop.run("pubscan", "list", "--session", "--json").stdout)
    assert listed["Id"] == "till" and listed["Claimed"] is True


def test_doctor_names_bad_files_and_a_missing_daemon(shop):
    ranges = shop.folder / "ranges.xml"
    ranges.write_text("<m><MessageDate>1 Jan 2020</MessageDate><Group><Prefix>978-0</Prefix>"
                      "<Agency>A</Agency><Range>0000000-9999999</Range><Length>2</Length>"
                      "</Group></m>")
    shop.configure(f"[pubscan]\nranges = {ranges}")
    shop.titles.write_text("code\n0862-5922\n")
    result = shop.run("pubscan", "doctor", "--session", "--config", shop.config)
    assert result.returncode == 1
    for problem in (f"{shop.titles}:2: code '0862-5922'", "the ISBN ranges are old",
                    "the daemon does not answer"):
        assert f"PROBLEM  {problem}" in result.stdout


@pytest.mark.parametrize("profile, is_noted", [("uk", True), ("gb", False), ("ua", False)])
def test_doctor_tells_ukrainian_from_britain(shop, profile, is_noted):
    shop.configure(f"[pubscan]\nlanguage = uk\nprofile = {profile}")
    said = shop.run("pubscan", "doctor", "--session", "--config", shop.config).stdout
    assert ("'profile = ua' for Ukraine's" in said) == is_noted and "the settings in" in said

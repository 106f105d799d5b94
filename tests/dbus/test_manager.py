# SPDX-License-Identifier: MIT
"""org.pubscan.Manager1, and the daemon's command line."""

import shutil
import signal

import pytest

from support.client import MANAGER, PROPERTIES, ROOT, fails_with


def decode(client, code, **options):
    return client.manager("Decode", "sa{sv}", code, options)


def test_decode_takes_options(client):
    event = decode(client, "977123456700351", on="2026-12-18", periodicity="daily", weekday=5)
    assert event["issue_start"] == "2026-12-18"
    assert decode(client, "977123456700351")["issue_status"] == "ambiguous"


@pytest.mark.parametrize("options", [{"on": "05/06/2026"}, {"profile": "mars"}, {"weekday": 8},
                                     {"weekday": 1.5}, {"colour": "red"}])
def test_decode_names_a_wrong_option(client, options):
    with fails_with("InvalidArgs", f"'{[*options][0]}'"):
        decode(client, "977123456700351", **options)


def test_reload_uses_good_rows_and_logs_the_others(shop, client):
    shop.titles.write_text("code,title\n0862-5922,Typo\n0862-5921,Renamed\n")
    client.manager("Reload")
    assert decode(client, "9770862592005")["title"] == "Renamed"
    assert f"{shop.titles}:2:" in shop.daemon.err


def test_a_failed_reload_keeps_the_title_list(shop, client):
    shop.titles.unlink()
    with fails_with("BadFile", str(shop.titles)):
        client.manager("Reload")
    assert decode(client, "9770862592005")["title"] == "Lidové noviny"


def test_a_failed_reload_keeps_the_settings(shop, client, till):
    shop.configure("prefix = *\nidle_ms = soon")
    with fails_with("BadFile", f"{shop.config}:6: idle_ms cannot be 'soon'"):
        client.manager("Reload")
    shop.port.send("*text\r")
    assert client.take(1)[0]["raw"] == "*text"


def test_reload_lets_go_of_a_scanner(shop, client, till):
    shop.configure("ignore = yes")
    shop.daemon.process.send_signal(signal.SIGHUP)
    shop.daemon.wait_for("till: gone")
    assert client.scanners() == []


def test_settings_stop_the_start_only_if_their_flag_names_no_file(shop):
    assert shop.run("pubscand", "--session", "--config", shop.folder / "none").returncode == 2
    shop.configure("keyboard = sometimes")
    assert f"{shop.config}:5: keyboard cannot be 'sometimes'; use one of pass, off" in \
        shop.start_daemon().err


def test_settings_whose_flag_is_given_again_are_not_dropped_in_silence(shop):
    shop.start_daemon("--config", shutil.copy(shop.config, shop.folder / "other.conf"))
    assert "only the last --config is used" in shop.daemon.err


def test_a_missing_list_stops_the_start_only_as_a_flag(shop):
    shop.titles.unlink()
    assert shop.run("pubscand", "--session", "--titles", shop.titles).returncode == 2
    shop.start_daemon()
    assert decode(shop.client(), "9770862592005")["issn"] == "0862-5921"


def test_a_second_daemon_gives_way(shop, client):
    result = shop.run("pubscand", "--session", "--config", shop.config)
    assert result.returncode == 1 and "another pubscand" in result.stderr


def test_seq_rises_after_a_reboot_with_the_clock_set_back(shop):
    ahead = 2**52
    (shop.folder / "seq").write_text(str(ahead))
    seen = []
    for _ in range(2):
        shop.start_daemon()
        seen.append(shop.client().call(ROOT, PROPERTIES, "Get", "ss", MANAGER, "LastSeq"))
        shop.daemon.stop()
        for file in shop.folder.glob("backlog.*"):
            file.unlink()
    assert ahead < seen[0] < seen[1] - 10**8

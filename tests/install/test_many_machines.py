# SPDX-License-Identifier: MIT
"""A till's build, and the manual's play with Debian's Ansible and node exporter."""

import json
import os
import re
import shutil
import subprocess
import urllib.request
from pathlib import Path

import pytest

from support.client import MANAGER, NAME, ROOT
from vm import debian

TOP = Path(__file__).parents[2]
ENV = {name: value for name, value in os.environ.items() if not re.match("MAKE|MFLAGS", name)}
DESK_HEADERS = ["sqlite3.h", "unicode/ucol.h", "microhttpd.h", "zint.h", "png.h", "ft2build.h",
                "fontconfig/fontconfig.h"]
DESK_LIBRARIES = "icu|sqlite|microhttpd|zint|png|freetype|fontconfig"


@pytest.mark.timeout(900)
def test_a_build_with_no_desk_needs_none_of_its_libraries_and_runs_the_demo(tmp_path):
    for header in DESK_HEADERS:
        (tmp_path / header).parent.mkdir(exist_ok=True)
        (tmp_path / header).write_text("#error This machine lacks it.\n")
    (finder := tmp_path / "pkg-config").write_text(
        f'#!/bin/sh\n! echo "$*" | grep -qE "{DESK_LIBRARIES}" && exec pkg-config "$@"\n')
    finder.chmod(0o755)
    subprocess.run(["make", "-s", f"-j{os.cpu_count()}", "install", "DESK=no", "WERROR=1",
                    "CFLAGS=-O0", f"B={tmp_path}/build", f"PREFIX={tmp_path}/till",
                    f"CPPFLAGS=-I{tmp_path}", f"PKG_CONFIG={finder}"], cwd=TOP, env=ENV, check=True)
    programs = tmp_path / "till/bin"
    needed = subprocess.check_output(["ldd", *programs.iterdir()], text=True)
    assert not re.search(f"lib({DESK_LIBRARIES})", needed)
    assert not [path for path in programs.parent.rglob("*") if re.search(r"serve|desk", path.name)]
    out = subprocess.check_output([TOP / "tools/demo", programs], text=True)
    assert "Lidové noviny · ISSN 0862-5921 · Friday 18 December 2026 · on sale" in out
    assert out.count('"scanner":') == 6
    assert subprocess.run([programs / "pubscan", "check"]).returncode == 0
    refused = subprocess.run([programs / "pubscan", "returns"], capture_output=True, text=True)
    assert refused.returncode == 2 and "built with DESK=no" in refused.stderr


def test_the_play_checks_copies_reloads_and_reports(shop, tmp_path):
    files, etc, metrics = tmp_path / "files", shop.folder / "etc", tmp_path / "metrics"
    for folder in files / "pubscan.conf.d", files / "titles.d", etc, metrics:
        folder.mkdir(parents=True)
    manual = (TOP / "docs/many-machines.md").read_text()
    (tmp_path / "play.yml").write_text(re.search(r"(?s)```yaml\n(.*?)```", manual)[1])
    (files / "pubscan.conf.d/10-chain.conf").write_text(
        re.search(r"(?s)```ini\n(.*?)```", manual)[1].replace("/etc/pubscan", str(etc)))
    (tmp_path / "hosts").write_text("[tills]\ntill ansible_connection=local\n")
    shutil.copy(TOP / "examples/titles.csv", files / "titles.d/10-national.csv")
    shutil.copy(shop.config, files)
    shop.config = shop.config.rename(etc / "pubscan.conf")
    shop.start_daemon()
    client = shop.client()
    shop.env |= {"HOME": str(tmp_path), "LC_ALL": "C.UTF-8",
                 "ANSIBLE_REMOTE_TMP": str(tmp_path / "tmp")}
    here = {"ansible_become": False, "ansible_python_interpreter": "/usr/bin/python3",
            "etc": str(etc), "metrics": f"{metrics}/pubscan.prom",
            "reload": f"busctl --address={shop.address} call {NAME} {ROOT} {MANAGER} Reload"}

    def play():
        return subprocess.run(["ansible-playbook", "-i", "hosts", "-e", json.dumps(here),
                               "play.yml"], cwd=tmp_path, env=shop.env, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True)

    def exported():
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as page:
            text = page.read().decode()
        assert "node_textfile_scrape_error 0" in text
        return dict(re.findall(r'pubscan_problems{check="(\w+)"} (\d+)', text))

    debian.unpack(debian.versions("prometheus-node-exporter"), tmp_path / "root")
    exporter = shop.start(tmp_path / "root/usr/bin/prometheus-node-exporter",
                          "--web.listen-address=127.0.0.1:0", "--collector.disable-defaults",
                          "--collector.textfile", f"--collector.textfile.directory={metrics}")
    exporter.wait_for("Listening on")
    address = "http://" + re.search(r"address=(127.0.0.1:\d+)", exporter.err)[1] + "/metrics"
    done = play()
    assert done.returncode == 0, done.stdout + done.stderr
    assert client.manager("GetLists")["titles_count"] == "3"
    assert {exported()[check] for check in "settings titles daemon scanner module".split()} == {"0"}

    (files / "titles.d/10-national.csv").write_text("code,title\n")
    done = play()
    assert done.returncode and "the list has no titles" in done.stdout
    assert "Lidové noviny" in (etc / "titles.d/10-national.csv").read_text()

    shutil.copy(TOP / "examples/titles.csv", files / "titles.d/10-national.csv")
    (etc / "pubscan.conf.d/50-shop.conf").write_text("[pubscan]\nmodule = perhaps\n")
    assert play().returncode and exported()["settings"] == "2"

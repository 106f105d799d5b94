# SPDX-License-Identifier: MIT
"""A kill or a full disk while a release's tally is brought up to date."""

import sqlite3
import subprocess
from contextlib import closing

import pytest

from promises.release import lay_out, run, since
from support.faults import each_fault


@since("shop.tally")
@pytest.mark.parametrize("fault", ["kill", "full"])
def test_a_fault_at_any_write_loses_nothing(shop, release, fault):
    def start_desk(command):
        return subprocess.run(command, cwd=shop.folder, env=shop.env, stdin=subprocess.DEVNULL,
                              capture_output=True).returncode

    def version():
        with closing(sqlite3.connect(tally)) as database:
            return database.execute("PRAGMA user_version").fetchone()

    def contents():
        assert start_desk(command) == 0
        return run(shop, "for side in returns arrivals; do shop $side notes shop.tally --json && "
                   "shop $side report shop.tally --json --on 2026-12-21; done").stdout

    lay_out(release, shop)
    tally, versions = shop.folder / "shop.tally", set()
    command = ["pubscan", "returns", "scan", tally, "--stdin", "--config=shop.conf",
               "--on=2026-12-21"]
    before, whole = tally.read_bytes(), contents()
    tally.write_bytes(before)
    for _ in each_fault(command, fault, shop.folder, start_desk):
        versions.add(version())
        assert contents() == whole
        tally.write_bytes(before)
    assert len(versions) == 2 and '"note"' in whole and '"arrived"' in whole

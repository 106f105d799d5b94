# SPDX-License-Identifier: MIT
"""A release's flags, exit statuses, JSON and CSV, and the files that its commands wrote."""

import csv
import json

import pytest

from promises.release import RELEASES, flags, lay_out, load, only_filled, only_grew, run

CASES = [pytest.param(folder, case, id=f"{folder.name}: {case['command']}")
         for folder in RELEASES for case in load(folder, "commands.json")]


@pytest.mark.parametrize("folder, case", CASES)
def test_a_command_gives_what_it_gave(shop, folder, case):
    lay_out(folder, shop)
    done, words = run(shop, case["command"]), case["command"].split()
    old, new = case["output"], done.stdout.splitlines()
    assert done.returncode == case["status"], done.stderr
    if "--json" in words:
        assert only_grew([*map(json.loads, old)], [*map(json.loads, new)]), done.stdout
    elif {"--csv", "--semicolons", "suggest"} & {*words}:
        old, new = ([*csv.reader(lines, delimiter=";" if "--semicolons" in words else ",")]
                    for lines in (old, new))
        assert only_filled(old, new), done.stdout
    elif "--template" in words:
        assert new == old


def test_every_flag_is_still_there(shop, release):
    now = flags(shop)
    assert [f"{command} {flag}" for command, released in load(release, "flags.json").items()
            for flag in released if flag not in now[command]] == []


@pytest.mark.parametrize("new", [
    {"a": 1}, {"a": True, "b": ["x"], "warnings": ["w"]}, {"a": 1, "b": [], "warnings": ["w"]},
    {"a": "1", "b": ["x"], "warnings": ["w"]}, {"a": 1, "b": ["x"], "warnings": ["other"]},
])
def test_the_comparison_notices_a_loss(new):
    old = {"a": 1, "b": ["x"], "warnings": ["w"]}
    assert only_grew(old, old | {"c": 2, "warnings": ["v", "w"]}) and not only_grew(old, new)


@pytest.mark.parametrize("new", [[["a", ""]], [["a", "b"], ["", ""]], [["a"], ["1"]],
                                 [["a", "b"], ["2", ""]], [["b", "a"], ["", "1"]]])
def test_the_comparison_of_tables_notices_a_loss(new):
    old = [["a", "b"], ["1", ""]]
    assert only_filled(old, [["a", "b", "c"], ["1", "2", "3"]]) and not only_filled(old, new)

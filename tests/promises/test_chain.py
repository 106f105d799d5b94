# SPDX-License-Identifier: MIT
"""The chain of tallies that a release's server left becomes one tally."""

import json
import os
import signal
import subprocess

import pytest

from promises.release import lay_out, only_grew, run, since
from support.faults import each_fault
from support.web import serve


def lines(shop, command):
    done = run(shop, f"pubscan returns {command} --json")
    assert done.returncode == 0, done.stderr
    return [*map(json.loads, done.stdout.splitlines())]


def state(shop, name):
    """Each note's lines, and the open copies."""
    notes = [lines(shop, f"report {name} --note {note['note']}")
             for note in lines(shop, f"notes {name}")]
    return notes, [line | {"reference": ""}
                   for line in lines(shop, f"report {name} --on 2026-12-21") if line["copies"]]


@pytest.fixture
def chain(shop, release):
    lay_out(release, shop)
    (shop.folder / "closed.tally").rename(shop.folder / "returns.tally")
    (shop.folder / "following.tally").rename(shop.folder / "returns-2.tally")
    shop.files = {file: file.read_bytes() for file in shop.folder.glob("returns*")}
    shop.flags = "--tally", shop.folder / "returns.tally"
    yield shop
    assert all(file.read_bytes() == before for file, before in shop.files.items())


@since("following.tally")
def test_closed_files_become_notes_and_the_open_one_goes_on(chain):
    sent, waiting = lines(chain, "report returns.tally"), state(chain, "returns-2.tally")[1]
    for _ in range(2):
        assert serve(chain, *chain.flags).program.stop() == 0
        assert len([*chain.folder.glob("returns*")]) == 3
        notes, copies = state(chain, "returns-3.tally")
        assert only_grew(sent, sum(notes, [])) and copies == waiting
    assert any(line.get("returned_earlier") for line in copies)

    chain.config.write_text(f"[pubscan]\ntally = {chain.flags[1]}\n")
    assert lines(chain, "send --on 2026-12-21")[0]["note"] == len(notes) + 1
    assert run(chain, "pubscan returns close --on 2026-12-21").stderr == ""
    closed = state(chain, "returns-3.tally")[0]
    assert serve(chain, *chain.flags).program.stop() == 0
    assert state(chain, "returns-4.tally") == (closed, [])


@since("following.tally")
@pytest.mark.parametrize("fault", ["kill", "full"])
def test_a_fault_at_any_write_leaves_the_chain_or_the_whole_tally(chain, fault):
    def start_and_stop(command):
        with subprocess.Popen(command, env=chain.env, stdout=subprocess.PIPE,
                              start_new_session=True) as started:
            started.stdout.readline()
            os.killpg(started.pid, signal.SIGTERM)

    def contents():
        return (lines(chain, "notes returns-3.tally"),
                lines(chain, "report returns-3.tally --on 2026-12-21"))

    made, outcomes = chain.folder / "returns-3.tally", set()
    command = ["pubscan", "serve", "--session", "--port=0", "--config", chain.config, *chain.flags]
    start_and_stop(command)
    whole = contents()
    made.unlink()
    for _ in each_fault(command, fault, chain.folder, start_and_stop):
        outcomes.add(made.exists())
        start_and_stop(command)
        assert contents() == whole and len([*chain.folder.glob("returns*")]) == 3
        made.unlink()
    assert outcomes == {False, True}

# SPDX-License-Identifier: MIT
"""What `pubscan replay` makes of each fixture. Worked out here, as a guest would take a minute."""
import json
import subprocess
import tempfile
from pathlib import Path

from support.cases import DATE
from support.fixture import FIXTURES


def replay_all(program):
    events = {}
    with tempfile.TemporaryDirectory() as folder:
        config, titles = Path(folder, "conf"), Path(folder, "titles.csv")
        for fixture in FIXTURES:
            config.write_text("\n".join(["[defaults]", *fixture.settings]))
            titles.write_text(fixture.title_list())
            done = subprocess.run([program, "replay", "--json", "--on", DATE, "--config", config,
                                   "--titles", titles, "-"], input=fixture.recording().encode(),
                                  capture_output=True)
            events[str(fixture)] = [json.loads(line) for line in done.stdout.splitlines()]
    return events

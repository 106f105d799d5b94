# SPDX-License-Identifier: MIT
"""What is kept of a release: a folder beside this file, which `record` fills."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support.web import message

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.json"))
# The daemon dates a stored scan by the time zone.
ZONE = {"TZ": "UTC"}
PURPOSE = "stock-take"
REQUESTS = ({}, {"token": "wrong"}, {"after": "x"}, {"claim": "2"}, {"scanner": "till"},
            {"status": "1"})


def since(name):
    """Runs a test only for the releases that have this file, as the first have fewer."""
    return pytest.mark.parametrize(
        "release", [folder for folder in RELEASES if (folder / name).exists()],
        ids=lambda folder: folder.name, indirect=True)


def lay_out(release, shop):
    """Puts a copy of the release's files in the shop's folder, which commands then run in."""
    shutil.copytree(release, shop.folder, dirs_exist_ok=True)
    for settings in release.glob("*.conf"):
        (shop.folder / settings.name).write_text(
            settings.read_text().replace("@FOLDER@", str(shop.folder)))
    shop.env |= ZONE


def run(shop, command):
    """Runs a line of bash, in which `pubscan`, `shop` and `library` are the program with the
    settings of that name."""
    wrapper = "".join(f'{name}() {{ command pubscan "$@" --config {name}.conf; }}; '
                      for name in ("pubscan", "shop", "library")) + "set -o pipefail"
    return subprocess.run(["bash", "-c", f"{wrapper}; {command}"], cwd=shop.folder, env=shop.env,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120)


def load(release, name):
    return json.loads((release / name).read_text())


def start_desk(shop, tally):
    return shop.start("pubscan", "returns", "scan", shop.folder / tally, "--session", "--on",
                      "2026-12-18", stdin=subprocess.PIPE).wait_for("waiting for scans")


def messages(response, count, event=None):
    """The stream's next messages of one kind. A client passes over those that it does not know."""
    found = []
    while len(found) < count:
        fields = message(response)
        assert fields or not response.isclosed(), "the stream has ended"
        found += [fields] if "data" in fields and fields.get("event") == event else []
    return found


def stream(web, count):
    """What `/events` says, of a backlog with so many public scans."""
    def status(query):
        with web.ask("/events", **query) as response:
            return response.status

    with web.ask("/events", after="0") as response:
        said = {"type": response.headers["Content-Type"], "first": sorted(message(response)),
                "scans": messages(response, count)}
    with web.ask("/events", {"Last-Event-ID": said["scans"][0]["id"]}) as response:
        said["resumed"] = messages(response, count - 1)
    with web.ask("/events", status="1") as response:
        said["status"] = messages(response, 1, "status")[0]["data"]
    return said | {"answers": {json.dumps(query): status(query) for query in REQUESTS}}


def version(shop):
    return shop.run("pubscand", "--version").stdout.split()[1]


def flags(shop):
    """Each command line's flags, as its help lists them."""
    commands = re.findall(r"(?m)^  ([a-z]+)  ", shop.run("pubscan", "--help").stdout)
    lines = ["pubscand", *(f"pubscan {command}" for command in commands)]
    return {line: sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*",
                                        shop.run(*line.split(), "--help").stdout)))
            for line in lines}


def exported_symbols(build):
    listing = subprocess.check_output(["nm", "--dynamic", "--defined-only",
                                       build / "libpubscan.so"], text=True)
    return sorted(re.findall(r"(?m)^\w+ [^A] (\S+)", listing))


def only_grew(old, new):
    """Whether JSON has kept every value and its type. Objects and warnings may have gained."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(
            name in new and (set(value) <= set(new[name]) if name == "warnings"
                             else only_grew(value, new[name]))
            for name, value in old.items())
    if isinstance(old, list):
        return isinstance(new, list) and len(old) == len(new) and all(map(only_grew, old, new))
    return type(old) is type(new) and old == new


def only_filled(old, new):
    """The same for a table, which may have gained columns at its end, and values in empty cells."""
    return len(old) == len(new) and all(
        len(row) <= len(other) and all(cell in ("", now) for cell, now in zip(row, other))
        for row, other in zip(old, new))

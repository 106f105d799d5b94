# SPDX-License-Identifier: MIT
"""Running `pubscan` with none of this machine's settings."""

import json
import subprocess

import pytest

from support.returns import Returns


class Cli:
    def __init__(self, build, folder):
        self.program, self.folder = build / "pubscan", folder
        self.config, self.titles = folder / "pubscan.conf", folder / "titles.csv"
        self.titles.write_text("code\n")
        self.config.write_text(f"[pubscan]\ntitles = {self.titles}\n")

    def command(self, *arguments):
        return [self.program, *map(str, arguments), "--config", self.config]

    def run(self, *arguments, input="", **options):
        data = input if isinstance(input, bytes) else input.encode()
        result = subprocess.run(self.command(*arguments), input=data, capture_output=True,
                                cwd=self.folder, timeout=170, **options)
        result.out, result.err = result.stdout.decode(), result.stderr.decode()
        assert result.returncode in (0, 1, 2), result.err
        return result

    def decode_all(self, codes, *arguments):
        result = self.run("decode", "--json", "--on", "2026-12-18", *arguments,
                          input="\n".join(codes))
        events = [json.loads(line) for line in result.out.split("\n")[:-1]]
        assert len(events) == len(codes), result.err
        assert result.returncode == any(event["kind"] == "invalid" for event in events)
        return events

    def decode(self, code, *arguments):
        return self.decode_all([code], *arguments)[0]

    def list_titles(self, text):
        self.titles.write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.fixture
def cli(build, tmp_path):
    return Cli(build, tmp_path)


@pytest.fixture
def desk(cli):
    return Returns(cli)


@pytest.fixture
def add(desk):
    def run(text, *flags, name="download.csv", typed=None):
        (desk.cli.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return desk.cli.run("deliveries", "add", name, *flags, *["--yes"] * (typed is None),
                            input=typed or "")
    return run

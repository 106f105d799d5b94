# SPDX-License-Identifier: MIT
"""The manual, the man pages and the completion say what the programs do."""

import os
import re
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]
PAGES = [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]
SHOWN = [example for page in PAGES
         for block in re.findall(r"(?s)```console\n(.*?)```", page.read_text())
         for example in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", block)]


@pytest.fixture
def shell(build):
    def run(command):
        result = subprocess.run(["bash", "-c", command], cwd=TOP, capture_output=True, text=True,
                                env=os.environ | {"PATH": f"{build}:{os.environ['PATH']}"})
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout
    return run


def man_page(name):
    return (TOP / "docs/man" / name).read_text().replace("\\-", "-")


@pytest.mark.parametrize("command, output", SHOWN, ids=[command for command, _ in SHOWN])
def test_an_example_prints_what_is_shown(shell, command, output):
    assert shell(f"{command} --config /dev/null") == output


def leads_somewhere(page, link):
    name, _, heading = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not heading or heading in [
        re.sub(r"[^\w-]", "", title.lower().replace(" ", "-"))
        for title in re.findall(r"(?m)^#+ (.*)", target.read_text())])


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES
             for link in re.findall(r"\]\((?!https:)([^)]+)", page.read_text())]
    assert links and [link for link in links if not leads_somewhere(*link)] == []


def test_make_help_has_every_target_that_the_manual_names(shell):
    listed = re.findall(r"(?m)^([a-z-]+)  ", shell("env -u MAKEFLAGS -u MAKELEVEL make help"))
    named = {target for page in PAGES
             for target in re.findall(r"(?m)(?:`|^|sudo )make ([a-z][a-z-]+)", page.read_text())}
    assert len(named) > 10 and named <= set(listed)


def test_the_man_pages_have_every_command_flag_and_setting(shell):
    commands = re.findall(r"(?m)^  ([a-z]+)  ", shell("pubscan --help"))
    helps = [shell(f"pubscan {command} --help") for command in commands]
    assert len(commands) > 10 and all("Example" in text for text in helps)
    settings = re.findall(r'{ (?:[A-Z_]+\(|\.name = ")([a-z_]+)',
                          (TOP / "host/settings/values.c").read_text())
    assert len(settings) > 40
    for name, words in (("pubscan.1", commands + re.findall(r"--[a-z-]+", "".join(helps))),
                        ("pubscand.8", re.findall(r"--[a-z]+", shell("pubscand --help"))),
                        ("pubscan.conf.5", settings)):
        assert [word for word in words if word not in man_page(name)] == []


@pytest.mark.parametrize("line, words", [
    ("re", "returns record replay"), ("label --g", "--gap"), ("returns rep", "report"),
    ("decode --profile v", "vn vn-2000"), ("decode --periodicity n", "numbered"),
    ("replay fi", ""),
])
def test_completion(shell, line, words):
    assert shell(f"source cli/completion.bash; COMP_WORDS=(pubscan {line}); "
                 f"COMP_CWORD={len(line.split())}; _pubscan pubscan; echo ${{COMPREPLY[*]}}") == \
        words + "\n"

# SPDX-License-Identifier: MIT
"""Debian's packages, from this machine's own apt sources, without installing them."""
import json
import tempfile
from email.parser import HeaderParser
from pathlib import Path

from .cache import cached
from .util import Failure, run

SUITE = "bookworm"
STALE = "apt's package lists may be old or missing: run `tools/install-deps --update`"


def _ask_apt(*command):
    """Apt's answer, remembered until its lists change: each question takes it a second."""
    lists = sorted((path.name, path.stat().st_size, path.stat().st_mtime)
                   for path in Path("/var/lib/apt/lists").glob("*Packages*"))

    def ask(folder):
        (folder / "answer.json").write_text(json.dumps(run(*command)))

    try:
        folder = cached("apt", [command, lists], ask, quiet=True)
    except Failure as failure:
        raise Failure(f"{failure}\n{STALE}") from None
    return json.loads((folder / "answer.json").read_text())


def sources():
    """The sources.list lines that name Debian 12 itself here."""
    answer = _ask_apt("apt-get", "indextargets", "--format",
                      "deb $(REPO_URI) $(RELEASE) main|$(CODENAME)",
                      "Origin: Debian", "Identifier: Packages", "Component: main")
    suites = (SUITE, f"{SUITE}-updates", f"{SUITE}-security")
    rows = (line.split("|") for line in answer.splitlines())
    lines = sorted({line for line, codename in rows if codename in suites})
    if not lines:
        raise Failure(f"apt knows no source of Debian {SUITE}\n{STALE}")
    return lines


def _describe(names):
    answer = _ask_apt("apt-cache", "show", "--no-all-versions", *names)
    return [HeaderParser().parsestr(text) for text in answer.strip().split("\n\n")]


def versions(*names):
    """NAME=VERSION for what apt would install of each package."""
    return sorted(f"{package['Package']}={package['Version']}" for package in _describe(names))


def dependencies(name, *prefixes):
    """The names that a package depends on and that start with one of the prefixes."""
    names = (item.split()[0] for item in _describe([name])[0]["Depends"].split(","))
    return [name for name in names if name.startswith(prefixes)]


def unpack(packages, into):
    """Download packages, each NAME=VERSION, and unpack their files into a folder."""
    with tempfile.TemporaryDirectory(dir=into.parent) as downloads:
        try:
            run("apt-get", "download", *packages, cwd=downloads)
        except Failure as failure:
            raise Failure(f"{failure}\n{STALE}") from None
        for deb in Path(downloads).glob("*.deb"):
            run("dpkg-deb", "-x", deb, into)

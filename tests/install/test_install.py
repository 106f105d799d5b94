# SPDX-License-Identifier: MIT
"""`make install` and `make deb`, from a clone and from a tarball that are then deleted."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]
ENV = {name: value for name, value in os.environ.items() if not re.match("MAKE|MFLAGS|GIT_", name)}
JOBS = f"-j{os.cpu_count()}"
pytestmark = pytest.mark.timeout(900)


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **{"env": ENV} | options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


def files(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir())


@pytest.fixture(scope="module", params=["tarball", "clone"])
def made(request, tmp_path_factory):
    """A folder with prefix/, staged/, removed/ and deb/."""
    folder = tmp_path_factory.mktemp(request.param)
    run("make", "dist", f"B={folder}", cwd=TOP)
    run("tar", "-xf", *folder.glob("*.tar.gz"), cwd=folder)
    [source] = [path for path in folder.iterdir() if path.is_dir()]
    if request.param == "clone":
        for command in ("init", "add .", "-c user.name=test -c user.email= commit -m test"):
            run("git", *command.split(), cwd=source)
        run("git", "clone", f"file://{source}", folder / "clone")
        shutil.rmtree(source)
        source = folder / "clone"
    for name in "staged", "removed":
        run("make", JOBS, "install", f"DESTDIR={folder / name}", cwd=source)
    (folder / "removed/etc/pubscan/pubscan.conf").write_text("# Changed\n")
    for target in "install", "uninstall":
        run("make", target, f"DESTDIR={folder / 'removed'}", cwd=source)
    run("make", JOBS, "install", f"PREFIX={folder / 'prefix'}", cwd=source)
    run("make", "deb", cwd=source)
    (source / "build/deb").rename(folder / "deb")
    shutil.rmtree(source)
    return folder


def test_the_installed_command_uses_its_own_settings(made):
    shutil.copy(TOP / "examples/titles.csv", made / "prefix/etc/pubscan")
    assert "Lidové noviny" in run(made / "prefix/bin/pubscan", "decode", "9770862592005")
    assert f"ExecStart={made}/prefix/bin/pubscand\n" in \
        (made / "prefix/lib/systemd/system/pubscand.service").read_text()


def test_the_example_builds_against_the_installed_library(made):
    env = ENV | {"PKG_CONFIG_PATH": f"{made}/prefix/lib/pkgconfig",
                 "LD_LIBRARY_PATH": f"{made}/prefix/lib"}
    flags = run("pkg-config", "--cflags", "--libs", "pubscan", env=env).split()
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", TOP / "examples/decode.c", *flags,
        "-o", made / "decode")
    assert "issue: 2026-W51\n" in run(made / "decode", "9770862592005+51", "2026-12-18", "weekly",
                                      env=env)
    assert "[libpubscan.so.0]" in run("readelf", "--dynamic", made / "decode")
    run("cc", "-fsyntax-only", *flags, "-xc", "-", input="#include <pubscan/kernel.h>\n")


def test_the_library_exports_its_header_and_nothing_else(made):
    header = (TOP / "core/include/pubscan.h").read_text()
    declared = re.findall(r"(?m)^\w.*?[ *](pubscan_\w+)\(", header)
    symbols = run("nm", "-D", made / "prefix/lib/libpubscan.so")
    exported = re.findall(r"(?m)^\w+ [^A] (\S+)", symbols)
    assert sorted(exported) == sorted(f"{name}@@PUBSCAN_0.1" for name in declared)


def test_uninstalling_leaves_only_changed_settings(made):
    assert "usr/lib/udev/rules.d/70-pubscan.rules" in files(made / "staged")
    assert files(made / "removed") == ["etc/pubscan/pubscan.conf"]
    assert (made / "removed/etc/pubscan/pubscan.conf").read_text() == "# Changed\n"


def test_the_packages_are_lintian_clean(made):
    names = {path.name.split("_")[0] for path in (made / "deb").glob("*.deb")}
    assert names >= {"pubscan", "pubscan-dkms", "libpubscan0", "libpubscan-dev"}
    run("lintian", "--fail-on", "error,warning", *(made / "deb").glob("*.changes"))
    [package] = (made / "deb").glob("pubscan_*.deb")
    assert run("dpkg-deb", "--field", package, "Recommends") == "pubscan-dkms\n"

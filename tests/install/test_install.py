# SPDX-License-Identifier: MIT
"""`make install` and `make deb`, from a tarball whose source is then deleted."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from vm import debian, kernels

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


def unpack_tarball(folder):
    run("make", "dist", f"B={folder}", cwd=TOP)
    run("tar", "-xf", *folder.glob("*.tar.gz"), cwd=folder)
    [source] = [path for path in folder.iterdir() if path.is_dir()]
    return source


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A folder with prefix/, staged/, removed/ and deb/."""
    folder = tmp_path_factory.mktemp("tarball")
    source = unpack_tarball(folder)
    for name in "staged", "removed":
        run("make", JOBS, "install", f"DESTDIR={folder / name}", cwd=source)
    (folder / "removed/etc/pubscan/pubscan.conf").write_text("# Changed\n")
    (folder / "removed/usr/local/lib/libpubscan.so.0.1.0").write_text("An earlier release's")
    for target in "install", "uninstall":
        run("make", target, f"DESTDIR={folder / 'removed'}", cwd=source)
    run("make", JOBS, "install", f"PREFIX={folder / 'prefix'}", cwd=source)
    run("make", "deb", cwd=source)
    (source / "build/deb").rename(folder / "deb")
    shutil.rmtree(source)
    return folder


def test_a_clone_has_the_files_of_the_tarball(tmp_path):
    source = unpack_tarball(tmp_path)
    packed = files(source)
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    assert sorted(run("git", "ls-files", cwd=source).splitlines()) == packed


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


def version(made):
    return run(made / "prefix/bin/pubscand", "--version").split()[1]


def test_the_library_and_the_packages_have_the_programs_version(made):
    lib = made / "prefix/lib"
    assert (lib / "libpubscan.so").resolve().name == f"libpubscan.so.{version(made)}"
    assert run("pkg-config", "--modversion", lib / "pkgconfig/pubscan.pc").strip() == version(made)
    assert {run("dpkg-deb", "--field", package, "Version").strip()
            for package in (made / "deb").glob("*.deb")} == {version(made)}


def test_the_library_exports_its_header_and_nothing_else(made):
    header = (TOP / "core/include/pubscan.h").read_text()
    declared = re.findall(r"(?m)^\w.*?[ *](pubscan_\w+)\(", header)
    symbols = run("nm", "-D", made / "prefix/lib/libpubscan.so")
    exported = re.findall(r"(?m)^\w+ [^A] (\S+)", symbols)
    assert sorted(re.sub(r"@@PUBSCAN_0\.\d+$", "@", name) for name in exported) == \
        sorted(f"{name}@" for name in declared)


def test_uninstalling_leaves_only_changed_settings(made):
    assert "usr/lib/udev/rules.d/70-pubscan.rules" in files(made / "staged")
    assert files(made / "removed") == ["etc/pubscan/pubscan.conf"]
    assert (made / "removed/etc/pubscan/pubscan.conf").read_text() == "# Changed\n"


def test_the_packages_are_lintian_clean(made):
    names = {path.name.split("_")[0] for path in (made / "deb").glob("*.deb")}
    assert names >= {"pubscan", "pubscan-dkms", "libpubscan0", "libpubscan-dev"}
    run("lintian", "--fail-on", "error,warning", *(made / "deb").glob("*.changes"))
    [package] = (made / "deb").glob("pubscan_*.deb")
    assert run("dpkg-deb", "--field", package, "Recommends") == \
        "libgsf-1-114, libyaz5, pubscan-dkms\n"


def dkms_build(made, folder, release):
    """With Linux 6.12's headers, whatever the release is called."""
    debian.unpack(debian.versions("dkms"), folder / "root")
    run("dpkg-deb", "-x", *(made / "deb").glob("pubscan-dkms_*.deb"), folder / "root")
    [source] = (folder / "root/usr/src").iterdir()
    (folder / "tree").mkdir()
    return subprocess.run(
        [folder / "root/usr/sbin/dkms", "build", source.name.replace("-", "/"), "-k", release,
         "--kernelsourcedir", kernels.headers("6.12"), "--sourcetree", source.parent,
         "--dkmstree", folder / "tree"], env=ENV, capture_output=True, text=True)


def test_dkms_builds_for_a_kernel_that_is_not_running(made, tmp_path):
    """The `packages` suite has it build for the running one."""
    release = kernels.headers("6.12").name.removeprefix("linux-headers-")
    done = dkms_build(made, tmp_path, release)
    assert done.returncode == 0, done.stdout + done.stderr
    [module] = (tmp_path / "tree").glob("pubscan/*/*/*/module/pubscan.ko*")
    assert run("/sbin/modinfo", "--field=vermagic", module).split()[0] == release
    assert run("/sbin/modinfo", "--field=version", module).strip() == version(made)
    assert module.is_relative_to(tmp_path / "tree/pubscan" / version(made))


@pytest.mark.parametrize("release", ["5.10.0-33-amd64", "6.0.0-6-amd64"])
def test_dkms_passes_over_an_old_kernel(made, tmp_path, release):
    assert "BUILD_EXCLUSIVE" in dkms_build(made, tmp_path, release).stderr

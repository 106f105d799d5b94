# SPDX-License-Identifier: MIT
"""`make install` and `make deb`, from a tarball whose source is then deleted."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support.shop import open_shop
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


def installed(made):
    return ENV | {"PKG_CONFIG_PATH": f"{made}/prefix/lib/pkgconfig",
                  "LD_LIBRARY_PATH": f"{made}/prefix/lib"}


def flags_of(made, *packages):
    return run("pkg-config", "--cflags", "--libs", *packages, env=installed(made)).split()


def test_the_example_builds_against_the_installed_library(made):
    env, flags = installed(made), flags_of(made, "pubscan")
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", TOP / "examples/decode.c", *flags,
        "-o", made / "decode")
    assert "issue: 2026-W51\n" in run(made / "decode", "9770862592005+51", "2026-12-18", "weekly",
                                      env=env)
    assert "[libpubscan.so.0]" in run("readelf", "--dynamic", made / "decode")
    run("cc", "-fsyntax-only", *flags, "-xc", "-", input="#include <pubscan/kernel.h>\n")


@pytest.mark.parametrize("name, compiler", [
    ("till.c", "cc -std=c99 -pedantic"), ("till-glib.c", "cc"), ("till-qt.cpp", "c++ -fPIC"),
    ("till.py", None)])
def test_a_till_from_the_installed_files_claims_and_survives_restarts(made, tmp_path_factory, name,
                                                                      compiler):
    source, folder = TOP / "examples" / name, tmp_path_factory.mktemp("till")
    toolkit = {"till-glib.c": ["glib-2.0"], "till-qt.cpp": ["Qt6Core"]}.get(name, [])
    command = [folder / "program"]
    if compiler:
        run(*compiler.split(), "-Wall", "-Wextra", "-Werror", source, "-o", *command,
            *flags_of(made, "pubscan-client", *toolkit))
    else:
        command = ["env", "-u", "LD_LIBRARY_PATH",
                   f"PYTHONPATH={made}/prefix/lib/python3/dist-packages", source]
    with open_shop(made / "prefix/bin", folder) as shop:
        shop.env["LD_LIBRARY_PATH"] = f"{made}/prefix/lib"
        till = shop.start(*command, folder / "place").wait_for("do not scan: daemon-away\n")
        shop.start_daemon("--on", "2026-12-18")
        listener = shop.client()
        till.wait_for("ready\n")
        shop.port.send("977086259200526351\r")
        till.wait_for("sell 9770862592005 2026-12-17 ")
        shop.kill_daemon()
        till.wait_for("do not scan: daemon-away\n", 2)
        shop.start_daemon("--on", "2026-12-18")
        till.wait_for("ready\n", 2).process.kill()
        till.wait()
        shop.port.send("977001306120651\r")
        till = shop.start(*command, folder / "place").wait_for("sell")
        assert till.out.split()[:4] == ["ready", "sell", "9770013061206", "2026-12-14"]
        assert listener.settle() == []


def test_both_generators_make_code_that_compiles(made, tmp_path):
    xml = made / "prefix/share/dbus-1/interfaces/org.pubscan.Pubscan1.xml"
    run("gdbus-codegen", "--generate-c-code", "glib", xml, cwd=tmp_path)
    run("cc", "-fsyntax-only", "glib.c", *flags_of(made, "gio-unix-2.0"), cwd=tmp_path)
    run("/usr/lib/qt6/bin/qdbusxml2cpp", "-p", "qt", xml, cwd=tmp_path)
    run("/usr/lib/qt6/libexec/moc", "qt.h", "-o", "moc.cpp", cwd=tmp_path)
    (tmp_path / "main.cpp").write_text("""#include "qt.cpp"
        #include "moc.cpp"
        int main(int argc, char **argv) {
            QCoreApplication application(argc, argv);
            QString name = "org.pubscan.Pubscan1", root = "/org/pubscan/Pubscan1";
            qDBusRegisterMetaType<QList<QVariantMap>>();
            OrgPubscanManager1Interface manager(name, root, QDBusConnection::systemBus());
            OrgPubscanScanner1Interface till(name, root + "/scanners/till", manager.connection());
            QObject::connect(&till, &OrgPubscanScanner1Interface::Scanned, [&](QVariantMap scan) {
                qInfo() << scan["raw"].toString() << manager.GetScans(0).value().size()
                        << (manager.lastSeq() == scan["seq"].toULongLong());
            });
            qInfo() << manager.Decode("9780306406157", {}).value()["isbn"].toString();
            return application.exec();
        }""")
    run("c++", "-fPIC", "main.cpp", *flags_of(made, "Qt6DBus"), cwd=tmp_path)
    with open_shop(made / "prefix/bin", tmp_path) as shop:
        shop.start_daemon()
        program = shop.start("env", "QT_FORCE_STDERR_LOGGING=1", tmp_path / "a.out")
        program.wait_for("978-0-306-40615-7")
        shop.port.send("first\r")
        program.wait_for('"first" 1 true')


def version(made):
    return run(made / "prefix/bin/pubscand", "--version").split()[1]


def test_the_library_and_the_packages_have_the_programs_version(made):
    lib = made / "prefix/lib"
    assert (lib / "libpubscan.so").resolve().name == f"libpubscan.so.{version(made)}"
    assert run("pkg-config", "--modversion", lib / "pkgconfig/pubscan.pc").strip() == version(made)
    assert {run("dpkg-deb", "--field", package, "Version").strip()
            for package in (made / "deb").glob("*.deb")} == {version(made)}


@pytest.mark.parametrize("library, header", [("libpubscan.so", "pubscan.h"),
                                             ("libpubscan-client.so", "pubscan/client.h")])
def test_a_library_exports_its_header_and_nothing_else(made, library, header):
    declared = re.findall(r"(?m)^\w.*?[ *](pubscan_\w+)\(",
                          (made / "prefix/include" / header).read_text())
    exported = re.findall(r"(?m)^\w+ [^A] (\S+)", run("nm", "-D", made / "prefix/lib" / library))
    assert sorted(re.sub(r"@@PUBSCAN_(CLIENT_)?0\.\d+$", "@", name) for name in exported) == \
        sorted(f"{name}@" for name in declared)


def test_uninstalling_leaves_only_changed_settings(made):
    assert "usr/lib/udev/rules.d/70-pubscan.rules" in files(made / "staged")
    assert files(made / "removed") == ["etc/pubscan/pubscan.conf"]
    assert (made / "removed/etc/pubscan/pubscan.conf").read_text() == "# Changed\n"


def test_the_packages_are_lintian_clean(made):
    names = {path.name.split("_")[0] for path in (made / "deb").glob("*.deb")}
    assert names >= {"pubscan", "pubscan-dkms", "libpubscan0", "libpubscan-dev",
                     "libpubscan-client0", "libpubscan-client-dev", "python3-pubscan"}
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

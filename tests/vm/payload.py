# SPDX-License-Identifier: MIT
"""The files that one boot lays over the cached root."""
import json
import shutil
import tarfile

from .cache import locked
from .replayed import replay_all
from .util import HERE, JOBS, TOP, read_list, run

BUILD = TOP / "build/vm"
CHECKOUT = "/opt/pubscan"
# Where the root has symbolic links into /usr, which unpacking a folder would replace.
MERGED = ("bin", "lib", "sbin")


class Payload:
    """A folder, `tree`, to fill as if it were the guest's /. All in it will belong to root."""

    def __init__(self, tree, kernel, root):
        self.tree, self.kernel, self.root = tree, kernel, root
        self.modules = tree / "usr/lib/modules" / kernel.release
        shutil.copytree(kernel.modules, self.modules,
                        ignore=shutil.ignore_patterns("build", "source"))
        for name in ("tests", "examples"):
            if (TOP / name).exists():
                self.add(TOP / name, f"{CHECKOUT}/{name}")
        self._configure_systemd()

    def _place(self, path):
        target = self.tree / path.lstrip("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        return target

    def add(self, source, path):
        """Copy a file or a folder to a path in the guest."""
        if source.is_dir():
            shutil.copytree(source, self._place(path), dirs_exist_ok=True,
                            ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(source, self._place(path))

    def _configure_systemd(self):
        self.add(HERE / "boot/guest.service", "/etc/systemd/system/guest.service")
        self.add(HERE / "boot/system.conf", "/etc/systemd/system.conf.d/guest.conf")
        for unit in read_list(HERE / "boot/masked.units"):
            self._place(f"/etc/systemd/system/{unit}").symlink_to("/dev/null")
        # With none, systemd takes this for a first boot and enables every unit it finds.
        self._place("/etc/machine-id").write_text("1" * 32 + "\n")

    def install_pubscan(self):
        """Build the checkout and leave it as a package would. systemd-sysusers runs at boot."""
        kmod = BUILD / f"kmod-{self.kernel.image.parent.name}"
        kunit = ["KUNIT=1"] if self.kernel.name == "debug" else []
        with locked(BUILD / "pubscan.lock"):
            run("make", JOBS, f"B={BUILD.relative_to(TOP)}", "PREFIX=/usr", f"DESTDIR={self.tree}",
                f"KDIR={self.kernel.headers}", f"KMOD_DIR={kmod}", *kunit, "install", "kmod",
                cwd=TOP)
            (self.modules / "updates").mkdir()
            for module in kmod.glob("*.ko"):
                run("objcopy", "--strip-debug", module, self.modules / "updates" / module.name)
        self._place("/opt/replayed.json").write_text(
            json.dumps(replay_all(self.tree / "usr/bin/pubscan")))
        # Under emulation these two would take longer than the boot.
        run("depmod", "-b", self.tree / "usr", self.kernel.release)
        self.add(self.root.hwdb_sources, "/usr/lib/udev/hwdb.d")
        (self.tree / "lib").symlink_to("usr/lib")
        run("systemd-hwdb", "--strict", "--usr", f"--root={self.tree}", "update")
        (self.tree / "lib").unlink()
        for source in self.root.hwdb_sources.iterdir():
            (self.tree / "usr/lib/udev/hwdb.d" / source.name).unlink()

    def pack(self, path):
        for name in MERGED:
            if (self.tree / name).exists():
                self.add(self.tree / name, f"/usr/{name}")
                shutil.rmtree(self.tree / name)
        with tarfile.open(path, "w", format=tarfile.GNU_FORMAT) as archive:
            for entry in self.tree.iterdir():
                archive.add(entry, entry.name, filter=_as_root)


def _as_root(member):
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    # The user's umask must not decide who can read the guest's /usr.
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    return member

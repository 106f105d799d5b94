# SPDX-License-Identifier: MIT
"""The guests' root file system: Debian 12 with nothing of pubscan in it."""
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import debian
from .cache import cached
from .util import HERE, read_list, run

OPTIONS = ("--variant=essential", "--dpkgopt=force-unsafe-io",
           # Headers can pull in a kernel, and depmod would read all its modules under emulation.
           "--dpkgopt=path-exclude=*/modules/*/kernel/*")
# The image is sparse, and tests that install packages need the room.
MAKE_IMAGE = """
mkdir tree
tar -xf root.tar -C tree --exclude='./dev/*'
mke2fs -q -t ext4 -O ^has_journal -E lazy_itable_init=0 -d tree root.img 4G
cp -r tree/usr/lib/udev/hwdb.d .
"""


@dataclass(frozen=True)
class Root:
    image: Path
    hwdb_sources: Path


def make(folder, options, suite, *sources):
    """Bootstrap a root into an empty folder. `options` is a list for mmdebstrap."""
    run("mmdebstrap", *OPTIONS, *options, suite, folder / "root.tar", *sources)
    # fakeroot carries the files' owners from the archive into the image for any user.
    run("fakeroot", "sh", "-ec", MAKE_IMAGE, cwd=folder)
    (folder / "root.tar").unlink()
    shutil.rmtree(folder / "tree")
    return Root(folder / "root.img", folder / "hwdb.d")


def root(extra_packages=()):
    """The root with the packages of root.packages, and any others."""
    packages = sorted({*read_list(HERE / "root.packages"), *extra_packages})

    def build(folder):
        make(folder, [f"--include={','.join(packages)}"], debian.SUITE, *debian.sources())

    folder = cached("root", [debian.versions(*packages), OPTIONS, MAKE_IMAGE], build)
    return Root(folder / "root.img", folder / "hwdb.d")

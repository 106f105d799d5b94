# SPDX-License-Identifier: MIT
"""The kernels that guests boot, each with its modules and the headers to build ours against."""
import lzma
import shutil
import struct
from dataclasses import dataclass
from pathlib import Path

from . import debian, debug_kernel
from .cache import cached
from .util import HERE, read_list, run

STOCK = {"6.1": "linux-image-amd64", "6.12": "linux-image-6.12-amd64"}
NAMES = (*STOCK, "debug")
MODULES = read_list(HERE / "stock.modules")
DKMS_PACKAGES = ("dkms", STOCK["6.1"].replace("image", "headers"))


@dataclass(frozen=True)
class Kernel:
    name: str
    release: str
    image: Path
    modules: Path
    headers: Path


def kernel(name):
    if name in STOCK:
        image, kdir = _stock_image(name) / "vmlinux", headers(name)
    else:
        folder = debug_kernel.compiled()
        image, kdir = folder / "bzImage", folder / "headers"
    [modules] = (image.parent / "lib/modules").iterdir()
    return Kernel(name, modules.name, image, modules, kdir)


def _release(name):
    [package] = debian.dependencies(STOCK[name], "linux-image-")
    return package.removeprefix("linux-image-")


def headers(name):
    """KDIR for a stock kernel."""
    main = f"linux-headers-{_release(name)}"
    packages = debian.versions(main, *debian.dependencies(main, "linux-headers-", "linux-kbuild-"))

    def build(folder):
        debian.unpack(packages, folder)
        [common] = (folder / "usr/src").glob("linux-headers-*-common")
        # Debian's own names the common half by its installed path.
        (folder / "usr/src" / main / "Makefile").write_text(
            f"include $(dir $(realpath $(lastword $(MAKEFILE_LIST))))../{common.name}/Makefile\n")

    return cached(f"headers-{name}", packages, build) / "usr/src" / main


def _decompress(bzimage, vmlinux):
    """QEMU can enter the ELF kernel directly, which saves seconds of emulated decompression."""
    data = bzimage.read_bytes()
    # The x86 boot protocol's setup_sects, payload_offset and payload_length.
    offset, length = struct.unpack_from("<II", data, 0x248)
    start = (data[0x1f1] + 1) * 512 + offset
    # The last four bytes are the size, and no part of the stream.
    payload = data[start:start + length - 4]
    if payload.startswith(b"\xfd7zXZ"):
        vmlinux.write_bytes(lzma.decompress(payload))
    else:
        vmlinux.with_suffix(".zst").write_bytes(payload)
        run("zstd", "-qd", "--rm", vmlinux.with_suffix(".zst"))


def _copy_modules(source, target, prefixes):
    """Copy the modules under these paths and all they need, uncompressed for the same reason."""
    wanted = set()
    for line in (source / "modules.dep").read_text().splitlines():
        if line.removeprefix("kernel/").startswith(tuple(prefixes)):
            wanted.update(line.replace(":", "").split())
    for name in wanted:
        data = (source / name).read_bytes()
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name.removesuffix(".xz")).write_bytes(
            lzma.decompress(data) if name.endswith(".xz") else data)
    for name in ("modules.order", "modules.builtin", "modules.builtin.modinfo"):
        shutil.copy(source / name, target)


def _extract(work, release, folder):
    """From an unpacked package in `work`, which is used up."""
    image = min(path for path in work.rglob("vmlinuz*") if not path.is_symlink())
    _decompress(image, folder / "vmlinux")
    base = work if (work / "lib/modules").exists() else work / "usr"
    run("depmod", "-b", base, release)
    _copy_modules(base / "lib/modules" / release, folder / "lib/modules" / release, MODULES)
    run("depmod", "-b", folder, release)
    shutil.rmtree(work)


def _stock_image(name):
    release = _release(name)
    packages = debian.versions(f"linux-image-{release}")

    def build(folder):
        debian.unpack(packages, folder / "work")
        _extract(folder / "work", release, folder)

    return cached(f"linux-{name}", [packages, MODULES], build)


def from_packages(name, debs):
    """The kernel in these files. It has no headers, so its guest must bring the module."""
    def build(folder):
        for deb in debs:
            run("dpkg-deb", "-x", deb, folder / "work")
        [modules] = (folder / "work/usr/lib/modules").iterdir()
        _extract(folder / "work", modules.name, folder)

    folder = cached(f"linux-{name}", [sorted(deb.name for deb in debs), MODULES], build)
    [modules] = (folder / "lib/modules").iterdir()
    return Kernel(name, modules.name, folder / "vmlinux", modules, None)


def checkpatch():
    """The kernel's style checker, which Debian ships only inside the source."""
    source = debug_kernel.SOURCE
    packages = debian.versions(source)
    members = [f"{source}/scripts/{name}" for name in
               ("checkpatch.pl", "spelling.txt", "const_structs.checkpatch")]

    def build(folder):
        work = folder / "work"
        debian.unpack(packages, work)
        run("tar", "-xf", work / f"usr/src/{source}.tar.xz", "-I", "xz -T0", "-C", folder,
            "--strip-components=2", *members)
        shutil.rmtree(work)

    return cached("checkpatch", [packages, members], build) / "checkpatch.pl"

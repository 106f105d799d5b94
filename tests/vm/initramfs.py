# SPDX-License-Identifier: MIT
"""The smallest initramfs that reaches the root: Debian's kernels have no disk driver built in."""
import shutil

from . import debian
from .cache import cached
from .util import HERE, run

MODULES = ("virtio_pci", "virtio_blk", "crc32c_generic", "ext4", "9pnet_virtio", "9p")


def initramfs(kernel):
    busybox = debian.versions("busybox-static")
    init = HERE / "boot/init"

    def build(folder):
        package, tree = folder / "package", folder / "tree"
        tree.mkdir()
        debian.unpack(busybox, package)
        shutil.copy(package / "bin/busybox", tree)
        shutil.copy(init, tree)
        # Since Linux 6.14 ext4 has its checksum without the crypto layer.
        names = [name for name in MODULES
                 if name != "crc32c_generic" or any(kernel.modules.rglob(f"{name}.ko"))]
        plan = run("modprobe", "--config=/dev/null", "--show-depends", "--all", "--dirname",
                   kernel.image.parent, "--set-version", kernel.release, *names)
        paths = [line.split()[1] for line in plan.splitlines() if line.startswith("insmod ")]
        for number, path in enumerate(dict.fromkeys(paths)):
            shutil.copy(path, tree / f"{number:02}.ko")
        run("sh", "-c", "ls | cpio -o -H newc -R 0:0 >../initramfs.cpio", cwd=tree)
        shutil.rmtree(package)
        shutil.rmtree(tree)

    inputs = [busybox, init.read_text(), MODULES, kernel.image.parent.name]
    return cached(f"initramfs-{kernel.name}", inputs, build, quiet=True) / "initramfs.cpio"

# SPDX-License-Identifier: MIT
"""Compiles Debian's kernel source with the checkers that the stock kernels lack."""
import shutil

from . import debian
from .cache import cached
from .util import HERE, JOBS, Failure, read_list, run

SOURCE = "linux-source-6.1"
# All that kbuild reads when it builds a module outside the tree.
HEADERS = ("Makefile", ".config", "Module.symvers", "include", "scripts", "arch/x86/Makefile",
           "arch/x86/include", "tools/objtool/objtool")


def _configure(tree, options):
    run("make", JOBS, "tinyconfig", cwd=tree)
    with (tree / ".config").open("a") as config:
        config.write("\n".join(options) + "\n")
    run("make", "olddefconfig", cwd=tree)
    actual = dict(line.split("=", 1) for line in read_list(tree / ".config"))
    wanted = dict(option.split("=", 1) for option in options)
    lost = [name for name, value in wanted.items() if actual.get(name, "n") != value]
    if lost:
        raise Failure(f"debug.config: no effect from {', '.join(lost)}")


def compiled():
    """A folder with bzImage, lib/modules/RELEASE and headers/."""
    packages = debian.versions(SOURCE)
    options = read_list(HERE / "debug.config")

    def build(folder):
        work = folder / "work"
        tree = work / SOURCE
        debian.unpack(packages, work)
        run("tar", "-xf", work / f"usr/src/{SOURCE}.tar.xz", "-I", "xz -T0", "-C", work)
        _configure(tree, options)
        run("make", JOBS, "bzImage", "modules", cwd=tree)
        run("make", "modules_install", f"INSTALL_MOD_PATH={folder}", cwd=tree)
        (folder / "headers").mkdir()
        run("cp", "-a", "--parents", *HEADERS, folder / "headers", cwd=tree)
        (tree / "arch/x86/boot/bzImage").rename(folder / "bzImage")
        shutil.rmtree(work)

    compiler = run("gcc", "-dumpfullversion")
    return cached("linux-debug", [packages, options, HEADERS, compiler], build)

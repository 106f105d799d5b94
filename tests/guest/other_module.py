# SPDX-License-Identifier: MIT
"""The installed module under another version, as an upgrade leaves one loaded."""
import lzma
import tempfile
from pathlib import Path

from machine import Machine, run

SIGNED = b"~Module signature appended~\n"


def load_as(version):
    """With None it has no version, like those of 0.1.0. The daemon must be stopped."""
    path = Path(run("modinfo", "--filename", "pubscan").stdout.strip())
    own = f"version={run('modinfo', '--field=version', path).stdout.strip()}".encode()
    other = f"version={version}".encode() if version else b""
    image = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    assert own + b"\0" in image and len(other) <= len(own)
    # For the modules that it needs.
    run("modprobe", "pubscan")
    Machine.unload()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "pubscan.ko")
        # The kernel takes a module with no signature, but not one whose signature is wrong.
        copy.write_bytes(image.replace(own + b"\0", other.ljust(len(own) + 1, b"\0"))
                         .removesuffix(SIGNED))
        run("insmod", copy)

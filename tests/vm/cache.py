# SPDX-License-Identifier: MIT
"""Folders that are slow to build, kept outside the checkout and named by their inputs."""
import fcntl
import hashlib
import json
import os
import shutil
import sys
import time
from contextlib import contextmanager
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pubscan"


@contextmanager
def locked(path):
    """Hold an exclusive lock, which ends with the process however that ends."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print(f"vm: waiting for another build of {path.stem}", file=sys.stderr, flush=True)
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name, inputs, build, quiet=False):
    """Return the folder that build(folder) fills from these inputs, building it at most once.

    The folder gets its final name only when it is whole, so what is in it must not depend on
    where it lies.
    """
    digest = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()
    final = CACHE / f"{name}-{digest[:12]}"
    if final.exists():
        return final
    with locked(CACHE / f"{final.name}.lock"):
        if final.exists():
            return final
        # The children of a killed build may still be writing, so its folder is never reused.
        for stale in CACHE.glob(f"{final.name}.partial-*"):
            shutil.rmtree(stale, ignore_errors=True)
        partial = CACHE / f"{final.name}.partial-{os.getpid()}"
        partial.mkdir()
        if not quiet:
            print(f"vm: building {final}", file=sys.stderr, flush=True)
        start = time.monotonic()
        try:
            build(partial)
            (partial / "inputs.json").write_text(json.dumps(inputs, indent=1) + "\n")
            partial.rename(final)
        finally:
            shutil.rmtree(partial, ignore_errors=True)
        if not quiet:
            print(f"vm: built {name} in {time.monotonic() - start:.0f} s", file=sys.stderr,
                  flush=True)
    return final

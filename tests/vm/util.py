# SPDX-License-Identifier: MIT
"""Paths, data files and child processes, as every step of making a guest uses them."""
import os
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[1]
JOBS = f"-j{len(os.sched_getaffinity(0))}"


class Failure(Exception):
    """A guest could not be made. The text is for the user."""


def read_list(path):
    """The lines of a data file, less comments and empty lines."""
    lines = (line.partition("#")[0].strip() for line in path.read_text().splitlines())
    return [line for line in lines if line]


def run(*command, cwd=None):
    """Run a command quietly and return its output; on failure, show how it ended."""
    # A calling make hands its variables down, and ours (B, SANITIZE) must not reach these builds.
    env = {key: value for key, value in os.environ.items()
           if key not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES")}
    env.update(LC_ALL="C", PATH="/usr/sbin:/usr/bin:/sbin:/bin")
    words = [str(word) for word in command]
    if not shutil.which(words[0], path=env["PATH"]):
        raise Failure(f"{words[0]} is missing: run `tools/install-deps test`")
    done = subprocess.run(words, cwd=cwd, env=env, stdin=subprocess.DEVNULL, text=True,
                          errors="replace", capture_output=True)
    if done.returncode:
        tail = done.stdout.splitlines()[-10:] + done.stderr.splitlines()[-60:]
        raise Failure("\n".join([f"failed: {' '.join(words)}", *tail]))
    return done.stdout

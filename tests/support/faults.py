# SPDX-License-Identifier: MIT
"""Running a command again and again, with a kill or a full disk at one write after another."""

import os
import re
import subprocess

CALLS = "pwrite64", "fsync", "fdatasync", "unlink", "rename", "renameat", "renameat2"
# Of each kind of call, so many are tried, from the first to the last.
POINTS = 7


def traced(command, log, *more):
    """The command under strace. The leak checker cannot work there."""
    return ["env", f"ASAN_OPTIONS={os.environ.get('ASAN_OPTIONS', '')}:detect_leaks=0", "strace",
            "-f", "-o", log, "-e", f"trace={','.join(CALLS)}", *more, *command]


def run(command):
    return subprocess.run(command, capture_output=True, timeout=120).returncode


def each_fault(command, fault, folder, runner=run):
    """Gives the exit status of a run with no fault, and then of each run with one."""
    log = folder / "strace.log"
    status = runner(traced(command, log))
    made = re.findall(r"(?m)^\d+ +(\w+)\(", log.read_text())
    yield status
    for call in CALLS if fault == "kill" else CALLS[:3]:
        count = made.count(call)
        for point in sorted({1 + (count - 1) * step // (POINTS - 1) for step in range(POINTS)}):
            how = f"signal=KILL:when={point}" if fault == "kill" else f"error=ENOSPC:when={point}+"
            if count:
                yield runner(traced(command, log, "-e", f"inject={call}:{how}"))

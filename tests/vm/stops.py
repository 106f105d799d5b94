# SPDX-License-Identifier: MIT
"""Stops one of a guest's processors while the other goes on, as a busy host does."""
import ctypes
import itertools
import os
import threading
import time
from pathlib import Path

STOP_SECONDS, PAUSE_SECONDS = 0.1, 0.4
# From <sys/ptrace.h> and <sys/wait.h>. A signal would stop every thread of QEMU.
PTRACE_DETACH, PTRACE_SEIZE, PTRACE_INTERRUPT = 17, 0x4206, 0x4207
WALL = 0x40000000

_libc = ctypes.CDLL(None, use_errno=True)


def _ptrace(request, thread, data=0):
    if _libc.ptrace(*map(ctypes.c_long, (request, thread, 0, data))) < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def _stop(thread):
    _ptrace(PTRACE_SEIZE, thread)
    _ptrace(PTRACE_INTERRUPT, thread)
    _, status = os.waitpid(thread, WALL)
    time.sleep(STOP_SECONDS)
    # If it was a signal that stopped the thread, it has to get that.
    _ptrace(PTRACE_DETACH, thread, 0 if status >> 16 else os.WSTOPSIG(status))


def processor_threads(pidfile):
    tasks = Path("/proc", pidfile.read_text().strip(), "task")
    return [int(comm.parent.name) for comm in sorted(tasks.glob("*/comm"))
            if comm.read_text().startswith("CPU ")]


class Stops:
    """For the length of a `with`, stops each processor in turn while the file `wanted` exists.

    It adds a line to that file for each stop. QEMU needs -pidfile, and names for its threads.
    """

    def __init__(self, pidfile, wanted):
        self._pidfile, self._wanted = pidfile, wanted
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._run)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._ended.set()
        self._thread.join()

    def _run(self):
        for turn in itertools.count():
            if self._ended.wait(PAUSE_SECONDS):
                return
            try:
                with open(os.open(self._wanted, os.O_WRONLY | os.O_APPEND), "w") as log:
                    if processors := processor_threads(self._pidfile):
                        _stop(processors[turn % len(processors)])
                        print(turn % len(processors), file=log)
            except (FileNotFoundError, ProcessLookupError):
                pass  # No stop is wanted, or QEMU is starting or ending.

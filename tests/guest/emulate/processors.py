# SPDX-License-Identifier: MIT
"""A host may stop one of the guest's processors for longer than evdev's 14 keys take.

Whatever types must then stop too, whichever processor it is on.
"""
import ctypes
import functools
import os
import struct
from contextlib import contextmanager
from pathlib import Path

# For x86-64, from <asm/unistd.h> and <linux/perf_event.h>.
PERF_EVENT_OPEN, PERF_FLAG_FD_CLOEXEC = 298, 8
PERF_TYPE_SOFTWARE, PERF_COUNT_SW_CPU_CLOCK, ATTRIBUTES_SIZE = 1, 0, 64


@functools.cache
def _clocks():
    libc = ctypes.CDLL(None, use_errno=True)
    attributes = ctypes.create_string_buffer(
        struct.pack("=IIQ", PERF_TYPE_SOFTWARE, ATTRIBUTES_SIZE, PERF_COUNT_SW_CPU_CLOCK),
        ATTRIBUTES_SIZE)
    clocks = [libc.syscall(PERF_EVENT_OPEN, attributes, -1, processor, -1, PERF_FLAG_FD_CLOEXEC)
              for processor in range(os.cpu_count())]
    if -1 in clocks:
        raise OSError(ctypes.get_errno(), "cannot open a processor's clock")
    return clocks


def roll_call():
    """Return once every processor has shown that it runs.

    A processor reads its own perf clock, in an interrupt. So this waits for no process, and a
    reader that is slow, starved or frozen gains nothing by it.
    """
    for clock in _clocks():
        os.read(clock, 8)


@contextmanager
def host_stops():
    """Have the host stop a processor twice a second. Gives a function that counts the stops."""
    wanted = Path(os.environ["PUBSCAN_OUT"]).with_name("stops")
    wanted_anyway = wanted.exists()
    wanted.touch()
    before = wanted.read_text().count("\n")
    try:
        yield lambda: wanted.read_text().count("\n") - before
    finally:
        if not wanted_anyway:
            wanted.unlink()

# SPDX-License-Identifier: MIT
"""From a scan's last byte to a line from the C till, and from a bare listener, in turns."""

import os
import statistics
import subprocess
import time
from contextlib import ExitStack

from bench.verdict import show
from support.shop import open_shop

SCAN, WARM_UP, COUNT = "977086259200526352\r", 100, 2000


def start(stack, build, folder, *command):
    """Each has a shop of its own, since the till claims."""
    folder.mkdir()
    shop = stack.enter_context(open_shop(build, folder))
    shop.start_daemon()
    program = stack.enter_context(subprocess.Popen(command, env=shop.env, stdout=subprocess.PIPE))
    stack.callback(program.terminate)
    assert program.stdout.readline() == b"ready\n"
    return shop.port, program.stdout.fileno()


def latency(port, output):
    time.sleep(0.005)
    start = time.perf_counter()
    port.send(SCAN)
    line = os.read(output, 4096)
    end = time.perf_counter()
    assert b"9770862592005 20" in line
    return (end - start) * 1e6


def measure(build, folder):
    with ExitStack() as stack:
        both = (start(stack, build, folder / "a", build / "examples/till", folder / "cursor"),
                start(stack, build, folder / "b", build / "tests/bench/listener"))
        rows = [[latency(*each) for each in both] for _ in range(WARM_UP + COUNT)][WARM_UP:]
    ours, theirs = map(statistics.median, zip(*rows))
    show("last byte to the C till, µs", ours, "bare sd-bus", theirs, most=1.1)

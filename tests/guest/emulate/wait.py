# SPDX-License-Identifier: MIT
"""Waiting for things to happen in a guest whose speed cannot be known."""
import os
import select
import subprocess
import time

TIMEOUT = 60


def wait_until(condition, what, timeout=TIMEOUT):
    """Return the first true result of condition()."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {timeout} s for {what}")
        time.sleep(0.02)
    return result


def udev_is_on():
    return os.path.exists("/run/udev/control")


def settle():
    """Wait until udev has handled every event so far."""
    if udev_is_on():
        subprocess.run(["udevadm", "settle", f"--timeout={TIMEOUT}"], check=True)


def read(fd, size, what, timeout=TIMEOUT):
    if not select.select([fd], [], [], max(timeout, 0))[0]:
        raise TimeoutError(f"waited {timeout:g} s for {what}")
    return os.read(fd, size)


def write(fd, data, what, timeout=TIMEOUT):
    """Write all of the data to a non-blocking file."""
    while data:
        if not select.select([], [fd], [], timeout)[1]:
            raise TimeoutError(f"waited {timeout} s for {what}")
        data = data[os.write(fd, data):]

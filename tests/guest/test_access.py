# SPDX-License-Identifier: MIT
"""Who may receive scans and who may capture a keyboard, tried as ordinary users."""
import errno
import fcntl
import os
import pwd
import re
import termios

import pytest

from emulate import UsbSerial
from kernel_api import KEYBOARD, SERIAL, TIOCVHANGUP, Source
from machine import TODAY, ordinary_keyboard, run, scan, wedge
from support.client import MANAGER, NAME, ROOT, SCANNER, until

EVIOCREVOKE = 0x40044591
LISTENER = """
from support.client import Client, until
client = Client()
print("listening", flush=True)
until(lambda: client.scans, "a scan", 600)
print(client.scans[0]["raw"], flush=True)
"""


@pytest.fixture(scope="module", autouse=True)
def users():
    run("useradd", "visitor")
    run("useradd", "--groups", "pubscan", "clerk")
    yield
    run("userdel", "visitor")
    run("userdel", "clerk")


def as_user(name, *command):
    return ["setpriv", "--reuid", name, "--regid", name, "--init-groups", *command]


@pytest.mark.any_kernel
def test_only_the_group_gets_scans(machine):
    device = machine.plug(wedge())
    scanner = machine.wait_for()
    visitor, clerk = (machine.start(*as_user(name, "python3", "-c", LISTENER)).wait_for("listening")
                      for name in ("visitor", "clerk"))
    run(*as_user("visitor", "busctl", "emit", "--destination",
                 machine.client.bus.get_unique_name(), scanner["path"], SCANNER, "Scanned",
                 "a{sv}", "1", "raw", "s", "forged"))
    scan(device, TODAY + "\r")
    clerk.wait_for(TODAY)
    assert machine.client.take(1)[0]["raw"] == TODAY

    for call in ([ROOT, MANAGER, "GetScans", "t", "0"], [ROOT, MANAGER, "Reload"],
                 [ROOT, MANAGER, "Decode", "sa{sv}", TODAY, "0"],
                 [scanner["path"], SCANNER, "Claim"]):
        run(*as_user("clerk", "busctl", "call", NAME, *call))
        refused = run(*as_user("visitor", "busctl", "call", NAME, *call), check=False)
        assert refused.returncode and "Access denied" in refused.stderr
    everything = ["busctl", "call", NAME, ROOT, MANAGER, "GetAllSightings"]
    run(*everything)
    assert run(*as_user("clerk", *everything), check=False).returncode
    assert "for root" in run(*as_user("clerk", "pubscan", "monitor", "--all"), check=False).stderr
    assert TODAY in run("pubscan", "monitor", "--all", "--json", "--after=0", "--count=1").stdout
    assert "the group pubscan" in run(*as_user("visitor", "pubscan", "monitor"), check=False).stderr
    assert "adduser" in run(*as_user("visitor", "pubscan", "doctor"), check=False).stdout
    assert run(*as_user("visitor", "busctl", "monitor"), check=False).returncode
    assert visitor.out == "listening\n" and visitor.process.poll() is None


@pytest.mark.any_kernel
@pytest.mark.parametrize("user", ["visitor", "clerk"])
def test_no_user_reaches_the_node_the_scanner_or_the_backlog(machine, user):
    device = machine.plug(wedge())
    machine.wait_for()
    for path in "/dev/pubscan", device.event_node, "/run/pubscan/backlog.1":
        assert "Permission denied" in run(*as_user(user, "cat", path), check=False).stderr


def test_even_an_open_node_captures_only_what_its_user_may_read(machine):
    run("modprobe", "pubscan")
    node = machine.plug(ordinary_keyboard()).event_node
    with Source() as source:
        os.seteuid(pwd.getpwnam("visitor").pw_uid)
        try:
            for path, flags, error in ((node, os.O_PATH, errno.EBADF),
                                       ("/dev/null", os.O_RDONLY, errno.ENODEV)):
                fd = os.open(path, flags)
                machine.stack.callback(os.close, fd)
                with pytest.raises(OSError) as caught:
                    source.attach(fd, KEYBOARD)
                assert caught.value.errno == error
        finally:
            os.seteuid(0)


def test_a_revoked_or_write_only_descriptor_proves_nothing(machine):
    run("modprobe", "pubscan")
    master, slave = os.openpty()
    writer = os.open(os.ttyname(slave), os.O_WRONLY | os.O_NOCTTY)
    revoked = os.open(machine.plug(ordinary_keyboard()).event_node, os.O_RDONLY)
    for fd in master, slave, writer, revoked:
        machine.stack.callback(os.close, fd)
    fcntl.ioctl(revoked, EVIOCREVOKE, 0)
    with Source() as source:
        with pytest.raises(OSError, match="No such device"):
            source.attach(revoked, KEYBOARD)
        with pytest.raises(OSError, match="Bad file"):
            source.attach(writer, SERIAL)


def test_a_descriptor_that_was_hung_up_proves_nothing(machine):
    run("modprobe", "pubscan")
    master, old = os.openpty()
    name = os.ttyname(old)
    fcntl.ioctl(old, TIOCVHANGUP)
    writer = os.open(name, os.O_WRONLY | os.O_NOCTTY)
    for fd in master, old, writer:
        machine.stack.callback(os.close, fd)
    with Source() as source, pytest.raises(OSError, match="No such device"):
        source.attach(writer, SERIAL, proof=old)


@pytest.mark.any_kernel
def test_the_daemon_is_unprivileged_and_hardened(machine):
    run("systemctl", "start", "pubscand")
    until(machine.client.daemon_is_running, "the daemon")
    status = open(f"/proc/{machine.pid()}/status").read()
    assert f"Uid:\t{pwd.getpwnam('pubscan').pw_uid}\t" in status
    assert "CapBnd:\t0000000000000000" in status and "Seccomp:\t2" in status
    verdict = run("systemd-analyze", "security", "pubscand.service").stdout.splitlines()[-1]
    print(verdict)
    assert float(re.search(r": (\d+\.\d)", verdict)[1]) <= 2.0


def test_modes_are_swapped_only_on_a_closed_port_that_the_caller_may_open(machine, tmp_path):
    def refused(path, cause):
        with pytest.raises(OSError, match=cause):
            source.swap_modes(path)

    run("modprobe", "pubscan")
    port = machine.plug(UsbSerial(0x0483, 0x5740)).tty_node
    source = machine.stack.enter_context(Source())
    before = source.swap_modes(port, 0, termios.ISIG)
    assert before[1] & termios.ECHO and source.swap_modes(port, *before) == (0, termios.ISIG)
    built_in = source.swap_modes("/dev/ttyS1")
    assert source.swap_modes("/dev/ttyS1", *built_in) == (0, 0)
    with open(os.open(port, os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)):
        refused(port, "busy")
    for other in "/dev/null", "/dev/tty9", "/dev/ptmx", "/etc/passwd":
        refused(other, "No such device")
    run("mount", "-t", "tmpfs", "-o", "nodev", "none", tmp_path)
    machine.stack.callback(run, "umount", tmp_path)
    run("cp", "--archive", port, tmp_path / "forged")
    refused(tmp_path / "forged", "Permission")
    os.seteuid(65534)
    try:
        refused(port, "Permission")
    finally:
        os.seteuid(0)

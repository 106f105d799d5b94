# SPDX-License-Identifier: MIT
"""One boot of a guest: a command goes in, and its output, status and files come out."""
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .initramfs import initramfs
from .payload import BUILD, CHECKOUT, Payload
from .root import root
from .stops import Stops
from .util import Failure

SHARED = "/mnt/host"
TIMEOUT = 2400
# Inside another virtual machine /dev/kvm may open, and then halt the guest while it boots.
ACCELERATOR = os.environ.get("PUBSCAN_ACCEL", "tcg")
ENVIRONMENT = {
    "LANG": "C.UTF-8",
    "PUBSCAN_BUILD": "/usr/bin",
    "PUBSCAN_OUT": f"{SHARED}/out",
    "PYTHONPATH": f"{CHECKOUT}/tests:{CHECKOUT}/tests/guest",
    "PYTHONUNBUFFERED": "1",
}
KERNEL_ARGUMENTS = (
    "console=ttyS0", "loglevel=5", "log_buf_len=8M", "panic=-1", "systemd.unit=guest.service",
    # Start-up work that guards nothing here.
    "mitigations=off", "cryptomgr.notests", "no_timer_check", "tsc=reliable", "audit=0",
    "apparmor=0", "init_on_alloc=0",
    # With fixed addresses QEMU reuses its translated code, and programs start twice as fast.
    "norandmaps", "nokaslr", "randomize_kstack_offset=off",
)


def _option(path):
    return str(path).replace(",", ",,")


class Guest:
    """Fill `payload`, call run() once, and take the results from `out` before the `with` ends.

    The disk is a throw-away overlay, so any number of guests can run at once.
    """

    def __init__(self, kernel, extra_packages=(), kernel_arguments=(), own_root=None):
        self.kernel = kernel
        self.root = own_root or root(extra_packages)
        self.kernel_arguments = [*KERNEL_ARGUMENTS, *kernel_arguments]
        if kernel.name == "debug":
            # Its trials run without udev, and these two would take much of its boot.
            self.kernel_arguments += ["systemd.mask=systemd-udev-trigger.service",
                                      "systemd.mask=systemd-logind.service"]
        BUILD.mkdir(parents=True, exist_ok=True)
        self.folder = Path(tempfile.mkdtemp(prefix=f"run-{kernel.name}-", dir=BUILD))
        self.shared = self.folder / "shared"
        self.out = self.shared / "out"
        self.out.mkdir(parents=True)
        # While this file exists, the guest's processors are stopped in turn. It may make it itself.
        self.stops = self.shared / "stops"
        self.payload = Payload(self.folder / "tree", kernel, self.root)
        self.keep_logs = False

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.keep_logs:
            shutil.rmtree(self.payload.tree)
            (self.folder / "payload.tar").unlink()
            print(f"vm: the logs are in {self.shared}", file=sys.stderr)
        else:
            shutil.rmtree(self.folder)

    def _qemu(self):
        # q35, as the older board spends minutes in an ACPI loop under KASAN.
        return [
            "qemu-system-x86_64", "-accel", ACCELERATOR, "-smp", "2", "-m", "1G", "-nodefaults",
            "-machine", "q35", "-nic", "none", "-display", "none", "-no-reboot",
            "-name", "guest,debug-threads=on", "-pidfile", self.folder / "qemu.pid",
            "-kernel", self.kernel.image, "-initrd", initramfs(self.kernel),
            "-append", " ".join(self.kernel_arguments),
            "-serial", f"file:{self.shared}/console.log",
            "-drive", f"file={_option(self.root.image)},format=raw,if=virtio,snapshot=on",
            "-drive", f"file={_option(self.folder)}/payload.tar,format=raw,if=virtio,readonly=on",
            "-virtfs", f"local,path={_option(self.shared)},mount_tag=host,security_model=none",
        ]

    def run(self, command, env=None, timeout=TIMEOUT):
        """Boot, run a bash command as root with its output on ours, and return its exit status.

        A guest that hangs or dies raises Failure.
        """
        env = {**ENVIRONMENT, "PUBSCAN_KERNEL": self.kernel.name, **(env or {})}
        exports = "".join(f"export {name}={shlex.quote(value)}\n" for name, value in env.items())
        (self.shared / "command").write_text(f": >{SHARED}/begun\n{exports}{command}\n")
        self.payload.pack(self.folder / "payload.tar")
        self.keep_logs = True
        ending = self._boot(timeout)
        if self._hangs_in_boot():
            print("vm: the kernel locked up while it booted; booting again", file=sys.stderr)
            ending = self._boot(timeout)
        status = self._read("status").strip()
        if ending or not status:
            why = f"was stopped after {timeout} s" if ending in (124, 137) else "died"
            console = self._read("console.log").splitlines()[-60:]
            print("\nvm: the end of the console:", *console, sep="\n", file=sys.stderr)
            raise Failure(f"the {self.kernel.name} guest {why}")
        self.keep_logs = status != "0"
        # systemd gives a signal's name if one ended the command.
        return int(status) if status.isdigit() else 128

    def _boot(self, timeout):
        (self.shared / "console.log").unlink(missing_ok=True)
        with Stops(self.folder / "qemu.pid", self.stops):
            # timeout(1) ends QEMU even if this process is killed first.
            return _follow(["timeout", "--foreground", "-k5", str(timeout), *self._qemu()],
                           self.shared / "output.log", self._hangs_in_boot)

    def _hangs_in_boot(self):
        """Rarely, both emulated processors stick at code that the kernel has just patched."""
        if (self.shared / "begun").exists():
            return False
        console = self._read("console.log")
        return "soft lockup" in console and "pubscan" not in console

    def _read(self, name):
        path = self.shared / name
        return path.read_text(errors="replace") if path.exists() else ""


def _follow(command, log, is_hopeless):
    """Run a command while copying a growing file to standard output."""
    log.touch()
    sys.stdout.flush()
    with log.open("rb") as output, subprocess.Popen(command, stdin=subprocess.DEVNULL) as child:
        try:
            while True:
                ending = child.poll()
                sys.stdout.buffer.write(output.read())
                sys.stdout.buffer.flush()
                if ending is not None or is_hopeless():
                    return ending
                time.sleep(0.1)
        finally:
            child.terminate()

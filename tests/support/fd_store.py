# SPDX-License-Identifier: MIT
"""A stand-in for systemd's store of descriptors, so that a daemon can follow one with no guest."""

import os
import select
import socket
import sys
import threading

from .client import until

# Puts the descriptors where sd_listen_fds() expects them, and becomes the daemon.
LAUNCHER = """
import fcntl, os, sys
given = [int(fd) for fd in sys.argv[1].split()]
copies = [fcntl.fcntl(fd, fcntl.F_DUPFD_CLOEXEC, 3 + len(given)) for fd in given]
for fd in given:
    os.close(fd)
for place, fd in enumerate(copies, 3):
    os.dup2(fd, place)
os.environ.update(LISTEN_PID=str(os.getpid()), LISTEN_FDS=str(len(given)))
os.execvp(sys.argv[2], sys.argv[2:])
"""


class FdStore:
    """`kept` has a (name, descriptor) for all that the shop's daemons have left."""

    def __init__(self, shop):
        self.shop, self.kept, self._ready = shop, [], False
        self._lock, self._stop = threading.Lock(), os.eventfd(0)
        self._socket = socket.socket(type=socket.SOCK_DGRAM, family=socket.AF_UNIX)
        self._socket.bind(str(shop.folder / "notify"))
        self._thread = threading.Thread(target=self._listen)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        if self.shop.daemon:
            self.shop.daemon.stop()
        os.eventfd_write(self._stop, 1)
        self._thread.join()
        self._socket.close()
        for fd in self._stop, *(fd for _, fd in self.kept):
            os.close(fd)

    def _listen(self):
        while self._stop not in select.select([self._stop, self._socket], [], [])[0]:
            self._catch_up()

    def _catch_up(self):
        with self._lock:
            while select.select([self._socket], [], [], 0)[0]:
                text, fds, _, _ = socket.recv_fds(self._socket, 4096, 8)
                self._obey(dict(line.split("=", 1) for line in text.decode().splitlines()), fds)

    def _obey(self, message, fds):
        self._ready |= "READY" in message
        if "FDSTOREREMOVE" in message:
            self.drop(message["FDNAME"])
        for fd in fds:
            if "FDSTORE" in message:
                self.kept.append((message["FDNAME"], fd))
            else:
                os.close(fd)

    def drop(self, name):
        for entry in [entry for entry in self.kept if entry[0] == name]:
            self.kept.remove(entry)
            os.close(entry[1])

    def start_daemon(self, *arguments):
        self._catch_up()
        self._ready = False
        names, fds = [name for name, _ in self.kept], [fd for _, fd in self.kept]
        daemon = self.shop.daemon = self.shop.start(
            "env", f"NOTIFY_SOCKET={self._socket.getsockname()}",
            f"LISTEN_FDNAMES={':'.join(names)}", sys.executable, "-c", LAUNCHER,
            " ".join(map(str, fds)), "pubscand", "--session", "--config", self.shop.config,
            *arguments, pass_fds=fds)
        until(lambda: self._ready or daemon.process.poll() is not None, "the daemon")
        assert self._ready, daemon.err
        return daemon

# SPDX-License-Identifier: MIT
"""The daemon's scans, through libpubscan-client."""

import asyncio
import errno
import os
import select
import weakref
from collections.abc import Callable
from ctypes import byref, c_char_p, c_void_p
from typing import Literal

from ._native import Event, Path, check, client, encode, to_dict

SCAN = 1
FILE_ERRORS = {
    errno.EBUSY: "another program is using this cursor file",
    errno.EBADMSG: "this is no cursor file, or a damaged one; delete it to start afresh",
    errno.EPROTONOSUPPORT: "a later pubscan wrote this cursor file",
}


class Client:
    """Yields each scan once and in order, with `for` or `async for`. It is for one thread.

    `claim`: the scanners type nothing, and no one else gets their scans.
    `scanner`: the id of the only scanner to use.
    `cursor_file`: where it keeps its place over restarts. A scan counts as handled when the next
    is asked for, or when the client is closed with no exception.
    `after`: where to start if no file says so: the `cursor` of a scan, or "0" for the oldest.
    `on_status`: is given `status` at the start, and at each change while scans are asked for.

    Making one waits up to three seconds for the daemon. If that is away, the client keeps trying.
    """

    status: Event
    """`state`, `missed`, `scanners` and the other fields that <pubscan/client.h> describes."""

    def __init__(self, claim: bool = False, scanner: str | None = None,
                 cursor_file: Path | None = None, *, after: str | None = None,
                 on_status: Callable[[Event], object] | None = None) -> None:
        if claim not in (False, True):
            raise TypeError(f"claim is True or False, not {claim!r}")
        options = {"claim": "1" if claim else None, "scanner": scanner,
                   "cursor_file": cursor_file, "after": after}
        words = [encode(word) for name, value in options.items() if value is not None
                 for word in (name, value)]
        self._client = c_void_p()
        error = -client.pubscan_client_new(byref(self._client),
                                           (c_char_p * (len(words) + 1))(*words))
        if error == errno.EINVAL and after is not None:
            raise ValueError(f"after cannot be {after!r}; use the cursor of a scan")
        if error:
            raise OSError(error, FILE_ERRORS.get(error) or os.strerror(error), cursor_file)
        self._free = weakref.finalize(self, client.pubscan_client_free, self._client)
        self._on_status = on_status
        self._waiter: asyncio.Future[None] | None = None
        self._dispatch()

    def _handle(self) -> c_void_p:
        if not self._free.alive:
            raise ValueError("the client is closed")
        return self._client

    def _dispatch(self) -> Event | bool:
        """A scan, or whether there was a status."""
        event = c_void_p()
        kind = check(client.pubscan_client_dispatch(self._handle(), byref(event)))
        if kind == SCAN:
            return to_dict(event)
        if kind:
            self.status = to_dict(event)
            self.status["missed"] = bool(self.status["missed"])
            if self._on_status:
                self._on_status(self.status)
        return bool(kind)

    def fileno(self) -> int:
        """For an event loop of your own: when it is readable, call poll()."""
        return int(client.pubscan_client_fd(self._handle()))

    def poll(self) -> Event | None:
        """The next scan, or None if there is none yet. It never waits."""
        while (found := self._dispatch()) is True and self._free.alive:
            pass
        return found if isinstance(found, dict) else None

    def beep(self, scan: Event, kind: Literal["good", "error"] = "error") -> bool:
        """Asks that scan's scanner for a beep. False if it has none, or is not there."""
        result: int = client.pubscan_client_beep(self._handle(), encode(scan["scanner"]),
                                                 encode(kind))
        if result == -errno.EINVAL:
            raise ValueError(f"a beep is 'good' or 'error', not {kind!r}")
        return result == 0

    def _end(self) -> None:
        self._wake()
        self._free()

    def close(self) -> None:
        """Counts the last scan as handled, and ends the claims and any loop over the client."""
        try:
            if self._free.alive:
                # Asking saves the place. What this brings is left for the next client.
                check(client.pubscan_client_dispatch(self._client, byref(c_void_p())))
        finally:
            self._end()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure:
            self._end()
        else:
            self.close()

    async def __aenter__(self) -> "Client":
        return self

    async def __aexit__(self, failure: type[BaseException] | None, *_: object) -> None:
        self.__exit__(failure)

    def __iter__(self) -> "Client":
        return self

    def __next__(self) -> Event:
        while self._free.alive:
            waiting = select.poll()
            waiting.register(self)
            waiting.poll()
            # A signal's handler may have closed it.
            if self._free.alive and (scan := self.poll()):
                return scan
        raise StopIteration

    def __aiter__(self) -> "Client":
        return self

    def _wake(self) -> None:
        waiter, self._waiter = self._waiter, None
        if waiter:
            waiter.get_loop().remove_reader(self.fileno())
            if not waiter.done():
                waiter.set_result(None)

    async def __anext__(self) -> Event:
        if self._waiter:
            raise RuntimeError("another task is waiting for this client's next scan")
        while self._free.alive:
            if scan := self.poll():
                return scan
            if self._free.alive:
                await self._until_readable()
        raise StopAsyncIteration

    async def _until_readable(self) -> None:
        loop = asyncio.get_running_loop()
        waiter = self._waiter = loop.create_future()
        loop.add_reader(self.fileno(), self._wake)
        try:
            await waiter
        finally:
            self._wake()

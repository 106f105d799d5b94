# SPDX-License-Identifier: MIT
"""What a code means, with no daemon."""

import datetime
import os
import warnings
from contextlib import ExitStack
from ctypes import byref, c_void_p

from ._native import PROBLEM, Event, Path, check, core, encode, to_dict


def set_option(options: c_void_p, name: str, value: object) -> None:
    if core.pubscan_options_set(options, name.encode(), encode(str(value))) == 0:
        return
    expected = core.pubscan_options_expected(name.encode())
    if expected is None:
        raise TypeError(f"decode() has no option {name!r}")
    raise ValueError(f"{name} cannot be {value!r}; use {expected.decode()}")


def load_titles(path: Path) -> c_void_p:
    def note(_: int, file: bytes, line: int, cause: bytes, remedy: bytes | None) -> None:
        place = os.fsdecode(file) + (f":{line}" if line else "")
        words = cause + (b"; " + remedy if remedy else b"")
        # The cause may quote the file.
        problems.append(f"{place}: {repr(words.decode(errors='replace'))[1:-1]}")

    problems: list[str] = []
    titles = c_void_p()
    result = core.pubscan_titles_load(byref(titles), encode(path), None, PROBLEM(note), None)
    if result < 0:
        raise OSError(-result, problems[-1] if problems else os.strerror(-result))
    for problem in problems:
        warnings.warn(problem, stacklevel=3)
    return titles


def decode(code: str, on: datetime.date | str | None = None, *, titles: Path | None = None,
           **options: str | int | None) -> Event:
    """The fields of `pubscan decode --json`. A wrong code is no error: its kind is "invalid".

    `on` is the day of the scan: by default today, or the day of `pubscan simulate --on`.
    `titles` is a title list, which is read at each call. The machine's settings are not.
    The other options are `profile`, `periodicity`, `weekday` and `local_codes`.
    """
    day = (os.environ.get("PUBSCAN_ON") or datetime.date.today()) if on is None else on
    if isinstance(day, datetime.datetime):
        day = day.date()
    if not isinstance(code, str):
        raise TypeError(f"a code is a str, so that it keeps its zeros, and not {code!r}")
    digits = code.encode(errors="surrogateescape")
    with ExitStack() as stack:
        made, event = c_void_p(), c_void_p()
        check(core.pubscan_options_new(byref(made)))
        stack.callback(core.pubscan_options_free, made)
        for name, value in [("on", day), *options.items()]:
            if value is not None:
                set_option(made, name, value)
        if titles is not None:
            loaded = load_titles(titles)
            stack.callback(core.pubscan_titles_free, loaded)
            core.pubscan_options_set_titles(made, loaded)
        check(core.pubscan_event_new(byref(event)))
        stack.callback(core.pubscan_event_free, event)
        check(core.pubscan_decode(made, digits, len(digits), event))
        fields = to_dict(event)
    return fields

# SPDX-License-Identifier: MIT
"""The two C libraries, whose headers are the reference, and their events as dicts."""

import ctypes
import os
from ctypes import c_char_p as text
from ctypes import c_int as integer
from ctypes import c_void_p as pointer
from typing import Any

Event = dict[str, Any]
Path = str | os.PathLike[str]

# `make install` puts the libraries' folder here, unless that is the system's.
LIBDIR = ""

PROBLEM = ctypes.CFUNCTYPE(None, pointer, text, ctypes.c_ulong, text, text)
STRING, INTEGER, LIST = range(3)


def load(name: str, **functions: tuple[Any, ...]) -> ctypes.CDLL:
    """Each function is given without its prefix, as its result and then its arguments."""
    library = ctypes.CDLL(os.path.join(LIBDIR, name))
    for short, (result, *arguments) in functions.items():
        function = getattr(library, f"pubscan_{short}")
        function.restype, function.argtypes = result, arguments
    return library


core = load(
    "libpubscan.so.0",
    decode=(integer, pointer, text, ctypes.c_size_t, pointer),
    event_free=(None, pointer),
    event_new=(integer, pointer),
    event_root=(pointer, pointer),
    options_expected=(text, text),
    options_free=(None, pointer),
    options_new=(integer, pointer),
    options_set=(integer, pointer, text, text),
    options_set_titles=(None, pointer, pointer),
    titles_free=(None, pointer),
    titles_load=(integer, pointer, text, text, PROBLEM, pointer),
    value_first=(pointer, pointer),
    value_integer=(ctypes.c_int64, pointer),
    value_name=(text, pointer),
    value_next=(pointer, pointer),
    value_string=(text, pointer),
    value_type=(integer, pointer),
)
client = load(
    "libpubscan-client.so.0",
    client_beep=(integer, pointer, text, text),
    client_dispatch=(integer, pointer, pointer),
    client_fd=(integer, pointer),
    client_free=(None, pointer),
    client_new=(integer, pointer, pointer),
)


def check(result: int) -> int:
    if result < 0:
        raise OSError(-result, os.strerror(-result))
    return result


def encode(value: Path) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{value!r} has a null character")
    return encoded


def convert(value: int) -> Any:
    kind = core.pubscan_value_type(value)
    if kind == STRING:
        return core.pubscan_value_string(value).decode()
    if kind == INTEGER:
        return core.pubscan_value_integer(value)
    children = []
    child = core.pubscan_value_first(value)
    while child:
        children.append(child)
        child = core.pubscan_value_next(child)
    if kind == LIST:
        return [convert(each) for each in children]
    return {core.pubscan_value_name(each).decode(): convert(each) for each in children}


def to_dict(event: pointer) -> Event:
    fields: Event = convert(core.pubscan_event_root(event))
    return fields

# SPDX-License-Identifier: MIT
"""A release's C interface: symbols, prototypes, constants, ioctl numbers and layouts."""

import re
import subprocess
from pathlib import Path

import pytest

from promises.release import RELEASES, exported_symbols, load

TOP = Path(__file__).parents[2]
TODAYS = [TOP / "core/include", TOP / "core/stream", TOP / "kmod/uapi"]
HEADERS = ("pubscan.h", "record.h", "kernel.h")
INCLUDES = "".join(f"#include <{name}>\n" for name in HEADERS)
# This one says how far the interface has grown.
MAY_CHANGE = {"PUBSCAN_INTERFACE_VERSION"}

pytestmark = pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)


def compile_c(source, folders, *flags):
    done = subprocess.run(["cc", "-Werror", *flags, *(f"-I{folder}" for folder in folders), "-xc",
                           "-"], input=INCLUDES + source, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def without_comments(folder):
    return re.sub(r"(?s)/\*.*?\*/", "", "".join((folder / name).read_text() for name in HEADERS))


def facts(text):
    """A C expression for each constant, each structure's size, and each member's place and size."""
    constants = re.findall(r"(?m)^#define (PUBSCAN_\w+) [^\"]", text)
    found = [name for name in constants + re.findall(r"(?m)^\t(PUBSCAN_\w+),", text)
             if name not in MAY_CHANGE]
    for name, body in re.findall(r"(?ms)^(struct \w+) \{(.*?)^\};", text):
        found += [f"sizeof({name})", f"_Alignof({name})"]
        for member, size in re.findall(r"(\w+)(\[.*\])?;", body):
            if member != "reserved":
                found.append(f"__builtin_offsetof({name}, {member})")
                found += [f"sizeof((({name} *)0)->{member})"] if size != "[]" else []
    return found


def evaluate(expressions, folders, bits):
    """By compiling alone, so that no 32-bit program has to run."""
    source = "".join(f"unsigned fact{at} = 1 + ({each});\n" for at, each in enumerate(expressions))
    values = re.findall(r"\.long\s+(-?\d+)", compile_c(source, folders, bits, "-S", "-o-"))
    return dict(zip(expressions, values, strict=True))


def test_every_symbol_is_still_exported(build, folder):
    assert set(load(folder, "symbols.json")) <= set(exported_symbols(build))


def test_every_prototype_still_fits(folder):
    prototypes = re.findall(r"(?m)^(?:typedef )?\w[^;{#]*?pubscan_\w+\)?\([^;{]*\);",
                            without_comments(folder))
    assert len(prototypes) > len(load(folder, "symbols.json"))
    compile_c("\n".join(prototypes), TODAYS, "-fsyntax-only")


@pytest.mark.parametrize("bits", ["-m32", "-m64"])
def test_constants_ioctls_and_layouts_are_the_same(folder, bits):
    expressions = facts(without_comments(folder))
    assert {"PUBSCAN_ATTACH", "PUBSCAN_RECORD", "sizeof(struct pubscan_record)"} < set(expressions)
    assert evaluate(expressions, TODAYS, bits) == evaluate(expressions, [folder], bits)

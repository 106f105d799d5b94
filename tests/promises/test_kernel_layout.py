# SPDX-License-Identifier: MIT
"""Version 1 of the kernel interface: these numbers never change, on 32 or 64 bits."""

import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]
OFFSETS = {
    "record": dict(seq=0, time_ns=8, size=16, source=20, lost=24, raw_len=28, transport=30,
                   flags=31, symbology=32, code=36, addon=50, raw=64),
    "counters": dict(scans=0, lost=8, oversize=16, fragments=24, line_errors=32),
    "status": dict(counters=0, source=40, state=44, queued=48, triggers=52),
    "attach": dict(fd=0, transport=4, flags=8, source=12),
    "framing": dict(idle_ms=0, addon_wait_ms=4, flags=8, prefix=16, suffix=32, code_ids=48,
                    keymap=112),
}
IOCTLS = dict(GET_VERSION=0x8004BC00, SET_FRAMING=0x4470BC01, ATTACH=0x4010BC02,
              LDISC_ATTACH=0x4010BC03, SET_MUTE=0x4004BC04, GET_STATUS=0x8050BC05,
              ACK=0x4008BC06, REWIND=0xBC07, TRIGGER=0x4004BC08)


@pytest.mark.parametrize("bits", ["-m32", "-m64"])
def test_the_layout_is_fixed(bits):
    facts = [f"__builtin_offsetof(struct pubscan_{struct}, {name}) == {offset}"
             for struct, fields in OFFSETS.items() for name, offset in fields.items()]
    facts += [f"PUBSCAN_{name} == {number}U" for name, number in IOCTLS.items()]
    facts += ["sizeof(struct pubscan_record) == 64", "_Alignof(struct pubscan_record) == 8"]
    source = '#include "kernel.h"\n' + "".join(f'_Static_assert({f}, "{f}");\n' for f in facts)
    result = subprocess.run(["cc", bits, "-fsyntax-only", "-Wpadded", "-Werror", "-xc", "-",
                             f"-I{TOP}/kmod/uapi", f"-I{TOP}/core/stream"],
                            input=source, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr

# SPDX-License-Identifier: MIT
"""tools/check-layers, on small trees that break each of its rules."""

import subprocess
from pathlib import Path

import pytest

TOOL = Path(__file__).parents[2] / "tools/check-layers"
TABLE = "".join(f"| `{name}` | |\n" for name in ("core/low/", "core/", "daemon/", "cli/"))
TREE = {"docs/architecture.md": TABLE, "core/low/a.c": "void a(void) {}", "core/low/a.h": "",
        "core/b.c": "void a(void); void b(void) { a(); }", "core/b.h": "", "core/c.c": "",
        "daemon/d.h": '#include "core/b.h"', "cli/e.h": ""}


@pytest.mark.parametrize("change, fault", [
    ({}, ""),
    ({"core/b.h": '#include "c.h"', "core/c.h": '#include "b.h"'}, "a circle: core/"),
    ({"core/b.h": '#include "c.h"', "core/c.h": "",
      "core/c.c": "void b(void); void c(void) { b(); }"}, "a circle: core/"),
    ({"core/low/a.h": '#include "core/c.h"', "core/c.h": ""}, "core/low/a may not use core/c"),
    ({"cli/e.h": '#include "daemon/d.h"'}, "cli/e may not use daemon/d"),
    ({"core/new/f.h": ""}, "core/new/ is in only one"),
])
def test_a_fault_is_named(tmp_path, change, fault):
    for name, text in (TREE | change).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    for source in tmp_path.rglob("*.c"):
        subprocess.run(["cc", "-c", source.name], cwd=source.parent, check=True)
    done = subprocess.run([TOOL, "."], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == bool(fault) and fault in done.stderr, done.stderr

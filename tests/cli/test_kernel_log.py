# SPDX-License-Identifier: MIT
"""Which lines of the kernel's log fail a guest's test."""

import pytest

from kernel_log import Record

GADGET = "\n SUBSYSTEM=gadget\n DEVICE=+gadget:gadget.0\n"
CONTROLLER = "\n SUBSYSTEM=platform\n DEVICE=+platform:dummy_hcd.0\n"
HID = "\n SUBSYSTEM=hid\n DEVICE=+hid:0003:05E0:2100.0001\n"


@pytest.mark.parametrize("priority, rest, fault", [
    (3, "configfs-gadget.port0 gadget.0: End Point Request ERROR: -108" + GADGET, False),
    (3, "pubscan 0003:05E0:2100.0001: End Point Request ERROR: -108" + HID, True),
    (3, "pubscan: configfs-gadget.port0 gadget.0: the same words from us\n", True),
    (4, "configfs-gadget.port0 gadget.0: WARNING: from a checker" + GADGET, True),
    (3, "dummy_hcd dummy_hcd.0: timer fired with no URBs pending?" + CONTROLLER, False),
    (3, "dummy_hcd dummy_hcd.0: anything else" + CONTROLLER, True),
    (3, "pubscan: timer fired with no URBs pending?\n", True),
    (3, "pubscan 0003:05E0:2100.0001: can't resubmit intr, d-1/input0, status -19" + HID, False),
    (3, "pubscan 0003:05E0:2100.0001: can't resubmit intr, d-1/input0, status -22" + HID, True),
    (3, "pubscan 0003:05E0:2100.0001: usb_submit_urb(ctrl) failed: -19" + HID, False),
    (4, "pubscan: line discipline 29 is taken\n", False),
    (27, "systemd[1]: a unit has failed\n", False),
])
def test_a_line_is_judged_by_its_source(priority, rest, fault):
    assert Record.parse(f"{priority},700,5140900,-;{rest}").is_fault() == fault

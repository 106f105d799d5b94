# SPDX-License-Identifier: MIT
"""What doctor makes of a loaded module that is not of its own version."""
import pytest

from machine import PATIENT, TODAY, run, scan, serial
from other_module import load_as

pytestmark = pytest.mark.any_kernel


@pytest.mark.parametrize("version, is_older, tells_rereads", [
    (None, True, False), ("0.1.9", True, True), ("10.0", False, True)])
def test_doctor_names_it_and_gives_no_advice_that_it_cannot_back(machine, version, is_older,
                                                                 tells_rereads):
    machine.stack.callback(machine.unload)
    machine.stack.callback(machine.stop)
    load_as(version)
    machine.configure(PATIENT + "[scanner till]\nusb = 05e0:1701\n")
    port = machine.plug(serial())
    machine.wait_for()
    scan(port, f"{TODAY}\r" * 20)
    machine.client.take(20)
    # This user may ask the daemon, but cannot open /dev/pubscan.
    for user in [], ["setpriv", "--reuid=nobody", "--regid=pubscan", "--clear-groups"]:
        said = run(*user, "pubscan", "doctor", check=False).stdout
        assert "kernel back end" in said
        assert ("'addon_wait_ms = 0'" in said) == tells_rereads, said
        assert ("PROBLEM  an older kernel module is still loaded" in said) == is_older, said
        assert f"version {version or '0.1.0'}" in said

# SPDX-License-Identifier: MIT
"""The XML that programs are generated from, against the live daemon."""

from xml.etree import ElementTree

import pytest

from support.client import MANAGER, ROOT, SCANNER
from support.shop import TOP

EMITS = "annotation[@name='org.freedesktop.DBus.Property.EmitsChangedSignal']"


def members(xml, interface):
    return {(each.tag, each.get("name")): (
        each.get("type"), each.get("access"), [note.get("value") for note in each.findall(EMITS)],
        [argument.attrib for argument in each.findall("arg")])
        for each in ElementTree.fromstring(xml).find(f"interface[@name='{interface}']")}


@pytest.mark.parametrize("interface", [MANAGER, SCANNER])
def test_the_file_says_what_the_daemon_does(client, till, interface):
    live = client.call(ROOT if interface == MANAGER else till["path"],
                       "org.freedesktop.DBus.Introspectable", "Introspect")
    written = (TOP / "daemon/bus/org.pubscan.Pubscan1.xml").read_text()
    assert members(written, interface) == members(live, interface) != {}
    assert all(name in written for name in till["Counters"])

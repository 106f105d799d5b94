# SPDX-License-Identifier: MIT
"""Today's programs can be told from every release's."""

from promises.release import load, since, version
from support.client import MANAGER, PROPERTIES, ROOT


def numbers(text):
    return [*map(int, text.split("."))]


@since("version.json")
def test_the_version_is_above_the_releases(shop, release):
    assert numbers(version(shop)) > numbers(load(release, "version.json")), \
        "add an entry to debian/changelog"


def test_the_programs_and_the_bus_give_one_version(shop):
    shop.start_daemon()
    assert shop.run("pubscan", "--version").stdout.split()[1] == version(shop) == \
        shop.client().call(ROOT, PROPERTIES, "Get", "ss", MANAGER, "Version")

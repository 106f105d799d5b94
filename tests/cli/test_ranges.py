# SPDX-License-Identifier: MIT
"""ISBN ranges from a RangeMessage.xml. The one here is made up."""

import pytest

from support.cases import has, sealed

MESSAGE = """<?xml version="1.0" encoding="utf-8"?>
<ISBNRangeMessage><MessageDate>Mon, 4 Jan 2027 10:00:00 GMT</MessageDate>
<RegistrationGroups><Group><Prefix>978-66</Prefix><Agency>Atlantis</Agency><Rules>
<Rule><Range>0000000-1999999</Range><Length>2</Length></Rule>
<Rule><Range>2000000-4999999</Range><Length>0</Length></Rule>
<Rule><Range>5000000-9999999</Range><Length>4</Length></Rule>
</Rules></Group></RegistrationGroups></ISBNRangeMessage>"""


@pytest.fixture
def ranges(cli):
    file = cli.folder / "ranges.xml"
    file.write_text(MESSAGE)
    return file


@pytest.mark.parametrize("start", ["978-66-00-00000-", "978-66-19-99999-", "978662000000",
                                   "978664999999", "978-66-5000-000-", "978-66-9999-999-",
                                   "978030640615"])
def test_a_file_replaces_the_built_in_table(cli, ranges, start):
    code = sealed(start.replace("-", ""))
    has(cli.decode(code, "--ranges", ranges),
        f"isbn={start}{code[-1]}; warnings={'' if '-' in start else 'range-unknown'}")


def test_the_settings_can_name_it(cli, ranges):
    with cli.config.open("a") as config:
        config.write(f"ranges = {ranges}\n")
    assert cli.decode(sealed("978660000000"))["isbn_group"] == "Atlantis"


@pytest.mark.parametrize("old, new, cause", [
    ("</ISBNRangeMessage>", "", "not whole XML"), ("5000000-", "1000000-", "overlap"),
    ("<Length>4", "<Length>9", ":6: '9' is no length"), ("4 Jan", "4 Foo", "is no date"),
])
def test_a_wrong_file_is_refused(cli, ranges, old, new, cause):
    ranges.write_text(MESSAGE.replace(old, new))
    result = cli.run("decode", "--ranges", ranges, "9780306406157")
    assert result.returncode == 2 and cause in result.err

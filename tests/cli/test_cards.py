# SPDX-License-Identifier: MIT
"""Patrons' cards and a site's own labels, which must not pass for products."""

import json

import pytest

from support.cases import has, sealed

CARD = "21234000120014"


def scanned(cli, codes):
    out = cli.run("replay", "--serial", "--json", "-", input="\r".join(codes) + "\r").out
    return [json.loads(line) for line in out.splitlines()]


def test_fourteen_digits_are_text_unless_something_vouches_for_them(cli):
    for events in scanned(cli, [CARD]), cli.decode_all([CARD]):
        has(events[0], "kind=text; gtin=")
        assert {"gtin": CARD} in events[0]["alternatives"]
    assert [event["kind"] for event in scanned(cli, ["]I1" + CARD, "19780393040026"])] == \
        ["product", "book"]
    has(cli.decode("GTIN " + CARD), f"kind=product; gtin={CARD}")
    cli.list_titles(f"code,title\n{CARD},A carton\n")
    has(scanned(cli, [CARD])[0], "kind=product; title=A carton")


def test_a_local_code_is_text_whatever_its_check_digit_says(cli):
    cli.config.write_text(cli.config.read_text() +
                          "local_codes = patron:2978##########, item : 3#######,shelf:S-##\n")
    local = {sealed("2978030640615"): "patron", "29780306406150": "patron", "S-12": "shelf",
             sealed("3123456"): "item"}
    for events in scanned(cli, local), cli.decode_all([*local]):
        assert events == [{"raw": code, "kind": "text", "local": name}
                          for code, name in local.items()]
    has(scanned(cli, ["]E4" + sealed("3123456")])[0], "local=item; symbology=]E4; gtin=")
    assert [event.get("local") for event in scanned(cli, ["S-1x", "S-123", "9780306406157"])] == \
        [None] * 3
    assert cli.run("decode", "S-12").out == "S-12 · text · shelf\n"


@pytest.mark.parametrize("value", ["212####", "patron:", ":21##", "a b:1#", "a:1#,,b:2#", "a:1 2"])
def test_wrong_local_codes_are_refused(cli, value):
    cli.config.write_text(f"[pubscan]\nlocal_codes = {value}\n")
    result = cli.run("decode", CARD)
    assert result.returncode == 2 and "local_codes cannot be" in result.err
    assert "such as patron:" in result.err

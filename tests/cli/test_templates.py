# SPDX-License-Identifier: MIT
"""What a template types, as `decode --template` shows it."""

import random
import re
from pathlib import Path

import pytest

from support.cases import DATE, sealed

TOP = Path(__file__).parents[2]
TEXTS = "".join(path.read_text() for path in (*TOP.glob("docs/*.md"), TOP / "README.md",
                                              TOP / "rules/pubscan.conf"))
RECIPES = sorted({*re.findall(r"template(?:_book|_serial)? = ([^`\n]+)", TEXTS),
                  *re.findall(r"--template '([^']+)'", TEXTS)})


def typed(cli, template, *scans):
    result = cli.run("decode", f"--on={DATE}", "--template", template, input="\n".join(scans))
    assert result.returncode < 2, result.err
    return result.out.split("\n")[:-1]


def test_a_template_is_previewed(cli):
    cli.list_titles("code,periodicity,price\n0013-0613,weekly,4.20 €\n")
    out = cli.run("decode", "--on=2026-12-18", "--template", r"{sale_status}\t{price} {currency}\n",
                  "977001306120650", "9780306406157", "\x1b[2J\x9b").out
    assert out == "off-sale\t4.20 EUR\n9780306406157\n [2J\\u009b\n"


def test_the_preview_names_the_field_that_a_code_lacks(cli):
    result = cli.run("decode", "--template", r"{gtin}\t{isbn}\n",
                     "9780306406157", "977001306120650")
    assert result.out == "9780306406157\t978-0-306-40615-7\n977001306120650\n"
    assert result.err == "pubscan: that code has no {isbn}, so it is typed as it was scanned\n"


@pytest.mark.parametrize("template, scan, text", [
    ("{code}", "036000291452", "036000291452"),
    ("{code}", "03600029145251299", "036000291452"),
    ("{code}", "04252614 12", "04252614"),
    ("{code}", "]E09770862592005]E226352", "9770862592005"),
    ("{code}", "0-306-40615-2+51299", "0-306-40615-2"),
    ("{code}", "]d20108594000123453310300025021", "0108594000123453310300025021"),
    ("<{code}>", "card 51", "<card 51>"),
    ("<{raw}>", "card 51", "card 51"),
    ("{gtin|code} {kind}", "01234565", "01234565 product"),
    ("{issn|isbn|code}", "978030640615751299", "978-0-306-40615-7"),
    ("{code}:{issue_start|likely_start}", "977086259200551", "9770862592005:2026-12-14"),
    ("{code}:{issue_start|likely_start}", "977001306120651", "9770013061206:2026-12-14"),
    ("{code}:{issue_start|}:", "977086259200551", "9770862592005::"),
    ("{likely_start:%d.%m.%Y}", "977086259200526352", "18.12.2026"),
    ("{off_sale|likely_start|:%m/%d/%y %Y}", "977001306120651", "12/21/26 2026"),
    ("{code}{issue_start|likely_start|:%d.%m.%Y}", "9770862592005", "9770862592005"),
    ("{periodicity} {variant} {likely_issue|issue}", "977001306120651", "weekly 20 2026-W51"),
])
def test_a_place_is_filled(cli, template, scan, text):
    cli.list_titles("code,periodicity\n0013-0613,weekly\n")
    assert typed(cli, template, scan) == [text]


def test_every_field_of_the_manual_can_be_named_but_for_the_lists(cli):
    table = (TOP / "docs/events.md").read_text().split("| Warning |")[0]
    names = re.findall(r"`(\w+)`", " ".join(re.findall(r"(?m)^\| ([^|]+) \|", table)))
    faults = {name: cli.run("decode", "--template", f"{{{name}|}}", "1").err for name in names}
    assert len(names) > 45 and {name: "is a list" in fault for name, fault in faults.items()
                                if fault} == \
        dict.fromkeys(["extra", "candidates", "alternatives", "warnings"], True)


@pytest.mark.parametrize("template, cause", [
    (r"{gtin}\t{isnb}\n", "character 10, no field is called 'isnb'"),
    (r"č{gtin}{isbn\n", "character 8, the { has no }"),
    ("{gtin{isbn}", "character 1, the { has no }"),
    ("{}", "character 2, a field's name is missing"),
    ("{isbn||code}", "character 7, a field's name is missing"),
    ("{ code }", "character 2, no field is called ' code '"),
    ("{issue_start|title:%d}", "character 14, title is no date"),
    ("{issue_start:dd.mm}", "character 14, a date's form needs %d"),
    ("{issue_start:%d %B}", "character 17, a date's form has only"),
    ("{issue_start:%d%}", "character 16, a date's form has only"),
    ("{issue_start:%d.%m.|}", "character 20, a date's form comes last"),
    (r"{code}\q", r"character 7, a \ must be"),
    (r"\x41\x1b", "character 5, no control key"),
    ("", "it is empty"),
    ("{gtin}" * 34, "under 200 bytes")])
def test_a_template_s_fault_is_named(cli, template, cause):
    result = cli.run("decode", "--template", template, "9780306406157")
    assert (result.returncode, result.out) == (2, "") and cause in result.err


def test_a_fault_in_the_settings_has_its_line_too(cli):
    cli.config.write_text("[defaults]\n\ntemplate_book = {isbn|cod}\n")
    assert "pubscan.conf:3: template_book cannot be '{isbn|cod}': at character 7, no field is " \
        "called 'cod'" in cli.run("decode", "1").err


def basket(chance):
    """Yields a scan, what it is, and its code with no add-on."""
    def digits(count):
        return f"{chance.randrange(10**count):0{count}}"

    def with_addon(code):
        return code + chance.choice(["", "", " ", "+"]) + digits(chance.choice([2, 5]))

    for _ in range(150):
        ean = sealed(chance.choice(["400", "859", "893", "590"]) + digits(9))
        for code in (ean, sealed(digits(11)), sealed("0" + digits(6)), sealed("4" + digits(6)),
                     "0" + digits(6) + "4", sealed("1" + ean[:12]), f"L{digits(8)}x",
                     "2" + digits(chance.choice([7, 11, 12, 13, 14, 16, 17])),
                     sealed("2" + digits(11)) + digits(chance.choice([2, 5])),
                     f"010{ean}3103{digits(6)}", f"https://id.example.org/01/0{ean}?3103=000250"):
            # Typed, unlike scanned, eight digits can be an ISSN.
            if len(code) != 8 or sum(int(d) * (8 - at) for at, d in enumerate(code)) % 11:
                yield code, "other", code
        for kind, code in (("publication", sealed("977" + digits(9))),
                           ("publication", sealed("9780" + digits(8))), ("other", ean)):
            yield code, kind, code
            yield with_addon(code), kind, code
        upc = sealed("07" + digits(9))
        yield upc + digits(5), "other", upc


@pytest.mark.parametrize("template", RECIPES)
def test_no_recipe_changes_other_goods_or_leaves_an_addon_glued_on(cli, template):
    cli.list_titles("code,periodicity\n0013-0613,weekly\n")
    scans = [*basket(random.Random(template)), ("977001306120651", "publication", "9770013061206")]
    texts = typed(cli, template, *(scan for scan, _, _ in scans))
    assert len(RECIPES) >= 3
    for (scan, kind, code), text in zip(scans, texts, strict=True):
        first, *others = text.split("\t")
        assert len(others) == template.count(r"\t"), scan
        if kind == "other" or template.startswith("{code}"):
            assert first == code, scan
        else:
            assert first == code or (first.count("-") and first.replace("-", "")[:7] in code), scan
        assert scan != code or kind != "other" or not any(others), scan

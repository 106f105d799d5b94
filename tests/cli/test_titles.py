# SPDX-License-Identifier: MIT
"""The title list, as spreadsheets and library systems save it."""

import pytest

from support.cases import has, sealed

CLEAN = ("code,title,periodicity,price,currency,edition\n"
         "0307-1758,Lidové noviny,bimonthly,29.90,CZK,Praha\n"
         "036000291452,Comics weekly,annual,,,\n")
CODES = ["977030717500811", "036000291452+65"]
SEMICOLONS = CLEAN.replace(",", ";").replace("29.90", "29,90")
FORMS = {
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16be with no mark": CLEAN.encode("utf-16-be"),
    "semicolons and decimal commas": SEMICOLONS,
    "sep line": "sep=;\n" + SEMICOLONS,
    "cr lf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r").rstrip(),
    "a title above": "Our titles, December\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "case and spaces": CLEAN.replace("code,title", " CODE ,Title\xa0").replace(",bim", ", BiM"),
    "quoted line break": CLEAN.replace("Lidové noviny", '"Lidové\r\nnoviny"'),
    "zeros dropped": CLEAN.replace("0307-1758", "3071758").replace("036000", "36000"),
    "other names": CLEAN.replace("code", "EAN").replace("periodicity", "Frequency"),
    "everyday words": CLEAN.replace("bimonthly", "bi-monthly").replace("annual", "yearly"),
    "marc": CLEAN.replace("periodicity", "marc_frequency").replace("bimonthly", "b")
    .replace("annual", "a"),
    "koha": CLEAN.replace("periodicity", "unit,unitsperissue,issuesperunit")
    .replace("bimonthly", "month,2,1").replace("annual", "year,1,1"),
    "currency beside the price": CLEAN.replace("29.90,CZK", '"29,9 Kč",'),
}


@pytest.mark.parametrize("name", FORMS)
def test_a_saved_list_means_the_same_as_a_clean_one(cli, name):
    cli.list_titles(CLEAN)
    clean = cli.decode_all(CODES)
    has(clean[0], "title=Lidové noviny; issue_end=2026-12-31; price=29.90; currency=CZK")
    assert clean[0]["extra"] == {"edition": "Praha"} and clean[1]["issue"] == "2026"
    cli.list_titles(FORMS[name])
    assert cli.decode_all(CODES) == clean
    assert cli.run("titles", "check").out.endswith(": 2 titles, 0 bad rows\n")


@pytest.mark.parametrize("page, title, saved", [
    (1250, "Příroda", None), (1251, "Україна", None), (1252, "Ça m’intéresse", None),
    (1258, "Tuổi Trẻ", "Tuô\u0309i Tre\u0309"),
])
def test_a_code_page_is_refused_until_it_is_named(cli, page, title, saved):
    cli.list_titles(f"code,title\n0862-5921,{saved or title}".encode(f"cp{page}"))
    refused = cli.run("titles", "check")
    assert refused.returncode == 2 and ":2: " in refused.err and "--encoding" in refused.err
    assert cli.decode("9770862592005", f"--encoding=windows-{page}")["title"] == title


def test_a_gtin_wins_over_its_issn_and_inherits_the_rest(cli):
    cli.list_titles("code,title,periodicity,weekday\n0862-5921,Daily,daily,1\n9770862592012,,,6\n")
    events = cli.decode_all(["977086259200551", "977086259201251"])
    assert [(event["title"], event["issue"]) for event in events] == \
        [("Daily", "2026-12-14"), ("Daily", "2026-12-19")]


@pytest.mark.parametrize("row, cause, remedy", [
    ("0862-5922,A,weekly,", "wrong check digit 2: expected 1", "compare it"),
    ("9.77086E+12,A,weekly,", "a spreadsheet has rounded it", "as text"),
    ("1507-5966,A,weekly,", "is on line 2 too, with conflicting values", "remove one row"),
    ("0862-5921,A,often,", "unknown periodicity 'often'", "use daily, weekly"),
    ("0862-5921,A,b,", "MARC and ONIX", "marc_frequency"),
    ("0862-5921,A,weekly,1.234", "decimals or for thousands", "no mark for thousands"),
    ("977086259200551,A,weekly,", "ends in an add-on", "remove the add-on"),
    (",A,weekly,", "has no code", "add the ISSN"),
    ('0862-5921,"A,weekly,', "quote is not closed", "close it"),
    ("0862-5921,A,B,weekly,5", "has 5 cells", "put quotes"),
])
def test_a_bad_row_gets_its_line_cause_and_remedy(cli, row, cause, remedy):
    cli.list_titles(f'code,title,periodicity,price\n1507-5966,"Two\nlines",monthly,\n{row}\n'
                    "0307-1758,After,daily,\n")
    result = cli.run("titles", "check", "titles.csv")
    assert (result.returncode, result.out) == (1, "titles.csv: 2 titles, 1 bad row\n")
    assert result.err.startswith("titles.csv:4: ") and cause in result.err and remedy in result.err


@pytest.mark.parametrize("content, cause", [
    ("name,price\nA,1\n", "no header with a column code"),
    ("code,title\n0862-5921," + "x" * 65536, ":2: the row is longer than 64 KiB"),
    (b"PK\x03\x04\x14\0\0\0\x08\0", "may be a workbook"),
    (None, "larger than 256 MiB"),
], ids=["no header", "long row", "workbook", "large"])
def test_a_list_that_cannot_be_used_is_refused(cli, content, cause):
    cli.list_titles(content or "code\n")
    if not content:
        with cli.titles.open("a") as file:
            file.truncate(256 * 2**20 + 1)
    result = cli.run("titles", "check")
    assert result.returncode == 2 and cause in result.err


def test_a_misspelt_periodicity_column_is_noticed(cli):
    cli.list_titles("code,periodicty\n0862-5921,daily\n9780306406157,\n")
    result = cli.run("titles", "check")
    assert result.returncode == 0 and "no periodicity, and so no dates: 1" in result.err


def test_each_of_many_titles_is_found(cli):
    codes = [sealed(f"978{number * 7919:09}") for number in range(50000)]
    cli.list_titles("isbn,title\n" + "".join(f"{code},T{code}\n" for code in codes))
    assert [event["title"] for event in cli.decode_all(codes)] == [f"T{code}" for code in codes]

# SPDX-License-Identifier: MIT
"""The title list, as spreadsheets and library systems save it."""

import unicodedata

import pytest

from support.cases import has, sealed, table

WEEKLY = "977001306120650"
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


def check_fault(cli, row):
    cli.list_titles(f'code,title,periodicity,price\n1507-5966,"Two\nlines",monthly,\n{row}\n'
                    "0307-1758,After,daily,\n")
    result = cli.run("titles", "check", "titles.csv")
    assert result.returncode == 1 and result.err.startswith("titles.csv:4: ")
    assert cli.decode("9770307175008")["title"] == "After"
    return result


@pytest.mark.parametrize("row, cause, remedy", [
    ("0862-5922,A,weekly,", "wrong check digit 2: expected 1", "compare it"),
    ("9.77086E+12,A,weekly,", "a spreadsheet has rounded it", "as text"),
    ("1507-5966,A,weekly,", "is on line 2 too, with conflicting values", "remove one row"),
    (",A,weekly,", "has no code", "add the ISSN"),
])
def test_a_bad_row_gets_its_line_cause_and_remedy(cli, row, cause, remedy):
    result = check_fault(cli, row)
    assert result.out.endswith("titles.csv: 2 titles, 1 bad row\n")
    assert cause in result.err and remedy in result.err


@pytest.mark.parametrize("row, cause, remedy, left", [
    ("0862-5921,A,often,2", "unknown periodicity 'often'", "use daily", "periodicity=; price=2"),
    ("0862-5921,A,b,", "MARC and ONIX", "marc_frequency", "title=A; periodicity="),
    ("0862-5921,A,weekly,1.234", "decimals or for thousands", "no mark for thousands",
     "periodicity=weekly; price="),
    ("977086259200551,A,weekly,", "ends in an add-on", "remove the add-on", "title=A"),
    ("0862-5921|0862-5922,A,weekly,", "wrong check digit", "compare it", "title=A"),
    ('0862-5921,"A,weekly,', "quote is not closed", "close it", 'title="A; periodicity=weekly'),
    ("0862-5921,A,weekly,4,20", "has 5 cells", "put quotes", "periodicity=weekly; price="),
])
def test_a_bad_cell_costs_only_itself(cli, row, cause, remedy, left):
    result = check_fault(cli, row)
    assert result.out.endswith("titles.csv: 3 titles, 0 bad rows, 1 bad cell\n")
    assert cause in result.err and remedy in result.err
    has(cli.decode("9770862592005"), left)


@pytest.mark.parametrize("column", ["variant", "marc_frequency", "profile", "kind", "weekday",
                                    "addon2", "addon5", "lead_days", "off_sale_days", "currency"])
def test_nonsense_in_any_column_leaves_the_title(cli, column):
    cli.list_titles(f"issn,title,frequency,price,{column}\n0862-5921,A,,2,nonsense\n")
    has(cli.decode("9770862592005"), "title=A; price=2")
    assert "'nonsense'" in cli.run("titles", "check").err


def test_decode_shows_only_the_first_faults(cli):
    cli.list_titles("code,price\n" + "".join(f"{sealed(f'978{n:09}')},n/a\n" for n in range(50)))
    said = cli.run("decode", "9780306406157").err
    assert said.count("\n") == 6 and "45 more faults" in said


@pytest.mark.parametrize("content, cause", [
    ("name,price\nA,1\n", "no header with a column code"),
    ("code,title\n0862-5921," + "x" * 65536, ":2: the row is longer than 64 KiB"),
    (b"\xd0\xcf\x11\xe0\0\0\0\0", "it is damaged"),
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


def test_check_says_what_the_list_will_do(cli):
    cli.list_titles("Barcode,Name,Frequency,Price (EUR),Shelf\n9770862592012,Saturday,,,A1\n"
                    "0862-5921,Daily,daily,2\n1507-5966,Partwork,irregular\n0307-1758\n"
                    "9780306406157,Book,,9\n")
    assert cli.run("titles", "check", "titles.csv").out == (
        "COLUMN       TAKEN FOR\nBarcode      code\nName         title\nFrequency    periodicity\n"
        "Price (EUR)  price\nShelf        extra\n\n"
        "2 can be dated, 1 numbered, 4 named and 3 priced.\ntitles.csv: 5 titles, 0 bad rows\n")
    has(cli.decode("9780306406157"), "price=9; currency=EUR")


def test_a_list_that_will_do_nothing_is_said_to(cli):
    cli.list_titles("ean,ชื่อ\n9780306406157,A\n")
    assert "this list will do nothing" in cli.run("titles", "check").err
    assert cli.run("titles", "check", "--columns", "title:ชื่อ").err == ""


def test_columns_names_what_is_not_recognised(cli):
    cli.list_titles("Art.-Nr.;Code;Wie oft, ca.;Name;Kurzname\n9770013061206;17;weekly;Long;A\n")
    columns = "title:Kurzname, periodicity:Wie oft, ca., code:art.-nr."
    has(cli.decode(WEEKLY, "--columns", columns), "title=A; issue=2026-W50")
    misspelt = cli.run("titles", "check", "--columns", "code:Art.-Nr.,price:Prize")
    assert misspelt.returncode == 1 and "no column 'Prize'" in misspelt.err
    cli.config.write_text(cli.config.read_text() + f"columns = {columns}\n")
    has(cli.decode(WEEKLY), "title=A; issue=2026-W50")


def test_a_column_that_gains_a_meaning_stays_in_extra(cli):
    cli.list_titles("EAN,Název,Cena,addon2,barcode\n9770013061206,A,5,WW,31234\n")
    event = cli.decode(WEEKLY)
    has(event, "title=A; price=5; issue=2026-W50")
    assert event["extra"] == {"název": "A", "cena": "5", "addon2": "WW", "barcode": "31234"}


@pytest.mark.parametrize("row", table("title-lists.tsv"), ids=lambda row: row["list"])
def test_a_real_list(cli, row):
    cli.list_titles(row["list"].replace("⇥", "\t").replace(" / ", "\n") + "\n")
    has(cli.decode(row["code"] or WEEKLY, *row["flags"].split()), row["fields"])


def test_frequencies_in_eight_languages(cli):
    cases = [(words, row["periodicity"]) for row in table("frequencies.tsv")
             for words in row["words"].split("|")]
    cases += [(form(words), meaning) for words, meaning in cases
              for form in (str.upper, lambda text: unicodedata.normalize("NFD", text))]
    codes = [sealed(f"977{number:07}00") for number in range(len(cases))]
    cli.list_titles("ean\tfrequency\n" + "".join(
        f"{code}\t{words}\n" for code, (words, _) in zip(codes, cases)))
    assert [(words, event.get("periodicity", ""))
            for (words, _), event in zip(cases, cli.decode_all(codes))] == cases


@pytest.mark.parametrize("delimiter", "\t,;")
def test_stray_quotes_swallow_no_row_of_a_long_list(cli, delimiter):
    names = ['"Read On": Beginnings', 'Plain', '12" single', '"A" and "B"', 'Say "Hi"'] * 900
    codes = [sealed(f"978{number:09}") for number in range(len(names))]
    cli.list_titles("".join(delimiter.join(row) + "\n" for row in [
        ("title", "isbn", "publisher"), *zip(names, codes, names[1:] + names[:1])]))
    assert [event["title"] for event in cli.decode_all(codes)] == names


def test_each_of_many_titles_is_found(cli):
    codes = [sealed(f"978{number * 7919:09}") for number in range(50000)]
    cli.list_titles("isbn,title\n" + "".join(f"{code},T{code}\n" for code in codes))
    assert [event["title"] for event in cli.decode_all(codes)] == [f"T{code}" for code in codes]

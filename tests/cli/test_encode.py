# SPDX-License-Identifier: MIT
"""`pubscan encode`. The round trip for every profile is in tests/unit/test_dates.c."""

import pytest


@pytest.mark.parametrize("arguments, barcode", [
    ("0862-5921 --date 2026-12-18 --profile cz --periodicity daily", "9770862592005+26352"),
    ("0862-5921 --date 2027-01-01 --periodicity weekly", "9770862592005+53"),
    ("0862-5921 --date 2027-01-15 --periodicity seasonal", "9770862592005+64"),
    ("9770307175220 --date 2018-03-02 --profile uk --periodicity daily", "9770307175251+09"),
    ("036000291452 --number 7 --periodicity numbered", "0036000291452+07"),
    ("1507-5966 --date 1.2.2027 --periodicity monthly --variant 4", "9771507596044+02"),
    ("1507-5966 --date 2027-01-01 --periodicity weekly --profile pl", "9771507596600+53"),
    ("4190307901301 --date 2026-01-23 --periodicity daily", "4190307901301+50004"),
])
def test_a_date_gives_the_barcode(cli, arguments, barcode):
    assert cli.run("encode", *arguments.split()).out == barcode + "\n"


def test_an_assumed_price_code_is_mentioned(cli):
    result = cli.run("encode", "0307-1758", "--date=2026-12-18", "--profile=uk",
                     "--periodicity=daily")
    assert result.out == "9770307175053+51\n" and "price code 0 is assumed" in result.err


def test_the_listed_variant_is_taken_if_there_is_only_one(cli):
    order = "encode", "1507-5966", "--date", "2027-02-01", "--periodicity", "monthly"
    cli.list_titles("code,periodicity\n9771507596044,monthly\n")
    assert cli.run(*order).out == "9771507596044+02\n"
    cli.list_titles("code,periodicity\n9771507596044,monthly\n9771507596051,monthly\n")
    assert "has 2 variants" in cli.run(*order).err
    assert cli.run(*order, "--variant", "05").out == "9771507596051+02\n"


def test_a_titles_own_two_digits_are_written(cli):
    cli.list_titles("code,periodicity,addon2\n0862-5921,quarterly,0Q\n")
    assert cli.run("encode", "0862-5921", "--date", "2026-12-18").out == "9770862592005+04\n"


def test_the_title_list_gives_the_weekdays_variant(cli):
    cli.list_titles("code,periodicity,weekday\n0862-5921,daily,1\n9770862592012,daily,6\n")
    assert cli.run("encode", "0862-5921", "--date", "2026-12-19").out == "9770862592012+51\n"
    refused = cli.run("encode", "0862-5921", "--date", "2026-12-18")
    assert refused.returncode == 1 and "weekday" in refused.err


@pytest.mark.parametrize("arguments, status, cause", [
    ("0862-5921 --date 2026-12-18", 1, "periodicity is unknown"),
    ("9780306406157 --date 2026-12-18 --periodicity weekly", 1, "only a serial"),
    ("0862-5921 --date 2026-12-18 --periodicity numbered", 1, "from 1 to 99"),
    ("00280259 --date 2026-12-18 --periodicity weekly", 1, "an ISSN with its hyphen"),
    ("4191234503505 --date 2026-12-18 --periodicity weekly", 1, "wrong check digit 5"),
    ("0862-5921 --date 31.2.2026 --periodicity weekly", 2, "YYYY-MM-DD"),
    ("036000291452 --number 7 --periodicity numbered --variant 1", 1, "needs an ISSN"),
    ("0307-1758 --date 18.12.2026 --profile uk --periodicity daily --variant 24", 1, "variant 25"),
])
def test_what_has_no_barcode_is_refused(cli, arguments, status, cause):
    result = cli.run("encode", *arguments.split())
    assert (result.returncode, result.out) == (status, "") and cause in result.err

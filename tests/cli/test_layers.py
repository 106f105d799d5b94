# SPDX-License-Identifier: MIT
"""Settings and title lists in layers, and `pubscan check`."""

import json
import random

import pytest

from support.big_day import gtin
from support.workbooks import xlsx

DAILY, SUPPLEMENT = "9770862592005", "9770862592012"


def write(folder, **files):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def drop_ins(cli, *texts):
    return write(cli.folder / "pubscan.conf.d", **{f"{n}.conf": t for n, t in enumerate(texts)})


def lists(cli, *texts):
    return write(cli.folder / "titles.d", **{f"{n}.csv": t for n, t in enumerate(texts)})


def lines(result):
    return [json.loads(line) for line in result.out.splitlines()]


def places(result):
    return sorted((line["file"].rsplit("/")[-1], line["line"]) for line in lines(result))


@pytest.mark.parametrize("seed", range(4))
def test_a_later_lists_filled_cells_win(cli, seed):
    chance, codes = random.Random(seed), [gtin(number) for number in range(12)]
    cells = {"title": "ABC", "price": ["1.00", "2.00"], "periodicity": ["weekly", "monthly"],
             "weekday": "45", "shelf": "xy", "vat": "01"}
    model, texts = {}, []
    for _ in range(5):
        names = chance.sample(sorted(cells), chance.randint(1, len(cells)))
        texts.append(",".join(["code", *names]) + "\n")
        for code in chance.sample(codes, 6):
            row = {name: chance.choice(["", *cells[name]]) for name in names}
            model.setdefault(code, {}).update({name: text for name, text in row.items() if text})
            texts[-1] += ",".join([code, *row.values()]) + "\n"
    cli.list_titles(",".join(["code", *cells]) + "\n" + "".join(
        ",".join([code, *(row.get(name, "") for name in cells)]) + "\n"
        for code, row in model.items()))
    folder, scans = lists(cli, *texts), [f"{code}+11" for code in codes]
    flags = [flag for path in sorted(folder.iterdir()) for flag in ("--titles", path)]
    expected = cli.decode_all(scans)
    assert any("extra" in event for event in expected)
    assert cli.decode_all(scans, "--titles", folder) == expected == cli.decode_all(scans, *flags)
    assert lines(cli.run("titles", "check", "--json", folder))[-1]["titles"] == len(model)


@pytest.mark.parametrize("texts, code, expected", [
    ([f"code,title,price\n{DAILY},A,1", "code,price\n0862-5921,2"], DAILY, "A 2 None"),
    (["code,title,price\n0862-5921,A,1", f"code,price\n{DAILY},2"], DAILY, "A 2 None"),
    ([f"code,periodicity\n{DAILY},weekly", "code,periodicity\n0862-5921,monthly"], DAILY,
     "None None monthly"),
    ([f"code,title,periodicity,price\n0862-5921,A,daily,1\n{SUPPLEMENT},B,monthly,5",
      "code,title,periodicity,price\n0862-5921,C,daily,2"], SUPPLEMENT, "B 5 monthly"),
    (["code,title,periodicity,price\n0862-5921,A,daily,1",
      f"code,periodicity\n{SUPPLEMENT},monthly"], SUPPLEMENT, "A None monthly"),
    ([f"code,title,price\n0862-5921,A,1\n{SUPPLEMENT},,5", "code,title,price\n0862-5921,C,2"],
     SUPPLEMENT, "C 5 None"),
    (["code,price\n0862-5921,1", "code,title,variant,price\n0862-5921,B,O1,2"], DAILY,
     "B 1 None"),
    (["code,price\n0862-5921,1", "code,title,weekday,price\n0862-5921,B,Fryday,2"], DAILY,
     "B 1 None"),
    *((["code,periodicity,profile,weekday,price\n0862-5921,daily,cz,,1\n0862-5921,,,Friday,3",
        "code,title,price\n0862-5921,A,2"], f"{DAILY}+{addon}", f"A {price} daily")
      for addon, price in (("26352", "3"), ("26351", "2"))),
    *((["code,title,periodicity,profile,price\n0862-5921,A,daily,cz,1",
        "code,weekday,price\n0862-5921,Friday,3"], f"{DAILY}+{addon}", f"A {price} daily")
      for addon, price in (("26352", "3"), ("26351", "1"))),
])
def test_rows_for_an_issn_a_variant_and_a_weekday_lie_on_each_other(cli, texts, code, expected):
    event = cli.decode(code, "--titles", lists(cli, *texts))
    assert " ".join(str(event.get(name)) for name in ("title", "price", "periodicity")) == expected
    assert "warnings" not in event


@pytest.mark.parametrize("cells, price", [("2,", "2 PLN"), ("2,EUR", "2 EUR"), (",EUR", "1 PLN"),
                                          ("2,EURO", "1 PLN")])
def test_a_price_stays_in_its_currency(cli, cells, price):
    event = cli.decode(DAILY, "--titles", lists(cli, *(
        f"code,price,currency\n0862-5921,{row}" for row in ("1,PLN", cells))))
    assert f"{event['price']} {event['currency']}" == price


@pytest.mark.parametrize("cells, code, price", [
    ("", f"{DAILY}+26353", "3 CZK"), ("", SUPPLEMENT, "5 CZK"),
    ("0862-5921,Saturday,4", f"{DAILY}+26353", "4 EUR"), (f"{SUPPLEMENT},,6", SUPPLEMENT, "6 EUR")])
def test_an_exception_has_its_own_lists_currency(cli, cells, code, price):
    event = cli.decode(code, "--titles", lists(
        cli, "code,weekday,price,currency,periodicity,profile\n0862-5921,,1,CZK,daily,cz\n"
        f"0862-5921,Saturday,3\n{SUPPLEMENT},,5",
        f"code,weekday,price,currency\n0862-5921,,2,EUR\n{cells}"))
    assert f"{event['price']} {event['currency']}" == price


def test_a_weekday_that_is_a_formula_with_no_value_costs_the_price(cli):
    folder = write(lists(cli, "code,price\n0862-5921,1"), **{
        "2.xlsx": xlsx([["code", "weekday", "price"], ["0862-5921", '="Saturday"', 50]])})
    assert cli.decode(DAILY, "--titles", folder)["price"] == "1"


def test_check_points_out_what_would_silently_do_nothing(cli):
    titles = write(lists(cli, f"code,prcie\n{DAILY},1"), README="Ours")
    write(drop_ins(cli, f"[pubscan]\ntitles = {titles}\nlocal_codes = a:1#", "",
                   "[pubscan]\nlocal_codes = b:2#, c:1#", "[pubscan]\nlocal_codes = b:2#"),
          **{"4.conf.txt": "[pubscan]", "4.conf~": ""})
    result = cli.run("check", "--json")
    assert (result.returncode, places(result)) == \
        (0, [("1.conf", 0), ("3.conf", 2), ("4.conf.txt", 0)])
    assert "only passed on, as extra: prcie" in cli.run("check").out


def test_a_sheet_and_columns_may_be_meant_for_one_list_of_several(cli):
    folder = write(cli.folder / "titles.d", **{
        "1.xlsx": xlsx([["ean", "Xy"], [int(DAILY), "A"]]), "2.csv": f"code,price\n{DAILY},2",
        "2.csv~": "?", ".3.csv": "?", "2.csv.restored": "?"})
    sheet = lines(cli.run("titles", "check", "--json", folder))[-1]["files"][0]["sheet"]
    drop_ins(cli, f"[pubscan]\ntitles = {folder}\ncolumns = title:Xy\nsheet = {sheet}")
    assert cli.run("check").returncode == 0
    assert {"title": "A", "price": "2"}.items() <= cli.decode(DAILY).items()


def test_the_later_setting_wins_and_other_files_are_passed_over(cli):
    folder = drop_ins(cli, "[pubscan]\nlocal_codes = a:1\nprofile = cz",
                      "[pubscan]\nlocal_codes = b:1")
    write(folder, **{name: "?" for name in ("2.conf~", ".3.conf", "4.conf.dpkg-old", "README")})
    assert cli.decode("1")["local"] == "b" and cli.decode(DAILY)["profile"] == "cz"


def test_an_unknown_setting_is_said_and_stops_no_command(cli):
    drop_ins(cli, "[pubscan]\ncolour = red\nlocal_codes = a:1\n[printer x]\npaper = a4")
    result = cli.run("decode", "--json", "1")
    assert (result.returncode, json.loads(result.out)["local"]) == (0, "a")
    assert "0.conf:2: this section has no setting 'colour'" in result.err


def test_a_mistyped_encoding_leaves_an_earlier_one_in_force(cli):
    folder = lists(cli, f"code,title\n{DAILY},Příloha týdne".encode("windows-1250"))
    drop_ins(cli, f"[pubscan]\ntitles = {folder}\nencoding = windows-1250",
             "[pubscan]\nencoding = windos-1251")
    result = cli.run("decode", "--json", DAILY)
    assert (result.returncode, [line["title"] for line in lines(result)]) == (0, ["Příloha týdne"])
    assert "1.conf:2: encoding cannot be 'windos-1251', so the line is left out" in result.err


@pytest.mark.parametrize("flag", ["--config", "--ranges", "--deliveries"])
def test_a_file_whose_flag_is_given_again_is_not_dropped_in_silence(cli, flag):
    assert f"only the last {flag} is used" in cli.run("check", flag, "/none", flag, "/nor").err
    assert "only the last" not in cli.run("check", flag, cli.config, flag, cli.config).err


def test_check_finds_every_fault_and_changes_nothing(cli):
    titles = lists(cli, "code,price\n0862-5922,1\n0862-5921,x\n" * 3, "code\n", "no header")
    notes = write(cli.folder / "notes", **{
        f"{n}.csv": f"barcode,on_sale\n{gtin(n)}+50,2020-12-07\n" + "0862-5922,\n" * (n == 0)
        for n in range(210)})
    drop_ins(cli, f"[pubscan]\ntitles = {titles}\ndeliveries = {notes}\nranges = /none.xml\n"
             "encoding = klingon\nfuture = 1",
             "[defaults]\nkeyboard = of\nidle_ms = 0\n[scanner a]")
    (cli.folder / "pubscan.conf.d/2.conf").symlink_to("gone")
    before = sorted(cli.folder.rglob("*"))
    result = cli.run("check", "--json")
    assert result.returncode == 1 and places(result) == sorted([
        ("0.conf", 5), ("0.conf", 6), ("1.conf", 2), ("1.conf", 3), ("1.conf", 4), ("2.conf", 0),
        *(("0.csv", line) for line in (2, 3, 3, 5, 6, 8, 9)), ("1.csv", 0), ("2.csv", 0),
        ("none.xml", 0)])
    assert all(line["cause"] and line["remedy"] for line in lines(result))
    assert "\n16 faults.\nA daemon would not take these settings" in cli.run("check").out
    assert sorted(cli.folder.rglob("*")) == before


def test_check_takes_lists_that_are_not_in_place_yet(cli):
    drop_ins(cli, "[pubscan]\ntitles = /none/titles.d\nlanguage = uk\nprofile = uk")
    assert "not in place yet, give --titles" in cli.run("check").out
    flags = "--titles", lists(cli, f"code\n{DAILY}")
    result = cli.run("check", "--json", *flags)
    assert (result.returncode, places(result)) == (0, [("0.conf", 4)])
    assert lines(result)[0]["level"] == "note"
    summary = lines(cli.run("titles", "check", "--json", flags[1]))[-1]
    assert f"Titles: 1, hash {summary['hash']}\n" in cli.run("check", *flags).out


def test_a_fault_stays_text(cli):
    drop_ins(cli, b'[pubscan]\nsite = \x1b[2J"\xff')
    assert "\\x1b[2J\"\\xff'" in cli.run("check").out
    assert "\x1b[2J\"\ufffd'" in lines(cli.run("check", "--json"))[0]["cause"]


@pytest.mark.parametrize("text", ["code,title\n", "code,title\n1,No code\n"])
def test_a_list_with_no_title_fails_its_check(cli, text):
    cli.list_titles(text)
    result = cli.run("titles", "check")
    assert result.returncode == 1 and "has no titles; export it again; to empty it on" in result.err


@pytest.mark.parametrize("pattern, codes, is_noted", [
    ("21234*", ["21234", "21234000120014", "21234A"], False),
    ("2#2*", ["21234", "21234000120014", "21234A"], False),
    ("*###*", ["*123*"], True), ("21234?", [], True), ("*34", [], True),
    ("21xxx", [], True)])
def test_a_star_at_the_end_of_a_local_code_is_the_rest(cli, pattern, codes, is_noted):
    cli.list_titles(f"code\n{DAILY}")
    drop_ins(cli, f"[pubscan]\nlocal_codes = patron:{pattern}")
    events = cli.decode_all(["21", "21234", "21234000120014", "21234A", "*123*", DAILY])
    assert [event["raw"] for event in events if "local" in event] == codes
    assert len(lines(cli.run("check", "--json"))) == is_noted

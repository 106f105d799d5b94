# SPDX-License-Identifier: MIT
"""How a till's sales are read: their counts, statuses and codes, and what is remembered."""

import json
import random
import re

import pytest

from support.returns import M, W, day, row
from support.workbooks import xlsx

UPC = "0056698645368"


@pytest.fixture
def stock(desk):
    desk.deliver(row(delivered=30), row(UPC))
    desk.scan(f"5*{W}")

    def run(text, *flags):
        text = text if isinstance(text, bytes) else text.replace("@", f"{day(8)},{W}").encode()
        (desk.cli.folder / "sales").write_bytes(text)
        done = desk.run("stock", "--sales=sales", *flags, *["--json"] * ("--html" not in flags))
        titles = [line for line in map(json.loads, re.findall("^{.*", done.out, re.M))
                  if line["kind"] == "title"]
        done.sold = sum(line["till_sold"] for line in titles)
        done.doubt = "".join({line.get("doubt", "") for line in titles})
        return done
    return run


@pytest.mark.parametrize("text, sold", [
    *[(f"date,barcode,{name}\n@,4\n@,-1", 3) for name in ("Qty sold", "Počet kusů", "К-сть", "SL")],
    ("date,barcode,Receipt,Price,Fee\n@,7,45,1\n@,8,45,1", 2),
    ("date,barcode,Xyz\n" + "".join(f"@,{number}\n" for number in range(1, 13)), 12),
    ("date,barcode,Total\n@,45.00\n@,45.00\n@,-45.00", 1),
    ("date,barcode,qty,Total\n@,5,250.00\n@,1,(50.00)", 4),
    ("date,barcode,SL bán,SL trả\n@,3,2\n@,,1\n@,4,0", 4),
    ("date,barcode,Net quantity,Returned quantity\n@,3,2", 3),
    ("date,barcode,qty,Net sales\n@,2.000,45.00", 2),
    ("date,barcode,qty\n@,1.000\n@,2.000\n@,-1.000", 2),
    (f"date,barcode,qty\n@,2.000\n{day(8)},cheese,0.250", 2),
    ('date,barcode,qty,Total\n@,"1,000",45.00', 1000),
    ("date,barcode,qty,Status\n@,3,Closed\n@,2,Cancelled", 3),
    ("date,barcode,qty,Trạng thái\n@,3,Hoàn thành\n@,2,Đã hủy", 3),
    ("date,barcode,qty,Xyz\n@,3,\n@,2,Storno", 3),
    ("date,barcode,qty,Storno\n@,3,0\n@,2,1", 3),
    ("date,barcode,qty,Cancelled at\n@,3,\n@,2,2026-12-09 10:00", 3),
    ("date,barcode,qty,Receipt type\n@,3,Sale\n@,1,Refund\n@,-1,Refund", 1),
    ("date,barcode,qty,Receipt type,Status\n@,3,Sale,Closed\n@,-1,Refund,Cancelled\n"
     "@,2,Sale,Cancelled", 3),
    ("date,barcode,qty,Status\n@,3,OK\n@,-1,Void", 2),
    ("date,barcode,qty,Status\n@,3,Venta\n@,1,Venta\n@,-1,Devolución", 3),
    ("date,barcode,qty,Cashier,Paid by\n@,3,A,Cash\n@,1,B,Card\n@,-1,A,Refund", 3),
    ("date,barcode,qty,Nhân viên,Stav skladu\n@,3,Huy,40\n@,1,Huy,39", 4),
    ("date,barcode,qty,Status date\n@,3,2026-12-08\n@,1,2026-12-09", 4),
    (f"date,upc\n{day(8)},0{W[:12]}\n{day(8)},000{UPC[2:12]}\n{day(8)},0000000004011", 2),
    (f"date,code,ean\n{day(8)},2000000000015,{W}", 1),
])
def test_what_the_file_shows_needs_no_question(stock, text, sold):
    done = stock(text)
    assert (done.returncode, done.sold, done.doubt) == (0, sold, ""), done.err


@pytest.mark.parametrize("text, flag, sold", [
    ("date,barcode,Darab\n@,4\n@,-1", "--columns=quantity:Darab", 3),
    ("date,barcode,Amount\n@,4\n@,3", "--columns=quantity:Amount", 7),
    ("date,barcode,Lane\n@,4\n@,3", "--columns=nothing:Lane", 2),
    ("date,barcode,qty,trans_status\n@,4, \n@,1,X", "--statuses=cancelled:X", 4),
    ("date,barcode,qty,Line void\n@,5,\n@,2,V", "--statuses=cancelled:V", 5),
    ("date,barcode,qty,Stav\n@,4,Hotovo\n@,1,Smazáno", "--statuses=sale:hotovo,refund:smazano", 3),
    ("date,barcode,qty,Status\n@,4,OK\n@,1,Void\n@,-2,Void", "--statuses=sale:Void", 3),
    ("date,barcode,qty,Status\n@,4,10\n@,1,90", "--statuses=sale:10,cancelled:90", 4),
    ("date,barcode,qty,Stav\n@,4,OK\n@,1,90 Cancelled", "--statuses=cancelled:90 Cancelled", 4),
    ("date,barcode,qty,Ghi chú\n@,4,quen\n@,1,Hủy đơn", "--statuses=cancelled:Hủy đơn", 4),
])
def test_what_it_leaves_open_is_a_doubt_until_it_is_answered_once(stock, text, flag, sold):
    done = stock(text)
    assert done.returncode == 0 and flag.split("=")[0] in done.doubt and done.doubt in done.err
    assert "taken as" in stock(text, "--html").out
    for done in stock(text, flag), stock(text + "\n"):
        assert (done.sold, done.doubt) == (sold, "")
    assert "read as last time" in done.err


@pytest.mark.parametrize("style, sold", [("decimal", 2), ("thousands", 2000)])
def test_a_count_that_may_be_thousands_is_not_guessed(stock, style, sold):
    for text in "date,barcode,qty\n@,2.000", xlsx([["date", "barcode", "qty", "Total"],
                                                  [str(day(8)), W, "2.000", 45.25]]):
        done = stock(text)
        assert (done.returncode, done.sold) == (1, 0) and "--counts" in done.err
        assert stock(text, f"--counts={style}").sold == stock(text).sold == sold


def test_a_column_with_words_that_are_all_new_can_be_named_as_the_status(stock):
    text = "date,barcode,qty,Állapot\n@,4,Lezárt\n@,1,Sztornó"
    assert "'Lezárt'" in stock(text, "--columns=status:Állapot").doubt
    assert stock(text, "--statuses=sale:Lezárt,cancelled:Sztornó").sold == 4


def test_a_status_with_too_many_values_is_not_dropped_unseen(stock):
    text = "date,barcode,qty,Status\n" + "".join(f"@,1,S{number}\n" for number in range(13))
    done = stock(text)
    assert done.returncode == 1 and "nothing:" in done.err
    done = stock(text, "--columns=nothing:Status")
    assert (done.returncode, done.sold) == (0, 13)


def test_the_report_accounts_for_each_row(stock):
    done = stock(f"date,Item,barcode,qty,Status\n{day(8)},A,{W},1,OK\n{day(8)},A,{W},1,Void\n"
                 f"{day(8)},A,{W[:13]}+49,1,OK\n{day(8)},Gum,1,1,OK\n{day(8)},B,{M},1,OK\n"
                 f"{day(8)},A,{W},x,OK\n{day(8)},A, weekly,{W},1,OK")
    assert done.returncode == 1 and "not in the column of barcodes" in done.err
    assert ("Rows used: 1 of 7 · other goods: 2 · cancelled: 1 · issues that are on no delivery "
            "note: 1 · cannot be read: 2") in done.err


def test_a_file_with_no_delivered_title_says_so(stock):
    assert "no row" in stock(f"date,barcode\n{day(8)},SP0001").doubt


@pytest.mark.parametrize("flag", ["--counts=some", "--statuses=X", "--statuses=gone:X"])
def test_a_wrong_flag_is_refused(stock, flag):
    done = stock("date,barcode\n@", flag)
    assert done.returncode == 2 and flag.split("=")[0] in done.err


def test_suggest_reads_sales_in_the_same_way(cli):
    (cli.folder / "sales").write_text("date,barcode,qty,Status\n" + "".join(
        f"{day(7 * week)},{W[:13]}{49 + week},2.000,{status}\n"
        for week in range(-8, 3) for status in ("Closed", "X")))
    assert "--statuses" in cli.run("titles", "suggest", "sales").err
    assert "22 of 22 sales" in cli.run("titles", "suggest", "sales", "--statuses=cancelled:X").out


class Till:
    """One that exports in a way of its own, week after week."""

    def __init__(self, chance, number):
        self.chance, self.told = chance, set()
        self.count = chance.choice(["Qty sold", "SL", "Darab"])
        self.form, self.mark = chance.choice(["{}", "{}.000", "{}.00"]), f"Till {number}"
        self.words = chance.choice([("Closed", "Cancelled"), ("Lezárt", "Sztornó"), ("", "X")])
        self.code = chance.choice([W, W.replace("+", ""), f"0{W[:12]}"])

    def export(self):
        """The file, how many copies were sold, and how many rows are of those."""
        chance, lines, counts = self.chance, [], []
        for _ in range(chance.randint(1, 14)):
            count = chance.choice([1, 1, 2, 3, -1])
            is_ours, is_off = chance.random() < 0.7, count > 0 and chance.random() < 0.3
            counts += [count] * (is_ours and not is_off)
            lines.append(f"{day(chance.randint(7, 13))},{self.code if is_ours else 'gum'},"
                         f"{self.form.format(count)},{self.words[is_off]},x")
        lines.append(f"{day(13)},{self.code},{self.form.format(1)},{self.words[0]},x")
        return (f"date,barcode,{self.count},Status,{self.mark}\n" + "\n".join(lines),
                sum(counts) + 1, f"Rows used: {len(counts) + 1} of {len(lines)}")

    def answer(self, asked):
        statuses = f"cancelled:{self.words[1]}" + f",sale:{self.words[0]}" * bool(self.words[0])
        flags = {"--columns": f"quantity:{self.count}", "--counts": "decimal",
                 "--statuses": statuses}
        named = {flag for flag in flags if flag in asked}
        assert named and not named & self.told, asked
        return named, [f"{flag}={flags[flag]}" for flag in named]


@pytest.mark.parametrize("seed", range(3))
def test_the_sales_of_any_till_are_right_or_in_doubt_and_nothing_is_asked_twice(stock, seed):
    chance = random.Random(seed)
    tills = [Till(chance, number) for number in range(5)]
    for till in chance.choices(tills, k=25):
        text, sold, account = till.export()
        done, flags, named = stock(text), [], set()
        while done.doubt or done.returncode:
            more, answers = till.answer(done.err.partition("Rows used")[0].split("read as")[0]
                                        + done.doubt)
            assert not more & named
            named |= more
            done = stock(text, *(flags := flags + answers))
        till.told |= named
        assert done.sold == sold and account in done.err, text
    assert any(till.told for till in tills)

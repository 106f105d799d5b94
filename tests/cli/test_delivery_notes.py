# SPDX-License-Identifier: MIT
"""Notes in the shapes that suppliers send, dropped into the folder. The notes are made up."""

import random
from collections import Counter
from decimal import Decimal

import pytest

from support.returns import BARE, DAILY, M, W, day, row

DATES = ("barcode,supplier,on_sale,recall,deadline",
         f"{W},City News,2026-12-07,2026-12-14,2026-12-21")
DELIVERED = f"barcode,supplier,on_sale,delivered,price,discount / {W},City News,2026-12-07,12,60,25"


def drop(desk, *notes, **named):
    for name, text in ({f"note{place}": text for place, text in enumerate(notes)} | named).items():
        (desk.notes / f"{name}.csv").write_text(text.replace(" / ", "\n"))


def outcome(desk, copies=15, code=W, on=15):
    """The copies that are due, their credit, and whether a doubt rests on them."""
    desk.scan(f"{copies}*{code}", on=on)
    due = [line for line in desk.lines(on=on) if line["status"] == "due"]
    return (sum(line["copies"] for line in due),
            sum(Decimal(line.get("credit", 0)) for line in due),
            any("doubt" in line for line in due))


@pytest.mark.parametrize("columns, cells, credit", [
    ("Qty,Cover price,Discount,Net", "12,£4.00,25%,£36.00", "15.00"),
    ("Qty,Cover price,Net", "12,£4.00,£36.00", "15.00"),
    ("Qty,Cover price,Net", "12,£4.00,£3.00", "15.00"),
    ("Qty,Cover price,Total", "12,£4.00,£36.00", "15.00"),
    ("Qty,Cover price,Discount,Value", "12,£4.00,25,£48.00", "15.00"),
    ("Unit price,RRP,Discount", "£3.00,£4.00,25%", "15.00"),
    ("RRP,Unit price", "£4.00,£3.00", "15.00"),
    ("Price,Cover price,Discount", "£3.00,£4.00,25%", "15.00"),
    ("Cover price,Margin (Kč)", "60 Kč,15.00", "225.00"),
    ("Cover price,Margin", "60 Kč,15 Kč", "225.00"),
    ("Qty,Cover price,Margin,Total", "12,60,15.00,540", "225.00"),
    ("Cover price,Net price", "1.50,1.125", "5.63"),
    ("Cover price,Net price", '"10,90","7,630"', "38.15"),
    ("Cover price,Net price", "1.200,900", "4500.00"),
    ("Qty,Cover price,Total", '30,60,"1,350"', "225.00"),
    ("Qty Sup,Cover,Disc %", "1 200,60,25", "225.00"),
    ("Qty Sup,Cover,Trade", "12 ks,60,45", "225.00"),
    ("Cover price,Discount,Net price", "29.90,18,24.52", "122.60"),
    ("Cover price,Retailer margin %", "60,25", "225.00"),
    ("Qty,Unit price,Line total", "12,45,540", "225.00"),
])
def test_a_notes_own_arithmetic_settles_its_prices(desk, columns, cells, credit):
    drop(desk, f"{DATES[0]},{columns} / {DATES[1]},{cells}")
    assert outcome(desk, 5) == (5, Decimal(credit), False)
    assert desk.cli.run("deliveries", "check").err == ""


@pytest.mark.parametrize("columns, cells", [
    ("price,net_price", "60,70"), ("price,net_price,discount", "60,40,25"),
    ("Qty,Cover,Trade,Total", "12,60,45,500"), ("price,net_price", "60,n/a"),
    ("price,discount", "60,0.25"), ("price,net_price", "1.500,1.125"), ("Qty,Net", "12,36"),
    ("Cover,Margin", "60,15.00"), ("delivered,price", "a dozen,60"),
    ("Cena,Nákupní cena bez DPH", "60,40"),
    ("Qty,Price,Total", "12,60,720 / Subtotal,,,,,,,720 / Less discount 25%,,,,,,,-180"),
    ("Qty,price", "12,60 / ,,,,Total,14"), ("Qty,Trade,Total", "12,45,540 / Total,,,,,,,600")])
def test_what_does_not_add_up_is_a_doubt(desk, columns, cells):
    drop(desk, f"{DATES[0]},{columns} / {DATES[1]},{cells}")
    assert outcome(desk, 5)[2] and desk.run("send").returncode == 1
    assert "in doubt" in desk.cli.run("deliveries", "check").out


def recall(supplier="City News", more="", cells="", code=W):
    return f"barcode,supplier,recall{more} / {code},{supplier},2026-12-14{cells}"


@pytest.mark.parametrize("notes, copies", [
    ([DELIVERED.replace("City News", "První novinová"), recall("PRVNÍ NOVINOVA")], 12),
    ([DELIVERED, recall("City News Ltd")], 12),
    ([DELIVERED.replace(W, "ISSN 0013-0613+50"), recall()], 12),
    ([DELIVERED, recall(code="ISSN 0013-0613+50")], 12),
    ([DELIVERED, recall(more=",Qty", cells=",12")], 12),
    ([DELIVERED, recall(), f"barcode,supplier,on_sale,delivered / {W},City News,2026-12-14,2"], 14),
    ([f"{DELIVERED} / {W},City News,2026-12-07,-2", recall()], 10),
    ([DELIVERED, f"Recall note, City News / barcode,Date,Qty / {W},14.12.2026,12"], 12),
    ([f"barcode,supplier,Datum,Title,Qty,Cover,Disc / {W},City News,7.12.2026,Weekly,12,60,25 / "
      f"{W},City News,7.12.2026,TV guide,12", recall()], 12),
    ([f"EAN,supplier,Datum,Supplement,Qty,Cover,Disc / {W},City News,7.12.2026,,12,60,25 / "
      f"{W},City News,7.12.2026,TV guide,10,5", recall()], 12),
    ([f"EAN,Issue,Supplier,Date,Qty,Cover,Disc / {W[:13]},50,City News,7.12.2026,12,60,25",
      recall()], 12),
    ([f"EAN,Supplier,Copies,Price,,Return, / ,,,Cover,Net,from,by / "
      f"{W},City News,12,60,45,14.12.2026,21.12.2026"], 12),
    ([f"barcode,supplier,Qty,Cover,Trade,Total,recall / Weeklies / {W},A,12,60,45,540,2026-12-14 / "
      f"{M},A,3,20,15,45,2026-12-14 / Total,,15,,,585 /  / Shipping / Van,,1,,,90 / "
      ",Grand total,,,,675"], 12),
    ([f"{DELIVERED} / Returns due / {M},City News,,3 / Deliveries / {W},City News,2026-12-09,2",
      recall()], 14),
    ([f"barcode,supplier,Qty,Cover,Disc,Last return date / {W},A,12,60,25,21.12.2026 / ,,12"], 12),
    ([f"City News, 3 December 2026 / {DATES[0]},delivered,net_price / "
      f"{W},A,04/12/2026,11/12/2026,01/01/2027,12,45"], 12),
])
def test_notes_come_to_the_right_figures_with_no_doubt(desk, notes, copies):
    drop(desk, *notes)
    if "Recall note" in notes[-1]:
        (desk.notes / "note1.csv").rename(desk.notes / "City News.csv")
    assert outcome(desk) == (copies, 45 * copies, False)
    assert desk.cli.run("deliveries", "check").err == ""


@pytest.mark.parametrize("notes", [
    {"a": DELIVERED, "b": recall("CN")},
    {"a": DELIVERED, "b": recall("CN", ",Qty", ",12")},
    {"a": DELIVERED, "b": recall(more=",Qty", cells=",5")},
    {"a": DELIVERED, "a (1)": DELIVERED.replace(",12,", ",10,"), "b": recall()},
    {"a": DELIVERED, "b": DELIVERED.replace("City News", "City News Ltd"), "c": recall()},
    {"week 50": f"barcode,recall,delivered / {W},2026-12-14,12",
     "week 51": f"barcode,recall,delivered / {W},2026-12-14,10"},
    {"scan0012": f"City News / barcode,recall,delivered / {W},2026-12-14,12"},
    {"a": f"Delivery of 7.12.2026 / barcode,supplier,delivered / {W},City News,12", "b": recall()},
    {"a": DELIVERED, "b": DELIVERED.replace("City News", "Post"),
     "recall": f"barcode,recall / {W},2026-12-14"},
    *({"a": DELIVERED, "b": recall(),
       "c": f"{heading} / {DELIVERED.replace('07,12', '09,2')}"}
      for heading in ("Opravný dodací list", "Credit note")),
], ids=range(11))
def test_what_only_the_shop_knows_is_a_doubt(desk, notes):
    drop(desk, **notes)
    assert outcome(desk)[2]


def test_aliases_name_one_supplier(desk):
    desk.configure("[supplier City News]\naliases = CN, Town Papers\naccount = 7\n")
    drop(desk, DELIVERED.replace("City News", "town papers"), recall("CN"))
    assert outcome(desk) == (12, 540, False)
    assert desk.lines("send", "--supplier", "cn")[0].items() >= \
        {"supplier": "City News", "account": "7"}.items()


@pytest.mark.parametrize("setting, flags, on_sale", [
    ("", [], None), ("dates = day-first", [], "2026-12-04"),
    ("dates = day-first\n[supplier a]\ndates = month-first", [], "2026-04-12"),
    ("[supplier a]\ndates = month-first", ["--dates", "day-first"], "2026-12-04")])
def test_the_order_of_dates_can_be_set(desk, setting, flags, on_sale):
    desk.configure(setting)
    drop(desk, f"barcode,supplier,on_sale / {W},A,04/12/2026")
    assert desk.cli.decode(W, *flags).get("on_sale") == on_sale


def test_a_bare_recall_is_about_its_own_suppliers_copies(desk):
    drop(desk, DELIVERED, DELIVERED.replace("City News", "Post"),
         **{"Post recall": f"barcode,recall / {W},2026-12-14"})
    desk.scan(f"15*{W}")
    assert desk.counts(by="supplier") == {("due", "Post"): 12, ("undated", "City News"): 3}


def test_a_magazine_that_comes_again_after_a_bare_recall_is_another_issue(desk):
    drop(desk, f"barcode,supplier,on_sale,delivered / {M},A,2026-10-01,10 / {M},A,2026-11-20,5",
         f"barcode,recall / {M},2026-10-29", f"barcode,recall / {M},2026-12-14")
    assert outcome(desk, code=M) == (5, 0, False)


@pytest.mark.parametrize("on, delivered", [(10, [10]), (17, [10, 8])])
def test_an_issue_with_no_addon_may_be_recalled_just_after_the_next_has_come(desk, on, delivered):
    drop(desk, *[f"barcode,supplier,on_sale,Qty / {BARE},A,{day(came)},{copies}"
                 for came, copies in ((2, 10), (9, 8), (16, 9)) if came < on],
         *[f"barcode,supplier,recall / {BARE},A,{day(then)}" for then in (10, 17) if then <= on])
    assert [issue["delivered"] for issue in desk.lines("due", tally=None, on=on)] == delivered


def test_a_recall_of_only_one_of_two_deliveries_with_no_addon_is_a_doubt(desk):
    drop(desk, f"barcode,supplier,on_sale,Qty / {BARE},A,{day(2)},10 / {BARE},A,{day(9)},8",
         recall("A", ",Qty", ",10", BARE))
    assert outcome(desk, code=BARE)[2]


@pytest.mark.parametrize("note", ["Returns, return by: 18/12/2026 / " + recall(),
                                  recall(more=",Last day for returns", cells=",18.12.2026")])
def test_a_deadline_is_found_by_its_words(desk, note):
    drop(desk, DELIVERED, note)
    assert desk.cli.decode(W)["deadline"] == "2026-12-18"


def test_a_shop_may_keep_only_recall_notes(desk):
    drop(desk, *["barcode,supplier,recall,deadline,Qty,price / "
                 f"{BARE},A,{day(on)},{day(on + 5)},{on},1"
                 for on in (7, 14)])
    assert outcome(desk, code=BARE) == (14, 14, False)


def test_a_comics_distributors_layout_is_read(desk):
    drop(desk, "Code,Title,Qty,Retail,Discounted Price,UPC,In-Store Date / "
               "OCT2601234,A Comic #3,5,$3.99,$2.00,76194134182800311,11/18/2026")
    assert desk.cli.run("deliveries", "check").err == ""
    assert desk.cli.decode("761941341828+00311").items() >= \
        {"title": "A Comic #3", "price": "3.99", "on_sale": "2026-11-18"}.items()


def test_todays_faults_are_shown_before_last_years(desk):
    for name, on in ("a", -300), ("b", 7), ("c", -100):
        desk.deliver(row(on_sale=on, recall=None, deadline=None, price="?"), name=name)
    assert [line.split("/")[-1][0] for line in
            desk.cli.run("deliveries", "check").err.splitlines()] == [*"bca"]


@pytest.mark.parametrize("seed", range(8))
def test_renaming_reordering_or_splitting_files_changes_no_figure(desk, seed):
    def maybe(*values):
        return chance.choice([None, *values])

    chance, seen = random.Random(seed), Counter()
    rows = [row(chance.choice([W, BARE, DAILY, "ISSN 0013-0613+50"]),
                supplier=chance.choice(["City", "CITY", "City Ltd", "Post"]),
                on_sale=maybe(0, 7, 7),
                recall=maybe(7, 14), deadline=maybe(21, 28), delivered=maybe(12, 12, 2, -2),
                price=maybe(60, 70), discount=maybe(25)) for _ in range(24)]
    for _ in range(5):
        for file in desk.notes.iterdir():
            file.unlink()
        chance.shuffle(rows)
        files = chance.randint(1, 8)
        for number in range(files):
            desk.deliver(*rows[number::files], name="x" * chance.randint(0, 9) + str(number))
        desk.scan(*[f"60*{code}" for code in (W, BARE, DAILY)], tally=(tally := f"t{seen.total()}"))
        seen[str([sorted((line | {"doubt": "", "reference": ""}).items())
                  for line in desk.lines(tally=tally)])] += 1
    assert len(seen) == 1

# SPDX-License-Identifier: MIT
"""The daemon takes up a supplier's note with no reload."""

CODE = "977001306120651"


def supplier(shop, client):
    shop.port.send(CODE + "\r")
    return client.take(1)[0].get("supplier")


def test_a_note_counts_from_the_next_scan_on(shop):
    notes = shop.folder / "notes"
    shop.config.write_text(shop.config.read_text().replace("\n", f"\ndeliveries = {notes}\n", 1))
    shop.start_daemon()
    client = shop.client()
    assert supplier(shop, client) is None
    notes.mkdir()
    (notes / "A.csv").write_text(f"barcode\n{CODE}\n")
    assert supplier(shop, client) == "A"
    (notes / "A.csv").rename(notes / "B.csv")
    assert supplier(shop, client) == "B"
    (notes / "B.csv").write_text(f"barcode,supplier\n{CODE},C\n")
    assert supplier(shop, client) == "C"
    (notes / "B.csv").unlink()
    assert supplier(shop, client) is None


def test_a_single_file_that_goes_bad_leaves_what_it_held(shop):
    note = shop.folder / "A.csv"
    note.write_text(f"barcode\n{CODE}\n")
    shop.start_daemon("--deliveries", note)
    client = shop.client()
    assert client.manager("GetLists")["deliveries"] == str(note)
    note.write_text("nothing")
    assert supplier(shop, client) == "A" and "no header" in shop.daemon.err

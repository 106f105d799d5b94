# SPDX-License-Identifier: MIT
"""`pubscan label`, measured in its SVG and read back by zbar."""

import struct
import subprocess
from xml.etree import ElementTree

import pytest

X = 0.33
ZBAR = ["zbarimg", "--nodbus", "--quiet", "--raw",
        *(f"-S{kind}.enable" for kind in ("ean2", "ean5", "upca", "upce"))]


def read_back(file):
    picture = file.with_suffix(".read.png")
    if file.suffix == ".svg":
        subprocess.run(["rsvg-convert", "-d300", "-p300", "-o", picture, file], check=True)
    elif file.suffix == ".eps":
        subprocess.run(["gs", "-q", "-dEPSCrop", "-sDEVICE=pnggray", "-r600", "-o", picture, file],
                       check=True)
    else:
        picture = file
    return set(subprocess.check_output([*ZBAR, picture], text=True).split())


class Svg:
    def __init__(self, cli, *arguments):
        result = cli.run("label", *arguments, "-o", "label.svg")
        assert result.returncode == 0, result.err
        self.said = result.out
        root = ElementTree.parse(cli.folder / "label.svg").getroot()
        self.size = [float(root.get(name).removesuffix("mm")) for name in ("width", "height")]
        assert [float(number) for number in root.get("viewBox").split()] == [0, 0, *self.size]
        self.bars = sorted(tuple(float(bar.get(name)) for name in ("x", "y", "width", "height"))
                           for bar in root.iterfind("{*}g/{*}rect"))
        self.texts = {text.text: float(text.get("y")) for text in root.iterfind("{*}g/{*}text")}

    def modules(self, module=X):
        middles = [(at + 0.5) * module for at in range(round(self.size[0] / module))]
        return "".join("01"[any(x < middle < x + width for x, _, width, _ in self.bars)]
                       for middle in middles)


@pytest.mark.parametrize("ending", ["svg", "eps", "png"])
@pytest.mark.parametrize("code", ["9770862592005+06", "9780306406157+86104", "9780306406157",
                                  "036000291452+43506", "04252614+51"])
def test_zbar_reads_it_back(cli, code, ending):
    assert cli.run("label", code, "-o", f"label.{ending}").returncode == 0
    assert read_back(cli.folder / f"label.{ending}") == set(code.split("+"))


@pytest.mark.parametrize("addon, digits", [
    ("06", ["0100111", "0101111"]),
    # V is 3, so the sets are BAAAB.
    ("86104", ["0001001", "0101111", "0011001", "0001101", "0011101"]),
])
@pytest.mark.parametrize("module, gap", [(0.264, 7), (0.66, 12)])
def test_the_bars_are_the_standards_examples(cli, addon, digits, module, gap):
    svg = Svg(cli, f"9770862592005+{addon}", "--module", module, "--gap", gap)
    modules = svg.modules(module)
    assert modules[:14] == "0" * 11 + "101"
    assert modules[103:] == "101" + "0" * gap + "1011" + "01".join(digits) + "0" * 5
    assert svg.size[1] == pytest.approx(25.91 * module / X, abs=0.001)
    assert svg.texts[addon] < svg.bars[-1][1]


def test_a_book_has_its_isbn_above_and_the_nominal_size(cli):
    svg = Svg(cli, "0-306-40615-2")
    assert svg.size[0] == pytest.approx(37.29) and svg.modules().endswith("101" + "0" * 7)
    assert svg.texts["ISBN 978-0-306-40615-7"] < svg.bars[0][1]
    assert svg.size[1] - svg.bars[0][1] == pytest.approx(25.91)


def test_png_and_eps_have_the_true_size(cli):
    for ending in "png", "eps":
        cli.run("label", "9770862592005", "-o", f"label.{ending}")
    png = (cli.folder / "label.png").read_bytes()
    [per_metre] = struct.unpack_from(">I", png, png.index(b"pHYs") + 4)
    assert [1000 * pixels / per_metre for pixels in struct.unpack_from(">II", png, 16)] == \
        pytest.approx([37.29, 25.91], abs=0.03)
    assert "%%HiResBoundingBox: 0 0 105.7039 73.4457" in (cli.folder / "label.eps").read_text()


@pytest.mark.parametrize("arguments, status, cause", [
    ("9770862592005+06 --module 0.26", 1, "gs1 allows 0.264 to 0.66"),
    ("9770862592005+06 --module 0.67", 1, "gs1 allows 0.264 to 0.66"),
    ("9770862592005+06 --module 0.34 --profile vn-2000", 1, "vn-2000 allows 0.264 to 0.33"),
    ("9770862592005+06 --gap 6", 1, "allows 7 to 12"),
    ("9770862592005+06 --gap 11 --profile cz", 1, "cz allows 7 to 10"),
    ("8594000123453+06 --gap 11", 1, "cz allows 7 to 10"),
    ("036000291452+06 --gap 8", 1, "allows 9 to 12"),
    ("9770862592006+06", 1, "wrong check digit"),
    ("9770862592005+13 --periodicity monthly", 1, "names no issue"),
    ("8594000123454+12", 1, "wrong check digit 4: expected 3"),
    ("00280259", 1, "may be an ISSN"),
    ("96385074", 1, "only EAN-13"),
    ("9770862592005 --module 0,3,3", 2, "use millimetres"),
    ("9770862592005 --cover 210x297 --kind magazine --at 7,8", 1, "left edge is 7 mm"),
    ("9770862592005 --cover 300x400 --kind newspaper --at 8,101", 1, "allows 8 to 100"),
    ("9770862592005 --cover 148x210 --kind book --at 20,8", 1, "outside its quarter"),
    ("9770862592005 --cover 50x80 --kind book", 1, "too small"),
    ("9770862592005 --cover 148x210 --kind poster", 2, "book, magazine"),
])
def test_what_is_forbidden_is_refused_and_no_file_written(cli, arguments, status, cause):
    result = cli.run("label", *arguments.split(), "-o", "label.svg")
    assert result.returncode == status and cause in result.err
    assert not (cli.folder / "label.svg").exists()


@pytest.mark.parametrize("arguments, x, y", [
    ("--kind book", 300 - 8 - 37.29, 8), ("--kind newspaper-back", 300 - 8 - 37.29, 8),
    ("--kind magazine", 8, 8), ("--kind newspaper --at 20,101 --profile ua", 20, 101),
])
def test_the_proof_has_the_symbol_in_its_place(cli, arguments, x, y):
    svg = Svg(cli, "9770862592005", "--cover", "300x400", *arguments.split())
    assert f"{x:.2f} mm from the left edge and {y:.2f} mm from the bottom" in svg.said
    first = next(bar for bar in svg.bars if bar[0])
    assert svg.size == [300, 400] and first[:2] == pytest.approx((x + 11 * X, 400 - y - 25.91))


def test_the_test_sheet_reads_as_it_says(cli):
    cli.run("label", "--test-sheet", "-o", "sheet.png")
    assert read_back(cli.folder / "sheet.png") == {
        "9780306406157", "51299", "9771507596044", "07", "9770862592005", "26352",
        "036000291452", "43506", "04252614", "06"}


def test_a_length_may_have_a_decimal_comma_and_its_unit(cli):
    drawn = set()
    for module in "0.4", "0,4", "0,40 mm":
        assert cli.run("label", "9780306406157", "--module", module, "-o", "a.svg").returncode == 0
        drawn.add((cli.folder / "a.svg").read_text())
    assert len(drawn) == 1

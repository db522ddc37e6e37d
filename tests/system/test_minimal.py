"""A feature whose library is missing says which; with the library, it works."""
import pytest

from support import LIBRARIES, ROOT, case, stack
from tapes import workbook

FORMULA = {"model": "expression", "jc": "1e10/(1+B)", "n": 20}
SEARCH = {"maximize": "ic", "over": {"field.angle": [0, 90]}}
TAPE = ROOT / "jobs" / "materials" / "synthetic-tape.csv"


def assert_works_or_names(icsweep, library, *words):
    present = library.lower().removeprefix("lib") in LIBRARIES
    message = icsweep(*words, status=0 if present else 1).stderr
    assert present or f"needs the library {library}" in message


@pytest.mark.parametrize(
    "library, sweep",
    [
        ("muparser", {"case": case(material=FORMULA)}),
        ("muparser", {"case": case(geometry=stack(1, width="=2e-3"))}),
        ("muparser", {"case": case(), "where": "ec > 0"}),
        ("NLopt", {"case": case(), "optimize": SEARCH}),
    ],
)
def test_in_a_sweep(icsweep, library, sweep):
    assert_works_or_names(icsweep, library, "check", icsweep.write(sweep))


def test_an_elliptic_fit(icsweep):
    words = ["fit", TAPE, "--sample-width", "4mm", "--self-field", "keep", "-o"]
    icsweep(*words, "table.json")
    assert_works_or_names(icsweep, "CMinpack", *words, "elliptic.json", "--model", "elliptic")


def table_of(icsweep, content):
    icsweep.write(content, "tape")
    return icsweep.write({"case": case(material={"model": "table", "file": "tape", "n": 20})})


def test_a_workbook(icsweep):
    content = workbook({"Data": [["B (T)", "Jc (A/m2)"], [0, 3e10], [1, 1e10]]})
    library = "expat" if "zip" in LIBRARIES else "libzip"
    assert_works_or_names(icsweep, library, "check", table_of(icsweep, content))


@pytest.mark.parametrize("header", ["B （T）,Jc （A/m2）,Sample", "𝐵 (T),Jc (A/m2),Sample", "B (T),Jc (A/m2),𝑇 (K)"])
def test_a_heading_that_must_be_folded(icsweep, header):
    assert_works_or_names(icsweep, "utf8proc", "check", table_of(icsweep, header + "\n0,3e10,77\n1,1e10,77\n"))


def test_the_usual_signs_need_no_library(icsweep):
    printed = icsweep("check", table_of(icsweep, "µ₀H (T),θ (°),Jc (10¹⁰ A/m²)\n0,0,3\n1,0,1\n")).stdout
    assert "in 1e10 A/m^2" in printed and "angle is `θ (°)`" in printed

"""A feature whose library is missing says which; with the library, it works."""
import pytest

from support import LIBRARIES, ROOT, case, stack

FORMULA = {"model": "expression", "jc": "1e10/(1+B)", "n": 20}
SEARCH = {"maximize": "ic", "over": {"field.angle": [0, 90]}}
TAPE = ROOT / "jobs" / "materials" / "synthetic-tape.csv"


def assert_works_or_names(icsweep, library, *words):
    present = library.lower() in LIBRARIES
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

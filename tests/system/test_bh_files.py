"""A B-H curve from a file gives what the same points give in the sweep, or is refused with its line."""
import json

import numpy as np
import pytest

from support import MU0, needs_fem, read

pytestmark = needs_fem
H = np.array([0, 100, 250, 1000, 5000, 20000, 100000.0])
B = np.array([0, 0.5, 1.0, 1.4, 1.65, 1.9, 2.1])
OERSTED = 1e-4 / MU0


def table(head, *columns, delimiter=",", mark="."):
    return head + "".join(delimiter.join(f"{x:.12g}".replace(".", mark) for x in row) + "\n" for row in zip(*columns))


def sheathed(bh):
    return {
        "geometry": {"type": "shapes", "conductors": [{"shape": "circle", "radius": 2e-4}]},
        "material": {"model": "elliptic", "jc0": 5e9, "bc": 0.3, "k": 1, "b": 1.2, "n": 30},
        "field": {"magnitude": 0.8},
        "magnetic": [{"shape": "circle", "radius": 5e-4, "bh": bh}],
        "solver": {"tolerance": 0.02},
    }


PLAIN = table("B (T),H (A/m)\n", B, H)
FORMS = [
    (PLAIN, "column 1 as B in T and column 2 as H in A/m"),
    (table("H [kA/m];B（mT）\n", H / 1e3, B * 1e3, delimiter=";", mark=",").encode("utf-16"), "column 2 as B in mT"),
    (table("% steel\n% H (Oe)  B (kG)\n", H / OERSTED, B * 10, delimiter="  "), "column 1 as H in Oe"),
    (table("\ufeffSteel\nµ0H\tFlux density\nT\tG\n", MU0 * H, B * 1e4, delimiter="\t"), "column 1 as mu0H in T"),
    (table("no,h_a_per_m,j_t\n", range(7), H, B - MU0 * H), "column 3 as the polarisation J in T"),
    (table("M / kA/m,Field strength H in A/m\n", (B / MU0 - H) / 1e3, H), "column 1 as the magnetisation M in kA/m"),
    (table("J (T),B (T),H (A/m)\n", B - MU0 * H, B, H) + "end\n", "column 2 as B in T"),
    (table("", H, B, delimiter=" ", mark=","), "column 2 as B in T (by its values)"),
    (table("B, H\n", B[::-1], H[::-1], delimiter=", "), "column 2 as H in A/m (by its values)"),
]


def test_every_form_gives_the_result_of_its_points(icsweep):
    names = [icsweep.write(text, f"{1008 + i}.csv").name for i, (text, _) in enumerate(FORMS)]
    inline = icsweep.solve(sheathed(np.column_stack([B, H]).tolist()))["ic"]
    ic = icsweep.run({"case": sheathed(names[0]), "sweep": {"magnetic.0.bh": names}})["ic"]
    assert ic[0] == inline
    np.testing.assert_allclose(ic, inline, rtol=1e-7)
    for name, (_, note) in zip(names, FORMS):
        assert any(name in line and note in line for line in icsweep.last.stdout.splitlines()), name


@pytest.mark.parametrize(
    "text, line, cause",
    [
        (table("", B, H / OERSTED), 1, "leave doubt"),
        (table("", H / 1e3, B), 1, "leave doubt"),
        (table("", H, B * 10), 1, "leave doubt"),
        (table("B,H\n", B * 1e4, H / OERSTED), 2, "has no unit"),
        (table("", B, H, H), 1, "3 columns"),
        (table("B (T),H (10^3 A/m)\n", B, H / 1e3), 1, "`H (10^3 A/m)` is not understood"),
        (table("B (T),Field (T)\n", B, MU0 * H), 1, "B or mu0H"),
        (table("M (G),H (Oe)\n", B, H), 1, "4piM"),
        (table("M (emu/g),H (Oe)\n", B, H), 1, "`M (emu/g)`"),
        (table("H (A/m),B (T),B (T)\n", H, B, B), 1, "same quantity"),
        (table("B (T),H (A/m)\n", H, B), 8, "order and units"),
        (table("B (T),H (A/m)\n", B, H, mark=","), 3, "this row has 3"),
        (PLAIN.replace("1.4,", "0.9,"), 5, "must both rise"),
        (PLAIN.replace("1.4,", ","), 5, "no value"),
        (PLAIN.replace("1.4,", "#REF!,"), 5, "REF!"),
        (PLAIN.replace(",250", ",25O"), 4, "`25O`"),
        (PLAIN.replace(",1000\n", ',"1,000"\n'), 5, "thousands"),
        (PLAIN.replace("\n0,0", "\n-0.5,-100"), 2, "negative"),
        (PLAIN + "B (T),H (Oe)\n3,200000\n", 9, "text amid"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_doubt_is_refused_with_the_line(icsweep, text, line, cause):
    icsweep.write(text, "steel.csv")
    message = icsweep("check", icsweep.write({"case": sheathed("steel.csv")}), status=2).stderr
    assert f"steel.csv:{line}: " in message and cause in message


def test_the_curve_is_stored_and_a_changed_one_does_not_resume(icsweep):
    curve = icsweep.write(PLAIN, "steel.csv")
    b_max = icsweep.solve(sheathed("steel.csv"))["b_max"]
    curve.write_text(PLAIN.replace("1.65", "1.66"))
    assert "bh.4.b was 1.65" in icsweep("run", "sweep.json", "-o", icsweep.output, "--resume", status=2).stderr
    curve.unlink()
    icsweep("detail", icsweep.output, "-o", "case.h5")
    assert read(icsweep.folder / "case.h5")["b"].max() == pytest.approx(b_max, rel=0.1)


def test_the_schema_allows_a_file_name(icsweep):
    jsonschema = pytest.importorskip("jsonschema")
    validator = jsonschema.Draft7Validator(json.loads(icsweep("schema").stdout))
    allowed = [validator.is_valid({"case": sheathed(bh)}) for bh in ("steel.csv", [[0, 0], [1, 100]], 5)]
    assert allowed == [True, True, False]

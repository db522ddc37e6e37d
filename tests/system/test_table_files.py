"""Files as people save them give the clean file's result, or a message with the line and the cause."""
import numpy as np
import pytest

from support import case, stack
from tapes import as_text, tilted_jc

FIELDS, ANGLES = (0, 0.05, 0.25, 1.5), (0, 45, 90, 135, 180)
ROWS = [(b, a, round(tilted_jc(b, a) * 4e-9, 2)) for b in FIELDS for a in ANGLES]
HEADER = "Applied field (T),Angle (°),Critical current (A)"
CLEAN = as_text(HEADER, ROWS)
BODY = CLEAN.split("\n", 1)[1]
IC = np.array([ic for *_, ic in ROWS]).reshape(4, 5)

FORMS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted": as_text('"B (T)","Angle\n(deg)","Ic (A)"', [[f'"{x}"'.replace(".", ",") for x in row] for row in ROWS]),
    "blanks": "# B (T)   theta (deg)  Ic (A)\n" + BODY.replace(",", "   "),
    "title and remarks": "Sample 7, 4 mm, 77 K\n\nsep=,\n"
    + CLEAN.replace("\n0.25,0,", "\n# refilled\n,,\n0.25,0,")
    + "End of data\n",
    "units row": "Field,Angle,Ic\nT,deg,A\n" + BODY,
    "repeated header": CLEAN + CLEAN,
    "other units": as_text("B_mT;theta [rad];Ic / kA", [(b * 1e3, np.radians(a), ic / 1e3) for b, a, ic in ROWS], ";"),
    "grouped digits": as_text(
        "B (mT);Angle (deg);Ic (mA)", [(b * 1e3, a, f"{ic * 1e3:,.1f}") for b, a, ic in ROWS], ";"
    ),
    "h in a/m": as_text("H (kA/m),Angle (deg),Ic (A)", [(b / 4e-4 / np.pi, a, ic) for b, a, ic in ROWS]),
    "per width": as_text(
        "T (°C),B (T),Angle (°),Critical current per cm width (A/cm)", [(-196.15, b, a, ic / 0.4) for b, a, ic in ROWS]
    ),
    "jc": as_text("B (T),Angle (°),Jc (MA/cm²)", [(b, a, ic / 40) for b, a, ic in ROWS]),
    "workbook export": as_text(
        "Field (T),Set field (T),Hall field (T),Set angle (°),Ic (A),Ic/w (A/cm),Ic error (A),n",
        [(b + 0.002, b, 0, a, 1, ic / 0.4, 0.1, "--") for b, a, ic in ROWS] + [(2, 2, 0, 0, "--", "--", "", "")],
    ),
    "matrix": "Ic (A)\n" + as_text("B (T) \\ angle (deg),0,45,90,135,180", np.column_stack([FIELDS, IC])),
    "turned matrix": "Critical current (A)\n"
    + as_text("Angle (°),0 mT,50 mT,250 mT,1500 mT", np.column_stack([ANGLES, IC.T])),
}


def sweep_of(icsweep, content, **keys):
    icsweep.write(content, "tape.csv")
    material = {"model": "table", "file": "tape.csv", "sample_width": "4 mm", "self_field": "keep", "n": 20, **keys}
    return {"case": case(geometry=stack(2), material=material, field={"magnitude": 0.3, "angle": 60})}


@pytest.mark.parametrize("form", FORMS)
def test_same_result(icsweep, form):
    clean = icsweep.run(sweep_of(icsweep, CLEAN))["ic"]
    assert icsweep.run(sweep_of(icsweep, FORMS[form]))["ic"] == pytest.approx(clean, rel=1e-7)


@pytest.mark.parametrize(
    "content, columns",
    [
        (BODY, {"field": 1, "angle": 2, "ic": 3}),
        ("Feld,Winkel,Strom\n" + BODY, {"field": "Feld", "angle": {"column": 2, "unit": "deg"}, "ic": "strom"}),
        ("B (Vs/m2),Angle (deg),Ic (A)\n" + BODY, {"field": {"unit": "T"}}),
        (FORMS["matrix"].split("\n", 1)[1], {"ic": {"unit": "A"}}),
    ],
)
def test_columns_can_be_named(icsweep, content, columns):
    clean = icsweep.run(sweep_of(icsweep, CLEAN))["ic"]
    assert icsweep.run(sweep_of(icsweep, content, columns=columns))["ic"] == pytest.approx(clean, rel=1e-9)


@pytest.mark.parametrize(
    "content, expected",
    [
        (b"PK\x03\x04" + bytes(40), "save the sheet as CSV"),
        (BODY, "tape.csv:1: no header"),
        (HEADER, "tape.csv:1: no row"),
        (CLEAN.replace("(T)", "(V)"), "tape.csv:1: the unit of `Applied field (V)`"),
        (CLEAN.replace("0.05,45,", "0.05,4S,"), "tape.csv:8: `4S`"),
        (CLEAN.replace("0.05,45,", ",45,"), "tape.csv:8: the row has a value but no field"),
        (CLEAN.replace("0.05,45,", "0,05,45,"), "tape.csv:8: the row has 4 cells"),
        (CLEAN.replace("0.05,45,", "Sample B\n0.05,45,"), "tape.csv:8: text amid"),
        (CLEAN.replace("Angle (°)", "Winkel"), "differs by"),
        ("B (T)\tIc (A)\n0\t1,250\n1\t1,100\n", "tape.csv:2: `1,250` could have"),
        ("B (T),Field (T),Ic (A)\n0,0,9\n1,2,8\n", "several columns"),
        ("B (T),Jc\n0,3.1\n1,2\n", "too small"),
        ("B (T),Angle,Ic (A)\n1,0,9\n1,1.57,8\n", "radians"),
        (FORMS["matrix"].split("\n", 1)[1], "does not say what it holds"),
    ],
)
def test_doubt_is_refused(icsweep, content, expected):
    assert expected in icsweep.refusal(sweep_of(icsweep, content))


@pytest.mark.parametrize("key", ["n", "sample_width"])
def test_what_the_file_lacks_is_asked_for(icsweep, key):
    sweep = sweep_of(icsweep, CLEAN)
    del sweep["case"]["material"][key]
    assert f"`{key}`" in icsweep.refusal(sweep)


def test_a_row_that_is_taken_for_a_comment_is_noted(icsweep):
    lines = ["sample,B (T),Jc (A/m2)", "A,0,3e10", "# then, we went on", "#2,0.1,2e10", "#2,0.3,1.5e10", "A,1,1e10"]
    icsweep.solve(case(material={"model": "table", "n": 20, "data": lines}))
    assert ":4: this row starts with a comment mark, so it is left out (2 in all)" in icsweep.last.stdout

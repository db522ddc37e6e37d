"""The shapes that a tape's data comes in."""
import json

import numpy as np
import pytest

from one_tape import ANGLES, FIELDS, HEADER, assert_points, assert_read, ic_of, points_read, refusal, rows, sweep_of
from one_tape import wide
from tapes import as_text

LABELLED = as_text("Sample,Series," + HEADER, [("abc", "77K", *row) for row in rows()])
PER_ANGLE = wide("B (T),Ic 0deg (A),Ic 45deg (A),Ic 90deg (A)")
IC = {"ic": {"unit": "A"}}
COMSOL = "% Model:   tape.mph\n% Version:   COMSOL 6.1\n% Dimension:   2\n% Description:   Critical current\n"
GRID_VALUES = "".join(" ".join(str(ic_of(b, a)) for b in FIELDS) + "\n" for a in ANGLES)
GRID = COMSOL + "% Grid\n0 1 2 4\n0 45 90\n% Data\n% Ic (A)\n" + GRID_VALUES
AXES = {"field": {"column": "x", "unit": "T"}, "angle": {"column": 2, "unit": "deg"}}

LAYOUTS = {
    "text columns": (LABELLED, None),
    "text columns by number": (LABELLED, {"field": 3, "angle": 4, "ic": 5}),
    "a text column that names a scan": (as_text("Scan," + HEADER, [("field", *row) for row in rows()]), None),
    "a column an angle": (PER_ANGLE, None),
    "angles from the plane": (wide("B (T),Ic 90° (B∥c) (A),Ic 45° (A),Ic 0° (B∥ab) (A)"), None),
    "directions": (wide("B (T),Ic B∥c (A),Ic 45° (A),Ic B∥ab (A)"), None),
    "origin": (wide("Field,Ic,Ic,Ic\nT,A,A,A\n,0 deg,45 deg,90 deg"), None),
    "origin with a named row": (wide("Field,Ic,Ic,Ic\nT,A,A,A\nAngle (deg),0,45,90"), None),
    "origin with comments": (as_text("B,Angle,Ic\nT,deg,A\napplied field,,critical current", rows()), None),
    "a column a field": (
        as_text("theta_deg,ic_0T_a,ic_1T_a,ic_2T_a,ic_4T_a", [(a, *(ic_of(b, a) for b in FIELDS)) for a in ANGLES]),
        None,
    ),
    "a heading over the columns": (wide(",Ic (A),,\nB (T),0°,45°,90°"), None),
    "one label for all": (wide("Ic (A)\nB (T),θ = 0 deg,45,90"), None),
    "a matrix from the plane": (wide("Ic (A) at 77 K\nB (T) \\ angle (deg) from ab,90,45,0"), None),
    "pandas pivot": (wide("B (T),0.0,45.0,90.0"), IC),
    "pandas pivot with its names": (wide(",Ic (A),Ic (A),Ic (A)\nangle_deg,0,45,90\nB_T,,,"), None),
    "pandas pivot with two indices": (
        as_text("T (K),B (T),0,45,90", [(77, b, *(ic_of(b, a) for a in ANGLES)) for b in FIELDS]),
        IC,
    ),
    "pandas index": (as_text("," + HEADER, [(i, *row) for i, row in enumerate(rows())]), None),
    "comsol grid": (GRID, AXES),
    "comsol grid with names": (COMSOL + "%Grid\n% B (T)\n0,1,2,4\n% theta (deg)\n0,45,90\n%Data\n" + GRID_VALUES, IC),
    "comsol spreadsheet": (
        COMSOL + as_text("% Applied field (T)    Field angle (deg)    Critical current (A)", rows(), "     "),
        None,
    ),
    "comsol parameters": (
        COMSOL + wide("% B (T),Ic (A) @ theta=0,Ic (A) @ theta=45,Ic (A) @ theta=90").replace(",", "    "),
        None,
    ),
    "a current for comparison": (as_text(HEADER + ",Ic self-field (A/cm)", [(*row, 500) for row in rows()]), None),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_tape_in_every_layout(icsweep, layout):
    content, columns = LAYOUTS[layout]
    assert_points(points_read(icsweep, content, *(["--columns", json.dumps(columns)] if columns else [])))
    assert_read(icsweep, content, columns=columns)


def test_a_column_for_each_temperature_with_its_n(icsweep):
    header = "B (T),Angle (deg),Ic 20K (A),n 20K,Ic 77K (A),n 77K"
    content = as_text(header, [(b, a, 5 * ic, 40.5, ic, 20.5) for b, a, ic in rows()])
    assert_read(icsweep, content, temperature=77)
    result = icsweep.run(sweep_of(icsweep, content, angles=[0], temperature=20, n=None))
    np.testing.assert_allclose([result["ic"][0], result["n_value"][0]], [5 * 64.83, 40.5], rtol=3e-3)


@pytest.mark.parametrize(
    "content, columns, expected",
    [
        (PER_ANGLE, {"ic": "Ic 90deg (A)"}, "one of several angles"),
        (wide("B (T),Ic 0 (A),Ic 45 (A),Ic 90 (A)"), None, "several columns"),
        (wide("B (T),Ic 0deg (A),Ic (A),Ic 90deg (A)"), None, "several columns"),
        (wide("B (T),Ic 0deg (A),Ic 45deg wobbled (A),Ic 90deg (A)"), None, "`wobbled`"),
        (wide("B (T),20,40,77"), IC, "what the numbers across its header are"),
        (wide("B (T),0,0.785,1.571"), IC, "radians"),
        (wide("Ic squared (A)\nB (T),0°,45°,90°"), None, "`squared`"),
        (as_text("B,Angle,Ic\nT,deg,A\n,,x 2.5", rows()), None, "`x 2.5`"),
        (LABELLED + "Total,,21,540,1336\n", None, "tape.csv:14: a total"),
        (GRID, None, "x and y do not say"),
        (GRID.replace("0 45 90", "0 90"), AXES, "8 points, but `% Data` has 12"),
        (GRID.replace("200.0", "2OO", 1), AXES, "tape.csv:10: `2OO`"),
    ],
)
def test_doubt_is_refused(icsweep, content, columns, expected):
    assert expected in refusal(icsweep, content, columns=columns)


def digitised(names):
    """Each curve has fields of its own, and not as many as the next."""
    rng = np.random.default_rng(3)
    curves = [np.linspace(0.5, 4, count) + rng.uniform(-0.05, 0.05, count) for count in (14, 12, 9)]
    cells = [[f"{b},{ic_of(b, a)}" for b in curve] + [","] * (14 - len(curve)) for curve, a in zip(curves, ANGLES)]
    return as_text(names + "\nX,Y,X,Y,X,Y", zip(*cells))


@pytest.mark.parametrize("x, y", [("X", "Y"), (1, 2)])
def test_digitised_curves(icsweep, x, y):
    content = digitised("0 deg,,45 deg,,θ = 90°,")
    assert "x and y do not say" in refusal(icsweep, content)
    columns = {"field": {"column": x, "unit": "T"}, "ic": {"column": y, "unit": "A"}}
    fields = np.linspace(0.8, 3.8, 13)
    result = icsweep.run(sweep_of(icsweep, content, fields, ANGLES, columns=columns))
    np.testing.assert_allclose(result["ic"], [ic_of(b, a) for b in fields for a in ANGLES], rtol=0.01)
    assert "several columns" in refusal(icsweep, digitised("Dataset 0,,Dataset 1,,Dataset 2,"), columns=columns)


def component_jc(bpar, bperp, tilt=0):
    return 3e10 / (1 + np.hypot(0.3 * bpar, bperp + tilt * bpar) / 1.5)


def components(pars, perps, tilt=0, header="Bpar (T),Bperp (T),Jc (A/m2)"):
    return as_text(header, [(x, y, component_jc(x, y, tilt)) for x in pars for y in perps])


NODES = (0, 0.3, 0.6)
CORNER = "Jc (A/m2)\nBpar (T) \\ Bperp (T),0,0.3,0.6"


@pytest.mark.parametrize(
    "content, columns",
    [
        (components(NODES, NODES), None),
        (components(NODES, NODES, header="B∥ab (T),B∥c (T),Jc (A/m2)"), None),
        (components(NODES, NODES, header="Bx (T),By (T),Jc (A/m2)"), {"bpar": 1, "bperp": "By (T)"}),
        (as_text(CORNER, [(x, *component_jc(x, np.array(NODES))) for x in NODES]), None),
    ],
)
def test_a_table_over_the_fields_components(icsweep, content, columns):
    result = icsweep.run(sweep_of(icsweep, content, [0.3], [0, 90, 180, -90], columns=columns))
    np.testing.assert_allclose(result["ic"], [100.0, 113.2, 100.0, 113.2], rtol=5e-3)
    assert "up to 0.6 T" in icsweep.last.stdout
    icsweep.run(sweep_of(icsweep, content, [0.7], [45], columns=columns), status=3)


@pytest.mark.parametrize("par_from, perp_from", [(-2, -2), (0, -2), (-2, 0)])
def test_signed_components_keep_their_asymmetry(icsweep, par_from, perp_from):
    content = components(np.arange(par_from, 2.01, 0.1), np.arange(perp_from, 2.01, 0.1), tilt=0.4)
    fields, angles = [0.77, 1.5], [-140, -60, 0, 33, 100, 160]
    expected = [component_jc(b * np.sin(a), b * np.cos(a), 0.4) for b in fields for a in np.radians(angles)]
    result = icsweep.run(sweep_of(icsweep, content, fields, angles))
    np.testing.assert_allclose(result["ic"], 4e-9 * np.array(expected), rtol=3e-3)


def test_components_are_not_taken_for_the_whole_field(icsweep):
    assert "one component" in refusal(icsweep, components(NODES, NODES), columns={"field": "Bperp (T)"})
    assert "full grid" in refusal(icsweep, components(NODES, NODES).rsplit("\n", 2)[0])
    assert "start from zero" in refusal(icsweep, components([1, 2, 3], NODES))


def test_several_files_each_with_its_own_columns(icsweep):
    icsweep.write(as_text(HEADER, [row for row in rows() if row[1] == 0]), "a.csv")
    icsweep.write(as_text("Ic/w (A/cm),H (kOe),θ (°)", [(ic / 0.4, 10 * b, a) for b, a, ic in rows()[1::3]]), "b.csv")
    icsweep.write(as_text("p,q", [(b, ic) for b, _, ic in rows()[2::3]]), "c.csv")
    third = {"file": "c.csv", "columns": {"field": "p", "ic": "q", "angle": {"value": "90 deg"}}}
    assert assert_read(icsweep, None, file=["a.csv", "b.csv", third]).count("field is") == 3
    assert_points(points_read(icsweep, as_text(HEADER, rows()[2::3]), "--with", '["a.csv", "b.csv"]'))
    # The result file alone is enough to repeat a case.
    for name in "abc":
        (icsweep.folder / f"{name}.csv").unlink()
    icsweep("detail", icsweep.output, "--case", 1, "-o", "case.h5")


@pytest.mark.parametrize(
    "other, expected",
    [
        (as_text(HEADER, rows(lambda ic: 1.1 * ic)), "as two samples"),
        (as_text(HEADER, [(3, 0, 52), (3, 90, 97), (2, 0, 30)]), "line 4's in "),
        (as_text("T (K)," + HEADER, [(20, *row) for row in rows()]), "tape.csv:13: a value has no temperature"),
        ("B (T),Ic (A)\n5,30\n", "other.csv:2: a value has no angle"),
        ("B (T),Angle (deg),Jc (A/m2)\n5,0,1e10\n", "both give Ic, or both Jc"),
    ],
)
def test_files_that_are_not_of_one_tape(icsweep, other, expected):
    icsweep.write(other, "other.csv")
    assert expected in refusal(icsweep, as_text(HEADER, rows()), file=["tape.csv", "other.csv"])

"""What titles, comments, sheets' names and cells' formats say, and columns that are left over."""
import io

import numpy as np
import openpyxl
import pytest

from one_tape import FIELDS, HEADER, assert_points, assert_read, ic_of, points_read, refusal, rows, sweep_of, wide
from tapes import as_text, workbook

PLAIN = as_text(HEADER, rows())


@pytest.mark.parametrize(
    "heading, style, scale",
    [("Ic/Ic0 (%)", "0.0%", 1), ("Ic/Ic0 (%)", "0%", 1), ("Ic/Ic0", "0.00%", 1), ("Ic (%)", '0"%"', 100)],
)
def test_cells_formatted_as_per_cent(icsweep, heading, style, scale):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in [("B (T)", "Angle (deg)", heading), *rows(lambda ic: scale * ic / 200)]:
        book.active.append(row)
    for cell in book.active["C"]:
        cell.number_format = style
    book.save(saved)
    assert_read(icsweep, saved.getvalue(), reference="200 A")


@pytest.mark.parametrize("names", [("B perp", "B par"), ("B||c", "B||ab")])
def test_sheets_named_by_direction(icsweep, names):
    sheets = {name: [("B (T)", "Ic (A)"), *((b, ic_of(b, a)) for b in FIELDS)] for name, a in zip(names, (0, 90))}
    assert_read(icsweep, workbook(sheets))
    assert_read(icsweep, workbook(sheets), angle_from="plane")


def test_no_column_of_current_is_dropped_in_silence(icsweep):
    assert_read(icsweep, wide("B (T),Ic perp (A),Ic 45deg (A),Ic prll (A)"))
    assert "`Ic längs (A)`" in refusal(icsweep, wide("B (T),Ic perp (A),Ic 45deg (A),Ic längs (A)"))
    assert "`Ic_4_2K`" in refusal(icsweep, wide("B (T),Ic_4_2K,Ic_20K,Ic_77K"))
    assert "not used: `Ic err (A)`" in assert_read(icsweep, as_text(HEADER + ",Ic err (A)", [(*r, 1) for r in rows()]))


@pytest.mark.parametrize(
    "title",
    [
        "# B [mT], angle [deg], Ic [A/cm]",
        "# B [mT] angle [deg] Ic [A/cm]",
        "B in mT\nIc in A/cm-width",
        "# Units: mT, deg, A/cm",
    ],
)
def test_units_above_the_header(icsweep, title):
    assert_read(icsweep, as_text(title + "\nB,angle,Ic", rows(lambda ic: ic / 0.4, field=lambda b: 1e3 * b)))


@pytest.mark.parametrize("title", ["# T = 77 K", "Ic at 77 K", "Temperature (K),77", "# Tc = 92 K\n# Sample 3, 77 K"])
def test_a_temperature_in_a_title(icsweep, title):
    content = f"{title}\n{PLAIN}"
    assert set(points_read(icsweep, content)[:, 0]) == {77}
    assert_read(icsweep, content)
    assert_read(icsweep, content, temperature=77)
    assert_read(icsweep, content, temperature=20, columns={"temperature": None})


@pytest.mark.parametrize("title", ["# Ic (77 K, sf) = 200 A", "# irradiated at 40 K"])
def test_a_temperature_that_may_be_of_something_else_is_noted(icsweep, title):
    assert "not taken as the temperature" in assert_read(icsweep, f"{title}\n{PLAIN}", temperature=20)


def test_blocks_under_comments(icsweep):
    colder = as_text(HEADER, rows(lambda ic: 1.1 * ic))
    assert_read(icsweep, "# T = 75 K\n" + colder + as_text("# T = 77 K", rows()), temperature=77)
    assert "differ in temperature" in refusal(icsweep, "# kalt 75 K\n" + colder + as_text("# warm 77 K", rows()))
    for names in (["angle = 0", "angle = 45", "angle = 90"], ["B || c", "45 deg", "B || ab"]):
        blocks = [as_text("# " + name, [(b, ic_of(b, a)) for b in FIELDS]) for name, a in zip(names, (0, 45, 90))]
        assert_points(points_read(icsweep, "B (T),Ic (A)\n" + "".join(blocks)))


def test_a_width_in_a_comment(icsweep):
    for title in ("# Sample width: 12 mm", "Width (mm),12"):
        assert "`sample_width` is 4 mm" in refusal(icsweep, f"{title}\n{PLAIN}")
    assert_read(icsweep, "# Sample width: 4 mm\n" + PLAIN)
    assert_read(icsweep, "# Sample width: 12 mm\n" + PLAIN, columns={"ic": 3})
    assert "is not the `sample_width`" in assert_read(icsweep, "# Tape width: 12 mm\n" + PLAIN)


def test_a_file_of_n_follows_the_angles_of_the_current(icsweep):
    content = as_text("B (T),Angle from ab-plane (deg),Ic (A)", rows(angle=lambda a: 90 - a))
    results = []
    for heading in ("Angle (deg)", "Angle from ab-plane (deg)"):
        icsweep.write(as_text(f"B (T),{heading},n-value", [(b, 90 - a, 20 + a / 9) for b, a, _ in rows()]), "n.csv")
        sweep = sweep_of(icsweep, content, n=None, n_file="n.csv", ec=1e-4)
        sweep["case"]["ec"] = 1e-5
        results.append(icsweep.run(sweep)["ic"])
    np.testing.assert_array_equal(*results)
    np.testing.assert_allclose(np.ravel(results[0]), [64.83 * 0.1 ** (1 / 20), 115.17 * 0.1 ** (1 / 30)], rtol=3e-3)


@pytest.mark.parametrize("self_field", ["keep", "remove"])
def test_a_titles_temperature_is_nominal(icsweep, self_field):
    content = "# T = 77.3 K\n" + PLAIN
    assert "the case's 77 K" in assert_read(icsweep, content, temperature=77, self_field=self_field)
    icsweep.run(sweep_of(icsweep, content, temperature=20, self_field=self_field), status=3)
    assert "outside_data" in icsweep.last.stdout + icsweep.last.stderr

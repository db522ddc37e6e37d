"""icsweep-plot picks the right figure, and labels it."""
import contextlib
import io
import re
import sys
from unittest import mock

import h5py
import numpy as np
import pytest

from magnets import WARM, alone, coil, magnet
from support import ROOT, SANITIZED, case, in_full, needs_fem, stack

sys.path.insert(0, str(ROOT / "python"))

pytestmark = [
    pytest.mark.skipif(SANITIZED, reason="the plots run no compiled code of ours"),
    pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning"),
]


def plot(icsweep, *words, file="out.h5", status=0):
    """The texts of the figure, which an SVG keeps in comments; or the message."""
    from icsweep.figures.command import run  # in this process, since Matplotlib is slow to load

    arguments = ["icsweep-plot", str(file), "-o", "figure.svg", *words]
    with mock.patch("sys.argv", arguments), contextlib.chdir(icsweep.folder), contextlib.redirect_stderr(
        io.StringIO()
    ) as errors:
        assert run() == status and (status or not errors.getvalue()), errors.getvalue()
    return errors.getvalue() if status else re.findall(r"<!-- (.*?) -->", (icsweep.folder / "figure.svg").read_text())


@pytest.mark.parametrize(
    "job, texts",
    [
        ("roebel-width", {"Strand width (mm)", "Number of strands", "16"}),
        ("stack-in-field", {"Applied field angle (°)", "Applied field (mT)"}),
        ("strand-scatter", {"Samples", "Sharing type"}),
        ("terminations-e-i", {"Electric field $E$ (µV/cm)", "$\\mathdefault{10^{-3}}$"}),
        ("roebel-table2", {"max", "avg"}),
        ("coil-temperature-margin", {r"Current-sharing temperature $T_\mathrm{cs}$ (K)"}),
    ],
)
def test_the_default_figure(icsweep, job, texts):
    icsweep.run(ROOT / "jobs" / f"{job}.json")
    assert texts <= set(plot(icsweep))


@pytest.mark.parametrize(
    "job, text",
    [
        ("roebel-table2", "x (mm)"),
        ("co-wound-coil", "Radius (mm)"),
        ("tapes-on-a-core", "Position across the tape (mm)"),
        pytest.param("own-mesh", "Current density (MA/cm²)", marks=needs_fem),
    ],
)
def test_details(icsweep, job, text):
    icsweep.run(ROOT / "jobs" / f"{job}.json")
    icsweep("detail", icsweep.output, "--case", 1, "-o", "case.h5")
    assert text in plot(icsweep, file="case.h5")


def test_a_section_has_each_turn_where_the_solver_has_it(icsweep):
    from icsweep.figures.magnets import section_of_detail

    pair = coil(0.03, 2, 2, x=0.004, cable=stack(2, width=3e-3), repeat=2, repeat_pitch=0.02, direction=-1)
    result = icsweep.solve(case(geometry=magnet(pair, coil(0.02, 5, 3, x=-0.002)), current=40))
    place = "coil %d, pancake %d, turn %d" % tuple(result[f"limit_{name}"] for name in ("coil", "pancake", "turn"))
    texts = plot(icsweep)
    assert "Radius (mm)" in texts and any(place in text for text in texts) and "shown at 40 A" in "".join(texts)
    icsweep("detail", icsweep.output, "-o", "case.h5")
    with h5py.File(icsweep.folder / "case.h5") as file:
        axes = section_of_detail(file).axes[0]
        centres = 1e3 * np.stack([file["x"][:].mean(axis=1), file["y"][:].mean(axis=1)], axis=-1)
    turns, p = axes.collections[0], result["p"]
    drawn = [path.vertices[:4].mean(axis=0) for path in turns.get_paths()]
    np.testing.assert_allclose(drawn, [*centres[:16].reshape(8, 2, 2).mean(axis=1), *centres[16:]], atol=1e-9)
    np.testing.assert_array_equal(turns.get_array(), [*p[:16].reshape(8, 2).max(axis=1), *p[16:]])
    np.testing.assert_allclose(axes.lines[0].get_xydata()[0], centres[int(result["limit_strand"])], atol=0.051)


def test_kinds_of_figure_for_a_magnet(icsweep):
    one = {"material": {**WARM, "valid": "B < 2.5"}, "temperature": 30, "field": {"axial": 1.5}}
    axes = {"geometry": [alone(coil(turns=3)), magnet(coil(), coil(0.03, 1))], "current": [0, 200]}
    icsweep.run({"case": one, "sweep": axes})
    assert any("Limited at pancake 0" in text for text in plot(icsweep, "--kind", "section", "--fix", "current=200"))
    assert "icsweep detail" in plot(icsweep, "--kind", "loadline", status=2)
    icsweep("detail", icsweep.output, "--case", 3, "-o", "case.h5")
    texts = "\n".join(plot(icsweep, "--kind", "loadline", file="case.h5"))
    assert all(part in texts for part in ("and 30 K", "Operating point: 200 A", "Crossing", "beyond the material"))
    assert "section or loadline" in plot(icsweep, "--kind", "heatmap", file="case.h5", status=2)
    icsweep("detail", icsweep.output, "--case", 0, "-o", "idle.h5")
    assert "above zero" in plot(icsweep, "--kind", "loadline", file="idle.h5", status=2)
    icsweep.solve(case())
    assert "needs a coil" in plot(icsweep, "--kind", "section", status=2)


def test_a_return_conductor_has_a_negative_current_density(icsweep):
    from icsweep.figures.details import field_figure

    icsweep.run(ROOT / "jobs" / "coaxial-cable.json")
    icsweep("detail", icsweep.output, "--case", 0, "-o", "case.h5")
    with h5py.File(icsweep.folder / "case.h5") as file:
        lines = field_figure(file).axes[1].lines
    assert [np.sign(line.get_ydata()).mean() for line in lines] == [1] * 16 + [-1] * 20


def test_a_fit(icsweep):
    icsweep("fit", ROOT / "jobs" / "materials" / "synthetic-tape.csv", "--sample-width", "4mm", "-o", "tape.json")
    assert {"Field angle (°)", "measured", "fitted", "1 T"} <= set(plot(icsweep, file="tape.json"))


def test_options_formats_and_unfinished_files(icsweep):
    icsweep.run(
        {
            "title": "$5 tape",
            "case": case(geometry=stack(2)),
            "sweep": {
                "criterion": ["max", "avg"],
                "geometry.pitch": ["0.1 um", "0.1 mm", "0.2 mm"],
                "field.magnitude": [0, 0.1, 0.2, 0.3],
            },
        },
        status=3,
    )
    with h5py.File(icsweep.output, "r+") as file:
        file["status"][23] = 0
    assert {"criterion: avg; 1 pending, 4 failed of 12 cases", "failed"} <= set(plot(icsweep, "--fix", "criterion=avg"))
    texts = plot(
        icsweep, "--x", "geometry_pitch", "--series", "criterion", "--fix", "field.magnitude=190mT", "--y", "b_max"
    )
    assert {"Peak field on the conductor (mT)", "Strand pitch within a stack (µm)"} <= set(texts) and any(
        "200 mT" in text for text in texts
    )
    assert "Strand" in plot(
        icsweep, "--fix", "criterion=max", "--fix", "geometry.pitch=1", "--fix", "field.magnitude=0"
    )
    for name, start in (("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")):
        plot(icsweep, "--kind", "heatmap", "-o", name)
        assert (icsweep.folder / name).read_bytes().startswith(start)
    assert "no axis `width`" in plot(icsweep, "--x", "width", status=2)
    assert "none of the cases" in plot(icsweep, "--fix", "geometry.pitch=0", status=2)
    assert "not a file that" in plot(icsweep, file="sweep.json", status=2)


@in_full
@pytest.mark.parametrize(
    "axes", [{"geometry.width": 1000, "geometry.pitch": 1000}, {"geometry.width": 1000000}], ids=["map", "curve"]
)
def test_a_million_rows(icsweep, axes):
    icsweep.run(
        {
            "case": case(geometry=stack(1), solver={"method": "filament", "elements": 1}),
            "output": {"strands": False},
            "sweep": {path: {"from": 1e-3, "to": 5e-3, "count": count} for path, count in axes.items()},
        }
    )
    assert "Strand width (mm)" in plot(icsweep)
    assert (icsweep.folder / "figure.svg").stat().st_size < 3e6

"""icsweep-plot picks the right figure, and labels it."""
import contextlib
import io
import re
import sys
from unittest import mock

import h5py
import pytest

from support import ROOT, SANITIZED, case, in_full, needs_fem, stack

sys.path.insert(0, str(ROOT / "scripts"))

pytestmark = [
    pytest.mark.skipif(SANITIZED, reason="the plots run no compiled code of ours"),
    pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning"),
]


def plot(icsweep, *words, file="out.h5", status=0):
    """The texts of the figure, which an SVG keeps in comments; or the message."""
    from icsweep_plot.command import run  # in this process, since Matplotlib is slow to load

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
        ("coil-temperature-margin", {"Temperature (K)"}),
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

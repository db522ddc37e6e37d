"""Details, figures and exports in three dimensions."""
import subprocess

import h5py
import meshio
import numpy as np
import pytest

from support import MU0, ROOT, case, read, stack

PACK = {"cable": stack(1, width=4e-3), "turns": 3, "turn_pitch": 4e-4, "pancakes": 2, "pancake_pitch": 5e-3}
LEANING = {"x": [0.06, 0, 0.025, 0, 0.003], "y": [0.03, 0.004, 0.012], "z": [0, 0.035, 0, -0.002]}
LAYERS = [{"radius": 2.6e-3, "pitch": 0.02, "tapes": 2}, {"radius": 2.9e-3, "pitch": -0.02, "tapes": 2}]
GEOMETRIES = {
    "racetrack": {"type": "coil", "inner_radius": 0.01, "straight": 0.04, **PACK},
    "path": {"type": "path", "path": {"fourier": LEANING}, "copies": 2, "stellarator_symmetry": True, **PACK},
    "corc": {"type": "corc", "width": 4e-3, "thickness": 1e-6, "layers": LAYERS},
    "unlike": {"type": "corc", "width": 4e-3, "thickness": 1e-6, "core_radius": 2.5e-3, "layer_count": 12, "tapes": 3,
               "spacing": 1e-4, "gap": 3e-4},
}


def detail_of(icsweep, name, **changes):
    icsweep.solve(case(geometry=GEOMETRIES[name], solver={"tolerance": 3e-3}, **changes))
    icsweep("detail", icsweep.output, "-o", "case.h5", "--force")
    with h5py.File(icsweep.folder / "case.h5") as file:
        detail = {**read(file.filename), **file.attrs}
    places = np.stack([detail[f"surface_{axis}"] for axis in "xyz"], axis=-1)
    return detail, places.reshape(*detail["along_p"].shape, -1, 3)


@pytest.mark.parametrize("name", ["racetrack", "path", "corc"])
def test_a_detail_agrees_with_its_results(icsweep, name):
    detail, places = detail_of(icsweep, name)
    strand, positions, p = int(detail["limit_strand"]), detail["along_position"], detail["along_p"]
    middles = places[:, :, places.shape[2] // 2] if name == "corc" else places.mean(axis=2)
    steps = np.linalg.norm(np.diff(middles, axis=1), axis=-1)
    np.testing.assert_allclose(steps, np.diff(positions), rtol=2e-3)
    mean = (np.trapz(p.astype(float) ** 21, positions) / steps.sum(axis=1)) ** (1 / 21)
    np.testing.assert_allclose(mean, detail["p"], rtol=5e-3)
    there = [np.interp(detail["limit_position"], positions[strand], values) for values in middles[strand].T]
    assert there == pytest.approx([detail[f"limit_{axis}"] for axis in "xyz"], abs=2e-5)
    assert p[strand].max() == pytest.approx(detail["limit_p"], rel=5e-3)
    assert detail["section_j"] @ detail["section_area"] == pytest.approx(detail["strand_current"][strand], rel=1e-3)
    # The section has the field in the middle of the tape, to which its own adds towards each face.
    own = MU0 * detail["section_j"] * 1e-6 * np.linspace(-0.5, 0.5, 41)[:, None]
    squares = detail["section_b"] ** 2 + own * (own + 2 * detail["section_bpar"])
    mean = np.average(np.sqrt(squares).mean(axis=0), weights=detail["section_area"])
    assert mean == pytest.approx(detail["limit_b"], rel=0.01)

    icsweep("export", "case.h5", "-o", "case.vtu")
    mesh = meshio.read(icsweep.folder / "case.vtu")
    a, b, c, d = mesh.points[mesh.cells_dict["quad"]].transpose(1, 0, 2)
    assert np.linalg.norm(np.cross(c - a, d - b), axis=1).sum() / 2 == pytest.approx(4e-3 * steps.sum(), rel=5e-3)
    assert mesh.cell_data["P"][0].max() == pytest.approx(p.max(), rel=5e-3)
    subprocess.run([ROOT / "scripts" / "icsweep-plot", icsweep.folder / "case.h5", "--dpi", "50"], check=True)
    assert (icsweep.folder / "case.png").stat().st_size > 10000


def test_images_of_coils_are_as_if_they_were_solved(icsweep):
    imaged, _ = detail_of(icsweep, "path")
    solved, _ = detail_of(icsweep, "path", field={"magnitude": 1e-7, "angle": 30})
    assert np.ptp(solved["along_p"], axis=1).min() > 0.005
    np.testing.assert_allclose(imaged["along_p"], solved["along_p"], rtol=1e-3)
    shown = icsweep("show", icsweep.output).stdout
    assert "m along it" in shown and f"bend_strain {100 * solved['bend_strain']:.3g} %" in shown


def test_a_cable_of_unlike_pitches_is_weakest_where_it_faces_the_field(icsweep):
    detail, _ = detail_of(icsweep, "unlike", field={"magnitude": 0.5, "angle": 0})
    assert abs(detail["limit_x"]) < 0.35 * abs(detail["limit_y"])

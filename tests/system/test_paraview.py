"""A detail as VTK files, read back."""
import base64
from xml.etree import ElementTree

import h5py
import meshio
import numpy as np
import pytest

from magnets import UNIFORM, alone, coil
from support import MU0, ROOT, case, needs_fem, read, stack


def exported(icsweep, one):
    result = icsweep.solve(one)
    icsweep("detail", icsweep.output, "-o", "case.h5")
    icsweep("export", "case.h5", "-o", "case.vtu")
    mesh = meshio.read(icsweep.folder / "case.vtu")
    (cells,) = mesh.cells
    data = {name: values[0].astype(float) for name, values in mesh.cell_data.items()}
    return result, cells.type, mesh.points[cells.data], data


@pytest.mark.parametrize("method", ["strip", "filament"])
def test_tapes_are_lines_with_their_currents_and_fields(icsweep, method):
    layers = [{"radius": 0.011, "tapes": 16}, {"radius": 0.02, "tapes": 24, "direction": -1}]
    ring = {"type": "ring", "width": 4e-3, "thickness": 1e-6, "layers": layers}
    result, kind, nodes, data = exported(icsweep, case(geometry=ring, solver={"method": method}))
    strand, lengths = data["strand"].astype(int), np.linalg.norm(nodes[:, 1] - nodes[:, 0], axis=1)
    assert kind == "line" and np.bincount(strand, lengths) == pytest.approx(4e-3)
    currents = np.bincount(strand, data["J"] * lengths * 1e-6)
    np.testing.assert_allclose(currents, result["strand_current"] * np.repeat([1, -1], [16, 24]), rtol=1e-5)
    np.testing.assert_allclose(abs(data["J"]), data["P"] * data["Jc"], rtol=1e-3)
    np.testing.assert_allclose(data["E"], result["e"][strand], rtol=1e-6)
    # In the core's tapes B circles the axis, at half of what it is outside them.
    middles, core = nodes.mean(axis=1), strand < 16
    assert np.hypot(*nodes[core].T[:2]).max() == pytest.approx(np.hypot(0.011, 2e-3))
    circling = np.average(np.cross(middles, data["B"])[core, 2], weights=lengths[core])
    assert circling == pytest.approx(MU0 * result["ic"] / (4 * np.pi), rel=0.03)


def test_a_thick_tape_has_a_line_for_each_layer(icsweep):
    result, _, nodes, data = exported(icsweep, case(geometry=stack(2, thickness=5e-5), material=UNIFORM))
    levels = np.unique(nodes[..., 1].round(12))
    assert len(levels) > 2 and np.ptp(nodes[..., 0]) == pytest.approx(4e-3)
    assert abs(np.diff(nodes[..., 0])).sum() == pytest.approx(4e-3 * len(levels))
    assert data["J"] @ data["area"] == pytest.approx(result["ic"], rel=1e-5)


@needs_fem
def test_finite_elements_are_their_own_curved_triangles(icsweep):
    wire = {"type": "shapes", "conductors": [{"shape": "circle", "radius": 5e-4}]}
    one = case(geometry=alone(coil(0.05, 2, cable=wire, turn_pitch=0.01)), material={**UNIFORM, "jc0": 1e8})
    result, kind, nodes, data = exported(icsweep, one)
    reach = np.hypot(nodes[..., 0], nodes[..., 1] - 0.05 - 0.01 * data["strand"][:, None])
    assert kind == "triangle6" and reach.max() == pytest.approx(5e-4, rel=1e-4)
    # Each side adds to the corners' triangle 4/3 of the triangle that its middle makes.
    flat = nodes[..., :2]
    parts = [(1, 0, 1, 2), (4 / 3, 0, 3, 1), (4 / 3, 1, 4, 2), (4 / 3, 2, 5, 0)]
    area = sum(w * np.cross(flat[:, b] - flat[:, a], flat[:, c] - flat[:, a]) / 2 for w, a, b, c in parts)
    np.testing.assert_allclose(abs(area), data["area"], rtol=1e-5)
    assert data["J"] @ data["area"] == pytest.approx(2 * result["ic"], rel=1e-5)


def test_the_map(icsweep):
    icsweep.solve(case(geometry=alone(coil())))
    icsweep("detail", icsweep.output, "-o", "case.h5")
    icsweep("export", "case.h5", "-o", "map.vtr")
    detail, root, arrays = read(icsweep.folder / "case.h5"), ElementTree.parse(icsweep.folder / "map.vtr"), {}
    for array in root.iter("DataArray"):
        raw = base64.b64decode(array.text, validate=True)
        assert np.frombuffer(raw[:8], np.uint64) == len(raw) - 8
        arrays[array.get("Name")] = np.frombuffer(raw[8:], array.get("type").lower())
    rows, columns = detail["map_b"].shape
    assert root.find("RectilinearGrid").get("WholeExtent") == f"0 {columns - 1} 0 {rows - 1} 0 0"
    assert (arrays["x"] == detail["map_x"]).all() and (arrays["y"] == detail["map_y"]).all()
    field = np.stack([detail["map_bx"], detail["map_by"], 0 * detail["map_b"]], axis=-1)
    np.testing.assert_array_equal(arrays["B"], field.astype(np.float32).ravel())


def test_mistakes(icsweep):
    icsweep.run(ROOT / "jobs" / "roebel-table2.json")
    assert "icsweep detail" in icsweep("export", icsweep.output, "-o", "a.vtu", status=2).stderr
    icsweep("detail", icsweep.output, "--case", 0, "-o", "case.h5")
    assert "NAME.vtu" in icsweep("export", "case.h5", status=2).stderr
    assert "cannot write" in icsweep("export", "case.h5", "-o", "absent/a.vtu", status=1).stderr
    icsweep("export", "case.h5", "-o", "a.vtu")
    assert "--force" in icsweep("export", "case.h5", "-o", "a.vtu", status=2).stderr
    with h5py.File(icsweep.folder / "case.h5", "r+") as file:
        del file["jc"]
    assert "no sound `jc`" in icsweep("export", "case.h5", "-o", "b.vtu", status=2).stderr
    assert not (icsweep.folder / "b.vtu").exists()

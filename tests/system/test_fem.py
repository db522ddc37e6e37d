"""Finite elements: closed forms, agreement with the strip method, users' meshes, and what can go wrong."""
import shutil
import subprocess

import numpy as np
import pytest

from devices import random_device
from support import MATERIAL, MU0, ROOT, SANITIZED, assert_identical, case, needs_fem, read, stack, statuses
from support import without_progress
from tapes import TILTED

pytestmark = needs_fem
FEM = {"method": "fem"}
WIRE = {"model": "elliptic", "jc0": 5e9, "bc": 0.3, "k": 1, "b": 1.2, "n": 30}
PROBE = {**WIRE, "jc0": 1e-3}  # too weak to have a field of its own
MESHES = ROOT / "jobs" / "meshes"


def circle(radius, **keys):
    return {"shape": "circle", "radius": radius, **keys}


def box(width, height, **keys):
    return {"shape": "rectangle", "width": width, "height": height, **keys}


def wires(*conductors, **changes):
    return {"geometry": {"type": "shapes", "conductors": list(conductors)}, "material": WIRE, **changes}


def test_agrees_with_strip_on_random_devices(icsweep):
    rng = np.random.default_rng(10)
    devices = [random_device(rng, most_strands=8, most_turns=3, steep=False) for _ in range(5 if SANITIZED else 40)]
    devices[0]["material"] = TILTED
    strip = icsweep.solve_each(devices)
    fem = icsweep.solve_each([{**each, "solver": FEM} for each in devices], ranks=2)
    assert (abs(fem["ic"] - strip["ic"]) <= fem["ic_error"] + strip["ic_error"]).all()
    assert (fem["ic_error"] <= 1e-3 * fem["ic"]).all()
    np.testing.assert_allclose(fem["b_centre"], strip["b_centre"], rtol=5e-3, atol=1e-5)


def test_agrees_with_strip_on_a_thick_tape(icsweep):
    result = icsweep.run(
        {
            "case": case(geometry=stack(2, thickness=2e-4, pitch=3e-4), material={**MATERIAL, "jc0": 3e8}),
            "sweep": {"solver.method": ["strip", "fem"]},
        }
    )
    assert result["ic"][0] == pytest.approx(result["ic"][1], rel=1e-3)


def test_the_field_of_a_round_wire(icsweep):
    result = icsweep.solve(wires(circle(1e-3), material={**WIRE, "b": 0}))
    assert result["ic"] == pytest.approx(5e9 * np.pi * 1e-6, abs=result["ic_error"])
    assert result["b_max"] == pytest.approx(MU0 * 5e9 * 1e-3 / 2, rel=5e-3)
    icsweep("detail", icsweep.output, "-o", "case.h5")
    detail = read(icsweep.folder / "case.h5")
    r = np.hypot(*np.meshgrid(detail["map_x"], detail["map_y"]))
    np.testing.assert_allclose(detail["map_b"], MU0 * 5e9 / 2 * np.minimum(r, 1e-6 / r), atol=0.02 * result["b_max"])
    np.testing.assert_allclose(
        detail["b"], MU0 * 5e9 / 2 * np.hypot(detail["x"], detail["y"]), atol=0.01 * result["b_max"]
    )


@pytest.mark.parametrize("outer", [1.1e-3, 2e-3])
def test_a_magnetic_tube_shields_as_the_textbook_says(icsweep, outer):
    mu = np.array([1, 5, 2000])
    tube = wires(
        circle(3e-4),
        material=PROBE,
        field={"magnitude": 0.5, "angle": 25},
        magnetic=[circle(outer, mu_r=1), circle(1e-3, mu_r=1)],
    )
    result = icsweep.run({"case": tube, "sweep": {"magnetic.0.mu_r": mu.tolist()}})
    np.testing.assert_allclose(
        result["b_max"], 0.5 * 4 * mu / ((mu + 1) ** 2 - (mu - 1) ** 2 * (1e-3 / outer) ** 2), rtol=1e-3
    )


def test_an_iron_ball_at_the_centre_of_a_coil(icsweep):
    coil = {"type": "coil", "cable": stack(1), "inner_radius": 0.03, "turns": 1}
    result = icsweep.solve(case(geometry=coil, material=PROBE, field={"axial": 0.1}, magnetic=[circle(5e-3, mu_r=8)]))
    assert result["b_centre"] == pytest.approx(0.1 * 3 * 8 / (8 + 2), rel=1e-3)


def test_a_bh_table_of_the_saturating_law_gives_its_result(icsweep):
    h = np.geomspace(5, 2e6, 60)
    b = MU0 * h + 0.6 * 499 * MU0 * h / (0.6 + 499 * MU0 * h)
    laws = [{"mu_r": 500, "saturation": 0.6}, {"bh": np.column_stack([b, h]).tolist()}]
    result = icsweep.solve_each(
        [
            wires(circle(2e-4, x=1e-4), field={"magnitude": 0.2}, current=100, magnetic=[circle(5e-4, **law)])
            for law in laws
        ]
    )
    assert result["ic"][0] == pytest.approx(result["ic"][1], rel=3e-4)
    assert np.isnan(result["loss_strip"]).all()


def test_one_shape_written_three_ways(icsweep):
    corners = [[-1e-3, -2e-4], [-1e-3, 2e-4], [1e-3, 2e-4], [1e-3, -2e-4], [-1e-3, -2e-4]]
    shapes = [
        box(2e-3, 4e-4, angle=30),
        box(4e-4, 2e-3, angle=120, x=1),
        {"shape": "polygon", "points": corners, "angle": 30},
    ]
    ic = icsweep.solve_each([wires(shape, material={**WIRE, "k": 0.3}) for shape in shapes])["ic"]
    np.testing.assert_allclose(ic, ic[0], rtol=5e-4)


def test_things_that_touch(icsweep):
    cases = [
        wires(circle(1e-3), circle(1e-3, x=2e-3), magnetic=[]),
        wires(box(1e-3, 1e-3), box(1e-3, 1e-3, x=1e-3), magnetic=[]),
        wires(box(2e-3, 1e-3), magnetic=[]),
        wires(box(4e-3, 1e-6), magnetic=[]),
        wires(box(4e-3, 1e-6), magnetic=[box(3e-3, 5e-5, x=1.3e-3, y=-2.55e-5, mu_r=1)]),
    ]
    ic = icsweep.solve_each(cases)["ic"]
    assert ic[1] == pytest.approx(ic[2], rel=1e-3) and ic[3] == pytest.approx(ic[4], rel=1e-3)


def test_a_case_does_not_depend_on_what_ran_before(icsweep):
    sweep = {
        "case": wires(circle(2e-4, x=1e-4), box(1e-4, 2e-4, x=-3e-4)),
        "sweep": {
            "geometry.conductors.0.radius": [1e-4, 2e-4],
            "field.magnitude": [0, 0.2],
            "magnetic": [[circle(5e-4, mu_r=9)], [circle(5e-4, mu_r=9, saturation=0.5)], [circle(5e-4, mu_r=3)]],
        },
    }
    alone = icsweep.run(sweep, "--threads", 1)
    assert_identical(icsweep.run(sweep, "--threads", 2), alone)
    assert_identical(icsweep.run(sweep, ranks=3), alone)
    assert without_progress(icsweep.last.stderr) == "" and "Info" not in icsweep.last.stdout


def twin_core(**keys):
    return {
        "geometry": {
            "type": "mesh",
            "file": "twin-core.msh",
            "unit": "mm",
            "conductors": ["upper core", "lower core"],
            **keys,
        },
        "material": WIRE,
        "field": {"magnitude": 0.2, "angle": 30},
        "magnetic": [{"group": "sheath", "mu_r": 20}],
    }


@pytest.mark.skipif(not shutil.which("gmsh"), reason="needs the gmsh program")
@pytest.mark.parametrize(
    "options, allowed", [("-order 2", 1e-3), ("-order 2 -format msh22", 1e-3), ("-clscale 0.3", 4e-3)]
)
def test_a_users_mesh_gives_what_its_shapes_give(icsweep, options, allowed):
    subprocess.run(
        ["gmsh", "-2", *options.split(), MESHES / "twin-core.geo", "-o", icsweep.folder / "twin-core.msh"],
        check=True,
        capture_output=True,
    )
    cores = [{"shape": "ellipse", "y": y, "width": 6e-4, "height": 3e-4} for y in (2.2e-4, -2.2e-4)]
    for with_sheath in (True, False):
        meshed, shaped = twin_core(), wires(*cores, field=twin_core()["field"], magnetic=[circle(5.5e-4, mu_r=20)])
        result = icsweep.solve_each([each if with_sheath else {**each, "magnetic": []} for each in (meshed, shaped)])
        assert result["ic"][0] == pytest.approx(result["ic"][1], rel=allowed)
        np.testing.assert_allclose(result["p"][0], result["p"][1], rtol=allowed)


@pytest.mark.parametrize(
    "bad, expected",
    [
        (wires(circle(1e-3), circle(1e-3, x=1.9e-3)), "conductors 0 and 1 overlap"),
        (wires(circle(1e-3), circle(1e-4)), "overlap"),
        (wires(box(1, 1), box(1, 1)), "overlap"),
        (wires({"shape": "polygon", "points": [[0, 0], [1, 1], [1, 0], [0, 2]]}), "crosses itself"),
        (wires({"shape": "polygon", "points": [[0, 0], [1, 1], [2, 2]]}), "no area"),
        (wires(circle(1), solver={"method": "strip"}), "`fem`"),
        (wires(circle(1), magnetic=[circle(2)]), "`mu_r`"),
        (wires(circle(1), magnetic=[circle(2, bh=[[1, 9], [2, 8]])]), "must both rise"),
        (wires(circle(1), magnetic=[{"group": "a", "mu_r": 2}]), "`shape`"),
        (twin_core(conductors=["uper core"]), "did you mean `upper core`?"),
        (twin_core(conductors=["sheath"]), "named twice"),
        (twin_core(file="cut.msh"), "cut.msh:"),
        (twin_core(file=str(MESHES / "twin-core.geo")), "not a Gmsh mesh"),
    ],
)
def test_mistakes(icsweep, bad, expected):
    mesh = (MESHES / "twin-core.msh").read_bytes()
    icsweep.write(mesh, "twin-core.msh")
    icsweep.write(mesh[: len(mesh) - 900], "cut.msh")
    assert expected in icsweep.refusal({"case": bad})


def test_a_geometry_that_cannot_be_meshed_has_a_status(icsweep):
    icsweep.run({"case": wires(circle(1e-9), circle(1e-3, x=1)), "sweep": {"geometry.conductors.1.x": [1e6]}}, status=3)
    assert statuses(icsweep.output) == ["mesh_failed"] and without_progress(icsweep.last.stderr) == ""


def test_without_the_module(icsweep):
    absent = {"ICSWEEP_FEM_MODULE": "/absent/icsweep-fem.so"}
    assert "not available" in icsweep("run", icsweep.write({"case": case(solver=FEM)}), env=absent, status=1).stderr
    icsweep.run({"case": case(), "sweep": {"solver.method": ["strip", "fem"]}}, env=absent, status=3)
    assert statuses(icsweep.output) == ["ok", "fem_unavailable"]


def test_other_methods_never_load_it(icsweep):
    icsweep.run({"case": case()}, env={"LD_DEBUG": "files"})
    assert (
        "libhdf5" in icsweep.last.stderr and "gmsh" not in icsweep.last.stderr and "cholmod" not in icsweep.last.stderr
    )


UNIFORM = {"model": "expression", "jc": "3e10", "n": 25}


def end_field(width, thickness):
    """Of a rectangle of that J, across it, at the middle of its end."""
    half = thickness / 2
    return MU0 * 3e10 / np.pi * (half * np.log(1 + (width / half) ** 2) / 2 + width * np.arctan(half / width))


@pytest.mark.parametrize(
    "width, height, angle", [(12e-3, 1e-6, 0), (4e-3, 1e-6, 30), (4e-3, 3e-5, 90), (2e-3, 1e-3, 0)]
)
def test_b_max_of_a_rectangle(icsweep, width, height, angle):
    found = icsweep.solve(wires(box(width, height, angle=angle), material=UNIFORM))
    expected = max(end_field(width, height), end_field(height, width))
    assert found["b_max"] == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize("gap", [0, 2e-6, 5e-5, 1e-3])
def test_b_max_of_a_tape_over_iron_has_that_of_its_image(icsweep, gap):
    iron = box(0.4, 0.2, y=-0.1 - gap - 5e-7, mu_r=1e4)
    found = icsweep.solve(wires(box(4e-3, 1e-6), material=UNIFORM, magnetic=[iron]))
    # By + iBx of a rectangle is a sum of z ln z over its corners.
    end = 1e-12 + 1j * np.linspace(-5e-7, 5e-7, 41)
    corners = [(0, -5e-7, 1), (0, 5e-7, -1), (-4e-3, -5e-7, -1), (-4e-3, 5e-7, 1)]
    offsets = [(sign, end - x - 1j * (y - depth)) for x, y, sign in corners for depth in (0, 2 * gap + 1e-6)]
    field = MU0 * 3e10 / (2 * np.pi) * sum(sign * z * np.log(z) for sign, z in offsets)
    assert found["b_max"] == pytest.approx(np.abs(field).max(), rel=5e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {"geometry": stack(3), "material": UNIFORM, "field": {"magnitude": 0.03, "angle": 40}},
        {"geometry": stack(2)},
        {"geometry": stack(1), "material": UNIFORM, "field": {"magnitude": 0.05, "angle": 90}},
        {"geometry": stack(1, thickness=2e-4), "material": {**MATERIAL, "jc0": 3e8}},
        {
            "geometry": {"type": "coil", "inner_radius": 0.01, "turns": 3, "turn_pitch": 2e-4, "cable": stack(1)},
            "material": UNIFORM,
        },
    ],
)
def test_b_max_agrees_with_strips(icsweep, changes):
    strip = icsweep.solve(case(**changes, solver={"tolerance": 1e-4}))
    assert icsweep.solve(case(**changes, solver=FEM))["b_max"] == pytest.approx(strip["b_max"], rel=5e-3)

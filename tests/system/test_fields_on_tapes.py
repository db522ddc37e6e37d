"""The peak and the mean field on a tape, against a separate solver of its whole cross-section; and results that are
withheld."""
import numpy as np
import pytest

from magnets import alone, coil
from support import MATERIAL, MU0, case, needs_fem, stack


def field_of_cells(x, y, borders, planes):
    """Bpar and Bperp at some places, of a unit J in each cell of a grid."""
    dx = x[:, None, None] - borders[:, None] + 1e-18
    dy = y[:, None, None] - planes + 1e-18
    logs = np.log(np.hypot(dx, dy))
    corners = np.stack([-dx * logs - dy * np.arctan(dx / dy), dy * logs + dx * np.arctan(dy / dx)])
    return MU0 / (2 * np.pi) * np.diff(np.diff(corners, axis=2), axis=3).reshape(2, len(x), -1)


def solve_slab(width, thickness, law, applied):
    """One tape at Ic, on cells that shrink to its edges. Returns Ic, and the peak and the mean of |B|."""
    inwards = thickness / 4 * np.expm1(np.linspace(0, np.log1p(width / thickness), 26))
    half = np.r_[inwards[:-1], np.linspace(width / 4, width / 2, 25)] - width / 2
    borders, planes = np.r_[half, -half[-2::-1]], thickness * np.linspace(-0.5, 0.5, 11)
    middles, levels = (borders[1:] + borders[:-1]) / 2, (planes[1:] + planes[:-1]) / 2
    areas = np.outer(np.diff(borders), np.diff(planes)).ravel()
    inside = field_of_cells(*(each.ravel() for each in np.meshgrid(middles, levels, indexing="ij")), borders, planes)
    j = np.full(len(areas), law["jc0"] / 2)
    for _ in range(60):
        bpar, bperp = inside @ j + applied
        j += 0.5 * (law["jc0"] / (1 + np.hypot(law["k"] * bpar, bperp) / law["bc"]) ** law["b"] - j)
    ends = np.meshgrid(borders[[0, -1]], thickness * np.linspace(-0.5, 0.5, 33))
    faces = np.meshgrid(middles, planes[[0, -1]])
    surface = field_of_cells(*(np.r_[a.ravel(), b.ravel()] for a, b in zip(ends, faces)), borders, planes)
    return j @ areas, np.hypot(*(surface @ j + applied)).max(), np.average(np.hypot(bpar, bperp), weights=areas)


@pytest.mark.parametrize("thickness, k", [(1e-6, 0.25), (1e-6, 1), (2e-5, 0.5), (2e-4, 0.25)])
@pytest.mark.parametrize("magnitude, angle", [(0, 0), (0.03, 90), (0.05, 50), (0.5, 88)])
def test_b_max_and_limit_b_of_one_tape(icsweep, thickness, k, magnitude, angle):
    law = {**MATERIAL, "jc0": 4.75e4 / thickness, "k": k}
    applied = magnitude * np.array([[np.sin(np.radians(angle))], [np.cos(np.radians(angle))]])
    ic, peak, mean = solve_slab(4e-3, thickness, law, applied)
    field = {"magnitude": magnitude, "angle": angle}
    result = icsweep.solve(case(geometry=stack(1, thickness=thickness), material=law, field=field))
    assert result["ic"] == pytest.approx(ic, rel=2e-3)
    assert [result["b_max"], result["limit_b"]] == pytest.approx([peak, mean], rel=5e-3)


@needs_fem
def test_a_field_that_is_infinite_is_withheld_and_named(icsweep):
    substrate = {"shape": "rectangle", "y": -25.5e-6, "width": 4e-3, "height": 50e-6, "mu_r": 100}
    result = icsweep.solve(case(geometry=stack(1), magnetic=[substrate]))
    assert np.isnan(result["b_max"]) and result["ic"] > 0 and result["limit_b"] > 0
    assert "no_b_max" in icsweep("show", icsweep.output).stdout


def test_a_sphere_that_cuts_the_winding_has_no_homogeneity(icsweep):
    result = icsweep.solve(case(geometry=alone(coil()), dsv=0.0401))
    assert np.isnan(result["homogeneity"]) and result["b_centre"] > 0
    assert "no_homogeneity" in icsweep("show", icsweep.output).stdout


def test_norris_is_withheld_from_tapes_round_a_former(icsweep):
    ring = {"type": "ring", "width": 4e-3, "thickness": 1e-6, "layers": [{"radius": 0.011, "tapes": 16}]}
    facing = {**ring, "layers": [{"radius": 0.011, "tapes": 2}]}
    for geometry, has_loss in ((ring, False), (facing, False), (stack(16), True)):
        result = icsweep.solve(case(geometry=geometry, current=200))
        assert [result["loss_strip"] > 0, result["loss_ellipse"] > 0] == [has_loss] * 2


@pytest.mark.parametrize("straight", [0, 0.1])
def test_a_probe_inside_a_film_is_withheld_alone(icsweep, straight):
    places = [[1e-3, 0.02 + 3e-7, 0], [2e-3, 0.02, 0], [1e-3, 0.02 - 1e-5, 0]]
    result = icsweep.solve(case(geometry=alone(coil(straight=straight)), probes=places))
    assert np.isnan(result["probe_bx"]).tolist() == [True, True, False]
    assert "no_probe" in icsweep("show", icsweep.output).stdout

"""Inductance and Ic of windings that are hard in three dimensions: sharp corners, tall packs and close returns."""
import json

import numpy as np
import pytest

from magnets import UNIFORM, alone, coil, magnet
from support import MU0, SHARED, case, in_full, needs_shared, read, stack

DEVICES = json.loads((SHARED / "device-cases.json").read_text()) if SHARED.is_dir() else [{"name": "inductance/"}]


def square(side, corner, **pack):
    shape = {"shape": "rounded_polygon", "width": side, "height": side, "corner_radius": corner}
    return {"type": "path", "path": shape, "cable": stack(1), "turn_pitch": 2e-4, **pack}


def mean_distance(heights, places, currents):
    """The geometric mean distance of the current in a pack from itself. Each tape is cut into strips at `places`."""
    offsets, gaps = places[:, :, None, None] - places, np.abs(heights[:, None, None, None] - heights[:, None]) + 3e-7

    def twice_integrated(u):
        return (u**2 - gaps**2) * np.log(u**2 + gaps**2) / 4 + u * gaps * np.arctan(u / gaps) - 0.75 * u**2

    logs = -np.diff(np.diff(twice_integrated(offsets), axis=1), axis=3)
    densities = currents / currents.sum() / np.diff(places)
    return np.exp(np.einsum("ab,abcd,cd", densities, logs, densities))


def neumann(side, corner, distance, count=3000):
    """Of one turn round a square with round corners, whose own field is taken a mean distance away."""
    arc = side / 2 - corner + 1j * (side / 2 - corner) + corner * np.exp(0.5j * np.pi * np.linspace(0, 1, 200))
    outline = np.concatenate([arc * 1j**quarter for quarter in range(4)] + [arc[:1]])
    lengths = np.append(0, np.cumsum(np.abs(np.diff(outline))))
    points = np.interp(np.linspace(0, lengths[-1], count + 1), lengths, outline)
    steps, middles = np.diff(points), (points[1:] + points[:-1]) / 2
    first = slice(count // 4)
    nearness = 1 / np.hypot(np.abs(middles[first, None] - middles), distance)
    return MU0 / np.pi * np.sum((steps[first, None] * steps.conj()).real * nearness)


@needs_shared
@pytest.mark.parametrize("given", [each for each in DEVICES if "inductance/" in each["name"]], ids=lambda e: e["name"])
def test_reference_case(icsweep, given):
    result = icsweep.solve(given["case"])
    assert result["inductance"] == pytest.approx(given["expect"]["inductance"], rel=given["rtol"])


@pytest.mark.parametrize("corner", [0.01, 0.02, 0.05, 0.1, 0.2, 0.4])
def test_a_square_coil_has_neumanns_inductance(icsweep, corner):
    """The pack's mean distance is from the J that the solve found, which is highest between the two pancakes."""
    pack = square(1, corner, turns=20, pancakes=2, pancake_pitch=4.5e-3)
    result = icsweep.solve(case(geometry=pack, current=50))
    sides = [{"x": x, "y": 2e-4 * turn} for x in (-2.25e-3, 2.25e-3) for turn in range(20)]
    icsweep.run({"case": case(geometry={"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": sides})})
    icsweep("detail", icsweep.output, "-o", "straight.h5")
    straight = read(icsweep.folder / "straight.h5")
    currents = straight["j"] * straight["area"]
    borders = np.cumsum(np.c_[np.zeros(40), straight["area"]], axis=1) / 1e-6 - 2e-3
    places, heights = borders + [[each["x"]] for each in sides], np.array([each["y"] for each in sides])
    distance = mean_distance(heights, places, currents / currents.sum(axis=1, keepdims=True))
    assert result["inductance"] == pytest.approx(40**2 * neumann(1, corner, distance), rel=5e-3)
    assert result["energy"] == pytest.approx(result["inductance"] * 50**2 / 2)


@pytest.mark.parametrize("side", [5, 6, 10])
def test_a_long_path_with_tight_corners(icsweep, side):
    result = icsweep.solve(case(geometry=square(side, 0.02, turns=1), material={**UNIFORM, "jc0": 2.5e10}))
    assert result["ic"] == pytest.approx(100, abs=result["ic_error"] + 1e-4)
    # The formula for a square of thin strip, whose corners are sharp.
    distance = 4e-3 * np.exp(-1.5)
    assert result["inductance"] == pytest.approx(2 * MU0 * side / np.pi * (np.log(side / distance) - 0.774), rel=5e-3)


def test_a_long_paths_ic_is_that_of_a_finer_solve(icsweep):
    long_path = case(geometry=square(5, 0.02, turns=4))
    result, finer = (icsweep.solve({**long_path, "solver": {"tolerance": each}}) for each in (1e-3, 2e-4))
    assert result["ic"] == pytest.approx(finer["ic"], abs=result["ic_error"])


@pytest.mark.parametrize("pancakes", [20, pytest.param(100, marks=in_full), pytest.param(200, marks=in_full)])
@pytest.mark.parametrize("kind", ["racetrack", "path"])
def test_a_tall_pack_is_the_round_coil(icsweep, kind, pancakes):
    wound = {"cable": stack(1), "turns": 2, "turn_pitch": 2e-4, "pancakes": pancakes, "pancake_pitch": 4.5e-3}
    circle = {"fourier": {"x": [0], "y": [0, 0, 5.1e-3], "z": [0, 5.1e-3, 0]}}
    shapes = {"racetrack": alone(coil(5e-3, **wound, straight=1e-7)), "path": {"type": "path", "path": circle, **wound}}
    ring = icsweep.solve(case(geometry=alone(coil(5e-3, **wound)), solver={"tolerance": 1e-4}))
    result = icsweep.solve(case(geometry=shapes[kind]))
    assert result["ic"] == pytest.approx(ring["ic"], abs=result["ic_error"] + ring["ic_error"])
    assert result["inductance"] == pytest.approx(ring["inductance"], rel=1e-3)


def test_a_bifilar_racetrack_is_a_round_magnet_and_two_straight_pairs(icsweep):
    def solve(straight):
        coils = coil(0.03, 1, straight=straight), coil(0.0302, 1, straight=straight, direction=-1)
        return icsweep.solve(case(geometry=magnet(*coils)))["inductance"]

    pair = {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": [{}, {"y": 2e-4, "direction": -1}]}
    per_length = icsweep.solve(case(geometry=pair))["inductance_per_length"]
    assert per_length == pytest.approx(58.5e-9, rel=2e-3)
    for straight in (1e-7, 1, 2):
        assert solve(straight) == pytest.approx(solve(0) + 2 * straight * per_length, rel=5e-3)


def test_two_racetracks_that_cross_closely(icsweep):
    """The crossing is the same in both, since each is straight beside the gap. The large one's is 1/1,000 of it."""

    def solve(radius):
        coils = coil(radius, 1, straight=radius), coil(0.6 * radius, 1, straight=3 * radius, x=4.2e-3, direction=-1)
        return icsweep.solve(case(geometry=magnet(*coils), criterion="local"))

    lone, small, large = icsweep.solve(case(geometry=stack(1))), solve(0.2), solve(2)
    assert large["warnings"] == 0 and large["ic"] < 0.98 * lone["ic"]
    assert large["ic"] == pytest.approx(small["ic"], rel=1e-3)
    assert large["b_max"] == pytest.approx(small["b_max"], rel=5e-3)


@pytest.mark.parametrize("radius", [0.25, 2])
def test_the_peak_field_where_two_paths_cross(icsweep, radius):
    """Two circles overlap, with 1 mm between the edges of their tapes. Their own fields are those of straight ones."""
    circle = {"x": [2.5e-3], "y": [radius / 2, 0, radius], "z": [0, radius, 0]}
    pair = {"type": "path", "path": {"fourier": circle}, "cable": stack(1), "turns": 1, "turn_pitch": 2e-4, "copies": 2}
    result = icsweep.solve(case(geometry=pair, material=UNIFORM))
    own = icsweep.solve(case(geometry=stack(1), material=UNIFORM))["b_max"]
    # At one tape's edge the other's field lies in their plane. The tapes cross at 60 degrees, with opposite senses.
    other = MU0 * 2e4 / (2 * np.pi) * np.log(5e-3 / 1e-3)
    assert result["b_max"] == pytest.approx(np.abs(own + other * np.exp(1j * np.pi / 3)), rel=5e-3)

"""Every result has its stated accuracy: against a much finer solve, and between two descriptions of one device."""
import re

import numpy as np
import pytest

from magnets import WARM, alone, coil, magnet
from scenes import FINE, JC, TABLE, jc_rows
from stated import PROBES, Row, compare
from support import HAS_FEM, MATERIAL, ROOT, case, stack
from tapes import TILTED, as_text

SIZE = {"width": 4e-3, "thickness": 1e-6}
PLACES = [[1e-3, 2.5e-3, 0], [-3e-3, 0.018, 2e-3]]
SQUARE = {"shape": "rounded_polygon", "width": 0.2, "height": 0.3, "corner_radius": 0.015}
PACK = {"cable": stack(1), "turns": 3, "turn_pitch": 3e-4}
HELICES = [{"radius": 3e-3, "tapes": 2, "pitch": 0.02}, {"radius": 3.3e-3, "tapes": 2, "pitch": 0.02, "offset": 40}]
RAMP = {"times": [0, 1], "current": [0, 70], "tolerance": 0.03}


def tapes(*items):
    return {"type": "tapes", **SIZE, "tapes": list(items)}


PAIR = tapes({}, {"x": 5e-4, "y": 3e-4, "angle": 2, "direction": -1})

SCENES = {
    "cable": case(current=400, sharing={"type": "parallel", "length": 1, "resistance": 1e-8}, probes=PLACES),
    "thick tapes": case(geometry=stack(2, thickness=2e-4, pitch=3e-4), material={**MATERIAL, "jc0": 3e8}),
    "twisted": case(geometry=stack(3, twisted=True), field={"magnitude": 0.1}),
    "go and return": case(geometry=PAIR, sharing={"length": 2}, material=TILTED),
    "past its data": case(geometry=stack(2), material={**TABLE, "file": "jc.csv"}),
    "coil": case(geometry=alone(coil(pancakes=3)), material=WARM, temperature=77, current=40, probes=PLACES, dsv=0.03),
    "racetrack": case(geometry=alone(coil(straight=0.1, pancakes=2)), probes=PLACES, dsv=0.02),
    "path": case(geometry={"type": "path", "path": SQUARE, **PACK, "rotation": [10, 5]}, probes=[[0.1, 5e-3, 0.1]]),
    "corc": case(geometry={"type": "corc", **SIZE, "layers": HELICES}, probes=PLACES),
    "driven tape": case(geometry=stack(1), drive={"frequency": 50, "load": 0.7, "cycles": 3, "tolerance": 0.03}),
    "driven coil": case(geometry=alone(coil(turns=2)), drive=RAMP),
}
if HAS_FEM:
    SCENES["fem"] = case(geometry=PAIR, solver={"method": "fem"}, probes=PLACES)


def finer(scene):
    solver = {**scene.get("solver", {}), "tolerance": 2e-4 if "solver" in scene else 1e-4}
    drive = {"drive": {**scene["drive"], "tolerance": 0.005}} if "drive" in scene else {}
    return {**scene, "solver": solver, **drive}


def test_every_result_agrees_with_a_much_finer_solve(icsweep):
    """A new row of the table of results fails here until a scene has it."""
    table = (ROOT / "src/solve/results/result.c").read_text()
    listed = set(re.findall(r"(\w+), ICS_RESULT_[A-Z]+, [A-Z_]+,\s+\"", table))
    icsweep.write(as_text(JC, jc_rows(FINE)), "jc.csv")
    compared = set()
    for scene in SCENES.values():
        row, fine = Row(icsweep, scene), Row(icsweep, finer(scene))
        assert fine["e"][int(row["limit_strand"])] == pytest.approx(fine["e"].max(), rel=0.02)
        # A mirror image is as weak, and so is a twisted stack half a turn on. There the field has another angle.
        is_elsewhere = row["limit_strand"] != fine["limit_strand"] or scene is SCENES["twisted"]
        compared |= compare(row, fine, but=["limit_angle"] * int(is_elsewhere))
        assert not row.has("energy") or row["energy"] > 0
    invalid = case(geometry=stack(2), material={**TILTED, "valid": "B < 0.03"})
    compared |= compare(Row(icsweep, invalid, status=3), Row(icsweep, finer(invalid), status=3))
    assert len(listed) > 50 and listed - compared == set()


def circle(radius, **keys):
    """About the x axis, as a coil is."""
    return {"type": "path", "path": {"fourier": {"x": [0], "y": [0, 0, radius], "z": [0, radius, 0]}}, **keys}


CLOSE = tapes({}, {"y": 2e-4, "direction": -1})
WINDINGS = {
    "compact": {"turns": 5, "turn_pitch": 3e-4, "pancakes": 2, "pancake_pitch": 5e-3},
    "tall": {"turns": 1, "turn_pitch": 3e-4, "pancakes": 12, "pancake_pitch": 4.5e-3},
    "flat": {"turns": 12, "turn_pitch": 1.2e-3, "pancakes": 1, "pancake_pitch": 5e-3},
    "two far pancakes": {"turns": 3, "turn_pitch": 3e-4, "pancakes": 2, "pancake_pitch": 0.03},
    "close return": {"turns": 2, "turn_pitch": 1e-3, "pancakes": 1, "pancake_pitch": 5e-3, "cable": CLOSE},
}


@pytest.mark.parametrize("name", WINDINGS)
def test_a_round_coil_is_a_circular_path_and_a_racetrack_with_no_straight(icsweep, name):
    wound = {"cable": stack(1), **WINDINGS[name]}
    common = {"probes": [[2e-3, 5e-3, 4e-3]], "dsv": 0.012} if "cable" not in WINDINGS[name] else {}
    ring = Row(icsweep, case(geometry=alone(coil(0.012, **wound)), **common))
    squashed = Row(icsweep, case(geometry=alone(coil(0.012, **wound, straight=1e-8)), **common))
    assert ring["energy"] > 0
    assert {"ic", "inductance", "b_max", "hoop_stress"} <= compare(ring, squashed, ["limit_position", "limit_angle"])
    middle = ring["coil_radius"][0] + (wound["turns"] - 1) * wound["turn_pitch"] / 2
    round_path = Row(icsweep, case(geometry=circle(middle, **wound), **common))
    assert {"ic", "inductance", "b_max"} <= compare(ring, round_path, ["limit_position", "limit_angle"], True)


COIL_SHAPES = ["coil_x", "coil_radius", "coil_turns", "coil_turn_pitch", "coil_pancakes", "coil_pancake_pitch"]
COIL_SHAPES += ["coil_width", "coil_strands"]


@pytest.mark.parametrize("straight", [0, 0.05])
@pytest.mark.parametrize("cut", ["along the axis", "between two turns"])
def test_a_coil_is_a_magnet_of_its_two_halves(icsweep, straight, cut):
    common = {"probes": PLACES, "dsv": 0.015, "current": 60}
    halves = {
        "along the axis": [coil(x=side * 5e-3, pancakes=2, straight=straight) for side in (-1, 1)],
        "between two turns": [coil(radius, 2, 4, straight=straight) for radius in (0.02, 0.0206)],
    }
    whole = Row(icsweep, case(geometry=alone(coil(pancakes=4, straight=straight)), **common))
    parts = Row(icsweep, case(geometry=magnet(*halves[cut]), **common))
    assert {"energy", "homogeneity", "voltage"} <= compare(whole, parts, [*COIL_SHAPES, "limit_angle"], True)


def test_a_ring_is_its_tapes(icsweep):
    azimuths = 10 + 60 * np.arange(6)
    placed = [{"x": 5e-3 * np.cos(a), "y": 5e-3 * np.sin(a), "angle": np.degrees(a) - 90} for a in np.radians(azimuths)]
    common = {"field": {"magnitude": 0.05, "angle": 25}, "probes": PLACES, "current": 300}
    ring = {"type": "ring", **SIZE, "layers": [{"radius": 5e-3, "tapes": 6, "offset": 10}]}
    for changes in (common, {**common, "field": {"magnitude": 0}}):
        rows = [Row(icsweep, case(geometry=geometry, **changes)) for geometry in (ring, tapes(*placed))]
        assert {"p", "b_max", "probe_by"} <= compare(*rows)


def turned(row, signs):
    """The same row, with its probes' components reversed."""
    row.update({name: sign * row[name] for name, sign in zip(PROBES, signs)})
    return row


def test_a_cable_moved_mirrored_or_reversed_is_the_same(icsweep):
    def solve(shift=0, mirror=1, direction=1):
        placed = [(0, 0, 0, 1), (1e-3, 1e-3, 15, 1), (-2e-3, 4e-3, 70, -1)]
        items = [
            {"x": mirror * x + shift, "y": y, "angle": mirror * angle, "direction": direction * own}
            for x, y, angle, own in placed
        ]
        probes = [[mirror * 3e-3 + shift, -1e-3]]
        return Row(icsweep, case(geometry=tapes(*items), probes=probes, sharing={"length": 1}))

    first = solve()
    assert {"inductance_per_length", "limit_angle"} <= compare(first, solve(shift=0.7))
    compare(first, turned(solve(mirror=-1), (1, -1, 1)), ["limit_angle"])
    compare(first, turned(solve(direction=-1), (-1, -1, 1)), ["limit_angle"])


@pytest.mark.parametrize("straight", [0, 0.08])
def test_a_magnet_moved_mirrored_or_reversed_is_the_same(icsweep, straight):
    def solve(shift=0, mirror=1, direction=1):
        coils = [
            coil(0.02, 3, x=shift, direction=direction, straight=straight),
            coil(0.022, 2, 2, x=mirror * 9e-3 + shift, direction=-direction, straight=straight),
        ]
        return Row(icsweep, case(geometry=magnet(*coils), probes=[[mirror * 2e-3 + shift, 0.01, 3e-3]]))

    first = solve()
    assert first["energy"] > 0
    assert {"inductance", "hoop_stress"} <= compare(first, solve(shift=0.4), ["coil_x", "b_centre"])
    compare(first, turned(solve(mirror=-1), (1, -1, -1)), ["coil_x", "limit_angle"], True)
    reversed_ = turned(solve(direction=-1), (-1, -1, -1))
    compare(first, reversed_, ["limit_angle", "b_centre"])
    assert reversed_["b_centre"] == pytest.approx(-first["b_centre"], rel=1e-4)


def test_a_path_moved_mirrored_or_reversed_is_the_same(icsweep):
    saddle = np.array([[0, 0, 0, 0.006, 0.002], [0, 0.003, 0.03, 0, 0], [0, 0.02, 0, 0, 0.002]])

    def solve(series):
        curve = {"fourier": dict(zip("xyz", series.tolist()))}
        return Row(icsweep, case(geometry={"type": "path", "path": curve, **PACK}, dsv=0.01))

    first = solve(saddle)
    moved, mirrored, backwards = saddle + [[0.5, 0, 0, 0, 0]], saddle * [[-1], [1], [1]], saddle * [1, -1, 1, -1, 1]
    for other in (moved, mirrored, backwards):
        assert {"inductance", "b_centre", "bend_strain"} <= compare(first, solve(other), ["limit_angle"])


def test_the_homogeneity_of_a_helmholtz_pair_is_the_same_in_space(icsweep):
    def solve(straight):
        halves = [coil(0.05, 5, x=side * 0.0253, straight=straight) for side in (-1, 1)]
        return Row(icsweep, case(geometry=magnet(*halves), dsv=0.012))

    ring = solve(0)
    assert ring["homogeneity"] < 1e-3 and "homogeneity" in compare(ring, solve(1e-9), ["limit_position", "limit_angle"])

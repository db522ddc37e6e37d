"""Racetracks, CORC and paths: against separate solvers, their two-dimensional limits, and their symmetries."""
import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from magnets import UNIFORM, WARM, alone, coil, magnet
from support import KERNELS, MATERIAL, MU0, SHARED, assert_identical, case, needs_shared, stack
from tapes import TILTED

DEVICES = json.loads((SHARED / "device-cases.json").read_text()) if SHARED.is_dir() else [{"name": "3d/absent"}]
SADDLE = np.array([[0, 0, 0, 0.006, 0], [0, 0, 0.03, 0, 0], [0, 0.02, 0, 0, 0]])
DEE = np.array([[0.045, 0, 0.018, 0, 0.003], [0.012, 0.002, 0, 0, 0.001], [0, 0.028, 0, -0.002, 0]])


def path(series, **keys):
    pack = {"cable": stack(1), "turns": 3, "turn_pitch": 4e-4, **keys}
    return {"type": "path", "path": {"fourier": dict(zip("xyz", np.array(series, float).tolist()))}, **pack}


def corc(*layers):
    listed = [dict(zip(("radius", "tapes", "pitch", "offset"), layer)) for layer in layers]
    return {"type": "corc", "width": 4e-3, "thickness": 1e-6, "layers": listed}


def probed(result):
    return np.stack([result[f"probe_b{axis}"] for axis in "xyz"], axis=-1)


def published(name):
    return json.loads((SHARED / "published-values.json").read_text())[name]


@needs_shared
@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("reference", [each for each in DEVICES if "3d/" in each["name"]], ids=lambda e: e["name"])
def test_reference_case(icsweep, reference, kernel):
    result = icsweep.solve(reference["case"], env={"ICSWEEP_KERNEL": kernel})
    assert result["ic"] == pytest.approx(reference["expect"]["ic"], rel=1e-3)


@pytest.mark.parametrize("material", [MATERIAL, TILTED])
def test_a_circle_is_the_ring_coil(icsweep, material):
    """Its axis is x, and its middle turn is on the curve."""
    wound = {"turns": 5, "turn_pitch": 3e-4, "pancakes": 2, "pancake_pitch": 5e-3}
    common = {"material": material, "probes": [[0.002, 0.005, 0.01], [0.001, 0.0201, 0]], "dsv": 0.01}
    ring = icsweep.solve(case(geometry=alone(coil(0.02 - 6e-4, **wound)), **common))
    circle = icsweep.solve(case(geometry=path([[0, 0, 0], [0, 0, 0.02], [0, 0.02, 0]], **wound), **common))
    squashed = icsweep.solve(case(geometry=alone(coil(0.02 - 6e-4, **wound, straight=1e-7)), **common))
    for result in (circle, squashed):
        for name, allowed in (
            ("ic", 1e-3),
            ("energy", 5e-3),
            ("b_centre", 1e-3),
            ("b_max", 0.02),
            ("tape_length", 1e-5),
        ):
            assert result[name] == pytest.approx(ring[name], rel=allowed), name
        assert result["homogeneity"] == pytest.approx(ring["homogeneity"], rel=0.01)
        np.testing.assert_allclose(result["p"], ring["p"], rtol=1e-3)
        np.testing.assert_allclose(probed(result), probed(ring), atol=3e-3 * ring["b_centre"])
    assert squashed["hoop_stress"] == pytest.approx(ring["hoop_stress"], rel=5e-3)


def test_a_long_racetrack_is_go_and_return(icsweep):
    tapes = [{"y": side * (0.005 + 3e-4 * turn), "direction": side} for side in (1, -1) for turn in range(4)]
    sides = {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": tapes}
    straight = icsweep.solve(case(geometry=sides))
    track = icsweep.solve(case(geometry=alone(coil(0.005, straight=50))))
    assert 4 * track["ic"] == pytest.approx(straight["ic"], rel=1e-3)
    assert track["inductance"] / 50 == pytest.approx(16 * straight["inductance_per_length"], rel=5e-3)


def test_a_slack_helix_is_one_tape(icsweep):
    field = {"magnitude": 0.05, "angle": 0}
    helix, flat = corc((0.1, 1, 1e3)), stack(1)
    assert icsweep.solve(case(geometry=helix))["ic"] == pytest.approx(
        icsweep.solve(case(geometry=flat))["ic"], rel=1e-3
    )
    turning = icsweep.solve(case(geometry={**flat, "twisted": True}, field=field))["ic"]
    assert icsweep.solve(case(geometry=helix, field=field))["ic"] == pytest.approx(turning, rel=1e-3)


@pytest.mark.parametrize("pitch", [0.02, -0.035])
def test_a_layer_is_a_solenoid_inside_and_a_line_outside(icsweep, pitch):
    result = icsweep.solve(
        case(geometry=corc((2.6e-3, 3, pitch * 1.6)), current=100, probes=[[0, 0, 0.3], [0.1, 0, 0]])
    )
    np.testing.assert_allclose(probed(result), [[0, 0, MU0 * 100 / (pitch * 1.6)], [0, 2e-4, 0]], atol=1e-8)


def test_a_helix_against_biot_and_savart(icsweep):
    radius, pitch, points = 3e-3, -0.025, np.array([[0, 0, 0], [1e-3, -5e-4, 4e-3], [-5e-3, 2e-3, 1e-3]])
    result = icsweep.solve(
        case(geometry=corc((radius, 1, pitch, 40)), material=UNIFORM, current=50, probes=points.tolist())
    )
    rate, z = 2 * np.pi / pitch, np.arange(-2, 2, 2e-4)[:, None]
    across, weights = np.polynomial.legendre.leggauss(12)
    azimuth = np.radians(40) + rate * z + 2e-3 * across * np.hypot(1, rate * radius) / radius
    at = np.stack([radius * np.cos(azimuth), radius * np.sin(azimuth), z + 0 * azimuth], axis=-1)
    step = 2e-4 * np.stack([-rate * at[..., 1], rate * at[..., 0], 1 + 0 * azimuth], axis=-1)
    for point, found in zip(points, probed(result)):
        offset = point - at
        b = np.cross(step, offset) / np.linalg.norm(offset, axis=-1, keepdims=True) ** 3
        np.testing.assert_allclose(found, 1e-7 * 25 * np.einsum("ijk,j->k", b, weights), atol=2e-5)


def test_pitches_with_no_common_period_lie_between_their_locked_neighbours(icsweep):
    def ic(pitch, offset):
        return icsweep.solve(case(geometry=corc((2.6e-3, 2, 0.02, 0), (2.9e-3, 2, pitch, offset))))["ic"]

    locked = [ic(0.02, offset) for offset in (0, 45, 90)]
    assert max(locked) > 1.02 * min(locked)
    assert min(locked) < ic(0.020001, 0) < np.mean(locked)
    assert ic(0.020001, 0) == pytest.approx(ic(0.020001, 77), rel=1e-3)


def test_moving_and_turning_changes_nothing(icsweep):
    turn, b = Rotation.from_rotvec([0.4, -1.1, 0.7]).as_matrix(), np.array([0.02, 0.05, -0.03])
    moved = turn @ SADDLE
    moved[:, 0] += [3, -2, 5]
    results = [
        icsweep.solve(
            case(
                geometry=path(series, rotation=15),
                material=TILTED,
                field={"magnitude": np.hypot(*v[:2]), "angle": np.degrees(np.arctan2(*v[:2])), "axial": v[2]},
            )
        )
        for series, v in ((SADDLE, b), (moved, turn @ b))
    ]
    for name in ("ic", "p", "energy", "b_max", "b_centre", "limit_position", "bend_strain"):
        np.testing.assert_allclose(results[1][name], results[0][name], rtol=1e-4, err_msg=name)


@pytest.mark.parametrize("material", [MATERIAL, TILTED])
def test_copies_and_mirror_images_give_what_separate_coils_do(icsweep, material):
    """A trace of field across the axis has every coil solved."""
    coils = path(DEE, copies=3, stellarator_symmetry=True, pancakes=2, pancake_pitch=4.5e-3, rotation=10)
    few, every = (
        icsweep.solve(case(geometry=coils, material=material, field={"axial": 0.02, "magnitude": trace}))
        for trace in (0, 1e-12)
    )
    for name in ("ic", "p", "energy"):
        np.testing.assert_allclose(few[name], every[name], rtol=2e-4, err_msg=name)


def test_racetracks_of_different_lengths_meet_in_space(icsweep):
    def both(straight):
        return case(geometry=magnet(coil(0.01, straight=0.03), coil(0.016, straight=straight, direction=-1)))

    side_by_side, apart = icsweep.solve(both(0.03)), icsweep.solve(both(0.030001))
    for name in ("ic", "energy", "b_centre"):
        assert apart[name] == pytest.approx(side_by_side[name], rel=3e-3), name


def test_the_local_criterion_is_the_strictest(icsweep):
    sweep = {"case": case(geometry=path(SADDLE)), "sweep": {"criterion": ["avg", "max", "local"]}}
    average, worst, local = icsweep.run(sweep)["ic"]
    assert average > worst > 1.001 * local
    twisted = case(geometry=stack(1, twisted=True), field={"magnitude": 1}, criterion="local")
    weakest = case(geometry=stack(1), field={"magnitude": 1, "angle": 0})
    assert icsweep.solve(twisted)["ic"] == pytest.approx(icsweep.solve(weakest)["ic"], rel=1e-3)


def test_a_swept_straight_has_its_limiting_place(icsweep):
    result = icsweep.run({"case": case(geometry=alone(coil())), "sweep": {"geometry.straight": [0, 0.05]}})
    assert np.isnan(result["limit_position"][0]) and 0.025 < result["limit_position"][1] < 0.06


def test_the_field_along_a_tape_counts_as_in_its_plane(icsweep):
    def ic(longitudinal, axial):
        material = {**MATERIAL, "jc0": 1e6, "longitudinal": longitudinal}
        return icsweep.solve(case(geometry=corc((0.01, 1, 1e3)), material=material, field={"axial": axial}))["ic"]

    assert ic("parallel", 0.5) == pytest.approx(4e-3 * (1 + 0.25 * 0.5 / 0.035) ** -0.6, rel=1e-3)
    assert ic("ignore", 0.5) == pytest.approx(4e-3, rel=1e-3)


def test_sharing_and_the_sharing_temperature(icsweep):
    track = alone(coil(0.01, cable=stack(2), turn_pitch=4e-4, straight=0.04))
    joined = {"type": "parallel", "resistance": [1e-6, 3e-6]}
    loaded = case(geometry=track, material=WARM, temperature=50, sharing=joined, current=100)
    result = icsweep.run({"case": loaded, "output": {"t_cs": True}})
    np.testing.assert_allclose(result["strand_current"][0, :2], [75, 25], rtol=1e-6)
    assert icsweep.solve({**loaded, "temperature": float(result["t_cs"][0])})["ic"] == pytest.approx(100, rel=3e-3)


@pytest.mark.parametrize(
    "geometry",
    [alone(coil(0.01, 12, 2, straight=0.04)), path(DEE, copies=4), corc((2.6e-3, 4, 0.09), (3e-3, 4, -0.08))],
    ids=["racetrack", "path", "corc"],
)
def test_threads_change_no_bit(icsweep, geometry):
    sweep = {"case": case(geometry=geometry, solver={"tolerance": 0.01}, probes=[[0, 0, 0.01]])}
    assert_identical(icsweep.run(sweep, "--threads", 1), icsweep.run(sweep, "--threads", 3))


@needs_shared
def test_the_published_racetrack(icsweep):
    """Its straights run along x and its axis along z. Eighty turns stand for a uniform current."""
    given, turns = published("racetrack_field"), 80
    points, fields = (np.array(column)[:, ::-1] * [1, -1, 1] for column in zip(*given["probes"]))
    pitch = given["radial_m"] / turns
    track = coil(0.19 + pitch / 2, turns, cable=stack(1, width=0.04), turn_pitch=pitch, straight=given["straight_m"])
    result = icsweep.solve(
        case(geometry=alone(track), material=UNIFORM, current=given["ampere_turns"] / turns, probes=points.tolist())
    )
    assert (np.linalg.norm(probed(result) - fields, axis=1) < 5e-3 * np.linalg.norm(fields, axis=1) + 2e-4).all()


@needs_shared
def test_the_published_field_of_hsx(icsweep):
    given = published("hsx_field")
    coils = {"type": "path", "path": {"file": str(SHARED / given["file"])}, "cable": stack(1, width=1e-3), "turns": 1}
    result = icsweep.solve(case(geometry=coils, material=UNIFORM, current=10, probes=[given["point_m"]]))
    np.testing.assert_allclose(probed(result)[0] * given["current_A"] / 10, np.sum(given["B_T_per_coil"], 0), rtol=1e-4)


def test_the_inductance_of_a_close_return(icsweep):
    """5.69 nH is from sums of elliptic integrals. The straight sides add what a straight pair has."""
    pair = {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": [{}, {"y": 1e-4, "direction": -1}]}
    bifilar = case(geometry=alone(coil(0.03, 1, cable=pair)), material=UNIFORM)
    inductance = icsweep.run({"case": bifilar, "sweep": {"geometry.straight": [0, 0.1]}})["inductance"]
    per_length = icsweep.solve(case(geometry=pair, material=UNIFORM))["inductance_per_length"]
    np.testing.assert_allclose(inductance, [5.69e-9, 5.69e-9 + 0.2 * per_length], rtol=5e-3)

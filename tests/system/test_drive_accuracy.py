"""Every result of a drive: against a finer tolerance, the static solve, and the same device described otherwise."""
import numpy as np
import pytest

from magnets import alone, coil, magnet
from support import MATERIAL, case, in_full, read, stack

TOLERANCE = 1e-2
# What each result may err by, in tolerances of its largest value.
ALLOWED = {"loss": 1, "loss_per_length": 1, "strand_loss": 2, "b_screening": 2}
NO_STRAND_LOSS = 32768
RAMP = {"times": [0, 100], "current": [0, 60]}
CYCLE = {"frequency": 50, "load": 0.7}
TAPE = {"width": 4e-3, "thickness": 1e-6}


def assert_agree(one, other, tolerance):
    """`other` gives the scales."""
    names = ALLOWED.keys() & other.keys()
    assert names == ALLOWED.keys() & one.keys() and len(names) > 1
    for name in names:
        error = ALLOWED[name] * tolerance * np.max(np.abs(other[name]))
        np.testing.assert_allclose(one[name], other[name], rtol=0, atol=error, equal_nan=False, err_msg=name)


def test_every_result_of_a_drive_has_an_allowed_error(icsweep):
    added = set()
    for geometry in (stack(1), alone(coil(turns=1))):
        static = case(geometry=geometry)
        added |= icsweep.solve({**static, "drive": RAMP}).keys() - icsweep.solve(static).keys()
    assert added == {*ALLOWED, "loss_error"}


def slow(name, **keys):
    return pytest.param(case(**keys), id=name, marks=in_full)


@pytest.mark.parametrize(
    "device",
    [
        pytest.param(case(geometry=alone(coil(turns=2, pancakes=2)), drive=RAMP), id="coil"),
        slow("ramped stack", geometry=stack(16), drive={"times": [0, 1], "field": [0, 0.15]}),
        slow("cycled pancake", geometry=alone(coil(turns=30)), drive=CYCLE),
        slow("screened stack", geometry=stack(30), drive={"frequency": 50, "field": 0.05}),
        slow(
            "ramp and return",
            geometry=alone(coil(turns=25, pancakes=2)),
            drive={"times": [0, 100, 200], "current": [0, 50, 0]},
        ),
        slow(
            "parallel",
            geometry=stack(3),
            sharing={"type": "parallel", "resistance": [0, 1e-6, 3e-6], "length": 1},
            drive={"times": [0, 1], "current": [0, 250]},
        ),
    ],
)
def test_each_result_agrees_with_a_much_finer_tolerance(icsweep, device):
    finer = {**device, "drive": {**device["drive"], "tolerance": TOLERANCE / 5}}
    assert_agree(icsweep.solve(device), icsweep.solve(finer), TOLERANCE)


def test_the_last_turns_of_a_large_winding(icsweep):
    """Their loss changes within a few turns. The values are from a tolerance of 0.002, which takes a minute."""
    geometry = alone(coil(0.03, 200, 4, turn_pitch=2e-4, pancake_pitch=4.5e-3))
    result = icsweep.solve(case(geometry=geometry, drive={"times": [0, 100], "current": [0, 30]}))
    turns = [0, 3, 12, 40, 120, 180, 188, 194, 197, 199, 394]
    shares = [0.397, 0.369, 0.413, 0.652, 1, 0.714, 0.631, 0.597, 0.634, 0.738, 0.064]
    hottest = 2.730e-3
    np.testing.assert_allclose(result["strand_loss"][turns] / hottest, shares, atol=2 * TOLERANCE)
    assert result["loss"] == pytest.approx(0.9399, abs=result["loss_error"])
    assert result["strand_loss"].sum() == pytest.approx(result["loss"])


@pytest.mark.parametrize(
    "device",
    [
        {"geometry": stack(3), "sharing": {"type": "parallel", "resistance": [0, 1e-6, 4e-6], "length": 2}},
        pytest.param(
            {
                "geometry": alone(coil(turns=2, cable=stack(2))),
                "sharing": {"type": "parallel", "resistance": [0, 3e-7]},
            },
            marks=in_full,
        ),
    ],
    ids=["cable", "coil"],
)
def test_a_hold_near_ic_has_the_static_sharing_and_voltage(icsweep, device):
    """The voltage goes as a power n of Jc, so n is low."""
    device = case(**device, material={**MATERIAL, "n": 10}, solver={"tolerance": 1e-4})
    current = 0.97 * float(icsweep.solve(device)["ic"])
    drive = {"times": [0, 1, 1e4], "current": [0, current, current]}
    static = icsweep.solve({**device, "current": current, "drive": drive})
    icsweep("detail", icsweep.output, "--case", 0, "-o", "held.h5")
    held = read(icsweep.folder / "held.h5")
    assert held["history_voltage"][-1] == pytest.approx(static["voltage"], rel=2 * TOLERANCE)
    last_j = held["snapshot_j"].reshape(len(static["strand_current"]), 8, -1)[:, -1]
    currents = last_j @ np.diff(held["cell_edge"]) / 2 * TAPE["width"] * TAPE["thickness"]
    assert np.ptp(static["strand_current"]) > 0.05 * currents.max()
    np.testing.assert_allclose(currents, static["strand_current"], rtol=2e-3)


@pytest.mark.parametrize("turns", [3, pytest.param(40, marks=in_full)])
def test_a_coil_is_a_magnet_of_its_halves(icsweep, turns):
    whole = icsweep.solve(case(geometry=alone(coil(turns=turns, pancakes=2)), drive=RAMP))
    halves = magnet(coil(turns=turns, x=-2.5e-3), coil(turns=turns, x=2.5e-3))
    assert_agree(icsweep.solve(case(geometry=halves, drive=RAMP)), whole, TOLERANCE / 10)


@pytest.mark.parametrize("turns", [2, pytest.param(20, marks=in_full)])
def test_a_coil_is_a_magnet_of_its_inner_and_outer_turns(icsweep, turns):
    """Each half is a row with ends of its own, so other turns are followed."""
    whole = icsweep.solve(case(geometry=alone(coil(turns=2 * turns)), drive=RAMP))
    halves = magnet(coil(turns=turns), coil(0.02 + turns * 3e-4, turns))
    assert_agree(icsweep.solve(case(geometry=halves, drive=RAMP)), whole, TOLERANCE)


def test_a_ring_is_its_tapes(icsweep):
    radius, azimuths = 3e-3, np.radians([10, 130, 250])
    ring = {"type": "ring", **TAPE, "layers": [{"radius": radius, "tapes": 3, "offset": 10}]}
    tapes = [{"x": radius * np.cos(at), "y": radius * np.sin(at), "angle": np.degrees(at) + 90} for at in azimuths]
    drive = {**CYCLE, "field": 0.02, "angle": 25, "tolerance": 0.03}
    listed = icsweep.solve(case(geometry={"type": "tapes", **TAPE, "tapes": tapes}, drive=drive))
    assert np.ptp(listed["strand_loss"]) > 0.1 * listed["strand_loss"].max()
    assert_agree(icsweep.solve(case(geometry=ring, drive=drive)), listed, TOLERANCE / 10)


def test_a_cable_moved_mirrored_or_reversed(icsweep):
    def solve(shift=0, mirror=1, sign=1):
        places = [(0, 0, 0), (1e-3, 1e-3, 15)]
        tapes = [{"x": mirror * x + shift, "y": y - 2 * shift, "angle": mirror * angle} for x, y, angle in places]
        # A field is an axial vector: a mirror in x keeps its x component, and turns over its y component.
        field = {"field": [0, sign * 0.02], "angle": 30 if mirror > 0 else 150}
        drive = {"times": [0, 1], "current": [0, sign * 150], **field}
        return icsweep.solve(case(geometry={"type": "tapes", **TAPE, "tapes": tapes}, drive=drive))

    plain = solve()
    for other in (solve(shift=0.3), solve(mirror=-1), solve(sign=-1)):
        assert_agree(other, plain, TOLERANCE / 10)


def test_a_magnet_moved_mirrored_or_reversed(icsweep):
    def solve(shift=0, mirror=1, direction=1, sign=1):
        places = [(0.02, 2, -1e-3), (0.022, 1, 4e-3)]
        coils = [coil(radius, turns, x=mirror * x + shift, direction=direction) for radius, turns, x in places]
        return icsweep.solve(case(geometry=magnet(*coils), drive={**RAMP, "current": [0, sign * 60]}))

    plain = solve()
    assert_agree(solve(mirror=-1), plain, TOLERANCE / 10)
    for other in (solve(direction=-1), solve(sign=-1)):
        assert_agree({**other, "b_screening": -other["b_screening"]}, plain, TOLERANCE / 10)
    # The centre stays at x = 0, so a magnet that has moved has another field there.
    assert_agree({**solve(shift=0.1), "b_screening": plain["b_screening"]}, plain, TOLERANCE / 10)


def test_a_screening_field_that_cancels_is_zero(icsweep):
    opposed = magnet(coil(turns=2, x=-5e-3), coil(turns=2, x=5e-3, direction=-1))
    result = icsweep.solve(case(geometry=opposed, drive=RAMP))
    one = icsweep.solve(case(geometry=alone(coil(turns=2, x=5e-3)), drive=RAMP))
    assert result["warnings"] == 0 and abs(result["b_screening"]) < 1e-4 * abs(one["b_screening"])


def one_weak_tape():
    """It ends near its Ic, where its loss settles long after that of all sixteen."""
    geometry = {"type": "tapes", **TAPE, "tapes": [{"x": 0.05 * i} for i in range(16)]}
    drive = {"times": [0, 10], "current": [0, 16 * 45], "field": [0, 0.1]}
    return case(geometry=geometry, material={**MATERIAL, "scale": [0.5] + 15 * [1]}, drive=drive)


def test_strand_losses_that_cannot_settle_are_nan_and_named(icsweep):
    result = icsweep.solve(one_weak_tape(), "--memory", "9M", "--threads", 1)
    assert result["warnings"] == NO_STRAND_LOSS and np.isnan(result["strand_loss"]).all()
    assert result["loss_per_length"] == pytest.approx(0.1694, rel=TOLERANCE)
    assert "no_strand_loss" in icsweep.last.stdout


@in_full
def test_a_weak_tape_is_refined_for_its_own_loss(icsweep):
    """With no limit on memory, the mesh goes on past the one that settles the total."""
    result = icsweep.solve(one_weak_tape())
    assert result["warnings"] == 0 and result["strand_loss"].argmax() == 0
    assert result["loss_error"] < TOLERANCE / 4 * result["loss_per_length"]

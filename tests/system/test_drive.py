"""AC loss and screening currents: against separate solvers, closed forms and the static model."""
import json

import numpy as np
import pytest

from magnets import alone, coil
from support import KERNELS, MU0, SHARED, assert_identical, case, needs_shared, stack, statuses

DEVICES = json.loads((SHARED / "device-cases.json").read_text()) if SHARED.is_dir() else [{"name": "drive/absent"}]
WIDTH, IC = 4e-3, 100


def bean(n, jc0=IC / (WIDTH * 1e-6)):
    return {"model": "elliptic", "jc0": jc0, "bc": 1, "k": 1, "b": 0, "n": n}


def norris(load, ic=IC):
    return MU0 * ic**2 / np.pi * ((1 - load) * np.log1p(-load) + (1 + load) * np.log1p(load) - load**2)


def sine(**keys):
    return {"frequency": 50, **keys}


def assert_errors_agree(one, other, name):
    assert one[name] == pytest.approx(other[name], abs=one["loss_error"] + other["loss_error"])


@needs_shared
@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("reference", [each for each in DEVICES if "drive/" in each["name"]], ids=lambda e: e["name"])
def test_reference_case(icsweep, reference, kernel):
    result = icsweep.solve(reference["case"], env={"ICSWEEP_KERNEL": kernel})
    for name, value in reference["expect"].items():
        assert result[name] == pytest.approx(value, rel=reference["rtol"])


@needs_shared
@pytest.mark.parametrize("n", [25, 101])
def test_the_published_tape(icsweep, n):
    given = json.loads((SHARED / "published-values.json").read_text())["tape_loss"]
    tape = case(geometry=stack(1, width=given["width_m"]), material=bean(n, 2.5e10), drive=sine())
    result = icsweep.run({"case": tape, "sweep": {"drive.load": given["I_over_Ic"]}})
    np.testing.assert_allclose(result["loss_per_length"], given[f"n{n}"], rtol=0.03)


def test_it_tends_to_norris(icsweep):
    loads = np.array([0.01, 0.1, 0.5, 0.9])
    tape = case(geometry=stack(1), material=bean(3000), drive=sine())
    result = icsweep.run({"case": tape, "sweep": {"drive.load": loads.tolist()}})
    np.testing.assert_allclose(result["loss_per_length"], norris(loads), rtol=0.02)


def test_it_tends_to_brandt(icsweep):
    unit = MU0 * IC / (np.pi * WIDTH)
    x = np.array([0.05, 0.5, 2, 20])
    tape = case(geometry=stack(1), material=bean(3000), drive=sine())
    result = icsweep.run({"case": tape, "sweep": {"drive.field": (unit * x).tolist()}})
    brandt = WIDTH * IC * unit * x * (2 / x * np.log(np.cosh(x)) - np.tanh(x))
    np.testing.assert_allclose(result["loss_per_length"], brandt, rtol=0.02)


@pytest.mark.parametrize(
    "device",
    [
        {"geometry": stack(2), "sharing": {"type": "equal", "length": 2}},
        {"geometry": stack(2), "sharing": {"type": "parallel", "resistance": [0, 2e-6], "length": 2}},
        {"geometry": alone(coil(turns=2))},
    ],
)
def test_a_long_hold_dissipates_as_the_static_model_does(icsweep, device):
    """The loss goes as a power n of Jc, so n is low."""
    device = case(**device, material={**case()["material"], "n": 10}, solver={"tolerance": 1e-4})
    current, hold = float(icsweep.solve(device)["ic"]), 1e5
    drive = {"times": [0, 1, 1 + hold], "current": [0, current, current]}
    result = icsweep.solve({**device, "drive": drive})
    lengths = 2 if "sharing" in device else 2 * np.pi * np.array([0.02, 0.0203])
    per_length = lengths if "sharing" in device else 1
    steady = result["e"] * result["strand_current"] * lengths * hold
    np.testing.assert_allclose(result["strand_loss"] * per_length, steady, atol=0.012 * steady.sum())


def test_mirrors_and_few_turns_give_what_every_strand_does(icsweep):
    """Widths that differ in the tenth digit leave no mirror and no row."""

    def solve(step):
        tapes = [{"y": 3e-4 * i, "width": WIDTH * (1 + step * i)} for i in range(22)]
        geometry = {"type": "tapes", "thickness": 1e-6, "tapes": tapes}
        return icsweep.solve(case(geometry=geometry, drive=sine(current=900, tolerance=0.03)))

    few, every = solve(0), solve(1e-10)
    assert few["loss_per_length"] == pytest.approx(every["loss_per_length"], rel=0.01)
    np.testing.assert_allclose(few["strand_loss"], every["strand_loss"], rtol=0.05)


def test_a_large_ring_is_a_straight_cable(icsweep):
    drive = sine(current=200)
    straight = icsweep.solve(case(geometry=stack(2, pitch=3e-4), drive=drive))
    ring = icsweep.solve(case(geometry=alone(coil(50, 1, cable=stack(2, pitch=3e-4))), drive=drive))
    assert ring["loss"] / (2 * np.pi * 50) == pytest.approx(straight["loss_per_length"], rel=0.01)


def test_a_coils_axial_field_acts_on_a_flat_ring_as_on_a_strip(icsweep):
    flat = {"type": "tapes", "width": WIDTH, "thickness": 1e-6, "tapes": [{"angle": 90}]}
    straight = icsweep.solve(case(geometry=stack(1), drive=sine(field=0.03)))
    ring = icsweep.solve(case(geometry=alone(coil(5, 1, cable=flat)), drive=sine(field=0.03)))
    assert ring["loss"] / (2 * np.pi * 5) == pytest.approx(straight["loss_per_length"], rel=0.01)


def test_turning_a_tape_with_its_fields_changes_nothing(icsweep):
    def solve(turn):
        tapes = [
            {"angle": turn},
            {
                "x": -2e-4 * np.sin(np.radians(turn)),
                "y": 2e-4 * np.cos(np.radians(turn)),
                "angle": turn,
                "direction": -1,
            },
        ]
        geometry = {"type": "tapes", "width": WIDTH, "thickness": 1e-6, "tapes": tapes}
        drive = sine(current=80, field=0.01, angle=20 - turn, phase=60)
        return icsweep.solve(case(geometry=geometry, field={"magnitude": 0.02, "angle": 50 - turn}, drive=drive))

    np.testing.assert_allclose(solve(37)["strand_loss"], solve(0)["strand_loss"], rtol=2e-3)


def test_lines_through_a_sine_give_its_loss(icsweep):
    times = np.linspace(0, 0.02, 201)
    losses = [
        icsweep.solve(
            case(
                geometry=stack(1),
                drive={"times": times[:end].tolist(), "current": (120 * np.sin(100 * np.pi * times[:end])).tolist()},
            )
        )["loss_per_length"]
        for end in (101, 201)
    ]
    whole = icsweep.solve(case(geometry=stack(1), drive=sine(current=120)))["loss_per_length"]
    assert 2 * (losses[1] - losses[0]) == pytest.approx(whole, rel=0.02)


@pytest.mark.parametrize("n, frequency, load", [(10, 1e-6, 1.2), (200, 1e3, 0.01), (200, 1e-6, 0.8), (10, 1e3, 0.05)])
def test_the_error_is_honest_at_the_extremes(icsweep, n, frequency, load):
    tape = case(geometry=stack(1), material={**case()["material"], "n": n})
    usual, finer = (
        icsweep.solve({**tape, "drive": {"frequency": frequency, "load": load, "tolerance": each}})
        for each in (1e-2, 2e-3)
    )
    assert usual["loss_error"] <= 1e-2 * usual["loss_per_length"]
    assert_errors_agree(usual, finer, "loss_per_length")


@pytest.mark.parametrize(
    "geometry, law, drive",
    [
        (
            stack(3, pitch=2.523e-4),
            {"jc0": 1.2623e11, "bc": 0.326, "k": 0.214, "b": 0.9, "n": 79.3},
            {"frequency": 0.0735, "field": 0.005307, "angle": -40.13, "tolerance": 0.03},
        ),
        (
            stack(2, width=0.012, pitch=4.187e-4),
            {"jc0": 1.953e10, "bc": 0.0308, "k": 0.0655, "b": 0.7716, "n": 165.5},
            {"frequency": 25.7, "load": 0.293},
        ),
    ],
)
def test_coarse_levels_that_agree_by_chance_are_not_believed(icsweep, geometry, law, drive):
    tapes = case(geometry=geometry, material={"model": "elliptic", **law})
    usual, finer = (icsweep.solve({**tapes, "drive": each}) for each in (drive, {**drive, "tolerance": 4e-3}))
    assert_errors_agree(usual, finer, "loss_per_length")


def test_a_slow_cycle_at_ic_loses_what_the_static_model_does(icsweep):
    """This law has a cusp at zero field, which a tape's own field passes through halfway up."""
    tape = case(geometry=stack(1), material={"model": "expression", "jc": "3e11/(1+B/0.1)^0.7", "n": 40})
    driven = icsweep.solve({**tape, "drive": {"frequency": 1e-6, "load": 1.03}})
    currents = 1.03 * driven["ic"] * np.sin((np.arange(40) + 0.5) * np.pi / 80)
    steady = icsweep.run({"case": {**tape, "solver": {"tolerance": 2e-5}}, "sweep": {"current": currents.tolist()}})
    assert driven["loss_per_length"] == pytest.approx(1e6 * np.mean(currents * steady["e_avg"]), rel=0.01)


def test_the_static_results_stay(icsweep):
    plain, driven = icsweep.solve(case()), icsweep.solve(case(drive=sine(current=100, tolerance=0.1)))
    for name in ("ic", "p", "b_max"):
        np.testing.assert_array_equal(driven[name], plain[name])


def test_a_thick_tape_is_noted(icsweep):
    for thickness, noted in ((1e-6, False), (1e-4, True)):
        icsweep.solve(case(geometry=stack(1, thickness=thickness), drive=sine()))
        assert ("treats tapes as thin" in icsweep.last.stdout) == noted


def test_no_drive_has_no_loss(icsweep):
    assert icsweep.solve(case(geometry=stack(1), drive=sine()))["loss_per_length"] == 0


def test_a_drive_that_fails_says_so_and_keeps_ic(icsweep):
    limited = {"model": "expression", "jc": "3e10/(1+B/0.1)", "valid": "B < 0.2", "n": 20}
    result = icsweep.run({"case": case(geometry=stack(1), material=limited, drive=sine(field=0.5))}, status=3)
    assert statuses(icsweep.output) == ["outside_data"]
    assert np.isnan(result["loss_per_length"][0]) and result["ic"][0] > 0


def test_threads_change_no_bit(icsweep):
    drive = {"times": [0, 1], "current": [0, 40], "tolerance": 0.05}
    sweep = {"case": case(geometry=alone(coil(turns=20, pancakes=8)), drive=drive)}
    assert_identical(icsweep.run(sweep, "--threads", 1), icsweep.run(sweep, "--threads", 3))


@pytest.mark.parametrize(
    "changes, named",
    [
        ({"geometry": stack(2, twisted=True)}, "`twisted`"),
        ({"geometry": alone(coil(straight=0.1))}, "three dimensions"),
        ({"magnetic": [{"shape": "circle", "y": 0.1, "radius": 0.01, "mu_r": 5}]}, "iron"),
        ({"drive": {"current": 1}}, "either `frequency` or `times`"),
        ({"drive": sine(current=1, load=0.5)}, "either `current` or `load`"),
        ({"drive": {"times": [0, "2 min", "1 s"], "current": [0, 1, 2]}}, "drive.times.2"),
        ({"drive": {"times": [0, 1], "current": [0, 1, 2]}}, "list of 2 values"),
        ({"drive": {"times": [0, 1], "field": [1, 2]}}, "must start from 0"),
    ],
)
def test_what_it_cannot_do_is_refused_by_name(icsweep, changes, named):
    sweep = icsweep.write({"case": case(**{"drive": sine(current=1), **changes})})
    assert named in icsweep("check", sweep, status=2).stderr


def test_blocks_and_moments_give_what_one_dense_system_does(icsweep):
    """Large resistances share the current equally, and keep the system whole."""
    tapes = [{"x": 0.0045 * i, "y": 3e-4 * (i % 3), "direction": 1} for i in range(18)]
    row = case(
        geometry={"type": "tapes", "width": WIDTH, "thickness": 1e-6, "tapes": tapes},
        drive=sine(current=1500, field=0.01, tolerance=0.05),
    )
    blocks = icsweep.solve(row)
    whole = icsweep.solve({**row, "sharing": {"type": "parallel", "resistance": 1e3, "length": 1}})
    np.testing.assert_allclose(blocks["strand_loss"], whole["strand_loss"], rtol=5e-3)


@pytest.mark.parametrize(
    "steady, warned", [({"magnitude": 0.05, "angle": 0}, 64), ({"magnitude": 0.05, "angle": 90}, 0)]
)
def test_unlike_half_cycles_are_flagged(icsweep, steady, warned):
    assert icsweep.solve(case(geometry=stack(1), field=steady, drive=sine(field=0.05)))["warnings"] == warned

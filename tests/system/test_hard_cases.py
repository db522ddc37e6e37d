"""Narrow peaks, infinite laws and tight windings. The right values are from a separate thin-sheet solver."""
import numpy as np
import pytest

from support import MATERIAL, case, stack

GAUSSIAN = "3e11/(1+B)^0.65+5e11/(1+B/10)^0.5*exp(-(cos(theta-tilt)/0.02618)^2)"


def formula(jc, **parameters):
    return {"model": "expression", "jc": jc, "n": 30, "parameters": parameters}


def tape(count=1, **sizes):
    return stack(count, **{"width": 4e-3, "thickness": 1e-6, "pitch": 1e-4, **sizes})


@pytest.mark.parametrize("tolerance", [1e-2, 3e-3, 1e-3])
@pytest.mark.parametrize(
    "material, field, right",
    [
        (formula(GAUSSIAN, tilt=0), {"magnitude": 0.5, "angle": 63.75}, 920.18),
        (formula("2.5e11*sqrt(Bperp^2+0.01*Bpar^2)^(-0.6)"), {"magnitude": 0.05, "angle": 11.25}, 2457.6),
    ],
)
def test_no_level_steps_over_a_peak(icsweep, material, field, right, tolerance):
    result = icsweep.solve(case(geometry=tape(), material=material, field=field, solver={"tolerance": tolerance}))
    assert result["ic"] == pytest.approx(right, rel=tolerance)
    assert result["ic"] == pytest.approx(right, abs=2 * result["ic_error"])


def test_an_infinite_peak_is_solved_promptly(icsweep):
    cable = {"type": "roebel", "strands": 15, "width": 5.5e-3, "thickness": 1e-6, "gap": 1e-3, "pitch": 1e-4}
    result = icsweep.solve(case(geometry=cable, material=formula("2.5e11*abs(Bperp)^(-0.6)")))
    assert result["ic"] == pytest.approx(25063, rel=1e-3)
    assert result["iterations"] < 400


def test_a_stack_with_a_tilted_peak_is_solved_promptly(icsweep):
    result = icsweep.solve(case(geometry=tape(40), material=formula(GAUSSIAN, tilt=0.03)))
    assert result["ic"] == pytest.approx(24967, rel=1e-3)
    assert result["iterations"] < 400


def test_a_tight_pancake_fits_in_little_memory(icsweep):
    coil = {"type": "coil", "cable": tape(width=12e-3), "inner_radius": 0.03, "turns": 200, "turn_pitch": 5e-5}
    result = icsweep.run({"case": case(geometry=coil, material=MATERIAL)}, "--memory", "64M")
    assert result["ic"][0] == pytest.approx(126.64, rel=3e-4)


def test_piles_give_what_loose_tapes_do(icsweep):
    """Widths that differ in the tenth digit keep the tapes out of one pile."""
    heights = np.cumsum(np.random.default_rng(4).uniform(4e-5, 2e-4, 60))
    results = [
        icsweep.solve(
            case(
                geometry={
                    "type": "tapes",
                    "thickness": 1e-6,
                    "tapes": [{"y": y, "width": 4e-3 * (1 + step * i)} for i, y in enumerate(heights)],
                },
                field={"magnitude": 0.05, "angle": 20},
            )
        )
        for step in (0, 1e-10)
    ]
    np.testing.assert_allclose(results[0]["p"], results[1]["p"], rtol=1e-4)
    assert results[0]["ic"] == pytest.approx(results[1]["ic"], rel=5e-5)


@pytest.mark.parametrize("radius, turns", [(1e-4, 1), (2e-3, 2)])
def test_a_ring_far_smaller_than_its_tape_is_wide(icsweep, radius, turns):
    coil = {"type": "coil", "cable": tape(width=12e-3), "inner_radius": radius, "turns": turns, "turn_pitch": 1e-4}
    by_default, finer = (icsweep.solve(case(geometry=coil, solver={"tolerance": each})) for each in (1e-3, 1e-4))
    assert by_default["ic"] == pytest.approx(finer["ic"], rel=1e-3)
    assert by_default["b_centre"] == pytest.approx(finer["b_centre"], rel=1e-2)


def test_a_narrow_peak_in_the_size_of_the_field(icsweep):
    fishtail = {**formula("3e10*(1+1.5*exp(-((B-0.06)/0.002)^2))/(1+B)"), "n": 21}
    assert icsweep.solve(case(geometry=tape(3), material=fishtail))["ic"] == pytest.approx(353.81, rel=1e-3)

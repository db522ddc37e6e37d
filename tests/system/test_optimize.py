"""Searches."""
import json

import numpy as np
import pytest

from support import ROOT, assert_identical, case, example, read, stack, statuses
from tapes import TILTED

TAPE = case(geometry=stack(2), material=TILTED, field={"magnitude": 0.1})


def test_an_inner_optimum_matches_a_dense_sweep(icsweep):
    dense = icsweep.run({"case": TAPE, "sweep": {"field.angle": {"from": 0, "to": 180, "step": 0.25}}})
    for goal, pick in (("maximize", np.argmax), ("minimize", np.argmin)):
        found = icsweep.run({"case": TAPE, "optimize": {goal: "ic", "over": {"field.angle": [0, 180]}}})
        assert found["objective"] == found["ic"] == pytest.approx(dense["ic"][pick(dense["ic"])], rel=1e-4)
        assert found["field_angle"] == pytest.approx(dense["field_angle"][pick(dense["ic"])], abs=1)


def test_a_constrained_optimum_over_mixed_parameters_matches_a_dense_sweep(icsweep):
    dense = icsweep.run(
        {
            "case": TAPE,
            "sweep": {
                "geometry.strands": [1, 2, 3, 4],
                "geometry.width": {"from": 1e-3, "to": 12e-3, "count": 221},
                "field.angle": {"from": 100, "to": 140, "step": 2},
            },
        }
    )
    cost = np.where(dense["ic"] >= 900, (dense["geometry_width"] + 2e-4) * dense["geometry_strands"], np.inf)
    sweep = {
        "case": TAPE,
        "optimize": {
            "minimize": "(geometry.width + 2e-4) * geometry.strands",
            "subject_to": ["ic >= 900"],
            "over": {"geometry.strands": [1, 4], "geometry.width": ["1 mm", "12 mm"], "field.angle": [0, 180]},
        },
    }
    found = icsweep.run(sweep)
    assert 0.99 * cost.min() < found["objective"] <= cost.min() and 900 <= found["ic"] < 900.5
    assert found["geometry_strands"] == dense["geometry_strands"][cost.argmin()]
    icsweep("detail", icsweep.output, "-o", "case.h5")
    np.testing.assert_array_equal(
        read(icsweep.folder / "case.h5")["p"], found["p"][0][: int(found["geometry_strands"])]
    )


def test_equalities_infeasible_cases_and_ranks(icsweep):
    sweep = {
        "case": TAPE,
        "sweep": {"current": [60, 100, 1000]},
        "optimize": {
            "minimize": "field.magnitude",
            "over": {"field.magnitude": ["1 mT", "5 T"]},
            "subject_to": ["ic == current"],
        },
    }
    found = icsweep.run(sweep, status=3)
    assert statuses(icsweep.output) == ["ok", "ok", "infeasible"] and "best is case 1" in icsweep.last.stdout
    np.testing.assert_allclose(found["ic"][:2], [60, 100], rtol=1e-4)
    assert np.isnan([found["field_magnitude"][2], found["objective"][2]]).all()
    assert_identical(icsweep.run(sweep, ranks=2, status=3), found)


def test_points_that_cannot_be_solved_are_avoided(icsweep):
    found = icsweep.run(
        {
            "case": case(geometry=stack(2)),
            "where": "geometry.pitch < 5e-5",
            "optimize": {"maximize": "ic", "over": {"geometry.pitch": ["0.1 um", "1 mm"]}},
        }
    )
    assert found["geometry_pitch"] == pytest.approx(5e-5, rel=0.01)


def test_the_shipped_searches_find_what_they_should(icsweep):
    np.testing.assert_allclose(icsweep.run(ROOT / "jobs" / "best-roebel.json")["geometry_gap"], 12e-3 / 11, rtol=1e-4)


def test_a_search_for_the_highest_temperature_finds_t_cs(icsweep):
    job = example("coil-temperature-margin")
    t_cs = icsweep.run(job)["t_cs"]
    search = {"maximize": "temperature", "over": {"temperature": ["20 K", "90 K"]}, "subject_to": ["ic >= current"]}
    del job["case"]["temperature"]
    found = icsweep.run({"case": job["case"], "sweep": {"current": ["50 A", "250 A"]}, "optimize": search})
    np.testing.assert_allclose(found["ic"], found["current"], rtol=1e-4)
    np.testing.assert_allclose(found["temperature"], t_cs[[0, -1]], atol=0.05)


@pytest.mark.parametrize(
    "changes, expected",
    [
        ({"minimize": "ic"}, "either"),
        ({"maximize": "Ic"}, "unknown name `Ic`"),
        ({"over": {"field.angle": [9, 1]}}, "lower first"),
        ({"over": {"field.angel": [1, 9]}}, "did you mean `angle`?"),
        ({"subject_to": ["ic - 5"]}, "comparison"),
        ({"effort": 0}, "from 1 to 1000"),
        ({"effort": 1.5}, "from 1 to 1000"),
        ({"effort": "high"}, "from 1 to 1000"),
    ],
)
def test_mistakes(icsweep, changes, expected):
    assert expected in icsweep.refusal(
        {"case": TAPE, "optimize": {"maximize": "ic", "over": {"field.angle": [0, 90]}, **changes}}
    )


def peaked(shape, tilt, width, **changes):
    offset = f"(cos(theta - {np.radians(tilt)})/{np.radians(width)})^2"
    peak = {"lorentz": f"1/(1 + {offset})", "gauss": f"exp(-{offset})"}[shape]
    material = {"model": "expression", "jc": f"3e10/(1+B)^0.65*(1 + 0.3*cos(theta)^2 + 1.5*{peak})", "n": 30}
    return case(**{"geometry": stack(1), "material": material, "field": {"magnitude": 15}, **changes})


def at_peak(icsweep, tape, angle):
    return icsweep.solve({**tape, "field": {"magnitude": 15, "angle": angle}})["ic"]


@pytest.mark.parametrize("shape", ["lorentz", "gauss"])
@pytest.mark.parametrize("tilt, width", [(2.9, 1), (-17.3, 0.5), (41.07, 0.1), (88.6, 0.3)])
def test_a_narrow_peak_is_found_at_any_tilt(icsweep, shape, tilt, width):
    tape = peaked(shape, tilt, width)
    found = icsweep.run({"case": tape, "optimize": {"maximize": "ic", "over": {"field.angle": [0, 180]}}})
    assert found["field_angle"] == pytest.approx(90 + tilt, abs=width / 5)
    assert found["ic"] >= 0.999 * at_peak(icsweep, tape, 90 + tilt)


@pytest.mark.parametrize("more", [{}, {"field.magnitude": [15, 25]}])
@pytest.mark.parametrize("tilt", [4.6, -31.2])
def test_a_narrow_peak_is_found_through_a_constraint_among_other_parameters(icsweep, tilt, more):
    tape = peaked("gauss", tilt, 0.5)
    goal = {
        "minimize": "geometry.width",
        "subject_to": [f"ic >= {at_peak(icsweep, tape, 90 + tilt)}"],
        "over": {"field.angle": [0, 180], "geometry.width": ["1 mm", "12 mm"], **more},
    }
    assert icsweep.run({"case": tape, "optimize": goal})["objective"] == pytest.approx(stack(1)["width"], rel=5e-3)


def test_effort_finds_a_peak_that_is_not_the_materials(icsweep):
    goal = {
        "maximize": "field.magnitude + 2*exp(-((field.magnitude - 1.337)/0.002)^2)",
        "over": {"field.magnitude": [1, 2]},
    }
    tape = case(geometry=stack(1))
    found = icsweep.run({"case": tape, "optimize": {**goal, "effort": 20}})
    assert found["field_magnitude"] == pytest.approx(1.337, abs=1e-4)
    changed = icsweep.write({"case": tape, "optimize": goal})
    assert "optimize.effort was 20" in icsweep("run", changed, "-o", icsweep.output, "--resume", status=2).stderr


# A solve of this costs the same at any count of elements, which stands for any whole number.
COUNTED = case(geometry=stack(1), material={"model": "expression", "jc": "1e10", "n": 25})
COUNTED["solver"] = {"method": "filament"}


@pytest.mark.parametrize(
    "goal, where, best",
    [
        ({"maximize": "N"}, "1", 2000),
        ({"minimize": "(N - 1237.2)^2"}, "1", 1237),
        ({"minimize": "N", "subject_to": ["N^2 >= 500"]}, "1", 23),
        ({"maximize": "N", "subject_to": ["N >= 611", "1e6*N <= 613.5e6"]}, "1", 613),
        ({"minimize": "N", "subject_to": ["N == 1999"]}, "1", 1999),
        ({"minimize": "(N - 1237.2)^2"}, "abs(sin(N*3.14159265359/4)) < 0.1", 1236),
        ({"maximize": "N"}, "abs(N - 840) < 4", 843),
    ],
)
def test_a_long_range_of_whole_numbers_takes_tens_of_solves(icsweep, goal, where, best):
    sweep = {"case": COUNTED, "where": where, "optimize": {**goal, "over": {"N": [1, 2000]}}}
    found = icsweep.run(json.loads(json.dumps(sweep).replace("N", "solver.elements")))
    assert found["solver_elements"] == best
    assert found["iterations"] <= 35 * icsweep.solve(COUNTED)["iterations"]


def test_two_whole_numbers_match_a_full_sweep(icsweep):
    coil = {"type": "coil", "inner_radius": 0.02, "turn_pitch": 2e-4, "pancake_pitch": 5e-3, "cable": stack(1)}
    magnet = case(geometry=coil, solver={"method": "filament", "elements": 2})
    axes = {"geometry.turns": list(range(1, 41)), "geometry.pancakes": [1, 2, 3]}
    full = icsweep.run({"case": magnet, "sweep": axes})
    needed = 0.55 * full["b_centre"].max()
    goal = {
        "minimize": "tape_length",
        "subject_to": [f"b_centre >= {needed}"],
        "over": {"geometry.turns": [1, 40], "geometry.pancakes": [1, 3]},
    }
    found = icsweep.run({"case": magnet, "optimize": goal})
    assert found["objective"] == full["tape_length"][full["b_centre"] >= needed].min()

"""Searches."""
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
    ],
)
def test_mistakes(icsweep, changes, expected):
    assert expected in icsweep.refusal(
        {"case": TAPE, "optimize": {"maximize": "ic", "over": {"field.angle": [0, 90]}, **changes}}
    )

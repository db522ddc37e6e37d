"""Derived parameters and `where`."""
import numpy as np
import pytest

from support import MATERIAL, ROEBEL, case, stack, statuses


def test_formulas_may_use_each_other_in_any_order(icsweep):
    geometry = {
        **ROEBEL,
        "width": "=(12e-3 - geometry.gap)/2",
        "gap": "=geometry.pitch*4",
        "strands": "=floor(0.0006/0.0002) + round(2e-3/geometry.pitch) - 3",
    }
    result = icsweep.run(
        {
            "case": case(geometry=geometry, material={**MATERIAL, "label": "=not a formula"}),
            "sweep": {"geometry.pitch": [4e-4, 1e-4]},
        }
    )
    np.testing.assert_allclose(result["geometry_width"], [5.2e-3, 5.8e-3])
    assert result["geometry_strands"].tolist() == [5, 20] and np.isfinite(result["p"][1]).sum() == 20
    assert result["ic"][1] == pytest.approx(
        icsweep.solve(case(geometry={**ROEBEL, "width": 5.8e-3, "strands": 20}))["ic"], rel=1e-6
    )


def test_where_skips_before_anything_is_judged(icsweep):
    sweep = {
        "case": case(geometry={**ROEBEL, "width": "=(4e-3 - geometry.gap)/2"}),
        "sweep": {"geometry.gap": [1e-3, 3e-3, 5e-3]},
    }
    icsweep.run(sweep, status=3)
    assert (
        statuses(icsweep.output) == ["ok", "ok", "bad_parameter"]
        and "geometry.width: -0.0005 m is out of range" in icsweep.last.stdout
    )
    icsweep.run({**sweep, "where": "geometry.width > geometry.gap"})
    assert statuses(icsweep.output) == ["ok", "skipped", "skipped"]


def test_an_axis_may_choose_between_formulas_and_numbers(icsweep):
    result = icsweep.run(
        {
            "case": case(geometry=stack(2)),
            "sweep": {"geometry.pitch": ["0.3 mm", "=geometry.width/10", "=geometry.width/20"]},
        }
    )
    np.testing.assert_allclose(result["geometry_pitch_value"], [3e-4, 4e-4, 2e-4])


@pytest.mark.parametrize(
    "changes, where, expected",
    [
        ({"width": "=geometry.gap", "gap": "=geometry.pitch", "pitch": "=geometry.width"}, "1", "cycle"),
        ({"width": "=2*geometry.width"}, "1", "cycle"),
        ({"width": "=geometry.gpa"}, "1", "did you mean `geometry.gap`?"),
        ({"width": "=current"}, "1", "no single value"),
        ({}, "ic > 500", "`ic` is a result"),
        ({}, "geometry.width >", "where"),
    ],
)
def test_check_refuses(icsweep, changes, where, expected):
    sweep = icsweep.write({"case": case(geometry={**ROEBEL, **changes}), "where": where})
    assert expected in icsweep("check", sweep, status=2).stderr

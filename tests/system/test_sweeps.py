"""Axes, units and the order of cases."""
import json

import h5py
import numpy as np
import pytest

from support import MATERIAL, ROEBEL, case, stack, statuses

QUICK = {"method": "filament", "elements": 40}


def test_last_axis_runs_fastest_and_each_case_is_what_it_would_be_alone(icsweep):
    result = icsweep.run(
        {
            "case": case(solver=QUICK),
            "sweep": {
                "geometry.width": {"from": "1 mm", "to": "2 mm", "count": 3},
                "criterion": ["max", "avg"],
                "tape": {
                    "zip": {"material.jc0": ["3 MA/cm^2", 4.75e10], "material.n": {"from": 21, "to": 30, "count": 2}}
                },
            },
        }
    )
    assert result["geometry_width"].tolist() == [1e-3] * 4 + [1.5e-3] * 4 + [2e-3] * 4
    assert result["criterion"].tolist() == [0, 0, 1, 1] * 3
    assert result["material_jc0"].tolist() == [3e10, 4.75e10] * 6
    for i in (0, 5, 6, 11):
        alone = icsweep.solve(
            case(
                geometry={**ROEBEL, "width": result["geometry_width"][i]},
                criterion=["max", "avg"][result["criterion"][i]],
                material={**MATERIAL, "jc0": result["material_jc0"][i], "n": result["material_n"][i]},
                solver=QUICK,
            )
        )
        assert alone["ic"] == result["ic"][i]


@pytest.mark.parametrize(
    "axis, values",
    [
        ({"from": "0.1 T", "to": "500 mT", "step": "0.1 T"}, [0.1, 0.2, 0.3, 0.4, 0.5]),
        ({"from": 0.5, "to": 0.2, "step": 0.1}, [0.5, 0.4, 0.3, 0.2]),
        ({"from": 0, "to": 1, "step": 0.3}, [0, 0.3, 0.6, 0.9]),
        ({"from": 0.001, "to": 1, "count": 4, "scale": "log"}, [0.001, 0.01, 0.1, 1]),
        ({"from": 1, "to": 8, "step": 2, "scale": "log"}, [1, 2, 4, 8]),
        ({"from": 2, "to": 2, "count": 1}, [2]),
    ],
)
def test_ranges_give_the_numbers_one_would_type(icsweep, axis, values):
    result = icsweep.run({"case": case(solver=QUICK), "sweep": {"field.magnitude": axis}})
    assert result["field_magnitude"].tolist() == values


def test_whole_objects_with_a_key_swept_inside_them(icsweep):
    materials = [{**MATERIAL, "label": "tape A"}, {**MATERIAL, "k": 1}]
    result = icsweep.run(
        {
            "case": {"solver": QUICK},
            "sweep": {"material.b": [0, 0.6], "material": materials, "geometry": [ROEBEL, stack(3)]},
        }
    )
    np.testing.assert_allclose(result["ic"][:4], [855, 570, 855, 570])
    assert result["ic"][4] > result["ic"][6]
    assert np.isnan(result["p"][1, 3:]).all() and not np.isnan(result["p"][0]).any()
    with h5py.File(icsweep.output) as file:
        assert file["material"].attrs["flag_meanings"] == "tape_A elliptic"
        assert file["geometry"].attrs["flag_meanings"] == "roebel stack"


def test_list_items_are_swept_by_index(icsweep):
    tapes = {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": [{"y": 0}, {"y": 1}]}
    result = icsweep.run(
        {
            "case": case(geometry=tapes, solver=QUICK),
            "sweep": {"geometry.tapes.1.y": ["0.2 mm"], "material.scale.1": [0.5]},
        }
    )
    alone = icsweep.solve(case(geometry=stack(2, pitch=2e-4), material={**MATERIAL, "scale": [1, 0.5]}, solver=QUICK))
    np.testing.assert_allclose(result["p"][0], alone["p"], rtol=1e-9)


def test_an_impossible_case_does_not_stop_the_rest(icsweep):
    result = icsweep.run(
        {"case": case(solver=QUICK), "sweep": {"geometry.pitch": ["0.1 mm", "0.5 um", "0.2 mm"]}}, status=3
    )
    assert statuses(icsweep.output) == ["ok", "bad_geometry", "ok"]
    assert np.isnan(result["ic"]).tolist() == [False, True, False]
    assert "overlap" in icsweep("show", icsweep.output).stdout


def test_strand_arrays_can_be_dropped(icsweep):
    assert (
        not {"p", "e", "strand_current"}
        & icsweep.run({"case": case(solver=QUICK), "output": {"strands": False}}).keys()
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_as_editors_save_them(icsweep, encoding):
    text = json.dumps({"title": "a // b µ", "case": case(solver=QUICK)}, ensure_ascii=False)
    text = "// 77 K\r\n" + text.replace("1e-06", '"1 µm" /* thin */').replace("}}}", "},},}")
    assert icsweep.run(text.encode(encoding))["ic"][0] == icsweep.solve(case(solver=QUICK))["ic"]

"""What is assumed between and beyond measurements, and what is said of it."""
import h5py
import numpy as np
import pytest

from support import MATERIAL, ROEBEL, SHARED, case, needs_shared, read, stack, statuses
from tapes import as_text, local_jc, table

EXTRAPOLATED, ANGLE_GAP, TEMPERATURE_HELD, NORMAL = 2, 4, 8, 16
HEADER = "B (T),Angle (deg),Ic (A)"
HILTON = (
    "(8870/(B+13.8)^1.3+18500/(B+13.8)^0.809/sqrt((2.15*(B+(1/2.15)^(1/0.6))^0.6)^2*cos(theta)^2+sin(theta)^2))/4e-9"
)


def elliptic(field, angle, k=0.3):
    return 200 / (1 + field * np.hypot(k * np.sin(np.radians(angle)), np.cos(np.radians(angle))) / 0.5) ** 0.7


def measured(fields=(0, 1, 2, 4), angles=(0, 45, 90), **keys):
    return table(as_text(HEADER, [(b, a, elliptic(b, a)) for b in fields for a in angles]), sample_width="4 mm", **keys)


def tape(material, field=2, angle=0, **keys):
    return case(geometry=stack(1), material=material, field={"magnitude": field, "angle": angle}, **keys)


def coil(turns, pancakes, radius):
    sizes = {"inner_radius": radius, "turn_pitch": 2e-4, "pancake_pitch": 4.5e-3}
    return {"type": "coil", "cable": stack(1), "turns": turns, "pancakes": pancakes, **sizes}


def test_the_criterion_changes_ic_once_the_material_has_its_own(icsweep):
    axes = {"ec": ["100 uV/m", "10 uV/m", "2 uV/m"]}
    result = icsweep.run({"case": tape(measured(ec="1 uV/cm")), "sweep": axes})
    np.testing.assert_allclose(result["ic"], [64.83, 59.12, 55.44], rtol=3e-4)
    np.testing.assert_allclose(result["e_avg"], [1e-4, 1e-5, 2e-6])
    assert "cannot change Ic" not in icsweep.last.stdout
    for sweep in ({"case": tape(measured()), "sweep": axes}, {"case": tape(measured(), ec=1e-5)}):
        np.testing.assert_allclose(icsweep.run(sweep)["ic"], 64.83, rtol=3e-4)
        assert "cannot change Ic" in icsweep.last.stdout


@pytest.mark.parametrize("sharing", [{"type": "equal"}, {"type": "parallel", "resistance": 1e-7, "length": 1}])
def test_the_criterion_does_not_change_the_e_i_curve(icsweep, sharing):
    own = case(material={**MATERIAL, "ec": 1e-4}, sharing=sharing)
    ic = icsweep.solve({**own, "ec": 1e-5})["ic"]
    for ec in (1e-4, 1e-6):
        assert icsweep.solve({**own, "ec": ec, "current": ic})["e_avg"] == pytest.approx(1e-5, rel=0.01)


@pytest.mark.parametrize("angles", [(0, 90), (0, 45, 90), (0, 90, 180), (0, 20, 85, 90)])
def test_a_gap_in_the_angles_takes_the_elliptic_shape(icsweep, angles):
    fields, between = [0, 0.05, 0.1, 0.2, 0.35, 0.5, 1, 2, 4, 8], np.array([25, 45, 60, 75, 83, 120])
    rows = [(b, a, 1e8 * elliptic(b, a, k=0.1)) for b in fields for a in angles]
    jc = local_jc(icsweep, table(as_text("B (T),Angle (deg),Jc (A/m^2)", rows)), [1, 4], between.tolist())
    np.testing.assert_allclose(jc, 1e8 * elliptic(np.array([[1], [4]]), between, k=0.1), rtol=0.01)


def test_a_data_sheet_of_two_angles_gives_nearly_the_laws_coil_and_a_warning(icsweep):
    law = {"model": "expression", "jc": HILTON, "n": 30}
    fields = [0, 0.5, 1, 2, 3, 5, 8, 10, 12, 15, 20]
    jc = local_jc(icsweep, law, fields, [0, 90])
    rows = [(b, a, jc[i, j]) for i, b in enumerate(fields) for j, a in enumerate([0, 90])]
    sheet = table(as_text("B (T),Angle (deg),Jc (A/m^2)", rows), n=30)
    result = icsweep.run(
        {"case": {"geometry": coil(60, 6, 0.02), "field": {"axial": 5}}, "sweep": {"material": [law, sheet]}}
    )
    assert result["ic"][0] == pytest.approx(702.96, rel=1e-3) and result["ic"][1] == pytest.approx(702.96, rel=0.02)
    assert result["warnings"].tolist() == [0, ANGLE_GAP]
    assert [icsweep.solve(tape(measured(), angle=angle))["warnings"] for angle in (0, 70)] == [0, ANGLE_GAP]


def test_one_temperature_is_not_continued_in_silence(icsweep):
    rows = [(77, b, elliptic(b, 0)) for b in (0, 1, 2, 4)]
    material = table(as_text("T (K),B (T),Ic (A)", rows), sample_width="4 mm")
    axes = {"material.extrapolate": ["power_law", "clamp"], "temperature": [20, 77, 100]}
    result = icsweep.run({"case": tape(material), "sweep": axes}, status=3)
    assert statuses(icsweep.output) == ["outside_data", "ok", "outside_data", "ok", "ok", "ok"]
    assert (result["warnings"][3:] & TEMPERATURE_HELD).tolist() == [TEMPERATURE_HELD, 0, TEMPERATURE_HELD]
    assert "all at 77 K" in icsweep.last.stdout


@pytest.mark.parametrize("method", ["strip", "filament"])
def test_one_tape_gives_back_its_measured_n(icsweep, method):
    peak = {0: 0, 45: 0.003, 75: 0.037, 84: 0.2, 88: 0.69, 90: 1}
    rows = [
        (b, a, 1700 * (7 / b) ** 0.2 * (0.3 + 0.7 * share), 13 + 10 * share)
        for b in (5, 7, 9)
        for a, share in peak.items()
    ]
    material = {"model": "table", "data": as_text(HEADER + ",n", rows).splitlines(), "sample_width": "4 mm"}
    result = icsweep.run(
        {"case": tape(material, field=7, solver={"method": method}), "sweep": {"field.angle": [90, 84]}}
    )
    np.testing.assert_allclose(result["n_value"], [23, 15], rtol=3e-3)


def test_a_field_null_below_the_data_is_only_a_warning(icsweep):
    axes = {"material.extrapolate": ["fail", "clamp"], "current": [10, 90]}
    magnet = {"geometry": coil(40, 6, 0.03), "material": measured(fields=(0.1, 0.2, 0.5, 1, 2), angles=[0])}
    whole = icsweep.solve({**magnet, "material": measured(fields=(0, 0.1, 0.2, 0.5, 1, 2), angles=[0])})
    result = icsweep.run({"case": magnet, "sweep": axes})
    np.testing.assert_allclose(result["ic"], whole["ic"], rtol=1e-3)
    assert (result["warnings"] == EXTRAPOLATED).all() and (result["outside_field"] < 0.1).all()
    assert "below the measured 0.1 T to 2 T" in icsweep.last.stdout


def test_what_is_inside_the_data_is_kept(icsweep):
    material = measured(fields=(0, 0.05, 0.1, 0.2), angles=[0], self_field="keep")
    sweep = {"case": {"geometry": coil(50, 4, 0.02), "material": material, "current": 10}}
    result = icsweep.run({**sweep, "sweep": {"material.extrapolate": ["fail", "power_law"]}}, status=3)
    assert statuses(icsweep.output) == ["outside_data", "ok"] and np.isnan(result["ic"][0])
    for name in ("e_avg", "b_max", "p"):
        np.testing.assert_allclose(result[name][0], result[name][1], rtol=1e-3)
    assert result["outside_effect"][0] > 0.01 and "above the measured 0 T to 0.2 T" in icsweep.last.stdout
    beyond = icsweep.solve(case(geometry=stack(1), material=material, current=5000), status=3)
    assert 150 < beyond["ic"] < 200 and np.isnan(beyond["e_avg"])


@needs_shared
def test_real_tapes_in_coils(icsweep):
    superox = SHARED / "data" / "SuperOx GdBCO 2G HTS 0° Field Dependence.csv"
    material = {"model": "table", "file": str(superox), "sample_width": "4 mm", "n": 25}
    magnet = {"geometry": coil(40, 6, 0.03), "material": material, "temperature": 20}
    assert icsweep.solve(magnet)["ic"] == pytest.approx(315.3, rel=1e-3)
    result = icsweep.run({"case": {**magnet, "geometry": coil(60, 6, 0.03)}, "sweep": {"current": [10, 250]}})
    np.testing.assert_allclose(result["ic"], 281.6, rtol=1e-3)


def test_above_tc_the_tape_is_normal(icsweep):
    law = {"model": "expression", "n": 25, "jc": "3e10*max(0,1-T/92)^1.5/(1+B/0.1)^0.6"}
    for keys in ({"current": 50}, {}):
        result = icsweep.run(
            {"case": case(geometry=stack(2), material=law, **keys), "sweep": {"temperature": [85, 93]}}
        )
        assert result["ic"][1] == 0 and result["warnings"].tolist() == [0, NORMAL]
        assert "the tape is normal" in icsweep.last.stdout


def test_a_formula_outside_where_it_is_valid(icsweep):
    law = {"model": "expression", "n": 25, "jc": "3e10*(1-T/92)^1.5/(1+B)", "valid": "B < 3 && T < 90"}
    result = icsweep.run(
        {"case": tape(law), "sweep": {"temperature": [77, 91, 95], "field.magnitude": [2, 4]}}, status=3
    )
    assert statuses(icsweep.output) == ["ok"] + 5 * ["outside_data"] and result["warnings"][0] == 0
    assert "not `valid` at 4" in icsweep.last.stdout
    null = {
        "geometry": coil(40, 6, 0.03),
        "material": {**law, "jc": "3e10/(1+B/0.05)", "valid": "B > 0.002"},
        "temperature": 77,
    }
    assert icsweep.solve(null)["warnings"] == EXTRAPOLATED


def test_named_parts_of_a_formula(icsweep):
    parts = {"shape": "(1-B/birr)^2/(1+B)", "birr": "b0*(1-T/92)"}
    law = {
        "model": "expression",
        "n": 25,
        "jc": "3e10*shape",
        "let": parts,
        "valid": "B < birr",
        "parameters": {"b0": 50},
    }
    plain = {"model": "expression", "n": 25, "jc": "3e10*((1-B/(50*(1-T/92)))^2/(1+B))"}
    result = icsweep.run({"case": tape(law, temperature=77), "sweep": {"material": [law, plain]}})
    assert result["ic"][0] == result["ic"][1]
    axes = {"material.let.birr": ["b0*(1-T/92)", "2*b0*(1-T/92)"], "material.parameters.b0": [25, 50]}
    swept = icsweep.run({"case": tape(law, temperature=77), "sweep": axes})["ic"]
    assert swept[1] == swept[2] == result["ic"][0]


@pytest.mark.parametrize(
    "parts, expected",
    [
        ({"a": "b", "b": "a"}, "cycle"),
        ({"a": "1", "B": "2"}, "built-in"),
        ({"a": "c"}, "let.a: unknown name `c`"),
        ({"a": "p0", "p20": "B", **{f"p{i}": f"p{i + 1}*p{i + 1}" for i in range(20)}}, "limit"),
    ],
)
def test_faulty_parts(icsweep, parts, expected):
    assert expected in icsweep.refusal({"case": tape({"model": "expression", "n": 25, "jc": "a", "let": parts})})


@pytest.mark.parametrize("width", ["4 mm", "12 mm"])
def test_a_peak_too_sharp_to_unfold_is_reported(icsweep, width):
    peak = {0: 1100, 60: 1250, 84: 2100, 90: 3900, 96: 2100, 120: 1250, 180: 1100}
    rows = [(b, a, ic * share) for b, share in ((1, 1), (3, 0.7)) for a, ic in peak.items()]
    result = icsweep.solve(tape(table(as_text(HEADER, rows), sample_width=width)))
    assert 770 < result["ic"] * int(width.split()[0]) / 4 < 1100 and result["iterations"] < 300
    assert "no better than that residual" in icsweep.last.stdout


def test_a_twist_pitch_is_noted(icsweep):
    icsweep.run({"case": case(), "sweep": {"geometry.pitch": ["0.1 mm", "300 mm"]}})
    assert "twist pitch" in icsweep.last.stdout
    icsweep.run({"case": case(geometry={**ROEBEL, "pitch": "2 mm"})})
    assert "Note" not in icsweep.last.stdout


def test_a_temperature_that_a_derived_number_uses_is_not_called_idle(icsweep):
    law = {"model": "expression", "jc": "1e9*birr/(1+B)", "parameters": {"birr": "=100*(1-temperature/90)"}, "n": 25}
    result = icsweep.run({"case": tape(law), "sweep": {"temperature": [20, 60]}})
    np.testing.assert_allclose(result["ic"], [103.7, 44.44], rtol=1e-3)
    assert "temperature has no effect" not in icsweep.last.stdout


def test_a_file_that_lacks_later_datasets_resumes(icsweep):
    sweep = {"case": tape(measured()), "sweep": {"field.magnitude": [1, 2]}}
    whole = icsweep.run(sweep)
    with h5py.File(icsweep.output, "r+") as file:
        covered = [name for name in file["checksum"].attrs["covers"] if not name.startswith("outside_")]
        file["checksum"].attrs["covers"] = covered
        del file["outside_field"], file["outside_effect"]
        file["status"][:] = 0
    icsweep("run", "sweep.json", "-o", icsweep.output, "--resume", ranks=2)
    for name in set(covered) - {"seconds"}:
        np.testing.assert_array_equal(read(icsweep.output)[name], whole[name])

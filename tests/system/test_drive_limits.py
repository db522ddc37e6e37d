"""A drive that leaves its material's data, overloads a strand or has not become periodic says so."""
import numpy as np
import pytest

from magnets import alone, coil
from support import MATERIAL, case, in_full, stack, statuses
from tapes import as_text, table

EXTRAPOLATED, ANGLE_GAP, TEMPERATURE_HELD, NOT_PERIODIC, OVERLOADED = 2, 4, 8, 64, 128
ONE_TO_FIVE = "B (T),Jc (MA/cm^2)\n1,3\n2,2\n3,1.5\n5,1"
RAMP = {"times": [0, 10], "field": [0, 0.5]}


def jc(field, angle=0):
    return 3 / (1 + field * np.hypot(0.3 * np.sin(np.radians(angle)), np.cos(np.radians(angle))) / 0.2) ** 0.7


def ramped(change, **keys):
    """One tape whose field starts at 2 T."""
    drive = {"times": [0, 10], "field": [0, change]}
    return case(geometry=stack(1), material=table(ONE_TO_FIVE, **keys), field={"magnitude": 2}, drive=drive)


@pytest.mark.parametrize("change, end", [(-1.9, "below"), (5, "above")])
def test_a_drive_past_either_end_of_the_fields_fails(icsweep, change, end):
    result = icsweep.solve(ramped(change), status=3)
    assert statuses(icsweep.output) == ["outside_data"]
    assert result["ic"] > 0 and np.isnan(result["loss_per_length"]) and np.isnan(result["strand_loss"]).all()
    assert result["outside_field"] == pytest.approx(2 + change, abs=0.1) and result["outside_effect"] > 0.01
    assert "in the drive" in icsweep.last.stdout and f"{end} the measured 1 T to 5 T" in icsweep.last.stdout


def test_the_middle_of_a_history_counts(icsweep):
    there_and_back = {"times": [0, 10, 20], "field": [0, -1.9, 0]}
    icsweep.solve({**ramped(0), "drive": there_and_back}, status=3)
    assert statuses(icsweep.output) == ["outside_data"]


def test_extrapolation_that_is_allowed_or_slight_is_a_warning(icsweep):
    result = icsweep.solve_each([ramped(-0.9), ramped(-1.01), ramped(-1.9, extrapolate="clamp")])
    assert result["warnings"].tolist() == [0, EXTRAPOLATED, EXTRAPOLATED] and (result["loss_per_length"] > 0).all()
    assert np.isnan(result["outside_field"][0]) and (result["outside_field"][1:] < 1).all()
    assert 0 < result["outside_effect"][1] < 0.01


@pytest.mark.parametrize("heading, factor", [("Jc (MA/cm^2)", 1), ("Ic (A)", 40)])
def test_a_sine_through_zero_field_is_inside_a_table_from_zero(icsweep, heading, factor):
    rows = [(field, factor * jc(field)) for field in (0, 0.05, 0.1, 0.2, 0.5)]
    material = table(as_text(f"B (T),{heading}", rows), sample_width="4 mm", self_field="keep")
    drive = {"frequency": 50, "load": 0.5, "field": 0.1}
    assert icsweep.solve(case(geometry=stack(1), material=material, drive=drive))["warnings"] == 0


def test_ic_data_is_judged_by_a_strands_mean_field(icsweep):
    """Screening takes parts of the tape below the applied field, as it did in the measured one."""
    material = table("B (T),Ic (A)\n1,120\n2,80\n3,60", sample_width="4 mm", self_field="keep")
    cases = [{**ramped(change), "material": material} for change in (-0.95, -1.9)]
    result = icsweep.solve_each(cases, status=3)
    assert statuses(icsweep.output) == ["ok", "outside_data"] and result["warnings"][0] == 0


def test_a_formula_is_judged_at_both_ends(icsweep):
    law = {"model": "expression", "jc": "3e10/(1+B)", "valid": "B > 1 && B < 5", "n": 25}
    icsweep.solve_each([{**ramped(change), "material": law} for change in (-1.9, 1, 5)], status=3)
    assert statuses(icsweep.output) == ["outside_data", "ok", "outside_data"]


@pytest.mark.parametrize("drive", [{}, {"drive": RAMP}], ids=["static", "driven"])
def test_both_ends_of_the_temperatures(icsweep, drive):
    rows = [(kelvin, field, jc(field) * (90 - kelvin) / 20) for kelvin in (60, 70) for field in (0, 0.5, 1)]
    tape = case(geometry=stack(1), material=table(as_text("T (K),B (T),Jc (MA/cm^2)", rows)), **drive)
    axes = {"material.extrapolate": ["fail", "clamp"], "temperature": [55, 65, 75]}
    result = icsweep.run({"case": tape, "sweep": axes}, status=3)
    assert statuses(icsweep.output) == ["outside_data", "ok", "outside_data"] + 3 * ["ok"]
    assert result["warnings"][3:].tolist() == [EXTRAPOLATED, 0, EXTRAPOLATED]


def scanned(angles):
    rows = [(field, angle, jc(field, angle)) for field in (0, 0.2, 0.5, 1, 2, 3) for angle in angles]
    return case(geometry=stack(1), material=table(as_text("B (T),Angle (deg),Jc (MA/cm^2)", rows)))


def test_a_static_field_past_either_end_of_the_angles_is_warned_of(icsweep):
    tape = {**scanned([30, 40, 50, 60]), "field": {"magnitude": 1}}
    result = icsweep.run({"case": tape, "sweep": {"field.angle": [5, 45, 85]}})
    assert result["warnings"].tolist() == [ANGLE_GAP, 0, ANGLE_GAP]


def test_a_drive_past_either_end_of_the_angles_is_warned_of(icsweep):
    """The steady field is inside them, and the driven one turns it."""
    tape = {**scanned([30, 40, 50, 60]), "field": {"magnitude": 1, "angle": 45}}
    drives = [{"times": [0, 10], "field": [0, 1], "angle": angle} for angle in (-30, 45, 120)]
    result = icsweep.run({"case": tape, "sweep": {"drive": drives}})
    assert result["warnings"].tolist() == [ANGLE_GAP, 0, ANGLE_GAP]


@pytest.mark.parametrize("loads", [[1.1, 2], pytest.param([0.9, 3, 5], marks=in_full)])
def test_a_fault_current_is_overloaded(icsweep, loads):
    tape = case(geometry=stack(1), drive={"frequency": 50})
    result = icsweep.run({"case": tape, "sweep": {"drive.load": loads}})
    assert (result["warnings"] & OVERLOADED > 0).tolist() == [load > 1.3 for load in loads]


def test_the_overload_is_each_strands_own_at_any_instant(icsweep):
    """Jc is constant, so the strands can carry 100 A and 50 A. The current falls again."""
    law = {"model": "elliptic", "jc0": 2.5e10, "bc": 1, "k": 1, "b": 0, "n": 20, "scale": [1, 0.5]}
    drives = [{"times": [0, 1, 2], "current": [0, 2 * 50 * load, 0], "tolerance": 0.1} for load in (1.28, 1.32, -1.32)]
    result = icsweep.run({"case": case(geometry=stack(2), material=law), "sweep": {"drive": drives}})
    assert result["warnings"].tolist() == [0, OVERLOADED, OVERLOADED]


def test_a_field_that_lowers_the_capacity_can_overload(icsweep):
    drives = [{"times": [0, 1], "current": [0, 80], "field": [0, field], "tolerance": 0.1} for field in (0.01, 0.5)]
    result = icsweep.run({"case": case(geometry=stack(1)), "sweep": {"drive": drives}})
    assert result["ic"][0] > 80 and result["warnings"].tolist() == [0, OVERLOADED]


def test_a_first_cycle_at_low_n_is_not_periodic(icsweep):
    tape = case(geometry=stack(1), material={**MATERIAL, "n": 5}, drive={"frequency": 50, "current": 10})
    result = icsweep.run({"case": tape, "sweep": {"drive.cycles": [1, 6]}})
    assert result["warnings"].tolist() == [NOT_PERIODIC, 0]
    assert result["loss_per_length"][0] > 1.02 * result["loss_per_length"][1]


@pytest.mark.parametrize(
    "geometry, exponents",
    [
        (stack(1), [7]),
        pytest.param(stack(1), [3, 6, 8, 10, 15, 20, 30, 45], marks=in_full),
        pytest.param(alone(coil(turns=2)), [5, 12, 21], marks=in_full),
    ],
)
def test_a_first_cycle_is_within_its_error_of_the_periodic_loss_or_warned_of(icsweep, geometry, exponents):
    drives = [{"frequency": 50, **keys} for keys in ({"load": 0.1}, {"load": 0.8}, {"field": 0.003}, {"field": 0.1})]
    drives = drives[:2] if geometry["type"] == "coil" else drives
    first, later = (
        icsweep.run(
            {
                "case": case(geometry=geometry),
                "sweep": {"material.n": exponents, "drive": [{**each, "cycles": cycles} for each in drives]},
            }
        )
        for cycles in (1, 3)
    )
    name = "loss" if geometry["type"] == "coil" else "loss_per_length"
    trusted = first["warnings"] == 0
    assert trusted.any() and not trusted.all() and not later["warnings"].any()
    assert (abs(first[name] - later[name]) <= first["loss_error"])[trusted].all()
    assert (first["loss_error"] <= 0.01 * first[name]).all()

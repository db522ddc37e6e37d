"""Taking the self-field out of measurements."""
import csv
import json

import numpy as np
import pytest

from support import MATERIAL, ROOT, SHARED, assert_identical, case, needs_shared, read, stack, statuses
from tapes import TILTED, as_text, measure

HEADER = "Field (T),Angle (deg),Ic (A)"
MEASURED = {"model": "table", "file": "tape.csv", "sample_width": "4 mm", "n": 25}
SUPEROX = SHARED / "data" / "SuperOx GdBCO 2G HTS 0° Field Dependence.csv"


def cable_ics(icsweep, material, **options):
    return icsweep.run(
        {"case": case(material=material), "sweep": {"field.magnitude": [0, 0.1], "field.angle": [60, -60]}}, **options
    )["ic"]


@pytest.mark.parametrize("noise, allowed", [(0, 0.005), (0.01, 0.015)])
def test_a_cable_from_measurements_of_a_known_law(icsweep, noise, allowed):
    rows = measure(icsweep, TILTED)
    rows[:, 2] *= 1 + noise * np.random.default_rng(8).standard_normal(len(rows))
    icsweep.write(as_text(HEADER, rows), "tape.csv")
    truth = cable_ics(icsweep, TILTED)
    np.testing.assert_allclose(cable_ics(icsweep, MEASURED), truth, rtol=allowed)
    tape = icsweep.run(
        {"case": case(geometry=stack(1), material=MEASURED), "sweep": {"material.self_field": ["remove", "keep"]}}
    )
    assert tape["ic"][0] == pytest.approx(icsweep.solve(case(geometry=stack(1), material=TILTED))["ic"], rel=allowed)
    assert tape["ic"][1] < 0.98 * tape["ic"][0]


def test_fit_writes_what_a_run_would_extract(icsweep):
    icsweep.write(as_text(HEADER, measure(icsweep, TILTED, range(0, 181, 15))), "tape.csv")
    printed = icsweep("fit", "tape.csv", "--sample-width", "4mm", "-o", "tape.json").stdout
    assert "RMS" in printed and "worst" in printed
    np.testing.assert_allclose(
        cable_ics(icsweep, {"include": "tape.json", "n": 25}), cable_ics(icsweep, MEASURED), rtol=1e-6
    )
    alone = read(icsweep.output)
    cable_ics(icsweep, MEASURED, ranks=2)
    assert_identical(read(icsweep.output), alone)
    # The result file alone is enough to repeat a case.
    (icsweep.folder / "tape.csv").unlink()
    icsweep("detail", icsweep.output, "--case", 3, "-o", "case.h5")
    np.testing.assert_array_equal(read(icsweep.folder / "case.h5")["p"], alone["p"][3])


@pytest.mark.parametrize("law", [MATERIAL, {**MATERIAL, "jc0": 2e10, "bc": 0.15, "k": 0.6, "b": 1.1}])
def test_the_elliptic_fit_recovers_its_parameters(icsweep, law):
    icsweep.write(as_text(HEADER, measure(icsweep, law, range(0, 181, 15))), "tape.csv")
    icsweep("fit", "tape.csv", "--model", "elliptic", "--sample-width", "4 mm", "--n", 21, "-o", "tape.json")
    fitted = json.loads((icsweep.folder / "tape.json").read_text())
    for key in ("jc0", "bc", "k", "b"):
        assert fitted[key] == pytest.approx(law[key], rel=0.02)
    np.testing.assert_allclose(cable_ics(icsweep, {"include": "tape.json"}), cable_ics(icsweep, law), rtol=2e-3)


def test_fit_at_one_temperature(icsweep):
    icsweep.write(
        as_text(
            "T (K),B (T),Jc (A/m^2)", [(t, b, 1e11 * 2 ** (-t / 20) / (1 + b)) for t in (40, 60) for b in (0, 1, 2, 4)]
        ),
        "tape.csv",
    )
    assert "--temperature" in icsweep("fit", "tape.csv", "--model", "elliptic", "-o", "tape.json", status=2).stderr
    assert "outside" in icsweep("fit", "tape.csv", "--temperature", "77 K", "-o", "tape.json", status=2).stderr
    icsweep("fit", "tape.csv", "--model", "elliptic", "--temperature", 50, "-o", "tape.json")
    assert json.loads((icsweep.folder / "tape.json").read_text())["jc0"] == pytest.approx(1e11 * 2**-2.5, rel=1e-3)


@needs_shared
def test_the_superox_file_gives_back_its_measurements(icsweep):
    rows = [row for row in csv.reader(SUPEROX.read_text("utf-8").splitlines()[1:]) if abs(float(row[0]) - 77.5) < 0.1]
    tape = case(geometry=stack(1), material={**MEASURED, "file": str(SUPEROX)}, temperature=77.5)
    result = icsweep.run({"case": tape, "sweep": {"field.magnitude": [float(row[1]) for row in rows]}})
    assert len(rows) == 19 and np.sqrt(np.mean((result["ic"] / [float(row[3]) for row in rows] - 1) ** 2)) < 0.01
    # At 15 K the measurements start at 0.3 T.
    icsweep.run({"case": {**tape, "temperature": 15}, "sweep": {"field.magnitude": [0, 0.3, 7, 8]}}, status=3)
    assert statuses(icsweep.output) == ["outside_data", "ok", "ok", "outside_data"]


@needs_shared
def test_the_memep_file_runs_with_its_own_n(icsweep):
    result = icsweep.solve(case(material={"model": "table", "file": str(SHARED / "data" / "JcBload.txt")}))
    assert 300 < result["ic"] < 454 and 20 < result["n_value"] < 30.5


def test_a_run_repeats_what_an_elliptic_fit_assumed(icsweep):
    tape = ROOT / "jobs" / "materials" / "synthetic-tape.csv"
    icsweep("fit", tape, "--sample-width", "4mm", "--model", "elliptic", "-o", "tape.json")
    icsweep.solve(case(material={"include": "tape.json"}))
    assert "from the tape's normal" in icsweep.last.stdout and "superconductor 1 um thick" in icsweep.last.stdout

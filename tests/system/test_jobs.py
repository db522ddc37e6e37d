"""Every example runs, and shows what its comment says."""
import numpy as np
import pytest

from magnets import on_axis
from support import HAS_FEM, MU0, ROOT, example, statuses


@pytest.mark.parametrize("job", sorted((ROOT / "jobs").glob("*.json")), ids=lambda job: job.stem)
def test_job(icsweep, job):
    assert job.read_text().startswith("//")
    if not HAS_FEM and '"magnetic"' in job.read_text():
        pytest.skip("built without finite elements")
    result = icsweep.run(job)
    assert set(statuses(icsweep.output)) - {"skipped"} == {"ok"}
    assert not result["warnings"].any()


def test_grading_raises_an_inserts_ic(icsweep):
    job = example("graded-insert")
    graded = icsweep.run(job)
    outsert = on_axis({"inner_radius": 0.05, "outer_radius": 0.12, "length": 0.2, "current_density": 1.8e8}, 0)
    places = np.r_[4.5e-3 * (np.arange(6) - 2.5), 0.01675, 0.02325, -0.01675, -0.02325][:, None]
    radii = 0.015 + 1.5e-4 * np.arange(80)
    insert = (MU0 * 500 * radii**2 / 2 / np.hypot(radii, places) ** 3).sum()
    assert outsert == pytest.approx(12, abs=0.1) and graded["b_centre"] == pytest.approx(outsert + insert, rel=2e-3)
    assert graded["load"] < 0.8 and graded["t_cs"] > 20 and graded["limit_coil"] == 0
    job["case"]["geometry"]["coils"][1]["cable"]["width"] = "4 mm"
    plain = icsweep.run({"case": job["case"]})
    assert plain["limit_coil"] > 0 and plain["ic"] < 0.95 * graded["ic"]


def test_the_least_tape_is_the_least_that_meets_its_limits(icsweep):
    job = example("least-tape")
    best = {name: values[0] for name, values in icsweep.run(job).items()}
    axes = {path: {"from": low, "to": high, "step": 1} for path, (low, high) in job["optimize"]["over"].items()}
    every = icsweep.run({"case": job["case"], "sweep": axes})
    strong, safe = 0.8 * every["b_centre"] >= 2.5, 0.64 * every["hoop_stress"] <= 33e6
    assert every["tape_length"][strong].min() < best["tape_length"] == every["tape_length"][strong & safe].min()
    job["case"]["geometry"].update(turns=int(best["geometry_turns"]), pancakes=int(best["geometry_pancakes"]))
    built = icsweep.solve({**job["case"], "current": 0.8 * best["ic"]})
    assert built["b_centre"] >= 2.5 and built["hoop_stress"] <= 33e6


def test_a_coaxial_cable_keeps_its_field_inside(icsweep):
    result = icsweep.run(example("coaxial-cable"))
    ideal = MU0 / (2 * np.pi) * np.log(result["geometry_layers_1_radius"] / 0.011)
    np.testing.assert_allclose(result["inductance_per_length"], ideal, rtol=0.03)
    np.testing.assert_allclose(result["probe_by"][:, 0], MU0 * result["ic"] / (2 * np.pi * 0.013), rtol=0.03)
    assert abs(result["probe_by"][:, 1]).max() < 1e-6 and (result["limit_strand"] < 16).all()


def test_twisted_stacks_carry_about_what_their_tapes_do_face_on(icsweep):
    result = icsweep.run(example("viper-cable"))
    straight, twisted = result["ic"].reshape(2, 3)
    angles = np.linspace(0, np.pi, 720, endpoint=False)
    tape = 3200 * np.exp(-20 / 30) / (1 + 20 * np.hypot(0.15 * np.sin(angles), np.cos(angles))) ** 0.7
    assert (twisted < 0.7 * straight).all()
    assert twisted[2] == pytest.approx(40 * np.mean(tape**-30.0) ** (-1 / 30), rel=5e-3)

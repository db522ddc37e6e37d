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
    # The field is infinite where a conductor touches a corner of iron, and those examples say so.
    no_b_max = 512 * ("`no_b_max`" in job.read_text())
    assert np.bitwise_or.reduce(result["warnings"]) == no_b_max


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


def test_a_steeper_lay_takes_more_tape_for_no_more_current(icsweep):
    result = icsweep.run(example("corc-lay-angle"))
    np.testing.assert_allclose(result["tape_length"], 4 / np.cos(np.radians(result["geometry_lay_angle"])))
    assert (np.diff(result["ic"]) < 0).all() and result["ic"][-1] > 0.95 * result["ic"][0]
    face_on, edge_on = 4 * 190 / (1 + np.array([1, 0.25]) * 0.2 / 0.035) ** 0.6
    assert face_on < result["ic"].min() and result["ic"].max() < (face_on + edge_on) / 2


def test_a_racetrack_is_limited_in_its_ends(icsweep):
    job = example("racetrack")
    result = icsweep.run(job)
    straight, radii = result["geometry_straight"], 0.015 + 3e-4 * np.arange(12)
    np.testing.assert_allclose(result["tape_length"], 4 * np.pi * radii.sum() + 48 * straight)
    assert (result["limit_turn"] == 0).all() and (np.diff(result["b_centre"]) < 0).all()
    np.testing.assert_allclose(result["ic"], icsweep.solve(job["case"])["ic"], rtol=5e-3)
    job["case"]["geometry"]["straight"] = 0.1
    assert 0.05 < icsweep.solve(job["case"])["limit_position"] < 0.05 + np.pi / 2 * 0.015


def test_a_toroid_of_more_coils_comes_nearer_amperes_law(icsweep):
    result = icsweep.run(example("toroid"))
    ideal = MU0 * 20 * result["geometry_copies"] * result["ic"] / (2 * np.pi * 0.07)
    excess = abs(result["probe_by"][:, 0]) / ideal - 1
    assert (np.diff(excess) < 0).all() and abs(excess[-1]) < 3e-3 and excess[0] > 0.05
    assert result["bend_strain"].max() < 1e-9 and np.ptp(result["ic"]) < 0.02 * result["ic"][0]


def test_the_best_rotation_is_held_by_its_strain_limit(icsweep):
    job = example("best-rotation")
    best = {name: values[0] for name, values in icsweep.run(job).items()}
    every = icsweep.run({"case": job["case"], "sweep": {"geometry.rotation.4": {"from": -30, "to": 30, "step": 5}}})
    assert every["ic"][every["bend_strain"] <= 0.004].max() < best["ic"] < every["ic"].max()
    assert 0.00399 < best["bend_strain"] <= 0.004 and -10 < best["geometry_rotation_4"] < 0

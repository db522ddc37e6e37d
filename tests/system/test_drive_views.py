"""A drive in sweeps and searches, its progress, its detail and its figures."""
import signal

import numpy as np
import pytest

from running import rows_done, wait_until
from support import MU0, assert_identical, case, example, read, stack, statuses
from test_plot import plot

TAPE = case(geometry=stack(1), drive={"frequency": 50, "current": 80, "tolerance": 0.05})
LONG = case(drive={"frequency": 50, "current": 300, "cycles": 1000, "tolerance": 1e-3})


def norris(load, ic):
    strip = (1 - load) * np.log(1 - load) + (1 + load) * np.log(1 + load) - load**2
    return MU0 / np.pi * ic**2 * np.array([strip, (1 - load) * np.log(1 - load) + load - load**2 / 2])


def test_a_tapes_loss_curve_is_near_norriss_strip(icsweep):
    result = icsweep.run(example("tape-loss"))
    ratio = result["loss_per_length"] / norris(result["drive_load"], result["ic"])[0]
    assert (0.6 < ratio).all() and (ratio < 1.6).all()
    assert "loss_error" in icsweep("show", "out.h5").stdout
    assert {"Norris strip", "Norris ellipse"} <= set(plot(icsweep))


def test_a_roebel_cable_is_between_norriss_bounds(icsweep):
    result = icsweep.run(example("roebel-loss"))
    strip, ellipse = norris(result["drive_current"] / result["ic"], result["ic"])
    assert (strip < result["loss_per_length"]).all() and (result["loss_per_length"] < ellipse).all()
    assert "Strand" in plot(icsweep, "--kind", "losses")


def test_norris_is_not_drawn_in_a_field(icsweep):
    icsweep.run({"case": {**TAPE, "field": {"magnitude": 0.02}}, "sweep": {"drive.current": [30, 60]}})
    assert "Norris strip" not in plot(icsweep)
    assert "detail" in plot(icsweep, "--kind", "loop", status=2)


def test_a_magnets_screening_field_and_its_history(icsweep):
    result = icsweep.run(example("screening-field"))
    assert result["b_screening"][0] < 0 < result["b_screening"][1] and "b_screening" in icsweep.last.stdout
    icsweep("detail", "out.h5", "--case", 1, "-o", "case.h5")
    detail = read(icsweep.folder / "case.h5")
    assert detail["history_b_screening"][-1] == pytest.approx(result["b_screening"][1])
    assert detail["strand_loss"].sum() == pytest.approx(result["loss"][1])
    power = detail["history_power"]
    assert np.diff(detail["time"]) @ (power[1:] + power[:-1]) / 2 == pytest.approx(result["loss"][1], rel=0.05)
    j = detail["snapshot_j"].reshape(4, 3, 8, -1)
    currents = np.interp(detail["snapshot_time"], detail["time"], detail["history_current"])
    assert abs(j @ np.diff(detail["cell_edge"]) * 2e-9 - currents).max() < 0.01
    np.testing.assert_allclose(j[0], j[3, ..., ::-1], atol=1e6)
    assert "pancake 3" in plot(icsweep, "--kind", "losses", file="case.h5")
    assert "60 s, 60 A" in plot(icsweep, "--kind", "currents", "--at", "1min", file="case.h5")
    assert "Screening field (mT)" in plot(icsweep, "--kind", "loop", file="case.h5")


def test_the_loss_is_an_objective_and_a_constraint(icsweep):
    over = {"drive.current": [40, 120]}
    least = icsweep.run({"case": TAPE, "optimize": {"minimize": "loss_per_length", "over": over}})
    assert least["drive_current"] == pytest.approx(40, rel=1e-3)
    limit = icsweep.solve(TAPE)["loss_per_length"]
    search = {"maximize": "drive.current", "over": over, "subject_to": [f"loss_per_length <= {limit}"]}
    most = icsweep.run({"case": TAPE, "optimize": search})
    assert most["drive_current"] == pytest.approx(80, rel=0.02) and most["loss_per_length"] <= limit


def test_a_long_drive_shows_its_progress_and_stops_on_a_signal(icsweep):
    process = icsweep.start("run", icsweep.write({"case": LONG}), "-o", "out.h5")
    assert "drive pass" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    assert "rank" not in icsweep.finish(process, status=4).stderr  # as the watchdog would say, had it to end the run
    assert statuses(icsweep.output) == ["pending"]
    assert "drive pass" in icsweep.start("detail", "out.h5", "-o", "case.h5").stderr.readline()


def test_a_stopped_sweep_of_drives_resumes_to_the_same_bits(icsweep):
    path = icsweep.write({"case": TAPE, "sweep": {"drive.frequency": [1, "1 kHz"], "drive.cycles": [1, 2] + [4] * 15}})
    process = icsweep.start("run", path, "-o", "part.h5", "--threads", 1)
    wait_until(lambda: rows_done(icsweep.folder / "part.h5"))
    process.send_signal(signal.SIGINT)
    icsweep.finish(process, status=None)
    icsweep("run", path, "-o", "part.h5", "--resume")
    assert_identical(read(icsweep.folder / "part.h5"), icsweep.run(path))
    assert "Loss: " in icsweep.last.stdout

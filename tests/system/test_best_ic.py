"""What is kept of a case that misses its tolerance."""
import numpy as np

from support import case, statuses


def test_a_case_out_of_iterations_keeps_its_best_ic(icsweep):
    cable = case(solver={"tolerance": 1e-5})
    full = icsweep.solve(cable)
    assert (full["best_ic"], full["best_ic_error"]) == (full["ic"], full["ic_error"])
    assert "best_ic" not in icsweep("show", icsweep.output).stdout

    needed = int(full["iterations"])
    found = icsweep.run({"case": cable, "sweep": {"solver.max_iterations": [1, needed - 1, needed]}}, status=3)
    assert statuses(icsweep.output) == ["tolerance_not_met", "tolerance_not_met", "ok"]
    assert np.isnan([*found["ic"][:2], *found["ic_error"][:2], found["best_ic"][0], found["best_ic_error"][0]]).all()
    assert 0 < abs(found["best_ic"][1] - full["ic"]) <= found["best_ic_error"][1] < 0.01 * full["ic"]
    assert found["ic"][2] == full["ic"]
    shown = icsweep("show", icsweep.output).stdout
    assert "best_ic_error" in shown and f"to within about {found['best_ic_error'][1]:.2g} A" in shown


def test_an_ic_outlives_a_failure_at_the_operating_point(icsweep):
    full = icsweep.solve(case())
    found = icsweep.solve(case(current=100, solver={"max_iterations": int(full["iterations"])}), status=3)
    assert np.isnan(found["ic"]) and found["best_ic"] == full["ic"]
    np.testing.assert_allclose(found["best_ic_error"], full["ic_error"], rtol=1e-12)

"""The strip method meets its tolerance, and says how well."""
import numpy as np
import pytest

from devices import random_device
from support import FULL, MATERIAL, MU0, ROEBEL, SANITIZED, case, stack, statuses


def test_random_devices_against_a_much_finer_solve(icsweep):
    rng = np.random.default_rng(3)
    devices = [random_device(rng) for _ in range(200 if FULL else 15 if SANITIZED else 40)]
    default = icsweep.solve_each(devices)
    fine = icsweep.solve_each([{**each, "solver": {"tolerance": 1e-4}} for each in devices])
    error = abs(default["ic"] - fine["ic"])
    assert (error + fine["ic_error"] <= 1e-3 * fine["ic"]).all()
    assert (error <= default["ic_error"]).mean() >= 0.95
    assert (default["ic_error"] <= 1e-3 * default["ic"]).all()


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 1e-4])
def test_known_values_at_each_tolerance(icsweep, tolerance):
    cases = [case(), case(geometry=stack(1), material={**MATERIAL, "k": 1})]
    result = icsweep.solve_each([{**each, "solver": {"tolerance": tolerance}} for each in cases])
    np.testing.assert_allclose(result["ic"], [538.691, 149.15], rtol=tolerance)


@pytest.mark.parametrize("n", [5, 200])
@pytest.mark.parametrize("sharing", ["equal", "parallel"])
@pytest.mark.parametrize(
    "geometry", [stack(300, pitch=5e-5), {**ROEBEL, "strands": 200, "pitch": 5e-5}], ids=["stack", "roebel"]
)
def test_hundreds_of_packed_tapes_with_a_steep_law(icsweep, geometry, sharing, n):
    strands = {} if FULL else {"strands": 30}
    result = icsweep.solve(
        case(
            geometry={**geometry, **strands},
            sharing={"type": sharing},
            material={**MATERIAL, "bc": 0.005, "b": 1.5, "n": n},
        )
    )
    assert result["e_avg"] == pytest.approx(1e-4, rel=1e-8)


def test_a_case_beyond_the_solver_says_so(icsweep):
    result = icsweep.solve(
        case(geometry=stack(1), material={**MATERIAL, "bc": 1e-7, "b": 12, "k": 0, "jc0": 1e15}), status=3
    )
    assert statuses(icsweep.output)[0] in ("not_converged", "tolerance_not_met")
    assert np.isnan(result["ic"])


@pytest.mark.parametrize("place, width", [(3e-3, 6e-4), (8e-3, 3e-4), (15e-3, 1e-4), (3e-3, 1e-3), (8e-3, 2e-3)])
def test_a_spike_in_the_fields_size_is_resolved_or_owned_up_to(icsweep, place, width):
    """With Jc of Bpar alone, a lone tape's current is even, and one integral through its thickness gives it."""
    ic, depths = 120, np.linspace(-0.5, 0.5, 100001)
    for _ in range(30):
        ic = 120 / np.mean(1 / (1 + np.exp(-(((MU0 * ic / 4e-3 * depths - place) / width) ** 2))))
    law = {"model": "expression", "jc": f"3e10*(1+exp(-((Bpar-{place})/{width})^2))", "n": 30}
    result = icsweep.run({"case": case(geometry=stack(1), material=law)}, status=3 if width < 1e-3 else 0)
    if width < 1e-3:
        assert statuses(icsweep.output) == ["tolerance_not_met"]
    else:
        assert abs(result["ic"][0] - ic) <= result["ic_error"][0] <= 1e-3 * ic

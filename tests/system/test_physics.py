"""What must hold whatever the discretisation."""
import numpy as np
import pytest
import xarray
from scipy.special import ellipe, ellipk

from devices import scattered_tapes
from support import MATERIAL, MU0, ROEBEL, case, read, stack

CONSTANT = {**MATERIAL, "b": 0}
METHODS = ["strip", "filament"]


def coil(cable, radius, **changes):
    return {"type": "coil", "cable": cable, "inner_radius": radius, "turns": 1, **changes}


def detail_of(icsweep, one_case):
    result = icsweep.solve(one_case)
    icsweep("detail", icsweep.output, "--case", 0, "-o", "case.h5", "--force")
    return result, read(icsweep.folder / "case.h5")


@pytest.mark.parametrize("method", METHODS)
def test_constant_jc_gives_jc_times_area(icsweep, method):
    result = icsweep.solve(case(material=CONSTANT, solver={"method": method}))
    assert result["ic"] == pytest.approx(4.75e10 * 10 * 1.8e-3 * 1e-6, rel=1e-10)


@pytest.mark.parametrize("method", METHODS)
def test_a_huge_coil_is_the_straight_cable(icsweep, method):
    straight = icsweep.solve(case(field={"magnitude": 0.05, "angle": 90}, solver={"method": method}))
    bent = icsweep.solve(case(geometry=coil(ROEBEL, 2000), field={"axial": 0.05}, solver={"method": method}))
    assert bent["ic"] == pytest.approx(straight["ic"], rel=2e-5)
    np.testing.assert_allclose(bent["p"], straight["p"], rtol=1e-4)


@pytest.mark.parametrize("count", [5, 60])
def test_turning_tapes_and_field_together_changes_nothing(icsweep, count):
    tapes = scattered_tapes(np.random.default_rng(4), count, 4e-3)
    cases = []
    for turn in (0, 37, 90, -151):
        places = [(t["x"] + 1j * t["y"]) * np.exp(1j * np.radians(turn)) for t in tapes]
        turned = [{**t, "x": z.real, "y": z.imag, "angle": t["angle"] + turn} for t, z in zip(tapes, places)]
        cases.append(
            case(
                geometry={"type": "tapes", "thickness": 1e-6, "tapes": turned},
                field={"magnitude": 0.04, "angle": 20 - turn},
            )
        )
    ic = icsweep.solve_each(cases)["ic"]
    np.testing.assert_allclose(ic, ic[0], rtol=1e-6 if count == 5 else 3e-5)


@pytest.mark.parametrize("method", METHODS)
def test_centre_field_of_a_ring(icsweep, method):
    result = icsweep.solve(
        case(geometry=coil(stack(1), 0.01), material=CONSTANT, field={"axial": 0.3}, solver={"method": method})
    )
    assert result["b_centre"] - 0.3 == pytest.approx(MU0 * 190 / (2 * np.hypot(0.01, 0.002)), rel=1e-5)


def test_map_of_a_tilted_ring_against_elliptic_integrals(icsweep):
    cable = {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": [{"angle": 25}]}
    _, detail = detail_of(icsweep, case(geometry=coil(cable, 0.006), material=CONSTANT))
    z, r = np.meshgrid(detail["map_x"][::9], detail["map_y"][::9])
    places, weights = np.polynomial.legendre.leggauss(400)
    bz, br, gap = 0, 0, np.inf
    for s, weight in zip(2e-3 * places, weights):
        dz, a = z - s * np.cos(np.radians(25)), 0.006 + s * np.sin(np.radians(25))
        far, near = (a + r) ** 2 + dz**2, (a - r) ** 2 + dz**2
        k, e, scale = ellipk(1 - near / far), ellipe(1 - near / far), 2e-7 * 95 * weight / np.sqrt(far)
        bz = bz + scale * (k + (a * a - r * r - dz * dz) / near * e)
        br = br + scale * dz / r * (-k + (a * a + r * r + dz * dz) / near * e)
        gap = np.minimum(gap, np.sqrt(near))
    np.testing.assert_allclose(detail["map_bx"][::9, ::9][gap > 6e-5], bz[gap > 6e-5], atol=2e-6)
    np.testing.assert_allclose(detail["map_by"][::9, ::9][gap > 6e-5], br[gap > 6e-5], atol=2e-6)


def test_peak_field_at_the_edge_of_a_slab(icsweep):
    result = icsweep.solve(case(geometry=stack(1), material=CONSTANT))
    assert result["b_max"] == pytest.approx(2e-7 * 4.75e4 * (np.log(2 * 4e-3 / 1e-6) + 1), rel=1e-3)


def test_criteria_are_ordered(icsweep):
    geometry = coil(stack(3), 0.02, turns=6, turn_pitch=5e-4, pancakes=3, pancake_pitch=5e-3)
    result = icsweep.run(
        {
            "case": case(geometry=geometry),
            "sweep": {"sharing.type": ["equal", "parallel"], "criterion": ["max", "worst_turn", "avg"]},
        }
    )
    assert (np.diff(result["ic"].reshape(2, 3)) > 0).all()
    np.testing.assert_allclose(result["e"][[0, 3]].max(axis=1), 1e-4, rtol=1e-8)
    np.testing.assert_allclose(result["e_avg"][[2, 5]], 1e-4, rtol=1e-8)


def test_large_equal_resistances_share_equally(icsweep):
    equal = icsweep.solve(case())
    parallel = icsweep.solve(case(sharing={"type": "parallel", "resistance": 1000, "length": 1}))
    assert parallel["ic"] == pytest.approx(equal["ic"], rel=1e-6)
    np.testing.assert_allclose(parallel["strand_current"], equal["strand_current"], rtol=1e-6)


@pytest.mark.parametrize("n", [5, 200])
def test_parallel_strands_have_one_voltage_at_any_current(icsweep, n):
    resistance = np.array([1e-7, 0, 5e-7, 2e-5])
    currents = [0, 30, 150, 400, 600]
    result = icsweep.run(
        {
            "case": case(
                geometry=stack(4),
                material={**MATERIAL, "n": n},
                sharing={"type": "parallel", "resistance": resistance.tolist(), "length": 0.5},
            ),
            "sweep": {"current": currents},
        }
    )
    voltage = resistance * result["strand_current"] + 0.5 * result["e"]
    np.testing.assert_allclose(voltage, voltage[:, [1] * 4], rtol=1e-7)
    np.testing.assert_allclose(result["strand_current"].sum(axis=1), currents, rtol=1e-10)
    assert np.ptp(result["ic"]) == 0 and (np.diff(result["e_avg"]) > 0).all()


def test_e_is_ec_at_ic(icsweep):
    ic = icsweep.solve(case())["ic"]
    assert icsweep.solve(case(current=ic))["e_avg"] == pytest.approx(1e-4, rel=2e-3)


def test_a_twisted_stack_averages_e_over_a_turn(icsweep):
    base = case(geometry=stack(3), field={"magnitude": 0.5}, current=80, solver={"tolerance": 3e-4})
    straight = icsweep.run({"case": base, "sweep": {"field.angle": {"from": 0, "to": 358, "step": 2}}})
    twisted = icsweep.solve({**base, "geometry": stack(3, twisted=True)})
    np.testing.assert_allclose(twisted["e"], straight["e"].mean(axis=0), rtol=2e-3)


def test_norris_losses_and_where_they_do_not_apply(icsweep):
    result = icsweep.run(
        {
            "case": case(geometry=stack(1), material=CONSTANT),
            "sweep": {"field.magnitude": [0, 0.1], "current": [0.019, 95, 191]},
        }
    )
    unit = MU0 * 190**2 / np.pi
    np.testing.assert_allclose(
        result["loss_strip"][:2] / unit, [1e-16 / 6, 0.5 * np.log(0.5) + 1.5 * np.log(1.5) - 0.25], rtol=1e-7
    )
    np.testing.assert_allclose(result["loss_ellipse"][:2] / unit, [1e-12 / 6, 0.5 * np.log(0.5) + 0.375], rtol=1e-4)
    assert np.isnan(result["loss_strip"][2:]).all() and np.isnan(result["loss_ellipse"][2:]).all()
    assert np.isnan(icsweep.solve(case(geometry=coil(stack(1), 0.1), current=50))["loss_strip"])


@pytest.mark.parametrize("method", METHODS)
def test_detail_repeats_the_case_and_mirrors_its_strands(icsweep, method):
    result, mirrored = detail_of(icsweep, case(solver={"method": method}))
    np.testing.assert_array_equal(mirrored["p"], result["p"])
    np.testing.assert_allclose(np.nansum(mirrored["j"] * mirrored["area"], axis=1), result["ic"] / 10, rtol=1e-4)
    result, whole = detail_of(icsweep, case(solver={"method": method}, field={"magnitude": 1e-9, "angle": 45}))
    for name in ("x", "y", "j", "bpar", "bperp", "map_b"):
        np.testing.assert_allclose(mirrored[name], whole[name], atol=1e-3 * np.nanmax(abs(whole[name])))
    with xarray.open_dataset(icsweep.folder / "case.h5") as data:
        assert data.map_b.dims == ("map_y", "map_x") and data.attrs["ic"] == result["ic"]


@pytest.mark.parametrize(
    "changes, expected",
    [
        ({"field": {"axial": 1}}, "for coils"),
        ({"geometry": coil(ROEBEL, 0.1), "field": {"magnitude": 1}}, "field.axial"),
        ({"geometry": coil(ROEBEL, 0.1, turns=2)}, "turn_pitch"),
        ({"geometry": coil(ROEBEL, 0.1, turns=2, turn_pitch=4e-4)}, "overlap"),
        ({"geometry": coil(stack(2, twisted=True), 0.1)}, "twisted"),
        (
            {"geometry": coil({"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": [{"angle": 90}]}, 1e-3)},
            "axis",
        ),
        ({"sharing": {"type": "parallel", "resistance": 1e-7}}, "sharing.length"),
    ],
)
def test_devices_that_the_model_does_not_cover(icsweep, changes, expected):
    assert expected in icsweep.refusal({"case": case(**changes)})


@pytest.mark.parametrize("place", [0.1, 0.3, 1.0])
def test_a_twisted_stack_meets_a_narrow_dip_wherever_it_is(icsweep, place):
    material = {"model": "expression", "n": 25, "jc": f"1e10*(1 - 0.5*exp(-((theta - {place})/0.02)^2))"}
    theta = np.linspace(-np.pi, np.pi, 100000)
    expected = 40 * np.mean((1 - 0.5 * np.exp(-((theta / 0.02) ** 2))) ** -25.0) ** (-1 / 25)
    result = icsweep.solve(case(geometry=stack(1, twisted=True), material=material, field={"magnitude": 30}))
    assert result["ic"] == pytest.approx(expected, rel=1e-3)

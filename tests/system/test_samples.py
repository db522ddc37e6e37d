"""Samples axes."""
import h5py
import numpy as np
import pytest
from scipy import stats

from support import MATERIAL, assert_identical, case, read, stack, statuses

METHODS = ["random", "lhs", "sobol"]
CHEAP = case(
    geometry=stack(3), solver={"method": "filament", "elements": 1}, material={**MATERIAL, "b": 0}, criterion="max"
)
VARY = {
    "field.angle": {"uniform": [0, 1]},
    "ec": {"uniform": ["1 V/m", "2 V/m"]},
    "geometry.width": {"normal": ["4 mm", "0.1 mm"]},
    "material.n": {"lognormal": [20, 0.2]},
    "material.scale": {"normal": [1, 0.05], "per_strand": True},
}


def sweep_of(method, count=4096, seed=1, **axes):
    return {
        "case": CHEAP,
        "sweep": {**axes, "scatter": {"samples": count, "method": method, "seed": seed, "vary": VARY}},
    }


@pytest.mark.parametrize("method", METHODS)
def test_distributions_and_independence(icsweep, method):
    result = icsweep.run(sweep_of(method))
    shares = np.array(
        [
            result["field_angle"],
            result["ec"] - 1,
            stats.norm.cdf(result["geometry_width"], 4e-3, 1e-4),
            stats.lognorm.cdf(result["material_n"], 0.2, scale=20),
            *stats.norm.cdf(result["material_scale"].T, 1, 0.05),
        ]
    )
    assert abs(np.corrcoef(shares) - np.eye(7)).max() < (0.01 if method == "sobol" else 0.06)
    for row in shares:
        assert stats.kstest(row, "uniform").pvalue > 1e-3
        assert (np.sort((row * 4096).astype(int)) == np.arange(4096)).all() == (method != "random")
    if method == "sobol":
        assert (np.histogram2d(shares[0], shares[1], 64, [[0, 1], [0, 1]])[0] == 1).all()
    # The stored draws are the ones that were solved.
    np.testing.assert_allclose(
        result["ic"], 3 * 4.75e4 * result["geometry_width"] * result["material_scale"].min(axis=1), rtol=1e-11
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_draw_depends_on_the_seed_and_index_alone(icsweep, method):
    sweep = sweep_of(method, 500, criterion=["max", "avg"])
    alone = icsweep.run(sweep, "--threads", 1)
    np.testing.assert_array_equal(alone["material_scale"][:500], alone["material_scale"][500:])
    assert_identical(icsweep.run(sweep, ranks=3), alone)
    with h5py.File(icsweep.output, "r+") as file:
        file["status"][123:777] = 0
        file["material_scale"][123:777] = np.nan
    icsweep("run", icsweep.folder / "sweep.json", "-o", icsweep.output, "--resume", ranks=2)
    assert_identical(read(icsweep.output), alone)
    reseeded = sweep_of(method, 500, 2, criterion=["max", "avg"])
    assert "changed" in icsweep("run", icsweep.write(reseeded), "-o", icsweep.output, "--resume", status=2).stderr
    assert not np.isin(icsweep.run(reseeded)["ec"], alone["ec"]).any()
    assert (icsweep.run(sweep_of(method, 70))["ec"] == alone["ec"][:70]).all() == (method != "lhs")


def test_show_gives_the_statistics_for_each_place_on_the_other_axes(icsweep):
    ic = icsweep.run(sweep_of("random", 900, criterion=["max", "avg"]))["ic"].reshape(2, -1)
    rows = [
        line.split()[4::2]
        for line in icsweep("show", icsweep.output).stdout.splitlines()
        if line.startswith("  criterion =")
    ]
    expected = [[row.mean(), row.std(ddof=1), *np.percentile(row, [1, 5, 50, 95, 99])] for row in ic]
    np.testing.assert_allclose(np.array(rows, dtype=float), expected, atol=0.01)


def test_whole_numbers_and_draws_out_of_range(icsweep):
    vary = {"geometry.strands": {"uniform": [2, 5]}, "material.scale": {"normal": [1, 1], "per_strand": True}}
    result = icsweep.run({"case": CHEAP, "sweep": {"s": {"samples": 400, "method": "lhs", "vary": vary}}}, status=3)
    assert np.bincount(result["geometry_strands"].astype(int)).tolist() == [0, 0, 100, 100, 100, 100]
    np.testing.assert_array_equal(np.isfinite(result["material_scale"]).sum(axis=1), result["geometry_strands"])
    np.testing.assert_array_equal(
        np.array(statuses(icsweep.output)) == "bad_parameter", np.nanmin(result["material_scale"], axis=1) < 0
    )


@pytest.mark.parametrize(
    "vary, expected",
    [
        ({"ec": {"gauss": [1, 2]}}, "unknown key `gauss`"),
        ({"ec": {"normal": [1]}}, "[mean, sd]"),
        ({"ec": {"uniform": [2, 1]}}, "lower first"),
        ({"ec": {"normal": [1, -1]}}, "negative"),
        ({"ec": {"normal": [1, 1], "per_strand": True}}, "only material.scale"),
        ({"criterion": {"uniform": [0, 1]}}, "expected a word"),
    ],
)
def test_mistakes(icsweep, vary, expected):
    assert expected in icsweep.refusal({"case": CHEAP, "sweep": {"s": {"samples": 5, "vary": vary}}})

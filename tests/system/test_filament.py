"""The fast paths (FFT, mirror planes, vector kernels) against a plain direct sum."""
import numpy as np
import pytest

from support import FILAMENT, KERNELS, MATERIAL, ROEBEL, case, stack


def tapes_of(geometry):
    """Rows of x, y, angle, width."""
    if geometry["type"] == "tapes":
        return np.array([[t["x"], t["y"], t["angle"], t.get("width", geometry["width"])] for t in geometry["tapes"]])
    count, width = geometry["strands"], geometry["width"]
    side = (width + geometry.get("gap", 0)) / 2
    stacks = [(0, count)] if geometry["type"] == "stack" else [(-side, (count + 1) // 2), (side, count // 2)]
    return np.array([[x, (i - (n - 1) / 2) * geometry["pitch"], 0, width] for x, n in stacks for i in range(n)])


def direct_solution(one):
    tapes, law, m = tapes_of(one["geometry"]), one["material"], one["solver"]["elements"]
    along = np.exp(1j * np.radians(tapes[:, 2:3]))
    lines = (tapes[:, :1] + 1j * tapes[:, 1:2] + along * tapes[:, 3:] * ((np.arange(m) + 0.5) / m - 0.5)).ravel()
    offsets = lines[:, None] - lines
    np.fill_diagonal(offsets, 1)
    coupling = 2e-7j / offsets.conj()
    np.fill_diagonal(coupling, 0)
    applied = one["field"]["magnitude"] * 1j * np.exp(-1j * np.radians(one["field"]["angle"]))
    line_ic = law["jc0"] * np.reshape(law["scale"], (-1, 1)) * tapes[:, 3:] * one["geometry"]["thickness"] / m
    currents = np.zeros((len(tapes), m))
    for _ in range(3000):
        b = ((coupling @ currents.ravel()).reshape(-1, m) + applied) / along
        local = line_ic / (1 + np.hypot(law["k"] * b.real, b.imag) / law["bc"]) ** law["b"]
        capacity = local.sum(axis=1)
        each = capacity.min() if one["criterion"] == "max" else np.mean(capacity ** -law["n"]) ** (-1 / law["n"])
        change = local * (each / capacity)[:, None] - currents
        currents += 0.5 * change
        if np.abs(change).max() < 1e-12 * currents.max():
            return each * len(tapes), each / capacity
    raise AssertionError("the direct sum did not converge")


def random_geometry(rng):
    count, width = int(rng.integers(1, 8)), rng.uniform(1e-3, 6e-3)
    kind = rng.choice(["roebel", "stack", "parallel", "free", "mirrored"])
    if kind == "stack":
        return stack(count, width=width, pitch=rng.uniform(1e-4, 1e-3))
    if kind == "roebel":
        return {**ROEBEL, "strands": count, "width": width, "gap": rng.choice([0, width / 2, 3e-4]), "pitch": 3e-4}
    common = rng.uniform(-180, 180)
    tapes = [
        {
            "x": (i % 3 + 1) * 8e-3 + rng.uniform(0, 1e-3),
            "y": (i // 3) * 8e-3 + rng.uniform(0, 1e-3),
            "angle": common if kind == "parallel" else rng.uniform(-180, 180),
        }
        for i in range(count)
    ]
    if kind == "free":
        tapes[0]["width"] = rng.uniform(1e-3, 6e-3)
    if kind == "mirrored":
        tapes += [{**t, "x": -t["x"], "angle": rng.choice([0, 180]) - t["angle"]} for t in tapes]
    return {"type": "tapes", "width": width, "thickness": 1e-6, "tapes": tapes}


def random_case(rng):
    geometry = random_geometry(rng)
    scale = rng.uniform(0.7, 1.2, len(tapes_of(geometry))).tolist() if rng.random() < 0.25 else 1
    return {
        "geometry": geometry,
        "criterion": rng.choice(["avg", "max"]),
        "material": {
            **MATERIAL,
            "k": rng.uniform(0.1, 1),
            "b": rng.uniform(0.3, 0.9),
            "n": rng.uniform(5, 60),
            "scale": scale,
        },
        "field": {
            "magnitude": rng.choice([0, rng.uniform(0, 0.3)]),
            "angle": rng.choice([0, 90, 180, rng.uniform(-180, 180)]),
        },
        "solver": {"method": "filament", "elements": int(rng.choice([1, 2, 11, 12, 32, 33, rng.integers(1, 70)]))},
    }


@pytest.fixture(scope="module")
def samples():
    rng = np.random.default_rng(2)
    cases = [random_case(rng) for _ in range(120)]
    cases += [
        case(
            geometry=stack(2),
            material={**MATERIAL, "scale": 1},
            criterion="avg",
            field={"magnitude": 0.02, "angle": 70},
            solver={"method": "filament", "elements": m},
        )
        for m in (128, 129, 300, 513)
    ]
    return cases, [direct_solution(each) for each in cases]


@pytest.mark.parametrize("kernel", KERNELS)
def test_fast_paths_match_a_direct_sum(icsweep, samples, kernel):
    cases, solutions = samples
    result = icsweep.solve_each(cases, env={"ICSWEEP_KERNEL": kernel})
    np.testing.assert_allclose(result["ic"], [ic for ic, _ in solutions], rtol=1e-8)
    for row, (_, p) in zip(result["p"], solutions):
        np.testing.assert_allclose(row[: len(p)], p, rtol=1e-7)
        assert np.isnan(row[len(p) :]).all()


def test_table_two(icsweep):
    result = icsweep.run({"case": case(solver=FILAMENT), "sweep": {"criterion": ["max", "avg"], "ec": [1e-4, 1e-5]}})
    np.testing.assert_allclose(result["ic"], [535.8287461] * 2 + [539.2499125] * 2, rtol=1e-8)
    np.testing.assert_allclose(result["e_avg"][2:], [1e-4, 1e-5], rtol=1e-10)
    np.testing.assert_allclose(result["p_max"][:2], 1, rtol=1e-12)
    assert np.isnan(result["ic_error"]).all()


def test_coarse_elements_warn(icsweep):
    result = icsweep.run({"case": case(solver=FILAMENT), "sweep": {"solver.elements": [10, 100]}})
    assert result["warnings"].tolist() == [1, 0]
    assert "coarse_elements" in icsweep.last.stdout

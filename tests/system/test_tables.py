"""Interpolation of measured data, and the limits of its range."""
import h5py
import numpy as np
import pytest

from support import ENVIRONMENT, KERNELS, case, stack, statuses
from tapes import FIELDS, TILTED, as_text, local_jc, table, tilted_jc

HEADER = "B (T),Angle (deg),Jc (A/m^2)"


def grid(law=tilted_jc, fields=FIELDS, angles=range(0, 180, 5)):
    return [(b, a, law(b, a)) for b in fields for a in angles]


def notes(icsweep):
    with h5py.File(icsweep.output) as file:
        return " ".join(file.attrs.get("notes", []))


@pytest.mark.parametrize("kernel", KERNELS)
def test_passes_through_the_data_and_never_overshoots(icsweep, monkeypatch, kernel):
    monkeypatch.setitem(ENVIRONMENT, "ICSWEEP_KERNEL", kernel)
    fields, angles = np.array([0.1, 0.2, 0.5, 0.6, 2]), np.array([10, 30, 95, 100, 200, 270, 340])
    values = np.random.default_rng(6).uniform(1e10, 5e10, (5, 7))
    material = table(
        as_text(HEADER, [(b, a, values[i, j]) for i, b in enumerate(fields) for j, a in enumerate(angles)])
    )
    np.testing.assert_allclose(local_jc(icsweep, material, fields.tolist(), angles.tolist()), values, rtol=1e-9)
    fine_fields, fine_angles = np.linspace(0.101, 1.999, 90), np.arange(10.5, 370, 2)
    fine = local_jc(icsweep, material, fine_fields, fine_angles)
    i, j = np.meshgrid(np.searchsorted(fields, fine_fields), np.searchsorted(angles, fine_angles), indexing="ij")
    corners = np.array([values[i - up, (j - side) % 7] for up in (0, 1) for side in (0, 1)])
    assert (fine >= corners.min(axis=0) * (1 - 1e-9)).all() and (fine <= corners.max(axis=0) * (1 + 1e-9)).all()


def test_slopes_are_continuous(icsweep):
    around = local_jc(
        icsweep,
        table(as_text(HEADER, grid(angles=range(0, 180, 20)))),
        [0.2 - 1e-6, 0.2, 0.2 + 1e-6],
        [80 - 1e-4, 80, 80 + 1e-4],
    )
    for line in (around[:, 1], around[1]):
        assert line[2] - line[1] == pytest.approx(line[1] - line[0], rel=1e-3)


def test_a_table_of_a_law_gives_the_laws_cable(icsweep):
    field = {"magnitude": 0.15, "angle": -60}
    assert icsweep.solve(case(material=table(as_text(HEADER, grid())), field=field))["ic"] == pytest.approx(
        icsweep.solve(case(material=TILTED, field=field))["ic"], rel=2e-3
    )


def test_a_full_circle_is_not_folded(icsweep):
    material = table(
        as_text(HEADER, grid(lambda b, a: 2e10 + 1e10 * b * np.sin(np.radians(a)), angles=range(-180, 181, 30)))
    )
    np.testing.assert_allclose(local_jc(icsweep, material, [1], [90, 270, -90]), [[3e10, 1e10, 1e10]], rtol=1e-9)
    assert notes(icsweep).endswith(
        "(data): jc is `Jc (A/m^2)`, in A/m^2; field is `B (T)`, in T; "
        "angle is `Angle (deg)`, in deg, taken to be from the tape's normal"
    )
    assert notes(icsweep).count("(data)") == 1


def test_a_quadrant_is_mirrored_and_that_is_said(icsweep):
    jc = local_jc(icsweep, table(as_text(HEADER, grid(angles=range(0, 91, 15)))), [0.5], [30, -30, 150, 210])
    np.testing.assert_allclose(jc, tilted_jc(0.5, 30), rtol=1e-9)
    assert "only 0 to 90 degrees" in notes(icsweep) and "only 0 to 90 degrees" in icsweep.last.stdout


def test_a_field_scan_borrows_its_shape_from_the_angle_scans(icsweep):
    rows = grid(fields=[0, 0.1, 0.3, 1]) + grid(fields=[0.15, 0.2, 0.5, 0.7], angles=[0])
    np.testing.assert_allclose(
        local_jc(icsweep, table(as_text(HEADER, rows)), [0.2, 0.5], [0, 60, 120]),
        tilted_jc(np.array([[0.2], [0.5]]), np.array([0, 60, 120])),
        rtol=0.025,
    )


def test_jitter_repeats_gaps_and_order_do_not_matter(icsweep):
    rng = np.random.default_rng(7)
    rows = [
        (
            t + rng.uniform(-0.03, 0.03),
            b * (1 + rng.uniform(-1e-3, 1e-3)),
            a + rng.uniform(-0.1, 0.1),
            jc * np.exp(-t / 30) * wobble,
        )
        for t in (40, 65, 77)
        for b, a, jc in grid()
        if rng.random() < 0.9
        for wobble in (1.02, 1 / 1.02)
    ]
    material = table(as_text("T (K)," + HEADER, rng.permutation(rows)))
    for temperature in (40, 52, 77):
        np.testing.assert_allclose(
            local_jc(icsweep, material, [0.04, 0.3], [20, 77], temperature=temperature),
            tilted_jc(np.array([[0.04], [0.3]]), np.array([20, 77])) * np.exp(-temperature / 30),
            rtol=3e-3,
        )


def test_outside_the_fields(icsweep):
    text = as_text("B (T),Jc (A/m^2)", [(b, 1e10 / b**0.5) for b in (0.5, 1, 2, 4)])
    local_jc(icsweep, table(text), [0.2, 1, 9], [0], status=3)
    assert statuses(icsweep.output) == ["outside_data", "ok", "outside_data"]
    np.testing.assert_allclose(
        local_jc(icsweep, table(text, extrapolate="clamp"), [0.2, 9], [0]).ravel(), [1e10 / 0.5**0.5, 5e9], rtol=1e-9
    )
    assert "extrapolated" in icsweep.last.stdout
    assert local_jc(icsweep, table(text, extrapolate="power_law"), [9], [0])[0, 0] == pytest.approx(1e10 / 3, rel=0.01)


def test_outside_the_temperatures(icsweep):
    text = as_text("T (K),B (T),Jc (A/m^2)", [(t, b, 1e11 * 2 ** (-t / 20)) for t in (40, 60) for b in (0, 1)])
    result = icsweep.run(
        {
            "case": case(geometry=stack(1), material=table(text)),
            "sweep": {"material.extrapolate": ["fail", "clamp", "power_law"], "temperature": [50, 80]},
        },
        status=3,
    )
    assert statuses(icsweep.output) == ["ok", "outside_data", "ok", "ok", "ok", "ok"]
    assert result["warnings"].tolist() == [0, 0, 0, 2, 0, 2]
    np.testing.assert_allclose(result["ic"][[0, 3, 5]], 400 * 2 ** -np.array([2.5, 3, 4]))
    assert "`temperature`" in icsweep.refusal({"case": case(material=table(text))})


def test_the_range_is_judged_on_the_converged_field(icsweep):
    # A uniform start at the zero-field Jc makes nearly twice the field that the solution has.
    rows = grid(lambda b, a: 4.75e10 / (1 + b / 0.035) ** 0.6, fields=np.linspace(0, 0.11, 12), angles=[0])
    assert 0.08 < icsweep.solve(case(material=table(as_text(HEADER, rows))))["b_max"] < 0.11


@pytest.mark.parametrize("separate", [False, True])
def test_n_comes_from_the_file_where_the_material_has_none(icsweep, separate):
    rows = [(b, 1e10 / (1 + b), 30 - 4 * b) for b in (0, 1, 2, 3, 4)]
    icsweep.write(as_text("B (T),n-value", [(b, n) for b, _, n in rows]), "n.csv")
    icsweep.write(as_text("B (T),Jc (A/m^2),n", [(b, jc, "" if separate else n) for b, jc, n in rows]), "jc.csv")
    material = {"model": "table", "file": "jc.csv", **({"n_file": "n.csv"} if separate else {})}
    result = icsweep.run(
        {"case": case(geometry=stack(2), material=material, current=30), "sweep": {"field.magnitude": [1, 3]}}
    )
    np.testing.assert_allclose(result["n_value"], [26, 18], rtol=1e-3)
    np.testing.assert_allclose(result["e"], 1e-4 * result["p"] ** result["n_value"][:, None])
    assert icsweep.solve(case(geometry=stack(2), material={**material, "n": 40}))["n_value"] == 40


@pytest.mark.parametrize("mode", ["clamp", "power_law"])
def test_extrapolation_is_continuous_between_temperatures_of_different_ranges(icsweep, mode):
    rows = [
        (t, b, 1e11 * 2 ** (-t / 20) / (0.1 + b) ** 0.5)
        for t, top in ((77, 8), (85, 0.5))
        for b in (0, 0.1, 0.25, 0.5, 2, 8)
        if b <= top
    ]
    material = table(as_text("T (K),B (T),Jc (A/m^2)", rows), extrapolate=mode)
    at, beside = (local_jc(icsweep, material, [5], [0], temperature=t)[0, 0] for t in (77, 77.2))
    assert beside == pytest.approx(at, rel=0.03)


def test_a_stray_zero_is_left_out_and_a_lasting_one_ends_the_data(icsweep):
    rows = grid(lambda b, a: 0 if (b, a) == (0.2, 90) or (b >= 0.5 and a < 20) else tilted_jc(b, a))
    jc = local_jc(icsweep, table(as_text(HEADER, rows)), [0.2, 0.5], [90, 0], status=3)
    assert statuses(icsweep.output) == ["ok", "ok", "outside_data", "outside_data"]
    assert jc[0, 0] == pytest.approx(tilted_jc(0.2, 90), rel=2e-3)
    assert (
        "left out" in notes(icsweep)
        and "falls to zero" in notes(icsweep)
        and "the measured 0 T to 0.3 T" in icsweep.last.stdout
    )


def test_a_field_ramp_keeps_its_ends(icsweep):
    rows = grid(fields=np.arange(100, 400) * 0.02, angles=[0])
    np.testing.assert_allclose(
        local_jc(icsweep, table(as_text(HEADER, rows)), [2, 5, 7.98], [0]).ravel(),
        tilted_jc(np.array([2, 5, 7.98]), 0),
        rtol=1e-4,
    )


def test_a_temperature_that_does_nothing_is_noted(icsweep):
    icsweep.solve(case(temperature=20))
    assert "temperature has no effect: " in notes(icsweep)

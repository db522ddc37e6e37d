"""Every part of a heading that is used is understood, or refused by name."""
import math

import numpy as np
import pytest

from one_tape import HEADER, assert_points, assert_read, points_read, refusal, rows, sweep_of
from tapes import as_text

JC = 1 / 4e-9  # for each ampere


def with_value(heading, value):
    return as_text(f'B (T),Angle (deg),"{heading}"', rows(value))


@pytest.mark.parametrize(
    "content",
    [
        as_text("B (T),Angle from ab-plane (deg),Ic (A)", rows(angle=lambda a: 90 - a)),
        with_value("Jc x 10^6 (A/cm2)", lambda ic: ic / 40),
        with_value("Jc (10^10 A/m2)", lambda ic: ic / 40),
        with_value("log10 Jc (A/m2)", lambda ic: math.log10(ic * JC)),
        as_text("Field （T）,Angle （°）,Critical current per cm width （A/cm）", rows(lambda ic: ic / 0.4)),
        as_text("field_t,angle_deg,ic_a_per_m", rows(lambda ic: ic / 4e-3)),
        as_text("FIELD (T),ANGLE (DEG),IC/W (A/CM)", rows(lambda ic: ic / 0.4)),
        as_text("Temperature(k),Field (T),Angle (°),Ic/w (A/cm)", [(77, *row) for row in rows(lambda ic: ic / 0.4)]),
    ],
    ids=lambda content: content.split("\n")[0],
)
def test_a_tape_gives_back_its_current(icsweep, content):
    assert_read(icsweep, content, sample_width="4 mm" if "Ic (A)" in content else None, self_field=None)


SCALES = {
    1: "Ic|I_c (A)|$I_c$ [A]|IcMeas (A)|Ic_A|ic_a|Ic/A|Ic in A|Ic (in A)|CriticalCurrent(A)|I (A)|Current [amps]|"
    "Ic(B) (A)|Ic(B,θ) (A)|Ic sample Foo (A)|Ic S1 (A)|Ic_2 (A)|Ic0 (A)|Ic at 77 K (A)|Ic (A) @ 77.5K|Ic (A, 77 K)|"
    "Ic_77K_A|Ic (1 µV/cm) (A)|Ic 4mm (A)|Ic (A/4mm)|Ic per 4 mm (A)|Ic SuperOx 2G HTS (A)|Ic (B⊥I) (A)|𝐼𝑐 (A)|"
    "临界电流 (A)|Ic LN2 (A)|Transport critical current, measured (A)|Ic (A/(4 mm))|IcA|"
    "Ic SCS4050-AP (A)|Ic (Ec = 1 uV/cm) (A)",
    1e-3: "Ic (kA)|IC (KA)|Ic/1000 (A)|Ic ×1e3 (A)|Ic (×10³ A)|Ic (1000 A)|Ic (thousands of A)|Ic x 10^-3 (A)",
    1e3: "Ic (mA)|IC (MA)|ic_ma|Ic (10^-3 A)|Ic (A/1000)",
    2.5: "Ic/w (A/cm)|Ic (A/cm-w)|Ic per cm (A)|Ic/cm|ic_a_cm|Ic (A cm⁻¹)|Ic (A per cm width)|Kc (A/cm)|Jc (A/cm)",
    1 / 40: "Jc (MA/cm²)|jc_ma_per_cm2|jc_MA_cm2|JC (MA/CM2)|Jc (mA/cm2)|Jc (MA cm-2)|Jc/10^10 A m-2|Jc (10¹⁰ A/m²)|"
    "Jc [1E+10 A/m^2]|Jc (A/m2) x 1e10|Jc*1e-10 (A/m2)|$J_c$ ($10^{6}$ A/cm$^2$)|Critical current density (MA/㎠)",
}


@pytest.mark.parametrize("scale", SCALES)
def test_units_and_factors(icsweep, scale):
    for heading in SCALES[scale].split("|"):
        print(heading)
        assert_points(points_read(icsweep, with_value(heading, lambda ic: ic * scale)))


@pytest.mark.parametrize(
    "heading, value",
    [
        ("lg(Ic/A)", math.log10),
        ("ln Ic (A)", math.log),
        ("log Ic (A)", math.log),
        ("log(Jc (A/m²))", lambda ic: math.log10(ic * JC)),
        ("log_10 Jc (MA/cm2)", lambda ic: math.log10(ic / 40)),
    ],
)
def test_logarithms(icsweep, heading, value):
    assert_points(points_read(icsweep, with_value(heading, value)))


ORIGINS = {
    "normal": "Angle from normal (deg)|θ from c-axis (°)|Angle to the surface normal [deg]|Angle (deg, 0 = B∥c)|"
    "Angle (deg) [90° = in plane]|Angle (°), 0° = perpendicular, 90° = parallel|Angle from normal (deg; 90 = ab)|"
    "Tape angle (deg)|Winkel (°)|Rotator position (deg)|deg|Angle relative to tape normal (deg)|Angle (deg), B⊥I",
    "plane": "Angle from the tape plane (deg)|angle_from_ab_deg|Angle to tape surface (°)|Angle (deg from a-b plane)|"
    "Angle between field and tape (deg)|θ (deg, 0 = B//ab)|Angle (deg) (B∥c = 90°)|Angle w.r.t. ab (deg)",
}


@pytest.mark.parametrize("origin", ORIGINS)
def test_where_angles_start(icsweep, origin):
    for heading in ORIGINS[origin].split("|"):
        print(heading)
        content = as_text(f'B (T),"{heading}",Ic (A)', rows(angle=lambda a: a if origin == "normal" else 90 - a))
        assert_points(points_read(icsweep, content))
        assert f"from the tape's {origin}" in icsweep.last.stdout and "peaks" not in icsweep.last.stdout


def test_keys_turn_the_angles_and_each_variant_has_its_own(icsweep):
    content = as_text(HEADER, rows(angle=lambda a: 100 - a))
    assert "10 deg added" in assert_read(icsweep, content, angle_from="plane", angle_offset="10 deg")
    assert_points(points_read(icsweep, content, "--angle-from", "plane", "--angle-offset", "10"))
    sweep = sweep_of(icsweep, as_text(HEADER, rows()), angles=[0])
    sweep["sweep"]["material.angle_from"] = ["normal", "plane"]
    np.testing.assert_allclose(icsweep.run(sweep)["ic"], [64.83, 115.17], rtol=2e-3)
    assert "at 4 T the current peaks along the tape's normal" in icsweep.last.stdout


@pytest.mark.parametrize(
    "header, expected",
    [
        ("B (T),Angle (deg),Ic wobbled (A)", "`wobbled` in `Ic wobbled (A)`"),
        ("B (T),Angle (deg),Ic x 2.5 (A)", "`x 2.5`"),
        ("B (T),Angle (deg),Ic x 10 (A)", "multiply or divide"),
        ("B (T),Angle (deg),Ic (10^9 A)", "beyond any tape"),
        ("B (T),Angle (deg),Jc (106 A/cm2)", "`106`"),
        ("B (T),Angle (deg),Ic*B (A)", "`*B`"),
        ("B (T),Angle (deg),Ic^2 (A)", "`^2`"),
        ("B (T),Angle (deg),log2 Ic (A)", "`log2`"),
        ("B (T),Angle (deg),Ic per width (A)", "the unit of"),
        ("B (T),Angle (deg),Ic per turn (A)", "`per`"),
        ("B (T),Angle (deg),Ic 12 mm (A)", "width of 12 mm"),
        ("B (T),Angle (deg),Je (A/mm2)", "engineering"),
        ("B (T),Angle (deg),Engineering current density (A/mm2)", "engineering"),
        ("B (T),Angle (deg),Ic at 2 T (A)", "not the one that a heading states"),
        ("B (T),Angle from vertical (deg),Ic (A)", "`vertical`"),
        ("B (T),90-theta (deg),Ic (A)", "its number"),
        ("B (T),cos(theta),Ic (A)", "`cos`"),
        ("B (T),Angle from c-axis or ab-plane (deg),Ic (A)", "`angle_from`"),
        ("# The angle is from the tape plane\n" + HEADER, "`angle_from`"),
        ("B (T),Tempsonde,Ic (A)", "`Tempsonde`"),
        ("B/B0,Angle (deg),Ic (A)", "`/B0`"),
        ("B x 10 (T),Angle (deg),Ic (A)", "multiply or divide"),
    ],
)
def test_what_is_not_understood_is_named(icsweep, header, expected):
    assert expected in refusal(icsweep, as_text(header, rows()))


def test_a_bare_log_is_refused_where_both_bases_fit(icsweep):
    assert "base 10 or e" in refusal(icsweep, with_value("log Ic (A)", math.log10))


@pytest.mark.parametrize(
    "heading, scale, columns",
    [
        ("Ic wobbled (A)", 1, {"ic": 3}),
        ("Je (MA/cm2)", 1 / 40, {"jc": 3}),
        ("Jc (10^10 A/m2)", 1 / 40, {"jc": {"unit": "A/m^2"}}),
        ("Jc x 10^6 (A/cm2)", 1 / 40, {"jc": {"unit": "MA/cm^2"}}),
        ("Ic x 10 (A)", 0.1, {"ic": {"unit": "10 A"}}),
    ],
)
def test_columns_settle_a_doubt_and_drop_no_factor(icsweep, heading, scale, columns):
    assert_read(icsweep, with_value(heading, lambda ic: ic * scale), columns=columns)


@pytest.mark.parametrize("header", ["B (T),Angle (deg),Ic/w (A/furlong)", "B (T),Ic (A),Ic (A)", "a,b,c"])
def test_advice_guesses_nothing(icsweep, header):
    advice = refusal(icsweep, as_text(header, rows())).split("columns", 1)[1]
    assert "___" in advice and '"A' not in advice and '"mT"' not in advice and '"Ic' not in advice


@pytest.mark.parametrize("heading", ["Ic/Ic0", "Lift factor", "Ic/Ic(77 K, s.f.)", "Normalised Ic (a.u.)", "Ic (%)"])
def test_a_ratio_needs_its_reference(icsweep, heading):
    content = with_value(heading, lambda ic: ic / (2 if "%" in heading else 200))
    assert '"reference"' in refusal(icsweep, content, scale=200)
    assert_read(icsweep, content, reference="200 A", temperature=20)
    assert_points(points_read(icsweep, content, "--reference", "5 MA/cm2"))


def test_the_reference_comes_before_the_self_field_is_removed(icsweep):
    content = with_value("Ic/Ic0", lambda ic: ic / 200)
    sweep = sweep_of(icsweep, content, fields=[0, 2], angles=[0], self_field=None)
    sweep["sweep"]["material.reference"] = ["200 A", "250 A/cm"]
    np.testing.assert_allclose(icsweep.run(sweep)["ic"], [200, 100, 64.83, 32.41], rtol=3e-3)
    assert "with its unit" in refusal(icsweep, content, reference=200)
    assert "no column of ratios" in refusal(icsweep, as_text(HEADER, rows()), reference="200 A")
    assert "percentage" in refusal(icsweep, with_value("Lift factor", lambda ic: ic / 2), reference="200 A")


@pytest.mark.parametrize("heading, first", [("N", 1), ("n", 0), ("n", 101), ("t (s)", 3), ("t", 10), ("T", 0)])
def test_a_counter_or_a_time_is_not_n_or_a_temperature(icsweep, heading, first):
    content = as_text(f"{heading},{HEADER}", [(first + i, *row) for i, row in enumerate(rows())])
    printed = assert_read(icsweep, content)
    assert "temperature is" not in printed and "; n is" not in printed
    assert "missing key `n`" in refusal(icsweep, content, n=None)


def test_letters_are_believed_when_their_values_fit(icsweep):
    content = as_text(f"T,{HEADER},N", [(77, b, a, ic, 30 - 2 * b) for b, a, ic in rows()])
    printed = assert_read(icsweep, content, n=None)
    assert "temperature is `T`, which has no unit" in printed and "n is `N`" in printed


@pytest.mark.parametrize(
    "keys", [{}, {"columns": {"n": "𝘯-value"}}, {"columns": {"n": 3}}, {"n_columns": {"n": "n-value"}}]
)
def test_the_robinson_sites_n_file(icsweep, keys):
    header = "Applied field (T),Applied field angle (°),𝘯-value"
    icsweep.write(as_text(header, [(b, a, 30 - 2 * b) for b, a, _ in rows()]), "n.csv")
    result = icsweep.run(sweep_of(icsweep, as_text(HEADER, rows()), n=None, n_file="n.csv", **keys))
    np.testing.assert_allclose(result["n_value"], 26, rtol=1e-3)


def test_fit_takes_an_n_file_and_its_material_repeats_no_note(icsweep):
    icsweep.write(as_text("B (T),exponent", [(0, 30), (2, 26), (4, 22)]), "n.csv")
    assert_points(points_read(icsweep, as_text(HEADER, rows()), "--n-file", "n.csv"))
    assert icsweep.last.stdout.count("field is") == 2
    sweep = sweep_of(icsweep, None)
    sweep["case"]["material"] = {"include": "tape.json"}
    np.testing.assert_allclose(icsweep.run(sweep)["n_value"], 26, rtol=1e-3)
    assert "field is" not in icsweep.last.stdout


def test_a_temperature_in_a_heading_counts(icsweep):
    icsweep.run(sweep_of(icsweep, with_value("Ic at 77 K (A)", float), temperature=20), status=3)
    assert "outside_data" in icsweep.last.stdout


@pytest.mark.parametrize("reading", [0, -0.001, 0.001, -0.003])
def test_a_scan_of_temperature_alone_is_refused(icsweep, reading):
    content = as_text("T (K),B (T),Ic/w (A/cm)", [(20, reading, 2000), (40, 0, 1400), (60, 0, 800), (77, 0, 300)])
    assert "no row under the header has a value in a field above zero" in points_read(icsweep, content)

"""Expression materials, includes and the angular average."""
import numpy as np
import pytest

from support import ENVIRONMENT, KERNELS, MATERIAL, ROOT, case, statuses
from tapes import TILTED, local_jc, tilted_jc

FIELDS, ANGLES = [0.003, 0.2, 7], [-170, -90, -33, 0, 12, 90, 135]
B, THETA = np.meshgrid(FIELDS, np.radians(ANGLES), indexing="ij")
PAR, PERP = B * np.sin(THETA), B * np.cos(THETA)


def formula(text, **keys):
    return {"model": "expression", "jc": text, "n": 21, **keys}


@pytest.mark.parametrize(
    "text, expected",
    [
        ("1 + -B^2 + 2^3^2 + 100", 613 - B**2),
        ("B**2.*3 + B^0.5 + B^3/B^4", 3 * B**2 + B**0.5 + 1 / B),
        ("10 + theta + Bpar/7 - Bperp/9", 10 + THETA + PAR / 7 - PERP / 9),
        (
            "3 + sin(40*theta) + cos(theta)*tan(theta/3)/2",
            3 + np.sin(40 * THETA) + np.cos(THETA) * np.tan(THETA / 3) / 2,
        ),
        (
            "exp(-B) + log(1+B) + log10(10+B) + tanh(B) + atan(B)",
            np.exp(-B) + np.log1p(B) + np.log10(10 + B) + np.tanh(B) + np.arctan(B),
        ),
        ("1 + abs(Bpar)^1.7 + (-2)^5/-32", 2 + abs(PAR) ** 1.7),
        ("max(1, B, 2) + min(B, 1) + avg(1, 2, B)", np.maximum(2, B) + np.minimum(B, 1) + 1 + B / 3),
        ("B < 0.1 ? 1 : B < 1 && theta > 0 ? 2 : 3", np.where(B < 0.1, 1, np.where((B < 1) & (THETA > 0), 2, 3))),
        ("4 + atan2(Bperp, 1) + mod(B, 2) + mu0/pi*1e7", 8 + np.arctan(PERP) + B % 2),
        ("5", 5 + 0 * B),
    ],
)
@pytest.mark.parametrize("kernel", KERNELS)
def test_the_language(icsweep, monkeypatch, text, expected, kernel):
    monkeypatch.setitem(ENVIRONMENT, "ICSWEEP_KERNEL", kernel)
    np.testing.assert_allclose(local_jc(icsweep, formula(text), FIELDS, ANGLES), expected, rtol=1e-10)


def test_parameters_have_units_and_can_be_swept_through_an_include(icsweep):
    icsweep.write(
        formula(
            "j0*(T/77)/(1+hypot(k*Bpar,Bperp)/bc)^sin(a)*2^0",
            parameters={"j0": "4.75 MA/cm^2", "k": 1, "bc": "35 mT", "a": 0},
        ),
        "tapes/base.json",
    )
    icsweep.write({"include": "base.json", "parameters": {"a": "30 deg"}}, "tapes/mine.json")
    mine = icsweep.run(
        {
            "case": case(material={"include": "tapes/mine.json", "n": 30}, temperature=77),
            "sweep": {"material.parameters.k": [0.25, 0.5]},
        }
    )
    same = icsweep.run({"case": case(material={**MATERIAL, "b": 0.5, "n": 30}), "sweep": {"material.k": [0.25, 0.5]}})
    np.testing.assert_allclose(mine["ic"], same["ic"], rtol=1e-7)


@pytest.mark.parametrize(
    "law",
    [
        "1+Bpar",
        "1+Bperp",
        "1+Bpar*Bperp*9",
        "1+sin(theta)/9",
        "1+cos(theta)/9",
        "1+abs(theta)/9",
        "1+Bpar^3*99",
        "1+max(Bpar,0)",
        "1+sin(2*theta)/9",
        "1+abs(Bpar+Bperp)",
    ],
)
def test_mirror_planes_are_used_only_where_the_formula_has_them(icsweep, law):
    result = icsweep.run(
        {"case": case(material=formula(f"3e10*({law})"), field={"angle": 45}), "sweep": {"field.magnitude": [0, 1e-12]}}
    )
    np.testing.assert_allclose(result["p"][0], result["p"][1], rtol=1e-4)


@pytest.mark.parametrize(
    "text", ["-1", "1e10*sqrt(Bpar)", "1/(B-B)", "max(1e10, log(-B))", "1e10*(Bperp > 0 ? 1 : -1)"]
)
def test_an_unsound_jc_fails_the_case(icsweep, text):
    assert np.isnan(icsweep.solve(case(material=formula(text)), status=3)["ic"])
    assert statuses(icsweep.output) == ["bad_jc"]


def test_only_the_converged_field_is_judged(icsweep):
    # The first iterate's field is past 0.13 T, where this law is negative.
    assert icsweep.solve(case(material=formula("4.75e10*(1-B/0.13)")))["b_max"] < 0.13


def test_no_current_above_the_critical_temperature(icsweep):
    material = {"include": str(ROOT / "jobs/materials/with-temperature.json")}
    assert icsweep.solve(case(material=material, temperature=95))["ic"] == 0


def test_angular_average(icsweep):
    fields = [0.001, 0.04, 3]
    mean = tilted_jc(np.array(fields)[:, None], np.arange(0.05, 360, 0.1)).mean(axis=1)
    np.testing.assert_allclose(
        local_jc(icsweep, {**TILTED, "angular": "average"}, fields, [0, 70]), np.column_stack([mean, mean]), rtol=1e-5
    )
    swept = icsweep.run(
        {"case": case(material={**MATERIAL, "angular": "average"}), "sweep": {"material.k": [0.25, 1]}}, "--threads", 1
    )
    assert swept["ic"][1] == pytest.approx(icsweep.solve(case(material={**MATERIAL, "k": 1}))["ic"], rel=1e-5)


@pytest.mark.parametrize(
    "material, expected",
    [
        (formula("1e10/(1+Bprep)"), "did you mean `Bperp`?"),
        (formula("1e10*(1+B"), "parenthesis"),
        (formula("sqr(B)"), "`sqr`"),
        (formula("B=2"), "=="),
        (formula("1,5*B"), "decimal point"),
        (formula(""), "empty"),
        (formula("1e10*T"), "`temperature`"),
        (formula("B", parameters={"B": 1}), "built-in"),
        (formula("(1+" * 60 + "B" + ")" * 60), "nested"),
        ({"include": "absent.json"}, "absent.json"),
        ({"include": "loop.json"}, "include itself"),
    ],
)
def test_mistakes(icsweep, material, expected):
    icsweep.write({"include": "loop.json"}, "loop.json")
    assert expected in icsweep.refusal({"case": case(material=material)})


def test_a_swept_parameter_that_nothing_reads_is_refused(icsweep):
    assert "no case" in icsweep.refusal(
        {"case": case(material=formula("j0", parameters={"j0": 1e10})), "sweep": {"material.parameters.jo": [1, 2]}}
    )

"""What a designer asks once Ic is known, against closed forms."""
import numpy as np
import pytest

from magnets import UNIFORM, WARM, alone, coil, magnet, mutual, on_axis, ring_field
from support import MU0, case, needs_fem, stack
from tapes import as_text, table

METHODS = ["strip", pytest.param("fem", marks=needs_fem)]
OUTSERT = {"inner_radius": 0.04, "outer_radius": 0.07, "length": 0.05, "x": 0.01, "current_density": 2e8}


def band_inductance(radius, width):
    """Rayleigh's formula for a short current sheet."""
    log = np.log(8 * radius / width)
    return MU0 * radius * (log - 0.5 + (width / radius) ** 2 / 32 * (log + 0.25))


@pytest.mark.parametrize("method", [*METHODS, "filament"])
@pytest.mark.parametrize("direction", [1, -1])
def test_inductance_and_energy_of_two_bands(icsweep, method, direction):
    geometry = magnet(coil(0.05, 1, x=0.1), coil(0.08, 1, x=0.14, direction=direction))
    result = icsweep.solve(
        case(
            geometry=geometry,
            material=UNIFORM,
            current=30,
            field={"axial": 5, "coils": [OUTSERT]},
            solver={"method": method},
        )
    )
    nodes, weights = np.polynomial.legendre.leggauss(6)
    shared = weights @ mutual(0.05, 0.08, 0.04 + 2e-3 * (nodes[:, None] - nodes)) @ weights / 4
    expected = band_inductance(0.05, 4e-3) + band_inductance(0.08, 4e-3) + 2 * direction * shared
    assert result["inductance"] == pytest.approx(expected, rel=5e-3 if method == "filament" else 1e-3)
    assert result["energy"] == pytest.approx(result["inductance"] * 30**2 / 2)
    assert result["tape_length"] == pytest.approx(2 * np.pi * 0.13) and result["load"] == pytest.approx(
        30 / result["ic"]
    )


@needs_fem
def test_a_coil_of_round_wire(icsweep):
    wire = {"type": "shapes", "conductors": [{"shape": "circle", "radius": 5e-4, "y": 7}]}
    result = icsweep.solve(
        case(geometry=alone(coil(0.05, 2, cable=wire, turn_pitch=0.01)), material={**UNIFORM, "jc0": 1e8})
    )
    own = sum(MU0 * r * (np.log(8 * r / 5e-4) - 1.75) for r in (0.05, 0.06))
    assert result["ic"] == pytest.approx(1e8 * np.pi * 25e-8, rel=1e-3)
    assert result["inductance"] == pytest.approx(own + 2 * mutual(0.05, 0.06, 0), rel=1e-3)
    assert result["b_centre"] == pytest.approx(MU0 * result["ic"] / 2 * (1 / 0.05 + 1 / 0.06), rel=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("gap", [2e-4, 0.05])
def test_inductance_of_go_and_return(icsweep, method, gap):
    pair = {"type": "tapes", "width": 4e-3, "thickness": 1e-7, "tapes": [{}, {"y": gap, "direction": -1}]}
    result = icsweep.solve(case(geometry=pair, material=UNIFORM, sharing={"length": 3}, solver={"method": method}))
    q = gap / 4e-3  # the geometric mean distances of two facing strips
    expected = MU0 / np.pi * (q**2 * np.log(q) + (1 - q**2) / 2 * np.log(1 + q**2) + 2 * q * np.arctan(1 / q))
    assert result["inductance_per_length"] == pytest.approx(expected, rel=1e-3)
    assert result["inductance"] == pytest.approx(3 * expected, rel=1e-3)
    assert (result["tape_length"], result["voltage"]) == pytest.approx((6, 6e-4))


def test_a_background_coils_field(icsweep):
    probes = [[0, 0], [0.06, 0], [0.02, 1e-5], [0.03, 0.018, 0.024], [0.036, 0.05], [0.01, 0.055]]
    result = icsweep.solve(case(geometry=alone(coil()), field={"coils": [OUTSERT]}, current=0, probes=probes))
    np.testing.assert_allclose(result["probe_bx"][:3], [on_axis(OUTSERT, x) for x, _ in probes[:3]], rtol=1e-5)
    assert result["b_centre"] == result["probe_bx"][0] and result["probe_by"][0] == 0
    slope = (on_axis(OUTSERT, 0.02001) - on_axis(OUTSERT, 0.01999)) / 2e-5
    assert result["probe_by"][2] == pytest.approx(-1e-5 / 2 * slope, rel=1e-3)
    cells = (np.arange(600) + 0.5) / 600
    radii, places = np.meshgrid(0.04 + 0.03 * cells, -0.015 + 0.05 * cells)
    for i, (x, r, by, bz) in ((3, (0.03, 0.03, 0.6, 0.8)), (4, (0.036, 0.05, 1, 0)), (5, (0.01, 0.055, 1, 0))):
        axial, radial = (part.mean() * 2e8 * 0.03 * 0.05 for part in ring_field(radii, x - places, r))
        np.testing.assert_allclose(
            [result[f"probe_b{axis}"][i] for axis in "xyz"], [axial, by * radial, bz * radial], atol=3e-4
        )


@pytest.mark.parametrize("method", [*METHODS, "filament"])
def test_a_background_coils_radial_field_limits_a_turn(icsweep, method):
    faint = {**UNIFORM, "jc0": 1e7, "bc": 0.1, "k": 0.1, "b": 0.7}
    one = case(
        geometry=magnet(coil(0.03, 1, x=0.035, cable=stack(1, width=5e-4))), material=faint, field={"coils": [OUTSERT]}
    )
    result = icsweep.solve({**one, "solver": {"method": method}})
    there = icsweep.solve({**one, "current": 0, "probes": [[0.035, 0.03]]})
    bx, by = there["probe_bx"][0], there["probe_by"][0]
    assert result["ic"] == pytest.approx(5e-3 / (1 + np.hypot(0.1 * bx, by) / 0.1) ** 0.7, rel=1e-3)
    assert (result["limit_b"], result["limit_angle"]) == pytest.approx(
        (np.hypot(bx, by), np.degrees(np.arctan2(bx, by))), rel=1e-3
    )
    assert result["hoop_stress"] == pytest.approx(0.03 * result["ic"] * bx / (3e-4 * 5e-4), rel=1e-3)


@pytest.mark.parametrize("half_gap", [0.05, 0.07])
def test_homogeneity_of_a_split_pair(icsweep, half_gap):
    thin = {"cable": stack(1, width=1e-4)}
    result = icsweep.solve(
        case(geometry=magnet(coil(0.1, 1, repeat=2, repeat_pitch=2 * half_gap, **thin)), material=UNIFORM, dsv=0.04)
    )
    polar = np.linspace(1e-4, np.pi - 1e-4, 2001)
    axial = sum(ring_field(0.1, 0.02 * np.cos(polar) - x, 0.02 * np.sin(polar))[0] for x in (-half_gap, half_gap))
    assert result["homogeneity"] == pytest.approx(np.ptp(axial) / np.average(axial, weights=np.sin(polar)), rel=1e-3)


def test_show_names_the_limiting_turn(icsweep):
    weak = {**UNIFORM, "jc0": 1e10, "bc": 0.05, "b": 0.5}
    result = icsweep.solve(case(geometry=magnet(coil(0.04), coil(0.02, 5, 3, label="insert", material=weak))))
    strand = int(np.argmax(result["e"]))
    place = (1, (strand - 4) // 5, (strand - 4) % 5)
    assert (
        result["limit_strand"] == strand
        and tuple(result[f"limit_{name}"] for name in ("coil", "pancake", "turn")) == place
    )
    assert "coil 1 (insert), pancake %d, turn %d" % place[1:] in icsweep("show", icsweep.output).stdout
    assert result["coil_turns"].tolist() == [4, 5] and result["coil_radius"] == pytest.approx([0.04, 0.02])


MEASURED = table(
    as_text(
        "T (K),B (T),Jc (A/m^2)",
        [(t, b, 6e11 * (1 - t / 92) ** 1.8 / (1 + b) ** 0.65) for t in range(10, 81, 10) for b in (0, 1, 3, 9)],
    )
)


@pytest.mark.parametrize(
    "material",
    [WARM, {**WARM, "jc": WARM["jc"].replace("max(0,", "(")}, MEASURED],
    ids=["formula", "no floor", "table"],
)
def test_ic_is_the_current_at_t_cs(icsweep, material):
    geometry = magnet(coil(0.02, 12, 2), coil(0.03, 5, temperature=15))
    one = case(geometry=geometry, material=material, field={"axial": 3}, temperature=30)
    axes = {"current": [60, 300, 600]}
    plain = icsweep.run({"case": one, "sweep": axes})
    result = icsweep.run({"case": one, "sweep": axes, "output": {"t_cs": True}})
    assert "t_cs" not in plain and (result["iterations"] <= 3 * plain["iterations"]).all()
    np.testing.assert_array_equal(result["p"], plain["p"])
    icsweep("detail", icsweep.output, "--case", 0, "-o", "case.h5")
    again = icsweep.run({"case": one, "sweep": {"temperature": result["t_cs"].tolist()}})
    np.testing.assert_allclose(again["ic"], axes["current"], rtol=1e-3)


def test_no_t_cs_outside_the_data(icsweep):
    one = case(geometry=alone(coil()), material=MEASURED, temperature=30)
    result = icsweep.run({"case": one, "sweep": {"current": [1, 3000]}, "output": {"t_cs": True}})
    assert np.isnan(result["t_cs"]).all() and "2 no_t_cs" in icsweep.last.stdout
    assert "give the case a `current`" in icsweep.refusal({"case": one, "output": {"t_cs": True}})


def test_a_search_over_the_new_results(icsweep):
    one = case(geometry=magnet(coil(0.02, 10, 2)), material=WARM, temperature=20, field={"axial": 8}, dsv=0.01)
    limits = [
        "t_cs >= 35",
        "hoop_stress <= 1e9",
        "load < 1",
        "homogeneity < 1",
        "voltage < 1",
        "limit_b > 0",
        "inductance*tape_length > 0",
    ]
    result = icsweep.run(
        {"case": one, "optimize": {"maximize": "energy", "over": {"current": [50, 600]}, "subject_to": limits}}
    )
    assert result["t_cs"][0] == pytest.approx(35, abs=0.05)


def test_a_search_over_a_probe(icsweep):
    one = case(geometry=magnet(coil(0.05, 1)), material=UNIFORM, probes=[[0, 0], [0.02, 0]])
    result = icsweep.run(
        {"case": one, "optimize": {"maximize": "probe_bx.1", "over": {"geometry.coils.0.x": [-0.05, 0.05]}}}
    )
    assert result["geometry_coils_0_x"][0] == pytest.approx(0.02, abs=2e-4)


@needs_fem
def test_saturating_iron_with_no_current_has_no_field(icsweep):
    wire = {"type": "shapes", "conductors": [{"shape": "circle", "radius": 5e-4}]}
    iron = {"shape": "rectangle", "y": 2e-3, "width": 0.02, "height": 2e-3, "mu_r": 500, "saturation": 0.03}
    idle = case(geometry=wire, material={**UNIFORM, "jc0": 4e8}, magnetic=[iron], solver={"tolerance": 0.01}, current=0)
    assert icsweep.solve(idle)["b_max"] == 0

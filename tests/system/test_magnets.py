"""Conductors in series: magnets, background coils and return paths."""
import json

import numpy as np
import pytest

from magnets import UNIFORM, WARM, alone, coil, magnet
from support import MATERIAL, ROOT, SHARED, assert_identical, case, needs_fem, needs_shared, read, stack
from tapes import TILTED

DEVICES = json.loads((SHARED / "device-cases.json").read_text()) if SHARED.is_dir() else [{"name": "magnet/absent"}]
OTHER = {"model": "elliptic", "jc0": 2.8e10, "bc": 0.04265, "k": 0.29515, "b": 0.7, "n": 38}
OUTSERT = {"inner_radius": 0.04, "outer_radius": 0.06, "length": 0.03, "x": 0.004, "current_density": 1e8}
GRADED = magnet(coil(0.015, 3, 2), coil(0.025, 2, x=0.003, direction=-1, material=OTHER, cable=stack(2, width=3e-3)))
PARALLEL = {"type": "parallel", "resistance": [1e-8, 1e-6]}


def ring(*layers, **keys):
    return {"type": "ring", "width": 4e-3, "thickness": 1e-6, "layers": list(layers), **keys}


@needs_shared
@pytest.mark.parametrize("method", ["strip", pytest.param("fem", marks=needs_fem)])
@pytest.mark.parametrize(
    "reference", [each for each in DEVICES if each["name"].startswith("magnet/")], ids=lambda each: each["name"]
)
def test_reference_device(icsweep, reference, method):
    one = {**reference["case"], "solver": {"method": method}}
    result = icsweep.run({"case": one, "output": {"t_cs": "t_cs" in reference["expect"]}})
    assert {name: result[name][0] for name in reference["expect"]} == pytest.approx(
        reference["expect"], rel=reference["rtol"]
    )


@pytest.mark.parametrize("criterion", ["avg", "max", "worst_turn"])
def test_a_coil_is_the_same_as_a_magnet_whole_cut_or_repeated(icsweep, criterion):
    cable = {"cable": stack(2), "turn_pitch": 4e-4}
    pieces = [
        coil(0.02, 12, 3, x=-2.5e-3, **cable),
        coil(0.02, 5, x=7.5e-3, **cable),
        coil(0.022, 7, x=7.5e-3, **cable),
    ]
    forms = [
        alone(coil(0.02, 12, 4, **cable)),
        magnet(coil(0.02, 12, 4, **cable)),
        magnet(*pieces),
        magnet(coil(0.02, 12, 2, repeat=2, repeat_pitch=0.01, **cable)),
    ]
    result = icsweep.solve_each([case(geometry=each, criterion=criterion) for each in forms])
    for name in ("ic", "p", "b_centre", "inductance", "hoop_stress", "voltage", "tape_length", "limit_b"):
        np.testing.assert_allclose(
            result[name], np.broadcast_to(result[name][0], result[name].shape), rtol=2e-5, err_msg=name
        )


def test_reversing_every_current_and_field_changes_no_capacity(icsweep):
    forward = case(geometry=magnet(coil(), coil(0.03, x=0.01)), field={"axial": 0.1})
    backward = case(geometry=magnet(coil(direction=-1), coil(0.03, x=0.01, direction=-1)), field={"axial": -0.1})
    result = icsweep.solve_each([forward, backward])
    for name, sign in (("ic", 1), ("b_centre", -1), ("hoop_stress", 1), ("energy", 1)):
        assert result[name][1] == pytest.approx(sign * result[name][0], rel=1e-5)


def test_each_coil_has_its_own_temperature_and_criterion(icsweep):
    other = {**WARM, "n": 12, "ec": 1e-3}
    far = magnet(coil(turns=1, x=-5), coil(turns=1, x=5, temperature=60, material=other))
    result = icsweep.solve(case(geometry=far, material=WARM, temperature=20, criterion="max"))
    hot = icsweep.solve(case(geometry=alone(coil(turns=1)), material=other, temperature=60))
    assert result["ic"] == pytest.approx(hot["ic"], rel=1e-3)
    assert (result["limit_coil"], result["n_value"]) == (1, 12)


def test_joints_share_the_current_afresh(icsweep):
    wound = {"cable": stack(2), "turn_pitch": 4e-4}
    coils = [
        coil(**wound, x=-0.01),
        coil(**wound, sharing={**PARALLEL, "resistance": [1e-6, 1e-8]}),
        coil(**wound, x=0.01, sharing={"type": "equal"}),
    ]
    result = icsweep.solve(case(geometry=magnet(*coils), sharing=PARALLEL, current=10))
    np.testing.assert_allclose(
        result["strand_current"].reshape(3, 4, 2)[:, 0], np.array([[1000, 10], [10, 1000], [505, 505]]) / 101, rtol=1e-6
    )
    assert result["voltage"] == pytest.approx(2 * 10 / (1e8 + 1e6), rel=1e-6)


@needs_fem
@pytest.mark.parametrize(
    "one",
    [
        case(
            geometry=GRADED,
            material=TILTED,
            field={"axial": 0.05, "coils": [OUTSERT]},
            dsv=0.01,
            probes=[[0.002, 0.008]],
        ),
        case(
            geometry=ring(
                {"radius": 4e-3, "tapes": 4}, {"radius": 6e-3, "tapes": 3, "direction": -1, "material": OTHER}
            ),
            probes=[[0.005, 0.005]],
        ),
        case(
            geometry=ring({"radius": 3e-3, "tapes": 3, "stack": 2, "pitch": 2e-4}, twisted=True),
            field={"magnitude": 0.3},
        ),
    ],
    ids=["magnet", "coaxial", "twisted"],
)
def test_fem_agrees_with_strip(icsweep, one):
    result = icsweep.run({"case": one, "sweep": {"solver.method": ["strip", "fem"]}})
    for name in result.keys() & {
        "ic",
        "b_centre",
        "inductance",
        "inductance_per_length",
        "hoop_stress",
        "homogeneity",
        "probe_bx",
        "probe_by",
    }:
        np.testing.assert_allclose(result[name][1], result[name][0], rtol=2e-3, err_msg=name)


@needs_fem
def test_iron_is_magnetised_by_a_background_coil(icsweep):
    iron = [{"shape": "rectangle", "y": 4e-3, "width": 0.02, "height": 8e-3, "mu_r": 50}]
    long_coil = {"inner_radius": 1, "outer_radius": 1.1, "length": 400, "ampere_turns": 400 * 0.1 / (4e-7 * np.pi)}
    fields = [{"axial": 0.1}, {"coils": [long_coil]}]
    result = icsweep.solve_each([case(geometry=alone(coil(0.01, 2)), magnetic=iron, field=each) for each in fields])
    for name in ("ic", "b_centre", "inductance"):
        assert result[name][1] == pytest.approx(result[name][0], rel=1e-3)
    assert result["b_centre"][0] > 0.3


def test_a_ring_is_its_tapes_written_out(icsweep):
    turns = np.radians(10 + 72 * np.arange(5))
    tapes = [
        {"x": r * np.cos(a), "y": r * np.sin(a), "angle": np.degrees(a) - 90} for a in turns for r in (5e-3, 5.2e-3)
    ]
    forms = [
        ring({"radius": 5e-3, "tapes": 5, "offset": 10, "stack": 2, "pitch": 2e-4}),
        {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": tapes},
    ]
    result = icsweep.solve_each([case(geometry=each, material=TILTED, field={"magnitude": 0.1}) for each in forms])
    np.testing.assert_allclose(result["p"][0], result["p"][1], rtol=1e-6)


def test_twisted_tapes_are_a_twisted_stack(icsweep):
    tapes = {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": [{"y": 1e-4 * i} for i in range(3)]}
    forms = [stack(3, twisted=True), {**tapes, "twisted": True}, tapes]
    ic = icsweep.solve_each([case(geometry=each, field={"magnitude": 0.5, "angle": 90}) for each in forms])["ic"]
    assert ic[1] == pytest.approx(ic[0], rel=1e-6) and ic[1] < 0.7 * ic[2]


@pytest.mark.parametrize(
    "flags, groups", [(["per_pancake"], 3), (["per_turn"], 10), (["per_pancake", "per_strand"], 6), (["per_strand"], 4)]
)
def test_scatter(icsweep, flags, groups):
    wound = {"cable": stack(2), "turn_pitch": 4e-4}
    geometry = magnet(coil(0.02, 3, 2, **wound), coil(0.03, 4, **wound), coil(0.04, 1, material=UNIFORM))
    vary = {"material.scale": {"normal": [1, 0.05], **dict.fromkeys(flags, True)}}
    result = icsweep.run(
        {"case": case(geometry=geometry, material=UNIFORM), "sweep": {"lot": {"samples": 3, "vary": vary}}}
    )
    scales = result["material_scale"]
    assert [len(set(row[:20])) for row in scales] == [groups] * 3 and np.isnan(scales[:, 20]).all()
    np.testing.assert_allclose(result["strand_current"] / result["p"], 80 * np.nan_to_num(scales, nan=1), rtol=1e-9)


def test_paths_includes_ranks_detail_and_resuming(icsweep):
    own = {"include": str(ROOT / "jobs" / "materials" / "kim.json")}
    geometry = magnet(coil(0.015, 30, 2), coil(0.03, 20, material=own, x="=geometry.coils.0.inner_radius/5"))
    axes = {
        "geometry.coils.1.turns": [10, 20],
        "geometry.coils.1.direction": [1, -1],
        "geometry.coils.1.material.n": [20, 30],
        "field.coils.0.x": [0, 0.01],
    }
    sweep = {
        "case": case(geometry=geometry, field={"coils": [OUTSERT]}, probes=[[0, 0], [0.01, 0, 0.002]]),
        "sweep": axes,
    }
    whole = icsweep.run(sweep, "--threads", 1)
    assert len(set(whole["ic"])) == 16
    assert_identical(icsweep.run(sweep, "--threads", 2, ranks=2), whole)
    icsweep("detail", icsweep.output, "--case", 15, "-o", "case.h5")
    np.testing.assert_array_equal(read(icsweep.folder / "case.h5")["p"], whole["p"][15])
    assert "probe_bz_1" in icsweep("export", icsweep.output).stdout
    own["parameters"] = {"b0": 0.5}
    assert (
        "geometry.coils.1.material"
        in icsweep("run", icsweep.write(sweep), "-o", icsweep.output, "--resume", status=2).stderr
    )


@pytest.mark.parametrize(
    "changes, expected",
    [
        ({"geometry": magnet(coil(), coil(turns=2, x=1e-3))}, "coils.0 (pancake 0, turn 0) and geometry.coils.1"),
        ({"geometry": magnet(coil(), coil(0.02015))}, "coils.0 and geometry.coils.1 are wound through each other"),
        ({"geometry": magnet(coil(), coil(0.03, direction=0))}, "coils.1.direction: it must be 1 or -1"),
        ({"geometry": magnet(coil(), coil(0.03, material=WARM))}, "geometry.coils.1: the material's formula uses T"),
        ({"geometry": magnet(coil(repeat=2))}, "repeat_pitch"),
        (
            {"geometry": magnet(coil(cable={"type": "magnet"}))},
            "the choices are `roebel`, `stack`, `tapes`, `shapes`, `ring`",
        ),
        (
            {"geometry": magnet(coil(), coil(0.03, cable=stack(2))), "material": {**MATERIAL, "scale": [1]}},
            "coils.1: material.scale",
        ),
        ({"field": {"coils": [OUTSERT]}}, "field.coils is for coils"),
        ({"geometry": GRADED, "field": {"coils": [{**OUTSERT, "ampere_turns": 1}]}}, "either"),
        ({"geometry": GRADED, "field": {"coils": [{**OUTSERT, "outer_radius": 0.01}]}}, "`outer_radius` must be more"),
        ({"geometry": ring({"radius": 1e-3, "tapes": 8})}, "overlap"),
        ({"probes": [[1]]}, "or three numbers"),
    ],
)
def test_mistakes(icsweep, changes, expected):
    assert expected in icsweep.refusal({"case": case(**changes)})

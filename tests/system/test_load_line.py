"""The load line that a detail stores."""
import h5py
import numpy as np
import pytest

from magnets import WARM, alone, coil, magnet
from support import MU0, case, needs_fem, read, stack


def detail_of(icsweep, one):
    icsweep.solve(one)
    icsweep("detail", icsweep.output, "-o", "case.h5", "--force")
    with h5py.File(icsweep.folder / "case.h5") as file:
        return {**file.attrs, **read(file.filename)}


@pytest.mark.parametrize("method", ["strip", "filament", pytest.param("fem", marks=needs_fem)])
def test_it_crosses_the_curve_at_the_ic_of_the_weakest_strand(icsweep, method):
    geometry = magnet(coil(0.02, 3, 2, cable=stack(2)), coil(0.03, 2, direction=-1, cable=stack(3), turn_pitch=4e-4))
    line = detail_of(icsweep, case(geometry=geometry, criterion="max", field={"axial": 0.1}, solver={"method": method}))
    assert (line["crossing_current"], line["crossing_b"]) == pytest.approx((line["ic"], line["limit_b"]), rel=5e-4)
    assert line["crossing_angle"] == pytest.approx(line["limit_angle"], abs=0.02)
    assert np.interp(line["limit_b"], line["curve_b"], line["curve_ic"]) == pytest.approx(line["ic"], rel=5e-4)
    assert line["line_b"][0] == pytest.approx(0.1)


def test_in_a_strong_background_the_curve_is_the_tapes_law(icsweep):
    outsert = {"inner_radius": 0.04, "outer_radius": 0.06, "length": 0.03, "x": 0.02, "current_density": 2e9}
    one = case(geometry=magnet(coil(temperature=40, cable=stack(1, width=1e-3))), material=WARM, temperature=4)
    one["field"] = {"coils": [outsert]}
    line = detail_of(icsweep, {**one, "current": 5})
    b, angle = line["curve_b"], np.radians(line["crossing_angle"])
    law = 600 * (1 - 40 / 92) ** 1.8 / (1 + b * np.hypot(0.2 * np.sin(angle), np.cos(angle)) / 0.4) ** 0.65
    np.testing.assert_allclose(line["curve_ic"], law, rtol=2e-3)
    assert line["limit_temperature"] == 40 and line["curve_known"].all()
    idle = icsweep.solve({**one, "current": 0, "probes": [[0, 0.02 + 3e-4 * line["limit_turn"]]]})
    assert line["line_b"][0] == pytest.approx(np.hypot(idle["probe_bx"][0], idle["probe_by"][0]), rel=1e-3)
    assert np.interp(5, line["line_current"], line["line_b"]) == pytest.approx(line["limit_b"], rel=1e-4)


@needs_fem
def test_saturating_iron_bends_it(icsweep):
    wire = {"type": "shapes", "conductors": [{"shape": "circle", "radius": 5e-4}]}
    iron = {"shape": "rectangle", "y": 2e-3, "width": 0.02, "height": 2e-3, "mu_r": 500, "saturation": 0.03}
    material = {"model": "elliptic", "jc0": 4e8, "bc": 1, "k": 1, "b": 0, "n": 20}
    one = case(geometry=wire, material=material, magnetic=[iron], solver={"tolerance": 1e-2})
    line = detail_of(icsweep, one)
    per_amp = line["line_b"][1:] / line["line_current"][1:]
    there = icsweep.solve({**one, "current": line["line_current"][2]})
    assert line["line_b"][2] == pytest.approx(there["limit_b"], rel=1e-3) and per_amp[0] > 1.005 * per_amp[-1]
    assert per_amp[-1] == pytest.approx(MU0 / (3 * np.pi * 5e-4), rel=0.05)


def test_there_is_none_without_a_current(icsweep):
    line = detail_of(icsweep, case(geometry=alone(coil()), current=0))
    assert "line_b" not in line and (line["jc"] == pytest.approx(4.75e10))

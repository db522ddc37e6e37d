"""Ranks and threads change nothing but the time."""
import os

import h5py
import pytest

from support import FILAMENT, assert_identical, case, stack

RING = {
    "type": "tapes",
    "width": 2e-3,
    "thickness": 1e-6,
    "tapes": [{"x": 3e-3 * i, "y": 1e-3 * i * i, "angle": 20 * i} for i in range(4)],
}
SWEEPS = {
    "small": {
        "case": case(solver=FILAMENT),
        "sweep": {
            "geometry.strands": [4, 9, 10],
            "field.magnitude": [0, 0.1],
            "geometry.pitch": ["0.1 mm", "0.1 um"],
            "geometry.width": {"from": "1 mm", "to": "4 mm", "count": 120},
        },
    },
    "strip": {
        "case": case(),
        "sweep": {
            "material.b": [0.5, 0.6],
            "sharing.type": ["equal", "parallel"],
            "geometry": [
                stack(3),
                stack(2, pitch=1e-7),
                RING,
                {
                    "type": "coil",
                    "cable": stack(2),
                    "inner_radius": 0.02,
                    "turns": 16,
                    "turn_pitch": 1e-3,
                    "pancakes": 5,
                    "pancake_pitch": 5e-3,
                },
            ],
        },
    },
    "large and small": {
        "case": case(solver=FILAMENT, field={"magnitude": 0.1, "angle": 20}),
        "sweep": {
            "material.b": [0.5, 0.6],
            "device": {
                "zip": {
                    "geometry": [stack(24), stack(2), RING, RING, stack(2, pitch=1e-7)],
                    "solver.elements": [500, 50, 30, 2500, 50],
                }
            },
        },
    },
}


@pytest.mark.parametrize("name", SWEEPS)
def test_results_are_bit_identical(icsweep, name):
    alone = icsweep.run(SWEEPS[name], "--threads", 1, status=3)
    assert (alone["status"] == 1).any() and (alone["status"] != 0).all()
    for ranks, threads in [(0, 2), (1, 1), (2, 1), (2, 2), (5, 1)]:
        assert_identical(icsweep.run(SWEEPS[name], "--threads", threads, ranks=ranks, status=3), alone)


@pytest.mark.parametrize("ranks", [0, 2, 5])
def test_default_threads_do_not_oversubscribe(icsweep, ranks):
    icsweep.run(
        {"case": case(solver=FILAMENT)},
        ranks=ranks,
        env={"OMP_NUM_THREADS": "", "OMPI_MCA_hwloc_base_binding_policy": "none"},
    )
    with h5py.File(icsweep.output) as file:
        assert 1 <= file.attrs["threads"] <= max(1, len(os.sched_getaffinity(0)) // max(ranks, 1))

"""Gmsh cannot harm the rank that it meshes for."""
import os
import shutil
import signal
from pathlib import Path

import pytest

from running import descendants, send, wait_until
from support import BINARY, FULL, MATERIAL, SANITIZED, assert_identical, needs_fem, read, statuses

pytestmark = needs_fem


def wires(counts, **sweep):
    bundles = [
        [{"shape": "circle", "x": 3e-3 * (i % 30), "y": 3e-3 * (i // 30), "radius": 1e-3} for i in range(count)]
        for count in counts
    ]
    one = {"material": {**MATERIAL, "jc0": 1e8}, "solver": {"tolerance": 0.1}}
    return {"case": one, "sweep": {"geometry": [{"type": "shapes", "conductors": each} for each in bundles], **sweep}}


def radii(count):
    return wires([1], **{"geometry.conductors.0.radius": {"from": 1e-3, "to": 2e-3, "count": count}})


def meshers_of(process):
    return descendants(process.pid, "icsweep-mesher")


@pytest.mark.skipif(SANITIZED, reason="the sanitizer keeps what is freed")
def test_memory_does_not_grow_with_the_geometries(icsweep):
    def peak_kilobytes(count):
        icsweep.run(radii(count), "--quiet", "--threads", 2, prefix=["/usr/bin/time", "-f", "%M"])
        return int(icsweep.last.stderr)

    assert peak_kilobytes(1000 if FULL else 300) < 1.1 * peak_kilobytes(50)


@pytest.mark.skipif(SANITIZED, reason="AddressSanitizer needs unlimited address space")
def test_gmsh_runs_out_of_memory(icsweep):
    icsweep.run(wires([1, 400, 2]), "--memory", "16M", "--threads", 1, status=3)
    assert statuses(icsweep.output) == ["ok", "out_of_memory", "ok"]


def test_a_mesher_that_is_killed_is_replaced(icsweep):
    unbroken = icsweep.run(radii(40))
    process = icsweep.start("run", "sweep.json", "-o", "again.h5", "--threads", 1)
    send(wait_until(lambda: len(found := meshers_of(process)) == 2 and found), signal.SIGKILL)
    icsweep.finish(process)
    assert_identical(read(icsweep.folder / "again.h5"), unbroken)


def test_a_signal_to_the_whole_job_stops_a_long_meshing(icsweep):
    process = icsweep.start("run", icsweep.write(wires([3000])), "-o", icsweep.output)
    meshers = wait_until(lambda: len(found := meshers_of(process)) == 2 and found)
    send([*meshers, process.pid], signal.SIGUSR1)
    assert "rank" not in icsweep.finish(process, status=4).stderr
    assert statuses(icsweep.output) == ["pending"]
    wait_until(lambda: not any(os.path.exists(f"/proc/{pid}/exe") for pid in meshers))


def test_a_mesher_that_cannot_start_says_why(icsweep):
    module = shutil.copy(Path(BINARY).with_name("icsweep-fem.so"), icsweep.folder)
    icsweep.write("#!/bin/sh\necho 'libgmsh.so: No such file' >&2\n", "icsweep-mesher").chmod(0o755)
    failed = icsweep("run", icsweep.write(radii(2)), env={"ICSWEEP_FEM_MODULE": str(module)}, status=1)
    assert "libgmsh.so: No such file" in failed.stderr

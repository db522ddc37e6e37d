"""SIGKILL at any moment loses only recent work, and resuming gives the unbroken run's file."""
import signal
import time

import h5py
import numpy as np

from running import long_sweep, ranks_of, rows_done, send, wait_until
from support import FULL, assert_identical, read


def assert_every_ok_row_is_right(path, unbroken):
    left = read(path)
    ok = left["status"] == 1
    for name in left.keys() - {"seconds", "checksum", "strand"}:
        assert left[name][ok].tobytes() == unbroken[name][ok].tobytes(), name
    return ok.sum()


def test_killed_at_many_moments(icsweep):
    sweep = icsweep.write(long_sweep(3.5))
    unbroken = icsweep.run(sweep, ranks=2)
    with h5py.File(icsweep.output) as file:
        duration = 0.15 + file.attrs["run_seconds"]
    rng = np.random.default_rng(9)
    moments = 20 if FULL else 3
    kept = []
    for trial, moment in enumerate(duration * (np.arange(moments) + rng.random(moments)) / moments):
        output = icsweep.folder / f"killed{trial}.h5"
        process = icsweep.start("run", sweep, "-o", output, ranks=2)
        time.sleep(moment)
        wait_until(lambda: process.poll() is not None or len(ranks_of(process)) == 2)
        send(ranks_of(process) if process.poll() is None else [], signal.SIGKILL)
        icsweep.finish_killed(process)
        kept.append(assert_every_ok_row_is_right(output, unbroken) if output.exists() else 0)
        icsweep("run", sweep, "-o", output, "--resume", ranks=[1, 3, 4, 0][trial % 4])
        assert_identical(read(output), unbroken)
    assert min(kept) < len(unbroken["ic"])


def test_a_kill_keeps_what_was_finished(icsweep):
    sweep = icsweep.write(long_sweep(300))
    done = 0
    for ranks in (2, 3):
        process = icsweep.start("run", sweep, "-o", icsweep.output, "--resume", ranks=ranks)
        wait_until(lambda: rows_done(icsweep.output) > done)
        send(ranks_of(process)[:1], signal.SIGKILL)
        assert icsweep.finish(process, status=None).returncode != 0
        assert rows_done(icsweep.output) > done
        done = rows_done(icsweep.output)


def test_a_kill_during_creation_blocks_nothing(icsweep):
    sweep = long_sweep(1)
    sweep["sweep"]["material.n"] = {"from": 20, "to": 30, "count": 2000000 // sweep["sweep"]["geometry.width"]["count"]}
    process = icsweep.start("run", icsweep.write(sweep), "-o", icsweep.output)
    wait_until((icsweep.folder / "out.h5.partial").exists)
    process.kill()
    icsweep.finish(process, status=-signal.SIGKILL)
    assert not icsweep.output.exists()
    icsweep("run", icsweep.write(long_sweep(0.2)), "-o", icsweep.output)
    assert sorted(path.name for path in icsweep.folder.iterdir()) == ["out.h5", "sweep.json"]

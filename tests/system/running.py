"""A sweep that takes a while, and ways to watch it run."""
import os
import subprocess
import time

import h5py

from support import SANITIZED, case


def long_sweep(seconds):
    """Roughly this long on one core."""
    count = int(seconds * (12 if SANITIZED else 300))
    return {
        "case": case(solver={"method": "filament", "elements": 2000}, field={"magnitude": 0.05, "angle": 30}),
        "sweep": {"geometry.width": {"from": "1 mm", "to": "4 mm", "count": count}},
    }


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
    return found


def rows_done(path):
    if not path.exists():
        return 0
    with h5py.File(path) as file:
        return int((file["status"][:] != 0).sum())


def ranks_of(process):
    """The ids of the processes that a launcher has started."""
    listed = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True)
    return [int(child) for child in listed.stdout.split()]


def send(pids, number):
    for pid in pids:
        try:
            os.kill(pid, number)
        except ProcessLookupError:
            pass

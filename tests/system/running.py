"""A sweep that takes a while, and ways to watch it run."""
import functools
import os
import subprocess
import tempfile
import time
from pathlib import Path

import h5py

from support import Program, case


def widths(count):
    return {
        "case": case(solver={"method": "filament", "elements": 2000}, field={"magnitude": 0.05, "angle": 30}),
        "sweep": {"geometry.width": {"from": "1 mm", "to": "4 mm", "count": count}},
    }


@functools.cache
def seconds_a_case():
    with tempfile.TemporaryDirectory() as folder:
        return Program(Path(folder)).run(widths(9), "--threads", 1)["seconds"].min()


def long_sweep(seconds):
    """Roughly this long on one core of this machine."""
    return widths(max(2, int(seconds / seconds_a_case())))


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


def descendants(pid, name):
    """The ids of a process's descendants that have this name."""
    listed = subprocess.run(["pgrep", "-l", "-P", str(pid)], capture_output=True, text=True)
    children = [line.split(maxsplit=1) for line in listed.stdout.splitlines()]
    own = [int(child) for child, called in children if called == name]
    return own + [each for child, _ in children for each in descendants(child, name)]


def ranks_of(process):
    """The ids of the ranks that a launcher has started, which it does in order."""
    return sorted(descendants(process.pid, "icsweep"))


def send(pids, number):
    for pid in pids:
        try:
            os.kill(pid, number)
        except ProcessLookupError:
            pass

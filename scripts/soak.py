"""Kills a run at random moments, and checks the file after each kill. Start it with scripts/soak.sh."""
import argparse
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import h5py

# Cases so cheap that a run spends much of its time writing.
SWEEP = {
    "case": {
        "geometry": {"type": "roebel", "strands": 10, "thickness": 1e-6, "gap": 4e-4, "pitch": 1e-4},
        "material": {"model": "elliptic", "jc0": 4.75e10, "bc": 0.035, "k": 0.25, "b": 0.6, "n": 21},
        "solver": {"method": "filament", "elements": 1},
    },
    "sweep": {"geometry.width": {"from": 1e-3, "to": 4e-3, "count": 80000}},
}


def read(path: Path) -> dict[str, Any]:
    with h5py.File(path) as file:
        return {name: file[name][...] for name in file["checksum"].attrs["covers"] if name != "seconds"}


def finished_rows(path: Path, expected: dict[str, Any]) -> int:
    """Exits if one of them is wrong."""
    found = read(path)
    done = found["status"] != 0
    for name, values in found.items():
        if values[done].tobytes() != expected[name][done].tobytes():
            sys.exit(f"A finished row has a wrong `{name}`")
    return int(done.sum())


def children(process: "subprocess.Popen[str]") -> list[int]:
    listed = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True)
    return [int(pid) for pid in listed.stdout.split()]


def run_and_kill(command: list[str], ranks: int, moment: float, rng: random.Random) -> bool:
    """Kills some or all of the ranks. False if the run ended first."""
    launcher = ["mpirun", "--oversubscribe", "-np", str(ranks)] if ranks > 1 else []
    process = subprocess.Popen([*launcher, *command], stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    time.sleep(moment)
    running = [] if process.poll() is not None else children(process) if launcher else [process.pid]
    victims = rng.sample(running, rng.randint(1, len(running))) if running else []
    for pid in victims:
        try:
            os.kill(pid, signal.SIGKILL)
        except ProcessLookupError:
            pass
    try:
        errors = process.communicate(timeout=20)[1]
    except subprocess.TimeoutExpired:
        # Open MPI 4's mpirun can deadlock when a rank dies as it connects.
        print("The launcher did not end after a kill, and is killed too", flush=True)
        for pid in [*children(process), process.pid]:
            os.kill(pid, signal.SIGKILL)
        errors = process.communicate()[1]
    if "icsweep:" in errors or "damaged" in errors or (process.returncode and not victims):
        sys.exit(f"A resumed run complained:\n{errors}")
    return process.returncode != 0


def soak(program: str, kills: int, rng: random.Random, folder: Path) -> None:
    output = folder / "out.h5"
    (folder / "sweep.json").write_text(json.dumps(SWEEP))
    command = [program, "run", str(folder / "sweep.json"), "-o", str(output), "--resume", "--quiet"]
    start = time.monotonic()
    subprocess.run(["mpirun", "--oversubscribe", "-np", "2", *command], check=True, capture_output=True)
    duration, expected = time.monotonic() - start, read(output)
    cases = done = len(expected["status"])
    killed = in_mid_file = completed = 0
    while killed < kills:
        if done == cases:
            output.unlink()
            done = 0
        writer = ["--writer", rng.choice(["all", "all", "root"])]
        was_killed = run_and_kill([*command, *writer], rng.randint(1, 4), rng.uniform(0, duration), rng)
        before, done = done, finished_rows(output, expected) if output.exists() else 0
        if done < before or (done < cases and not was_killed):
            sys.exit("Finished rows were lost")
        killed += was_killed
        in_mid_file += was_killed and before < done < cases
        completed += done == cases
    print(
        f"{killed} kills, {in_mid_file} of them amid writing; {completed} sweeps completed; no wrong or unreadable row"
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/soak.sh")
    parser.add_argument("program", help=argparse.SUPPRESS)
    parser.add_argument("kills", type=int, nargs="?", default=1000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # What killed ranks leave of Open MPI's then goes with the folder.
        os.environ.update(TMPDIR=folder, OMPI_MCA_btl_vader_backing_directory=folder)
        os.environ.update(OMPI_MCA_pml="ob1", OMPI_MCA_odls_base_sigkill_timeout="0")
        soak(arguments.program, arguments.kills, random.Random(arguments.seed), Path(folder))


main()

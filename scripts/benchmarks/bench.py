"""Timing the program and its peer, and printing a row."""
import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Optional, Sequence

import h5py

Json = dict[str, Any]

CASES_FAILED = 3

MATERIAL: Json = {"model": "elliptic", "jc0": 4.75e10, "bc": 0.035, "k": 0.25, "b": 0.6, "n": 21}
CABLE: Json = {"type": "roebel", "strands": 10, "width": 1.8e-3, "thickness": 1e-6, "gap": 4e-4, "pitch": 1e-4}
FILAMENT: Json = {"method": "filament", "elements": 100}
OBLIQUE: Json = {"magnitude": 0.1, "angle": 30}


def width_sweep(count: int, **changes: Any) -> Json:
    """The Table II cable, with another width in every case."""
    return {
        "case": {"geometry": CABLE, "material": MATERIAL, **changes},
        "sweep": {"geometry.width": {"from": 1.7e-3, "to": 1.9e-3, "count": count}},
    }


@dataclass
class Timing:
    seconds: float  # wall time, from launch to exit
    megabytes: float  # the largest resident size of any one process


class Bench:
    def __init__(self, program: Path, peer: Optional[Path], folder: Path) -> None:
        self.program = program
        self.peer = peer
        self.folder = folder
        self.result = folder / "result.h5"
        self.missed = 0

    def time_command(
        self, command: Sequence[Any], kernel: str = "", threads: int = 0, may_fail: bool = False
    ) -> Timing:
        # Open MPI would otherwise spend a quarter of a second probing for networks.
        environment = {**os.environ, "ICSWEEP_KERNEL": kernel, "OMPI_MCA_pml": "ob1"}
        if threads:
            environment["OMP_NUM_THREADS"] = str(threads)
        memory = self.folder / "memory"
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", memory, *map(str, command)],
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )
        if done.returncode and not (may_fail and done.returncode == CASES_FAILED):
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        return Timing(time.perf_counter() - start, int(memory.read_text().split()[-1]) / 1024)

    def run(
        self,
        sweep: Json,
        ranks: int = 1,
        threads: int = 1,
        kernel: str = "",
        options: Sequence[str] = (),
        may_fail: bool = False,
    ) -> Timing:
        """Every case must be solved, unless it may fail."""
        path = self.folder / "sweep.json"
        path.write_text(json.dumps(sweep))
        self.result.unlink(missing_ok=True)
        launcher = ["mpirun", "-np", ranks] if ranks > 1 else []
        return self.time_command(
            [*launcher, self.program, "run", path, "-o", self.result, "--quiet", "--threads", threads, *options],
            kernel,
            may_fail=may_fail,
        )

    def solve(self, sweep: Json, threads: int = 1, kernel: str = "") -> Timing:
        """As run, but with the time that the cases themselves took."""
        megabytes = self.run(sweep, threads=threads, kernel=kernel).megabytes
        return Timing(float(self.column("seconds").sum()), megabytes)

    @staticmethod
    def interleave(*works: Callable[[], Timing], rounds: int = 5) -> list[float]:
        """The median seconds of each work. They take turns, so that a machine's drift falls on all alike."""
        timings = [[work().seconds for work in works] for _ in range(rounds)]
        return [statistics.median(seconds) for seconds in zip(*timings)]

    def column(self, name: str) -> Any:
        with h5py.File(self.result) as file:
            return file[name][:]

    def kernels(self) -> list[str]:
        version = subprocess.run([self.program, "--version"], capture_output=True, text=True, check=True).stdout
        return version.split("kernels:")[1].split()

    def run_peer(self, code: str) -> Timing:
        """The time that the peer reports; NaN without one."""
        if not self.peer:
            return Timing(float("nan"), 0)
        return Timing(float(subprocess.check_output([sys.executable, self.peer, code], text=True).split()[1]), 0)

    def unit(self) -> float:
        """P: the seconds of one solve by the paper's Octave code."""
        return self.interleave(lambda: self.run_peer("octave"))[0]

    def row(
        self,
        work: str,
        value: float,
        unit: str,
        least: Optional[float] = None,
        most: Optional[float] = None,
        note: str = "",
    ) -> None:
        verdict = ""
        if value != value:
            verdict = "needs the peer"
        elif least is not None or most is not None:
            met = (least is None or value >= least) and (most is None or value <= most)
            self.missed += not met
            bounds = [f"{sign} {bound:g}" for sign, bound in ((">=", least), ("<=", most)) if bound is not None]
            verdict = f"{', '.join(bounds)}: {'met' if met else 'MISSED'}"
        print(f"  {work:<62} {value:9.4g} {unit:<6} {verdict:<18} {note}".rstrip(), flush=True)

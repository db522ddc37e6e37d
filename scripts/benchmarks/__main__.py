import argparse
import sys
import tempfile
from pathlib import Path
from typing import Callable

from . import bindings, earlier, engine, fem, graded, large, losses, materials, ordinary, settled, small, spatial
from .bench import Bench

SECTIONS: dict[str, Callable[[Bench], None]] = {
    "small": small.against_octave,
    "peak": small.near_the_peak,
    "cores": small.two_cores,
    "large": large.magnets,
    "graded": graded.magnets,
    "realistic": ordinary.realistic,
    "hard": ordinary.hard,
    "accuracy": ordinary.accuracy,
    "settled": settled.in_the_plane,
    "spatial": spatial.devices,
    "spatial-accuracy": settled.in_space,
    "drives": losses.times,
    "drive-accuracy": losses.accuracy,
    "materials": materials.costs,
    "engine": engine.costs,
    "python": bindings.solver_loop,
    "fem": fem.against_freefem,
}


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), "unknown")


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark", usage="%(prog)s [PEER] [--only SECTION ...] [--before PROGRAM]"
    )
    parser.add_argument("program", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("peer", type=Path, nargs="?", help="the script that times the paper's codes")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--before", type=Path, metavar="PROGRAM", help="also compare with an earlier build")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.program, arguments.peer, Path(folder))
        print(f"Processor: {processor()}; kernels: {' '.join(bench.kernels())}")
        for name in arguments.only:
            print(name)
            SECTIONS[name](bench)
        if arguments.before:
            print("against the earlier build")
            earlier.compare(bench, Bench(arguments.before, None, Path(folder)))
    return 1 if bench.missed else 0


sys.exit(main())

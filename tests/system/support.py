"""Runs the built program as a user would."""
import json
import os
import re
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
BINARY = os.environ.get("ICSWEEP", str(ROOT / "build" / "icsweep"))
SANITIZED = os.environ.get("ICSWEEP_SANITIZED") == "1"
FULL = os.environ.get("ICSWEEP_FULL") == "1" and not SANITIZED
VERSION = subprocess.check_output([BINARY, "--version"], text=True)
KERNELS = VERSION.split("kernels:")[1].split()
LIBRARIES = VERSION.split("libraries:")[1].split(";")[0].split()
MPIRUN = os.environ.get("ICSWEEP_MPIRUN", "mpirun")
HYDRA = "HYDRA" in subprocess.check_output([MPIRUN, "--version"], text=True)
ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMP_WAIT_POLICY": "passive",
}
MU0 = 4e-7 * np.pi

MATERIAL = {"model": "elliptic", "jc0": 4.75e10, "bc": 0.035, "k": 0.25, "b": 0.6, "n": 21}
ROEBEL = {"type": "roebel", "strands": 10, "width": 1.8e-3, "thickness": 1e-6, "gap": 4e-4, "pitch": 1e-4}
FILAMENT = {"method": "filament", "elements": 100}

HAS_FEM = Path(BINARY).with_name("icsweep-fem.so").exists()
needs_fem = pytest.mark.skipif(not HAS_FEM, reason="built without finite elements")
in_full = pytest.mark.skipif(not FULL, reason="slow: set ICSWEEP_FULL=1")
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")


def stack(strands, **changes):
    return {"type": "stack", "strands": strands, "width": 4e-3, "thickness": 1e-6, "pitch": 1e-4, **changes}


def case(**changes):
    """The paper's cable, with changes."""
    return {"geometry": ROEBEL, "material": MATERIAL, **changes}


def example(name):
    """A sweep of jobs/, to be changed and run from anywhere."""
    text = re.sub(r"(?m)^\s*//.*", "", (ROOT / "jobs" / f"{name}.json").read_text())
    return json.loads(text.replace('"materials/', f'"{ROOT}/jobs/materials/'))


def fault(name):
    """The environment for one of tests/faults/faults.c."""
    library = Path(BINARY).parent / "tests" / "libfaults.so"
    return {"LD_PRELOAD": str(library), "FAULT": name, "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0"}


def read(path):
    with h5py.File(path) as file:
        return {name: item[...] for name, item in file.items() if isinstance(item, h5py.Dataset)}


def statuses(path):
    with h5py.File(path) as file:
        names = file["status"].attrs["flag_meanings"].split()
        return [names[code] for code in file["status"][:]]


def assert_identical(a, b):
    """Bit for bit, timings and the checksums over them aside."""
    assert a.keys() == b.keys()
    for name in a.keys() - {"seconds", "checksum"}:
        assert a[name].tobytes() == b[name].tobytes(), name


def without_progress(errors):
    """A run reports its progress once it has taken two seconds, which depends on the machine's load."""
    return re.sub(r"(?m)^ *\d+% \d+/\d+.*\n", "", errors)


class Program:
    def __init__(self, folder):
        self.folder = folder
        self.output = folder / "out.h5"
        self.started = []

    def start(self, *words, ranks=0, env=None, prefix=(), launch=(), program=BINARY, **options):
        launcher = [MPIRUN, *["--oversubscribe"] * (not HYDRA), *launch, "-np", str(ranks)] if ranks else []
        # Open MPI does not free all that it allocates.
        leaks = {"ASAN_OPTIONS": "detect_leaks=0"} if ranks else {}
        self.started.append(
            subprocess.Popen(
                [*prefix, *launcher, program, *map(str, words)],
                cwd=self.folder,
                text=True,
                errors="replace",
                env={**ENVIRONMENT, **leaks, **(env or {})},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                **options,
            )
        )
        return self.started[-1]

    @staticmethod
    def finish(process, status=0):
        out, err = process.communicate(timeout=600)
        assert "Sanitizer" not in err and "runtime error" not in err, err
        assert status is None or process.returncode == status, out + err
        return subprocess.CompletedProcess(process.args, process.returncode, out, err)

    def finish_killed(self, process):
        """Open MPI 4's launcher can deadlock when a rank dies as it connects."""
        try:
            process.communicate(timeout=20)
        except subprocess.TimeoutExpired:
            process.kill()
        return self.finish(process, status=None)

    def __call__(self, *words, status=0, **options):
        return self.finish(self.start(*words, **options), status)

    def end_leftovers(self):
        for process in self.started:
            if process.poll() is None:
                process.terminate()
                process.communicate(timeout=60)

    def write(self, sweep, name="sweep.json"):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(
            sweep
            if isinstance(sweep, bytes)
            else (sweep if isinstance(sweep, str) else json.dumps(sweep, indent=1)).encode()
        )
        return path

    def run(self, sweep, *words, **options):
        """The datasets of the result."""
        path = sweep if isinstance(sweep, Path) else self.write(sweep)
        self.last = self("run", path, "-o", self.output, "--force", *words, **options)
        return read(self.output)

    def solve(self, one_case, *words, **options):
        return {name: values[0] for name, values in self.run({"case": one_case}, *words, **options).items()}

    def solve_each(self, cases, *words, **options):
        """Cases that give the same keys, as one zipped sweep."""
        columns = {key: [each[key] for each in cases] for key in cases[0]}
        return self.run({"case": {}, "sweep": {"each": {"zip": columns}}}, *words, **options)

    def refusal(self, sweep):
        """The message for a sweep that must be refused with nothing written."""
        message = self("run", self.write(sweep), "-o", "refused/out.h5", status=2).stderr
        assert not (self.folder / "refused").exists()
        return message

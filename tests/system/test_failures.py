"""The system fails, or the input is past a limit: one clear message, and no hang."""
import json
import os
import subprocess

import pytest

from running import long_sweep, rows_done
from support import FILAMENT, ROEBEL, case, stack


def wide_sweep(count):
    return {"case": case(solver=FILAMENT), "sweep": {"geometry.width": {"from": "1 mm", "to": "4 mm", "count": count}}}


@pytest.mark.parametrize("ranks", [0, 2])
def test_a_full_disk(icsweep, ranks):
    (icsweep.folder / "disk").mkdir()
    small_disk = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=1m none disk && exec "$@"', "sh"]
    if subprocess.run([*small_disk, "true"], cwd=icsweep.folder).returncode:
        pytest.skip("a private file system cannot be mounted here")
    failed = icsweep(
        "run", icsweep.write(wide_sweep(10000)), "-o", "disk/out.h5", ranks=ranks, prefix=small_disk, status=1
    )
    assert failed.stderr.count("No space left") == 1


@pytest.mark.parametrize("ranks, writer", [(0, "all"), (3, "all"), (3, "root")])
def test_writes_that_fail_at_creation_and_in_mid_run(icsweep, ranks, writer):
    sweep = long_sweep(1)
    sweep["sweep"]["geometry.width"]["count"] = 200000
    words = ["run", icsweep.write(sweep), "-o", icsweep.output, "--resume", "--writer", writer]
    quota = ["prlimit", "--fsize=30000000"]
    assert icsweep(*words, ranks=ranks, prefix=quota, status=1).stderr.count("File too large") == 1
    assert os.listdir(icsweep.folder) == ["sweep.json"]
    icsweep(*words, "--time-limit", "1s", status=4)
    done = rows_done(icsweep.output)
    message = icsweep(*words, ranks=ranks, prefix=quota, status=1).stderr
    assert message.count("cannot write") == 1 and message.count("File too large") == 1
    assert rows_done(icsweep.output) == done and "checksum" not in icsweep("show", icsweep.output).stdout


def test_an_unwritable_folder(icsweep):
    failed = icsweep("run", icsweep.write(wide_sweep(3)), "-o", "sweep.json/out.h5", ranks=3, status=1)
    assert failed.stderr.count("cannot write sweep.json/out.h5") == 1


def test_memory_that_the_system_refuses(icsweep):
    if os.environ.get("ICSWEEP_SANITIZED") == "1":
        pytest.skip("AddressSanitizer needs unlimited address space")
    huge = {"case": case(geometry=stack(100), solver={"method": "filament", "elements": 100000})}
    icsweep.run(huge, "--threads", 1, prefix=["prlimit", "--as=700000000"], status=3)
    assert icsweep.last.stdout.count("out_of_memory:") == 1


LONG = {"from": 1, "to": 2, "count": 100000}
COIL = {
    "type": "coil",
    "cable": ROEBEL,
    "inner_radius": 0.1,
    "turns": 200000,
    "turn_pitch": 1e-3,
    "pancakes": 200000,
    "pancake_pitch": 0.01,
}


@pytest.mark.parametrize(
    "sweep",
    [
        "[" * 100000,
        " " * (17 << 20),
        json.dumps({f"k{i}": 0 for i in range(2000)}),
        {"case": case(geometry=stack(1e18))},
        {"case": case(geometry=COIL)},
        {"case": case(solver={"method": "filament", "elements": 2**32 + 5})},
        {"case": case(geometry=stack(1000), solver={"method": "filament", "elements": 100000})},
        {"case": case(), "sweep": {f"material.{key}": LONG for key in ("n", "k", "b", "bc", "jc0")}},
        {"case": case(), "sweep": {"ec": {**LONG, "count": 1e19}}},
        {"case": case(), "sweep": {"ec": {"from": 1, "to": 2, "step": 1e-300}}},
        {"case": case(), "sweep": {"material.label": [f"x{i}" for i in range(20001)]}},
        {"case": case(material={"model": "expression", "n": 9, "jc": "1+" * 3000 + "1"})},
        {"case": case(material={"model": "table", "n": 9, "file": "/dev/zero"})},
    ],
    ids=range(13),
)
def test_past_a_limit(icsweep, sweep):
    assert "limit" in icsweep.refusal(sweep)


def test_a_file_too_large_for_any_disk_is_not_begun(icsweep):
    sweep = {
        "case": case(geometry=stack(100000)),
        "sweep": {"material.n": LONG, "material.k": {**LONG, "count": 10000}},
    }
    assert "it needs" in icsweep("run", icsweep.write(sweep), "-o", icsweep.output, status=1).stderr

"""Under a limit on the size of files, every command that writes says so, and leaves no part of a file."""
import os
from pathlib import Path

import pytest

from support import BINARY, ROOT, case, stack

RACETRACK = {"type": "coil", "cable": stack(1), "inner_radius": 0.03, "turns": 3, "turn_pitch": 2e-4, "straight": 0.1}
TAPE = ROOT / "jobs" / "materials" / "synthetic-tape.csv"


def assert_too_large(icsweep, *words, limit=200, **options):
    before = set(os.listdir(icsweep.folder))
    message = icsweep(*words, prefix=["prlimit", f"--fsize={limit}"], status=1, **options).stderr
    assert message.count("File too large") == 1 and str(words[-1]) in message
    assert set(os.listdir(icsweep.folder)) == before


@pytest.mark.parametrize("geometry", [stack(2), RACETRACK], ids=["stack", "racetrack"])
def test_a_detail_and_its_exports(icsweep, geometry):
    icsweep.solve(case(geometry=geometry))
    assert_too_large(icsweep, "detail", icsweep.output, "-o", "detail.h5", limit=40960)
    assert_too_large(icsweep, "export", icsweep.output, "-o", "rows.csv")
    icsweep("detail", icsweep.output, "-o", "detail.h5")
    assert_too_large(icsweep, "export", "detail.h5", "-o", "strands.vtu")


def test_an_example_and_a_fit(icsweep):
    assert_too_large(icsweep, "init", "roebel-width")
    assert_too_large(icsweep, "fit", TAPE, "--sample-width", "4 mm", "--self-field", "keep", "-o", "tape.json")


def test_standard_output(icsweep):
    redirected = ["sh", "-c", 'exec prlimit --fsize=200 "$@" > schema.json', "sh"]
    assert "cannot write the output" in icsweep("schema", prefix=redirected, status=1).stderr


def test_a_figure(icsweep):
    icsweep.run({"case": case(), "sweep": {"material.n": [20, 30]}})
    plot = Path(BINARY).with_name("icsweep-plot")
    icsweep(icsweep.output, "-o", "whole.png", program=plot)  # Matplotlib may have a cache to write first
    assert_too_large(icsweep, icsweep.output, "-o", "figure.png", program=plot)

"""Stopping cleanly, and going on."""
import json
import shlex
import signal

import h5py
import numpy as np
import pytest

from running import long_sweep, ranks_of, rows_done, send, wait_until
from support import FILAMENT, MATERIAL, ROEBEL, assert_identical, case, read, stack, statuses

SMALL = {"case": case(solver=FILAMENT), "sweep": {"geometry.width": {"from": "1 mm", "to": "4 mm", "count": 300}}}


def resume(icsweep, sweep, *words, **options):
    return icsweep("run", icsweep.write(sweep), "-o", icsweep.output, "--resume", *words, **options)


@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize("ranks", [0, 2])
def test_a_signal_stops_with_status_4_and_the_command_that_continues(icsweep, number, ranks):
    output = icsweep.folder / "it's here.h5"
    process = icsweep.start("run", icsweep.write(long_sweep(300)), "-o", output, ranks=ranks)
    wait_until(lambda: rows_done(output))
    assert "pending" in icsweep("show", output).stdout
    # mpirun passes SIGUSR1 on, but answers the others by ending the job with a status of its own.
    send(ranks_of(process)[1:] if ranks and number != signal.SIGUSR1 else [process.pid], number)
    words = shlex.split(icsweep.finish(process, status=4).stderr.split("To continue:\n")[1].splitlines()[0])
    assert words[:3] == ["mpirun", "-np", "2"] or not ranks
    done = rows_done(output)
    icsweep(*words[words.index("run") :], "--time-limit", "2s", status=4)
    assert rows_done(output) > done


def test_the_time_limit_interrupts_a_long_case(icsweep):
    tapes = {"type": "tapes", "width": 4e-3, "thickness": 1e-6, "tapes": [{"x": i, "angle": 9 * i} for i in range(50)]}
    icsweep.run(
        {"case": case(geometry=tapes, solver={"method": "filament", "elements": 100000})},
        "--time-limit",
        "0.5s",
        status=4,
    )
    assert statuses(icsweep.output) == ["pending"]


def test_resume_solves_only_pending_and_damaged_rows(icsweep):
    whole = icsweep.run(SMALL)
    with h5py.File(icsweep.output, "r+") as file:
        file["status"][100:150] = 0
        file["p"][7, 3] = np.nan
        file["ic"][299] = 1
    assert "2 rows fail their checksum" in icsweep("show", icsweep.output).stdout
    assert "2 damaged rows" in resume(icsweep, SMALL, ranks=3).stderr
    again = read(icsweep.output)
    assert_identical(again, whole)
    solved_again = set(np.flatnonzero(again["seconds"] != whole["seconds"]))
    assert solved_again and solved_again <= {7, *range(100, 150), 299}


def test_failed_cases_are_retried_only_when_asked(icsweep):
    sweep = {"case": case(geometry=stack(3), solver=FILAMENT), "sweep": {"solver.elements": [100, 100000]}}
    assert (
        resume(icsweep, sweep, "--memory", "20M", "--threads", 1, ranks=2, status=3).stdout.count("out_of_memory:") == 1
    )
    resume(icsweep, sweep, status=3)
    assert statuses(icsweep.output) == ["ok", "out_of_memory"]
    resume(icsweep, sweep, "--retry-failed")


DATA = "B (T),Jc (A/m^2)\n0,3e10\n1,1e10\n"
BASE = {
    "case": case(solver=FILAMENT),
    "sweep": {
        "criterion": ["max", "avg"],
        "field.magnitude": [0, 0.1],
        "material": [
            MATERIAL,
            {"model": "expression", "jc": "1e10/(1+B)", "n": 20},
            {"model": "table", "file": "tape.csv", "n": 20},
        ],
    },
}


@pytest.mark.parametrize(
    "old, new, expected",
    [
        ('"width": 0.0018', '"width": 0.0019', "case.geometry.width was 0.0018 and is now 0.0019"),
        ("[0, 0.1]", "[0, 0.2]", "value 1 of field.magnitude"),
        ("[0, 0.1]", "[0, 0.1, 0.2]", "length of axis field.magnitude"),
        ('["max", "avg"]', '["avg", "max"]', "case.criterion"),
        ("(1+B)", "(2+B)", "material.jc"),
        ("1,1e10", "1,2e10", "material.file"),
        ('{"case"', '{"output": {"strands": false}, "case"', "output.strands"),
    ],
)
def test_a_change_of_meaning_is_refused(icsweep, old, new, expected):
    icsweep.write(DATA, "tape.csv")
    icsweep.run(BASE)
    before = icsweep.output.read_bytes()
    icsweep.write(DATA.replace(old, new), "tape.csv")
    assert expected in resume(icsweep, json.dumps(BASE).replace(old, new), status=2).stderr
    assert icsweep.output.read_bytes() == before


def test_a_change_of_spelling_is_not(icsweep):
    icsweep.write(DATA, "tape.csv")
    icsweep.run(BASE)
    icsweep.write("# checked\nB (mT);Jc (MA/cm^2)\n1000;1\n0;3\n", "tape.csv")
    respelled = {
        "title": "new",
        **BASE,
        "case": {"ec": "1 uV/cm", **BASE["case"], "geometry": {**ROEBEL, "width": "1.8 mm"}},
    }
    assert (
        "12 done earlier" in resume(icsweep, "// again\n" + json.dumps(respelled).replace("(1+B)", "( 1 + B )")).stdout
    )


def test_force_keeps_the_old_file_until_the_sweep_has_passed(icsweep):
    icsweep.run(SMALL)
    before = icsweep.output.read_bytes()
    icsweep.run({"case": case(criterion="mean")}, status=2)
    assert icsweep.output.read_bytes() == before


@pytest.mark.parametrize("second", ["--resume", "--force"])
def test_a_file_in_use_is_refused_until_its_run_is_dead(icsweep, second):
    sweep = icsweep.write(long_sweep(300))
    first = icsweep.start("run", sweep, "-o", icsweep.output, "--threads", 1, prefix=["nice"])
    wait_until(icsweep.output.exists)
    (icsweep.folder / "link.h5").symlink_to(icsweep.output)
    for name in ("out.h5", "link.h5"):
        assert icsweep("run", sweep, "-o", name, second, ranks=2, status=2).stderr.count("in use by another run") == 1
    first.kill()
    icsweep.finish(first, status=None)
    icsweep("run", sweep, "-o", icsweep.output, second, "--time-limit", "0.1s", status=4)


def test_other_writers_and_many_ranks_give_the_same_file(icsweep):
    alone = icsweep.run(SMALL)
    assert_identical(icsweep.run(SMALL, "--writer", "root", ranks=3), alone)
    assert_identical(icsweep.run(SMALL, ranks=32), alone)

"""No job waits for ever, whatever MPI buffers and whichever rank stops answering."""
import signal
import time

import pytest

from running import long_sweep, ranks_of, rows_done, send, wait_until
from support import BINARY, FILAMENT, FULL, assert_identical, case, fault, in_full

QUICKLY = ["--patience", "2s"]


@pytest.mark.parametrize("writer", ["all", "root"])
def test_sends_that_are_not_buffered(icsweep, writer):
    sweep = {"case": case(solver=FILAMENT), "sweep": {"geometry.width": {"from": 1e-3, "to": 4e-3, "count": 5000}}}
    alone = icsweep.run(sweep)
    environment = {**fault("synchronous"), "UCX_RNDV_THRESH": "0"}
    for ranks in (3, 6):
        assert_identical(icsweep.run(sweep, "--writer", writer, ranks=ranks, env=environment), alone)


def start_long_run(icsweep, *words, **options):
    process = icsweep.start("run", icsweep.write(long_sweep(300)), "-o", icsweep.output, *words, **options)
    return process, wait_until(lambda: rows_done(icsweep.output))


def assert_ends_and_resumes(icsweep, process, done, *blame):
    message = icsweep.finish(process, status=4).stderr
    assert any(each in message for each in blame) and "--resume" in message, message
    assert rows_done(icsweep.output) >= done and "checksum" not in icsweep("show", icsweep.output).stdout
    icsweep("run", "sweep.json", "-o", icsweep.output, "--resume", "--time-limit", "0.1s", status=4)


@pytest.mark.parametrize("rank, writer", [(2, "all"), (0, "all"), (1, "root")])
def test_a_stopped_rank_is_named(icsweep, rank, writer):
    process, done = start_long_run(icsweep, "--writer", writer, *QUICKLY, ranks=3)
    send([ranks_of(process)[rank]], signal.SIGSTOP)
    assert_ends_and_resumes(icsweep, process, done + (rank > 0), f"rank {rank}, on")


@in_full
def test_the_time_limit_does_not_wait_out_the_patience(icsweep):
    process, done = start_long_run(icsweep, "--time-limit", "8s", "--patience", "1h", ranks=3)
    send([ranks_of(process)[1]], signal.SIGSTOP)
    assert_ends_and_resumes(icsweep, process, done + 1, "rank 1, on")


def test_a_job_that_is_suspended_whole_goes_on(icsweep):
    process, _ = start_long_run(icsweep, *QUICKLY, ranks=2)
    send(ranks_of(process), signal.SIGSTOP)
    time.sleep(3)
    send(ranks_of(process), signal.SIGCONT)
    for _ in range(3):
        done = rows_done(icsweep.output)
        wait_until(lambda: rows_done(icsweep.output) > done)
    send(ranks_of(process)[1:], signal.SIGUSR1)
    assert "rank" not in icsweep.finish(process, status=4).stderr


@pytest.mark.parametrize("kind, ranks", [("solver", 0), ("write", 2)] + FULL * [("solver", 2), ("write", 0)])
def test_a_call_that_never_returns(icsweep, kind, ranks):
    process, done = start_long_run(icsweep, *QUICKLY, ranks=ranks, env=fault(kind))
    icsweep.write("", "hang")
    time.sleep(1.2)
    send(ranks_of(process) if ranks else [process.pid], signal.SIGUSR1)
    assert_ends_and_resumes(icsweep, process, done, "has not answered" if kind == "solver" else "still writing rows")


def test_a_rank_that_never_joins_the_set_up(icsweep):
    words = ["run", icsweep.write(long_sweep(300)), "-o", icsweep.output, *QUICKLY]
    icsweep.write("", "hang")
    hung = [f"{name}={value}" for name, value in fault("write").items()]
    ended = icsweep(
        *hung, BINARY, *words, "--time-limit", "1s", ":", "-np", 1, BINARY, *words, ranks=1, program="env", status=4
    )
    assert "rank 0, on" in ended.stderr

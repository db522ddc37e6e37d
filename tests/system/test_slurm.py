"""The shipped scripts on a real Slurm."""
import os
import shutil
import tempfile
from pathlib import Path

import h5py
import pytest

from cluster import SEARCH_PATH, Cluster
from running import long_sweep, rows_done, wait_until
from support import BINARY, ROOT, assert_identical, read


@pytest.fixture(scope="module")
def slurm():
    if not all(shutil.which(name, path=SEARCH_PATH) for name in ("munged", "slurmctld", "slurmd", "sbatch")):
        assert not os.environ.get("ICSWEEP_REQUIRE_SLURM"), "Slurm is not installed"
        pytest.skip("needs Debian's slurmctld, slurmd, slurm-client and munge")
    # Socket paths must be short.
    with tempfile.TemporaryDirectory(prefix="slurm") as folder:
        cluster = Cluster(Path(folder))
        try:
            cluster.start()
            yield cluster
        finally:
            cluster.stop()


def submit(slurm, icsweep, script, sweep, *options):
    return slurm("sbatch", "--parsable", *options, ROOT / "jobs" / script, sweep, cwd=icsweep.folder).stdout.strip()


def ended(slurm, job):
    return slurm.job(job)["JobState"] in ("COMPLETED", "FAILED", "CANCELLED") and slurm.job(job)


def test_a_signalled_job_requeues_itself_and_finishes(slurm, icsweep):
    name = "it's $(a) sweep"
    sweep = icsweep.write(long_sweep(12), name + ".json")
    output = icsweep.folder / "results" / (name + ".h5")
    job = submit(slurm, icsweep, "slurm-mpi.sh", sweep, "--ntasks=2")
    wait_until(lambda: rows_done(output))
    slurm("scancel", "--signal=USR1", job)
    wait_until(lambda: slurm.job(job)["Restarts"] == "1")
    final = wait_until(lambda: ended(slurm, job), 300)
    assert (final["JobState"], final["ExitCode"]) == ("COMPLETED", "0:0")
    log = (icsweep.folder / f"slurm-{job}.out").read_text()
    assert "Stopped early" in log and "done earlier" in log and log.count("on 2 ranks x 1 thread") == 2
    assert_identical(read(output), icsweep.run(sweep, ranks=2))


def test_the_hybrid_script_gives_each_rank_its_threads(slurm, icsweep):
    job = submit(
        slurm, icsweep, "slurm-hybrid.sh", ROOT / "jobs" / "roebel-table2.json", "--ntasks=2", "--cpus-per-task=2"
    )
    assert wait_until(lambda: ended(slurm, job))["JobState"] == "COMPLETED"
    with h5py.File(icsweep.folder / "results" / "roebel-table2.h5") as file:
        assert (file.attrs["ranks"], file.attrs["threads"]) == (2, 2)


def test_a_cancelled_job_stays_cancelled(slurm, icsweep):
    job = submit(slurm, icsweep, "slurm-mpi.sh", icsweep.write(long_sweep(300)), "--ntasks=2")
    wait_until(lambda: rows_done(icsweep.folder / "results" / "sweep.h5"))
    slurm("scancel", job)
    final = wait_until(lambda: ended(slurm, job))
    assert (final["JobState"], final["Restarts"]) == ("CANCELLED", "0")


def test_srun_without_mpi_is_explained(slurm, icsweep):
    done = slurm(
        "srun",
        "--mpi=none",
        "-n",
        3,
        BINARY,
        "run",
        ROOT / "jobs" / "roebel-table2.json",
        check=False,
        cwd=icsweep.folder,
    )
    assert done.returncode == 2 and done.stderr.count("srun --mpi=pmix") == 1
    assert not (icsweep.folder / "results").exists()

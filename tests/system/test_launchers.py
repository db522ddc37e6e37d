"""Other sites' launchers."""
import shlex
import shutil
import signal

import pytest

from running import long_sweep, rows_done, wait_until
from support import HYDRA, MPIRUN, ROOT

TABLE_2 = ROOT / "jobs" / "roebel-table2.json"
under_hydra = pytest.mark.skipif(not HYDRA, reason="needs a build with MPICH")


@pytest.mark.parametrize("ranks", [0, 2])
def test_table_2(icsweep, ranks):
    assert icsweep.run(TABLE_2, ranks=ranks)["ic"][:2] == pytest.approx([535.8287459, 539.2499125], rel=1e-6)


@pytest.mark.parametrize(
    "words", [["mpirun.openmpi", "--oversubscribe"]] if HYDRA else [["mpiexec.hydra"], ["mpiexec.hydra", "-pmi-port"]]
)
def test_another_mpis_launcher_is_named(icsweep, words):
    if not shutil.which(words[0]):
        pytest.skip(f"needs {words[0]}")
    options = {"prefix": [*words, "-n", "3"], "env": {"ASAN_OPTIONS": "detect_leaks=0"}}
    message = icsweep("run", TABLE_2, status=2, **options).stderr
    assert message.count("does not match the MPI") == 1 and "in use" not in message
    assert not (icsweep.folder / "results").exists()


@under_hydra
def test_hydra_through_a_port(icsweep):
    assert "on 3 ranks" in icsweep("run", TABLE_2, ranks=3, launch=["-pmi-port"]).stdout


@under_hydra
@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGTERM, signal.SIGINT])
def test_a_signal_to_hydra(icsweep, number):
    process = icsweep.start("run", icsweep.write(long_sweep(300)), "-o", icsweep.output, ranks=2)
    wait_until(lambda: rows_done(icsweep.output))
    process.send_signal(number)
    ended = icsweep.finish(process, status=4)
    assert shlex.split(ended.stderr.split("To continue:\n")[1].splitlines()[0])[:3] == [MPIRUN, "-n", "2"]
    assert "pending" in ended.stdout


@pytest.mark.skipif(HYDRA, reason="needs a build with Open MPI")
def test_open_mpi_5_gets_the_command_before_any_signal(icsweep):
    assert "--resume" not in icsweep("run", TABLE_2, ranks=2).stderr
    assert "mpirun -np 2" in icsweep("run", TABLE_2, "--force", ranks=2, env={"PRTE_LAUNCHED": "1"}).stderr

"""Two hosts of the test's own making, joined by TCP alone."""
import os
import shutil
import signal
import subprocess

import pytest

from running import long_sweep, rows_done, send, wait_until
from support import FULL, HYDRA, assert_identical, read

ADDRESSES = ["192.0.2.1", "192.0.2.2"]  # reserved for examples, and these exist only in the namespaces


def namespace_of(pid):
    try:
        return os.readlink(f"/proc/{pid}/ns/net")
    except OSError:
        return None


def enter(host):
    return ["nsenter", "--preserve-credentials", "--user", "--net", "--uts", "--target", str(host.pid)]


@pytest.fixture
def hosts():
    """Two processes that each hold a network namespace, the second made inside the first's user namespace."""
    path = os.environ["PATH"] + ":/usr/sbin:/sbin"
    ip = shutil.which("ip", path=path)
    if not ip or subprocess.run(["unshare", "-rn", ip, *"link add link0 type veth peer name link1".split()]).returncode:
        pytest.skip("network namespaces cannot be made here")
    made = []
    try:
        for name in ("near", "far"):
            unshare = [*enter(made[0]), "unshare", "-nu"] if made else ["unshare", "-rnu"]
            holder = ["sh", "-c", f"hostname {name} && echo && exec cat"]
            made.append(subprocess.Popen([*unshare, *holder], stdin=subprocess.PIPE, stdout=subprocess.PIPE))
            assert made[-1].stdout.readline()
        subprocess.run(
            [*enter(made[0]), ip, *f"link add link0 type veth peer name link1 netns {made[1].pid}".split()], check=True
        )
        for i, host in enumerate(made):
            for words in (f"address add {ADDRESSES[i]}/24 dev link{i}", f"link set link{i} up", "link set lo up"):
                subprocess.run([*enter(host), ip, *words.split()], check=True)
        yield made
    finally:
        for host in made:
            host.communicate()


@pytest.mark.skipif(HYDRA, reason="it is written for Open MPI's remote launch")
@pytest.mark.parametrize("writer", ["all"] + FULL * ["root"])
def test_the_far_rank_is_killed_and_the_run_resumed(icsweep, hosts, writer):
    sweep = icsweep.write(long_sweep(5))
    agent = icsweep.write(f'#!/bin/sh\nshift\nexec nsenter --net --uts --target {hosts[1].pid} sh -c "$*"\n', "agent")
    agent.chmod(0o755)
    options = {
        "ranks": 2,
        "prefix": enter(hosts[0]),
        "launch": ["--host", ",".join(ADDRESSES), "--bind-to", "none", "-x", "ASAN_OPTIONS"],
        "env": {"OMPI_MCA_btl": "self,tcp", "OMPI_MCA_plm_rsh_agent": str(agent)},
    }
    words = ["run", sweep, "-o", "two.h5", "--resume", "--threads", 1, "--writer", writer]
    process = icsweep.start(*words, **options)
    wait_until(lambda: rows_done(icsweep.folder / "two.h5") or process.poll() is not None)
    named = subprocess.run(["pgrep", "-x", "icsweep"], capture_output=True, text=True).stdout.split()
    far = [int(pid) for pid in named if namespace_of(pid) == namespace_of(hosts[1].pid)]
    assert len(far) == 1, icsweep.finish(process, status=None).stderr
    send(far, signal.SIGKILL)
    assert icsweep.finish(process, status=None).returncode != 0
    printed = icsweep(*words, **options).stdout
    assert "done earlier" in printed and "on 2 ranks" in printed and "Note" not in printed
    assert_identical(read(icsweep.folder / "two.h5"), icsweep.run(sweep))

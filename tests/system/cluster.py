"""A real one-node Slurm, private to a folder and listening on loopback alone."""
import getpass
import os
import socket
import subprocess

from running import wait_until
from support import BINARY, ENVIRONMENT

CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket,cred_expire=5
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
TmpFS={folder}
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0,bf_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=2000
PartitionName=main Nodes=node Default=YES State=UP
"""
SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin"


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.daemons = []
        own = {name: value for name, value in ENVIRONMENT.items() if not name.startswith(("SLURM", "SBATCH"))}
        self.environment = {
            **own,
            "PATH": SEARCH_PATH,
            "SLURM_CONF": f"{folder}/slurm.conf",
            "ICSWEEP": BINARY,
            "ASAN_OPTIONS": "detect_leaks=0",
            "PMIX_MCA_psec": "native",
        }

    def start(self):
        folder = self.folder
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(folder=folder, user=getpass.getuser(), ports=free_ports())
        )
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        for name in ("state", "spool"):
            (folder / name).mkdir()
        self.launch(
            "munged",
            "--foreground",
            "--force",
            f"--socket={folder}/munge.socket",
            *(f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")),
        )
        wait_until((folder / "munge.socket").exists)
        self.launch("slurmctld", "-D")
        self.launch("slurmd", "-D", "-N", "node")
        wait_until(lambda: self("sinfo", "-h", "-o", "%T", check=False).stdout.strip() == "idle")

    def launch(self, *command):
        with open(self.folder / f"{command[0]}.log", "w") as log:
            self.daemons.append(
                subprocess.Popen(command, env=self.environment, stdout=log, stderr=log, cwd=self.folder)
            )

    def stop(self):
        try:
            if len(self.daemons) == 3:
                self("scancel", "--partition=main", check=False)
                wait_until(lambda: not self("squeue", "-h", check=False).stdout.strip(), 60)
        finally:
            for daemon in reversed(self.daemons):
                daemon.terminate()
                daemon.wait(60)

    def __call__(self, *command, check=True, cwd=None):
        return subprocess.run(
            [str(word) for word in command],
            env=self.environment,
            cwd=cwd or self.folder,
            check=check,
            capture_output=True,
            text=True,
            timeout=120,
        )

    def job(self, number):
        return dict(
            word.split("=", 1) for word in self("scontrol", "show", "job", number).stdout.split() if "=" in word
        )

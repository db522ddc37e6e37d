"""Running the icsweep program."""
import atexit
import functools
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

from ._native import place_of
from ._problems import Error, InputError, without_place

BAD_INPUT, CASES_FAILED, STOPPED_EARLY = 2, 3, 4

PROGRESS = re.compile(r" *\d+% \d+/\d+|Taking the self-field out")


@functools.cache
def scratch_of(process: int) -> str:
    folder = tempfile.mkdtemp(prefix="icsweep-")

    @atexit.register
    def remove() -> None:
        if os.getpid() == process:  # and not in a fork of it
            shutil.rmtree(folder, ignore_errors=True)

    return folder


def new_scratch() -> Path:
    """An empty folder that lasts until Python ends."""
    return Path(tempfile.mkdtemp(dir=scratch_of(os.getpid())))


def options(**given: Any) -> list[str]:
    """As a command line has them."""
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in given.items()
        if value is not None and value is not False
    ]


def launcher_environment() -> dict[str, str]:
    """Lets Open MPI start the ranks that were asked for, also on hardware threads, and in a container as root."""
    lenient = ["OMPI_MCA_rmaps_base_oversubscribe", "OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"]
    return {**dict.fromkeys(lenient, "1"), **os.environ}


def in_keywords(message: str) -> str:
    """The program's advice, with its options as they are spelt here."""
    message = re.sub(r" \(to `fit`, --[a-z-]+\)", "", message)
    message = re.sub(r"(?<!\S)--(force|resume)\b", r"\1=True", message).replace(" with -o", " as `output`")
    return re.sub(r"(?<!\S)--([a-z-]+)( N\b)?", lambda found: f"`{found[1].replace('-', '_')}`", message)


def relay(errors: IO[str], quiet: bool) -> str:
    """Shows the progress, and returns the rest."""
    kept = []
    for line in errors:
        if not PROGRESS.match(line):
            kept.append(line)
        elif not quiet:
            print(line, end="", file=sys.stderr, flush=True)
    return "".join(kept)


def call(words: Sequence[str], launcher: Sequence[str] = (), quiet: bool = False) -> tuple[int, str]:
    """The exit status and what was said beside the progress, unless that status means that nothing was written."""
    try:
        process = subprocess.Popen(
            [*launcher, place_of("program"), *words],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
            env=launcher_environment() if launcher else None,
        )
    except OSError as problem:
        raise Error(f"cannot start {problem.filename}: {problem.strerror}") from None
    with process:
        assert process.stderr
        try:
            said = relay(process.stderr, quiet)
        except BaseException:
            # Launchers pass this signal on, and a run then stores the cases that it has finished.
            process.send_signal(signal.SIGUSR1)
            process.communicate()
            raise
    own = re.search(r"(?ms)^icsweep: (.*?)(?=^---|\Z)", said)
    message = without_place(in_keywords(own[1]) if own else said).strip()
    if process.returncode == BAD_INPUT:
        raise InputError(message)
    if process.returncode not in (0, CASES_FAILED, STOPPED_EARLY):
        raise Error(message or f"icsweep ended with status {process.returncode}")
    return process.returncode, message

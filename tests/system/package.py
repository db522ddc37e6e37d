"""The Python package, as it is imported after a build."""
import json
import subprocess
import sys
from pathlib import Path

import pytest

from support import BINARY, ENVIRONMENT, SANITIZED

FOLDER = str(Path(BINARY).parent / "python")
sys.path.insert(0, FOLDER)

import icsweep as api  # noqa: E402, F401

marks = [
    pytest.mark.skipif(SANITIZED, reason="Python cannot load a sanitized library"),
    pytest.mark.filterwarnings("error::UserWarning", "error::pytest.PytestUnraisableExceptionWarning"),
]


def in_python(script, folder, given=None, **variables):
    """What it prints. It has the package, and `given`."""
    words = [sys.executable, "-B", "-c", f"import icsweep, json\ngiven = json.loads({json.dumps(given)!r})\n{script}"]
    environment = {**ENVIRONMENT, "PYTHONPATH": FOLDER, **variables}
    done = subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and "Exception ignored" not in done.stderr, done.stdout + done.stderr
    return done.stdout

"""The build backend (PEP 517) that makes a wheel with CMake.

It needs nothing from a package index, which a cluster's nodes often cannot reach. ICSWEEP_CMAKE adds CMake options.
"""
import base64
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any, Optional

ROOT = Path(__file__).resolve().parents[1]
VERSION = re.findall(r"project\(icsweep VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
NAME = f"icsweep-{VERSION}"
# It calls the library through ctypes, so one wheel serves every Python 3.
TAG = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())

METADATA = f"""\
Metadata-Version: 2.1
Name: icsweep
Version: {VERSION}
Summary: Critical current of superconducting cables and coils, swept over their design
Requires-Python: >=3.9
Requires-Dist: numpy
Requires-Dist: xarray
Requires-Dist: matplotlib>=3.6
"""
ENTRY_POINTS = """\
[console_scripts]
icsweep = icsweep._native:become_program
icsweep-plot = icsweep.figures.command:run
"""
SOURCES = "CMakeLists.txt README.md pyproject.toml cmake docs include jobs matlab python scripts src".split()
BESIDE_THE_PROGRAM = ["icsweep-fem.so", "icsweep-mesher"]


def metadata() -> str:
    """Debian installs h5py under another name, so pip would look for a second one, and fail where it is offline."""
    probe = "import h5py, importlib.metadata as m; assert all(d.metadata['Name'] != 'h5py' for d in m.distributions())"
    hidden = not subprocess.run([sys.executable, "-I", "-c", probe], capture_output=True).returncode
    return METADATA + ("" if hidden else "Requires-Dist: h5py>=3\n")


def build(folder: Path) -> None:
    options = shlex.split(os.environ.get("ICSWEEP_CMAKE", ""))
    subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DBUILD_TESTING=OFF", *options], check=True)
    subprocess.run(["cmake", "--build", folder, "--parallel", str(len(os.sched_getaffinity(0)))], check=True)


def package_files(folder: Path) -> dict[str, bytes]:
    package = folder / "python" / "icsweep"
    if not package.is_dir():
        raise SystemExit("icsweep's Python package needs cJSON: see docs/install.md")
    files = {f"icsweep/{path.relative_to(package)}": path.read_bytes() for path in package.rglob("*") if path.is_file()}
    places = {part: Path(place).name for part, place in json.loads(files["icsweep/places.json"]).items()}
    files["icsweep/places.json"] = json.dumps({part: f"native/{name}" for part, name in places.items()}).encode()
    for name in [*places.values(), *BESIDE_THE_PROGRAM]:
        if (folder / name).exists():
            files[f"icsweep/native/{name}"] = (folder / name).read_bytes()
    return files


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: Optional[dict[str, Any]] = None, metadata_directory: Optional[str] = None
) -> str:
    # Beside the source if it may be, where a compiler cache sees the same paths each time.
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT if os.access(ROOT, os.W_OK) else None) as folder:
        build(Path(folder))
        files = package_files(Path(folder))
    about = f"{NAME}.dist-info"
    files[f"{about}/METADATA"] = metadata().encode()
    files[f"{about}/entry_points.txt"] = ENTRY_POINTS.encode()
    files[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: icsweep\nRoot-Is-Purelib: false\nTag: {TAG}\n".encode()
    files[f"{about}/RECORD"] = "".join([*map(record_line, files, files.values()), f"{about}/RECORD,,\n"]).encode()
    path = Path(wheel_directory) / f"{NAME}-{TAG}.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/native/" in name else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def build_sdist(sdist_directory: str, config_settings: Optional[dict[str, Any]] = None) -> str:
    path = Path(sdist_directory) / f"{NAME}.tar.gz"
    with tarfile.open(path, "w:gz") as archive, tempfile.NamedTemporaryFile("w") as about:
        about.write(metadata())
        about.flush()
        archive.add(about.name, f"{NAME}/PKG-INFO")
        for name in SOURCES:
            archive.add(ROOT / name, f"{NAME}/{name}", filter=lambda item: None if "__pycache__" in item.name else item)
    return path.name

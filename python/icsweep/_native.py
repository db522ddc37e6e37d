"""Finding the compiled library and program, and declaring the library's functions."""
import ctypes
import functools
import json
import os
import signal
import sys
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_ulong, c_void_p
from pathlib import Path
from typing import Any

from ._problems import Error

BAD_INPUT = -2

Poll = ctypes.CFUNCTYPE(c_int, c_void_p)


class Dataset(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("units", c_char_p),
        ("meaning", c_char_p),
        ("first", c_size_t),
        ("count", c_size_t),
        ("is_array", c_int),
        ("is_whole", c_int),
    ]


class Results(ctypes.Structure):
    _fields_ = [
        ("datasets", POINTER(Dataset)),
        ("count", c_size_t),
        ("values", c_void_p),
        ("length", c_size_t),
        ("layout", c_ulong),
    ]


SIGNATURES: dict[str, list[Any]] = {  # the result, and then the arguments
    "solver_new": [c_void_p, c_int],
    "solver_free": [None, c_void_p],
    "message": [c_char_p, c_void_p],
    "status_name": [c_char_p, c_int],
    "warning_name": [c_char_p, c_int],
    "warning_meaning": [c_char_p, c_int],
    "poll_with": [None, c_void_p, Poll, c_void_p],
    "version": [c_char_p],
    "load": [c_int, c_void_p, c_char_p, c_char_p],
    "load_file": [c_int, c_void_p, c_char_p],
    "set": [c_int, c_void_p, c_char_p, c_double],
    "set_json": [c_int, c_void_p, c_char_p, c_char_p],
    "solve_loaded": [c_int, c_void_p],
    "note": [c_char_p, c_void_p, c_int],
    "all_results": [POINTER(Results), c_void_p],
}

FOLDER = Path(__file__).absolute().parent  # not resolved: in a build folder the modules are links


def place_of(part: str) -> str:
    """The build writes places.json, with the paths of the `library` and the `program` from this folder."""
    try:
        places = json.loads((FOLDER / "places.json").read_text())
    except FileNotFoundError:
        raise Error(f"{FOLDER} is the package's source: import it from build/python, or `pip install` it") from None
    if part not in places:
        raise Error("this icsweep was built with ICSWEEP_LIBRARY_ONLY, so it has only `solve` and `Solver`")
    return os.path.realpath(FOLDER / str(places[part]))


@functools.cache
def library() -> ctypes.CDLL:
    """Its calls release the interpreter's lock."""
    try:
        loaded = ctypes.CDLL(place_of("library"))
    except OSError as problem:
        raise Error(f"libicsweep does not load: {problem}") from None
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(loaded, f"icsweep_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


def text_of(encoded: bytes) -> str:
    return encoded.decode(errors="replace")


def version() -> str:
    """Of the compiled library."""
    return text_of(library().icsweep_version())


def become_program() -> None:
    """The `icsweep` command of a wheel."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    try:
        os.execv(place_of("program"), sys.argv)
    except Error as problem:
        sys.exit(f"icsweep: {problem}")

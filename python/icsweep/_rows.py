"""Opening icsweep's HDF5 files, and reading rows as src/store/rows.c does."""
import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ._problems import InputError

FORMAT_VERSION = 1


@contextlib.contextmanager
def reading(path: Path) -> Iterator[Any]:
    """Through a Python file, so that HDF5 takes no lock: a run may be writing, and some file systems refuse locks."""
    with contextlib.ExitStack() as opened:
        stream = opened.enter_context(path.open("rb"))
        try:
            file = opened.enter_context(h5py.File(stream, "r"))
        except OSError:
            raise InputError(f"{path} is not an HDF5 file, or is cut short") from None
        if file.attrs.get("kind") not in ("sweep", "detail") or file.attrs.get("format_version") != FORMAT_VERSION:
            raise InputError(f"{path} is not a file of icsweep's format {FORMAT_VERSION}")
        yield file


def fold(hashes: Any, words: Any) -> Any:
    """ics_hash of src/base/numeric.h."""
    z = (hashes ^ words) + np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


def sound_rows(file: Any) -> dict[str, Any]:
    """The datasets that a run fills. A row that is pending, or fails its checksum, is blank."""
    columns = {name: file[name][...] for name in file["checksum"].attrs["covers"]}
    cases = len(columns["status"])
    hashes = fold(np.uint64(0), np.arange(cases, dtype=np.uint64))
    for values in columns.values():
        numbers = values.astype(np.float64).reshape(cases, -1)
        for words in np.where(np.isnan(numbers), np.uint64(1), numbers.view(np.uint64)).T:
            hashes = fold(hashes, words)
    blank = (columns["status"] == 0) | (hashes.astype(np.uint32) != file["checksum"][...])
    for values in columns.values():
        values[blank] = np.nan if values.dtype.kind == "f" else 0
    return columns

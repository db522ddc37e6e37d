"""Python's values as the JSON of a sweep file."""
import json
import math
import numbers
import os
from collections.abc import Mapping
from typing import Any, Union

from ._problems import InputError
from ._tables import array_items, is_table, refuse_units, table_lines

Json = Mapping[str, Any]
FileName = Union[str, "os.PathLike[str]"]

SWEEP_KEYS = {"case", "sweep", "optimize", "output", "where", "title"}


def holds_data(path: str) -> bool:
    """A material's `data`, or one value of an axis over it."""
    *_, parent, key = ["", *path.split(".")]
    return key == "data" and parent not in ("sweep", "parameters", "let") or (parent == "data" and key.isdigit())


def plain(value: Any, path: str) -> Any:
    """With nothing but JSON's own types."""
    if value is None or isinstance(value, (str, bool)):
        return value
    refuse_units(value, path)
    if isinstance(value, numbers.Real):
        if not math.isfinite(value):
            raise InputError(f"{path}: {value} is not a finite number")
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if holds_data(path) and is_table(value):
        return table_lines(value, path)
    if isinstance(value, Mapping):
        return {str(key): plain(item, f"{path}.{key}" if path else str(key)) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item, f"{path}.{index}") for index, item in enumerate(value)]
    if hasattr(value, "columns") and path.endswith("file"):
        raise InputError(f"{path}: a table in memory goes under `data`, with any n as one of its columns")
    if hasattr(value, "__array__"):
        return plain(array_items(value, path), path)
    raise InputError(f"{path}: expected a number, text, a path, a list or a dict, found a {type(value).__name__}")


def value_text(value: Any, path: str) -> bytes:
    return json.dumps(plain(value, path), ensure_ascii=False).encode(errors="surrogateescape")


def sweep_text(given: Json) -> bytes:
    """Of a whole sweep file, or of its `case` alone."""
    if not isinstance(given, Mapping):
        raise InputError(f"expected a dict or a file's name, found a {type(given).__name__}")
    if "case" not in given and SWEEP_KEYS & given.keys():
        key = min(SWEEP_KEYS & given.keys())
        raise InputError(f'missing key `case`: `{key}` goes beside it, as in {{"case": {{...}}, "{key}": ...}}')
    return value_text(given if "case" in given else {"case": given}, "")

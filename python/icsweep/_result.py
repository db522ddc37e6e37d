"""What solving one case gives."""
import struct
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from ._native import library, text_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Column(NamedTuple):
    offset: int  # in bytes
    length: int
    is_array: bool
    is_whole: bool
    units: str


NUMBER = struct.Struct("d")


def bits_in(mask: int) -> list[int]:
    return [bit for bit in range(mask.bit_length()) if mask >> bit & 1]


class Result(Mapping[str, Any]):
    """The datasets of a result file's row, as attributes and as keys. What was not solved is NaN.

    `status` is a word, and `warnings` a tuple of words. `message` says why a case failed, and `notes` what was assumed.
    """

    __slots__ = ("_columns", "_values", "message", "notes")

    # Every case has these. Others, such as `inductance` and `loss`, are there where they apply.
    status: str
    warnings: tuple[str, ...]
    ic: float
    ic_error: float
    e_avg: float
    p_max: float
    b_max: float
    b_centre: float
    p: "NDArray[np.float64]"
    e: "NDArray[np.float64]"
    strand_current: "NDArray[np.float64]"

    def __init__(self, columns: dict[str, Column], values: bytes, message: str, notes: tuple[str, ...]) -> None:
        self._columns = columns
        self._values = values  # decoded on demand, since a loop wants one or two of some thirty
        self.message = message
        self.notes = notes

    def __getitem__(self, name: str) -> Any:
        offset, length, is_array, is_whole, _ = self._columns[name]
        if is_array:
            import numpy

            return numpy.frombuffer(self._values[offset : offset + length * NUMBER.size]).copy()
        (value,) = NUMBER.unpack_from(self._values, offset)
        if not is_whole:
            return value
        if name == "status":
            return text_of(library().icsweep_status_name(int(value)))
        if name == "warnings":
            return tuple(text_of(library().icsweep_warning_name(bit)) for bit in bits_in(int(value)))
        return int(value)

    def __getattr__(self, name: str) -> Any:
        if name[0] == "_":
            raise AttributeError(name)
        if name not in self._columns:
            raise AttributeError(f"this case has no result `{name}`: it has {', '.join(self)}")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __dir__(self) -> list[str]:
        return [*self, "ok", "units", "message", "notes"]

    def __eq__(self, other: object) -> bool:
        return self is other

    @property
    def ok(self) -> bool:
        return self.status == "ok"

    @property
    def units(self) -> dict[str, str]:
        return {name: column.units for name, column in self._columns.items()}

    def __repr__(self) -> str:
        lines = [f"status: {self.status}" + (f" ({self.message})" if self.message else "")]
        lines += [f"warnings: {', '.join(self.warnings)}"] * bool(self.warnings)
        for name, column in self._columns.items():
            units = "" if column.units == "1" else f" {column.units}"
            if column.is_array:
                lines += [f"{name}: array of {column.length}{units and ' in'}{units}"] * bool(column.length)
            elif name not in ("status", "warnings") and self[name] == self[name]:
                lines.append(f"{name}: {self[name]:.6g}{units}")
        return "\n  ".join(["icsweep.Result", *lines])

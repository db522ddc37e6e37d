"""A result file as a grid over its axes."""
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np

from .style import Array, PlotError, Unit, parse_quantity, plain, unit_for

SYMBOLS = {
    "ic": r"Critical current $I_\mathrm{c}$",
    "e_avg": r"Electric field $E$",
    "current": r"Current $I$",
    "loss": "Loss",
    "loss_per_length": "Loss per length",
    "t_cs": r"Current-sharing temperature $T_\mathrm{cs}$",
}


@dataclass
class Axis:
    names: list[str]  # its own, and those of what it sets
    title: str
    units: str
    values: Array
    words: Optional[list[str]]
    sampled: bool
    index: int

    def __len__(self) -> int:
        return len(self.values)

    @property
    def unit(self) -> Unit:
        return unit_for(self.units, self.values)

    @property
    def label(self) -> str:
        return self.unit.label(self.title)

    @property
    def looks_logarithmic(self) -> bool:
        ordered = np.sort(self.values)
        return bool(
            len(self) > 3
            and ordered[0] > 0
            and ordered[-1] > 30 * ordered[0]
            and np.median(ordered) < 0.2 * ordered[-1]
        )

    def text(self, place: int) -> str:
        value = self.values[place]
        return self.words[int(value)] if self.words else unit_for(self.units, [value]).text(value)

    def place_of(self, text: str) -> int:
        """Of a word, or of the nearest number."""
        if not self.words:
            return int(np.argmin(abs(self.values - parse_quantity(text, self.units))))
        if plain(text) not in self.words:
            raise PlotError(f"{self.names[0]} has no value `{text}`: the choices are {', '.join(self.words)}")
        return int(np.argmax(self.values == self.words.index(plain(text))))


def title_of(dataset: Any) -> str:
    return SYMBOLS.get(dataset.name[1:], plain(dataset.attrs["long_name"]))


class Grid:
    def __init__(self, file: Any) -> None:
        self.file = file
        self.shape = tuple(int(length) for length in np.atleast_1d(file.attrs.get("axis_lengths", [])))
        self.status = file["status"][:].reshape(self.shape)
        self.axes = [self.read_axis(name, index) for index, name in enumerate(file.attrs.get("axis_names", []))]

    def with_attribute(self, name: str, value: str) -> list[Any]:
        return [item for item in self.file.values() if item.attrs.get(name) == value]

    def read_axis(self, name: str, index: int) -> Axis:
        members = self.with_attribute("sweep_axis", name)
        names = [name, *(member.name[1:] for member in members), *(member.attrs["path"] for member in members)]
        first, length, stride = members[0], self.shape[index], int(np.prod(self.shape[index + 1 :]))
        sampled = first.attrs["role"] == "sampled"
        if first.ndim > 1:
            return Axis(names, "sample", "1", np.arange(length), None, sampled, index)
        words = [plain(word) for word in first.attrs["flag_labels"]] if "flag_labels" in first.attrs else None
        title = first.attrs["path"].replace(".", " ") if words else title_of(first)
        return Axis(names, title, first.attrs["units"], first[: length * stride : stride], words, sampled, index)

    def axis_named(self, name: str) -> Axis:
        for axis in self.axes:
            if name in axis.names:
                return axis
        raise PlotError(
            f"the sweep has no axis `{name}`: it has {', '.join(axis.names[0] for axis in self.axes) or 'none'}"
        )

    def dataset(self, name: str) -> Any:
        found = self.file.get(name.replace(".", "_"))
        if getattr(found, "shape", None) != self.file["status"].shape:
            raise PlotError(f"the file has no result `{name}` with one value a case")
        return found

    def cut(self, values: Array, kept: list[Axis], places: dict[int, int]) -> Array:
        """The values over the kept axes, in their order, with the other axes at their places."""
        indices = [axis.index for axis in kept]
        part = values[tuple(slice(None) if i in indices else places.get(i, 0) for i in range(len(self.shape)))]
        return np.transpose(part, np.argsort(np.argsort(indices))) if kept else part

    def solved(self, dataset: Any) -> Array:
        return np.where(self.status == 1, dataset[:].reshape(self.shape), np.nan)

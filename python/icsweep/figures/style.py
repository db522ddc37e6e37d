"""The look that all the figures share, and engineering units."""
import io
import re
from dataclasses import dataclass
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from .._problems import InputError

Array = Any

PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}
# What people in the field write: the unit's symbol, and its size in SI.
CUSTOMARY = {
    "degree": ("°", 1),
    "K": ("K", 1),
    "1": ("", 1),
    "V/m": ("µV/cm", 1e-4),
    "A/m^2": ("MA/cm²", 1e10),
    "A/m": ("A/cm", 100),
}
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]  # Okabe and Ito's
SETTINGS = {
    "font.size": 10,
    "axes.titlesize": 10,
    "figure.titlesize": 11,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "legend.title_fontsize": 9,
    "grid.alpha": 0.25,
    "lines.linewidth": 1.6,
    "lines.markersize": 4,
    "pdf.fonttype": 42,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "agg.path.chunksize": 20000,
    "svg.hashsalt": "icsweep",
}


class PlotError(InputError):
    """Bad usage or input."""


@dataclass
class Unit:
    symbol: str
    size: float

    def text(self, value: float) -> str:
        return f"{value / self.size:.4g}{'' if self.symbol in ('', '°') else ' '}{self.symbol}"

    def label(self, name: str) -> str:
        name = name if re.search(r"[._$(/*]|^\w$", name) else name[:1].upper() + name[1:]
        return f"{name} ({self.symbol})" if self.symbol else name


def unit_for(units: str, values: Array) -> Unit:
    """With the prefix that suits the largest value."""
    if units in CUSTOMARY:
        return Unit(*CUSTOMARY[units])
    sizes = np.abs(np.asarray(values, dtype=float))
    largest = sizes[np.isfinite(sizes)].max(initial=0)
    power = int(np.clip(3 * np.floor(np.log10(largest) / 3 + 1e-9), -12, 9)) if largest else 0
    power = 0 if units == "A" and 1 <= largest < 1e4 else power
    return Unit(PREFIXES[power] + units.replace("ohm", "Ω"), 10.0**power)


def parse_quantity(text: str, units: str) -> float:
    """A number in SI, or one with a prefixed unit."""
    found = re.fullmatch(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*(.*)", text)
    sizes = {prefix + units: 10.0**power for power, prefix in [*PREFIXES.items(), (-6, "u"), (-2, "c")]}
    sizes.update({"": 1, **({"deg": 1} if units == "degree" else {})})
    sizes.update({"min": 60, "h": 3600} if units == "s" else {})
    if units in CUSTOMARY:
        sizes[CUSTOMARY[units][0]] = CUSTOMARY[units][1]
    try:
        if found:
            return float(found[1]) * sizes[found[2]]
    except (KeyError, ValueError):
        pass
    raise PlotError(f"`{text}` is not a number in {units}")


def plain(text: str) -> str:
    """Users' text, which must not be read as mathematics."""
    return text.replace("$", r"\$")


def colours(count: int, ordered: bool) -> list[Any]:
    if count <= (3 if ordered else len(COLOURS)):
        return COLOURS[:count]
    return list(matplotlib.colormaps["viridis"](np.linspace(0, 0.9, count)))


class NotebookFigure(Figure):  # type: ignore[misc]
    """A notebook shows a plain figure only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def new_figure(width: float = 6.0, height: float = 4.0) -> Any:
    return NotebookFigure(figsize=(width, height), layout="constrained")

"""Which figure suits a sweep, and which axes go where."""
from dataclasses import dataclass, field
from typing import Any, Optional

import numpy as np

from .grid import Axis, Grid
from .style import PlotError

MOST_CURVES = 10
AMPLITUDES = {"drive.current", "drive.load", "drive.field"}
KINDS = ("curves", "heatmap", "histogram", "section", "loadline", "losses", "currents", "loop")


@dataclass
class Options:
    """Those of icsweep-plot, and the axes that a Dataset was narrowed on."""

    x: Optional[str]
    series: Optional[str]
    y: list[str]
    fix: list[str]
    kind: Optional[str]
    at: list[str]
    logx: bool
    logy: bool
    title: Optional[str]
    dpi: int
    held: dict[int, int] = field(default_factory=dict)  # places along axes


@dataclass
class View:
    kind: str
    results: list[Any]
    x: Optional[Axis]
    series: Optional[Axis]  # a curve or histogram for each value, or a heat map's second axis
    places: dict[int, int]  # of the other axes
    caption: str

    @property
    def kept(self) -> list[Axis]:
        return [axis for axis in (self.x, self.series) if axis is not None]


def fixed_places(grid: Grid, settings: list[str]) -> dict[int, int]:
    places = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        axis = grid.axis_named(name)
        places[axis.index] = axis.place_of(value)
    return places


def is_amplitude(axis: Optional[Axis]) -> bool:
    return axis is not None and not axis.sampled and not axis.words and bool(AMPLITUDES & {*axis.names})


def choose_kind(x: Optional[Axis], series: Optional[Axis], options: Options) -> str:
    if options.kind:
        return str(options.kind)
    if x is not None and x.sampled and not options.x:
        return "histogram"
    if is_amplitude(x):
        return "curves"
    long_numbers = [axis is not None and not axis.words and len(axis) > MOST_CURVES for axis in (x, series)]
    return "heatmap" if all(long_numbers) and x is not None and "current" not in x.names else "curves"


def default_results(grid: Grid, x: Optional[Axis]) -> list[Any]:
    losses = [grid.file[name] for name in ("loss_per_length", "loss") if name in grid.file]
    if losses and x is not None:
        solved = [loss for loss in losses if np.isfinite(loss[:]).any()]
        return [*grid.with_attribute("role", "optimised"), (solved or losses)[0]]
    if "t_cs" in grid.file and "objective" not in grid.file:
        return [grid.file["t_cs"]]
    if x is not None and "current" in x.names and "objective" not in grid.file:
        return [grid.file["e_avg"]]
    return [*grid.with_attribute("role", "optimised"), grid.file["ic"]]


def caption_of(held: list[Axis], places: dict[int, int]) -> str:
    return ", ".join(f"{axis.title}: {axis.text(places.get(axis.index, 0))}" for axis in held if len(axis) > 1)


def choose_view(grid: Grid, options: Options) -> View:
    places = {**options.held, **fixed_places(grid, options.fix)}
    if options.kind == "loadline":
        raise PlotError("a load line is drawn from a detail: run `icsweep detail` on this file, and plot that")
    if options.kind in ("currents", "loop"):
        raise PlotError(f"--kind {options.kind} is drawn from a detail: run `icsweep detail` on this file")
    if options.kind in ("section", "losses"):
        return View(options.kind, [grid.file["ic"]], None, None, places, caption_of(grid.axes, places))
    x, series = (grid.axis_named(name) if name else None for name in (options.x, options.series))
    if x is not None and x is series:
        raise PlotError("--x and --series name the same axis")
    taken = {*places, *(axis.index for axis in (x, series) if axis is not None)}
    free = sorted(
        (axis for axis in grid.axes if len(axis) > 1 and axis.index not in taken),
        key=lambda axis: (
            axis.sampled,
            is_amplitude(axis),
            "current" in axis.names,
            not axis.words,
            len(axis),
            axis.index,
        ),
    )
    x = free.pop() if x is None and free else x
    # A second axis of samples would only give a curve for each.
    candidates = [
        axis for axis in free if not axis.sampled and not (x is not None and x.sampled and len(axis) > MOST_CURVES)
    ]
    series = candidates[-1] if series is None and candidates else series
    kind = choose_kind(x, series, options)
    if (kind == "heatmap" and series is None) or (kind != "curves" and x is None):
        raise PlotError(f"the sweep has too few axes for a {kind}")
    caption = caption_of([axis for axis in grid.axes if axis is not x and axis is not series], places)
    results = [grid.dataset(name) for name in options.y] or default_results(grid, x)
    return View(kind, results, x, series, places, caption)

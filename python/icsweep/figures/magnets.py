"""A magnet's cross-section, and the load line of its limiting strand."""
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patheffects import withStroke

from .style import COLOURS, Array, PlotError, new_figure, unit_for

COIL_SIZES = ("x", "radius", "turns", "turn_pitch", "pancakes", "pancake_pitch", "width", "strands")
LIMITS = ("limit_coil", "limit_pancake", "limit_turn", "limit_b", "limit_angle")
MOST_SEPARATED = 25  # turn pitches over the figure's height, past which lines between turns would hide them
SHAPES = (0.3, 2.5)  # height over width, between which a cross-section is drawn to scale
MARK = "#E0002A"


@dataclass
class Coil:
    x: float
    radius: float
    turns: int
    turn_pitch: float
    pancakes: int
    pancake_pitch: float
    width: float
    strands: int

    def boxes(self, turns_as_one: int = 1) -> Array:
        """The four corners of each turn, in the order of the strands."""
        pancake, turn = np.divmod(np.arange(0, self.pancakes * self.turns, turns_as_one), self.turns)
        x = self.x + (pancake - (self.pancakes - 1) / 2) * self.pancake_pitch
        inner = np.stack([x, self.radius + (turn - 0.5) * self.turn_pitch], axis=-1)
        corners = np.array([[-0.5, 0], [0.5, 0], [0.5, 1], [-0.5, 1]])
        return inner[:, None] + corners * [self.width, turns_as_one * self.turn_pitch]


def read_coils(file: Any, row: Any = ...) -> list[Coil]:
    """Of a detail, or of one row of a sweep. There are none if the case is straight."""
    if "coil_x" not in file:
        return []
    sizes = np.transpose([file[f"coil_{name}"][row] for name in COIL_SIZES])
    # A lone turn needs no pitch, but must be seen.
    return [
        Coil(x, r, int(turns), np.nan_to_num(pitch, nan=width / 10), int(count), np.nan_to_num(step), width, int(cable))
        for x, r, turns, pitch, count, step, width, cable in sizes[np.isfinite(sizes[:, 0])]
    ]


def place_of_limit(limit: Mapping[str, float], coils: int) -> str:
    names = ("coil", "pancake", "turn")[coils == 1 :]
    return ", ".join(f"{name} {limit['limit_' + name]:.0f}" for name in names)


def draw_section(plot: Any, coils: list[Coil], p: Array, limit: Mapping[str, float]) -> None:
    """A turn of several strands has the largest of their P."""
    shapes = [coil.boxes() for coil in coils]
    ends = np.cumsum([0] + [len(shape) * coil.strands for shape, coil in zip(shapes, coils)])
    loads = np.concatenate([p[a:b].reshape(-1, coil.strands).max(axis=1) for a, b, coil in zip(ends, ends[1:], coils)])
    boxes = np.concatenate(shapes)
    length = unit_for("m", boxes)
    low, high = boxes.min(axis=(0, 1)) / length.size, boxes.max(axis=(0, 1)) / length.size
    sides = high - low
    separated = sides[1] * length.size < MOST_SEPARATED * min(coil.turn_pitch for coil in coils)
    # An edge of its own colour keeps a turn that is thinner than a pixel from vanishing.
    turns = PolyCollection(
        boxes / length.size,
        array=loads,
        cmap="viridis",
        edgecolors="white" if separated else "face",
        linewidths=0.5 if separated else 0.2,
        rasterized=len(boxes) > 2000,
    )
    if np.ptp(loads) <= 1e-6 * loads.max():
        turns.set_clim(0, loads.max() or 1)
    plot.add_collection(turns)
    margin = np.minimum(0.06 * sides.max(), 0.25 * sides)
    plot.set(
        xlim=(low[0] - margin[0], high[0] + margin[0]),
        ylim=(low[1] - margin[1], high[1] + margin[1]),
        xlabel=length.label("axial position"),
        ylabel=length.label("radius"),
    )
    width, height = sides + 2 * margin
    plot.set_box_aspect(np.clip(height / width, *SHAPES))
    plot.figure.set_size_inches(7.5, 1.7 + min(5.6 * plot.get_box_aspect(), 4))
    bar = plot.inset_axes([1.03, 0, 0.03 * max(1, plot.get_box_aspect()), 1])
    plot.figure.colorbar(turns, cax=bar, label="Current over capacity, $P$")
    index, pancake, turn = (int(limit[name]) for name in LIMITS[:3])
    centre = shapes[index][pancake * coils[index].turns + turn].mean(axis=0) / length.size
    field = unit_for("T", [limit["limit_b"]]).text(limit["limit_b"])
    angle = f" at {limit['limit_angle']:.1f}°" if np.isfinite(limit["limit_angle"]) else ""
    plot.plot(
        *centre,
        "o",
        markersize=10,
        markerfacecolor="none",
        markeredgewidth=1.8,
        color=MARK,
        path_effects=[withStroke(linewidth=3.6, foreground="white")],
        clip_on=False,
        label=f"Limited at {place_of_limit(limit, len(coils))}: {field}{angle}",
    )
    plot.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4)


def section_of_detail(file: Any) -> Any:
    if not (coils := read_coils(file)):
        raise PlotError("a section needs a coil or a magnet, in a detail of this release")
    figure = new_figure()
    draw_section(figure.subplots(), coils, file["p"][:], file.attrs)
    return figure


def draw_capacity(plot: Any, file: Any, b: Array, ic: Array) -> None:
    known, angle, kelvin = file["curve_known"][:] > 0, file.attrs["crossing_angle"], file.attrs["limit_temperature"]
    conditions = " and ".join([f"{angle:.1f}°"] * int(np.isfinite(angle)) + [f"{kelvin:.4g} K"] * int(kelvin >= 0))
    label = r"$I_\mathrm{c}(B)$" + f" at {conditions}" * bool(conditions)
    plot.plot(b, np.where(known, ic, np.nan), color=COLOURS[0], label=label)
    if not known.all():
        beyond = np.convolve(~known, [1, 1, 1], "same") > 0
        plot.plot(b, np.where(beyond, ic, np.nan), ":", color=COLOURS[0], label="beyond the material's data")


def load_line_figure(file: Any) -> Any:
    if "line_b" not in file:
        raise PlotError("the detail has no load line: that needs a `current` above zero, or none, and this release")
    facts, currents = file.attrs, file["line_current"][:]
    tesla, amps = unit_for("T", file["curve_b"][:]), unit_for("A", currents)
    figure = new_figure(6.4, 4.4)
    plot = figure.subplots()
    draw_capacity(plot, file, file["curve_b"][:] / tesla.size, file["curve_ic"][:] / amps.size)
    where = f"strand {facts['limit_strand']:.0f}"
    if "coil" in file:
        where = place_of_limit(facts, len(file["coil"]))
    plot.plot(file["line_b"][:] / tesla.size, currents / amps.size, color=COLOURS[1], label=f"Load line of {where}")
    points = [("Crossing", facts["crossing_b"], facts["crossing_current"], "", "o", "black")]
    if "load" in facts:
        share = rf", {100 * facts['load']:.0f} % of $I_\mathrm{{c}}$"
        points.append(("Operating point", facts["limit_b"], facts["current"], share, "s", COLOURS[2]))
    for name, b, current, more, marker, colour in points:
        label = f"{name}: {amps.text(current)} in {tesla.text(b)}{more}"
        plot.plot(b / tesla.size, current / amps.size, marker, color=colour, markersize=6, label=label, zorder=3)
    label = rf"$I_\mathrm{{c}}$ by the criterion: {amps.text(facts['ic'])}"
    plot.axhline(facts["ic"] / amps.size, color="0.4", linestyle="--", linewidth=0.9, label=label)
    # The curve may climb steeply towards zero field, far above anything that the magnet reaches.
    top = max(currents[-1], min(file["curve_ic"][:].max(), 1.6 * currents[-1])) * 1.03
    plot.set(
        xlim=(0, max(file["curve_b"][-1], 1.05 * facts["limit_b"]) / tesla.size),
        ylim=(0, top / amps.size),
        xlabel=tesla.label("mean field on the limiting strand"),
        ylabel=amps.label("terminal current"),
    )
    plot.grid(True)
    plot.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4, ncols=2, fontsize=8, columnspacing=1)
    return figure

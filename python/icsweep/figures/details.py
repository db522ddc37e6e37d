"""The map of |B| and the current density of one case."""
from typing import Any, Optional

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize
from matplotlib.tri import Triangulation

from .drives import drive_figure
from .magnets import load_line_figure, read_coils, section_of_detail
from .style import Array, PlotError, Unit, new_figure, unit_for
from .windings import winding_figure

MOST_PROFILES = 60
MOST_OUTLINED = 200  # strands, past which their lines would hide the map
CURRENT_DENSITY = unit_for("A/m^2", [])
J_LABEL = CURRENT_DENSITY.label("current density")


def signed_density(file: Any) -> Array:
    """Negative where the current returns."""
    return file["j"][:] * (file["direction"][:][:, None] if "direction" in file else 1)


def across_width(position: Array, area: Array, j: Array) -> tuple[Array, Array]:
    """J across one tape, averaged through its thickness where it has points at several depths."""
    known = np.isfinite(position)
    position, area, j = position[known], area[known], j[known]
    if (np.diff(position) > 0).all():
        return position, j
    edges = (
        -np.cos(np.linspace(0, np.pi, 2 * int(np.clip(np.sqrt(len(j)) / 2.5, 8, 40))))
        * abs(position).max()
        * (1 + 1e-9)
    )
    weight, moment, current = (np.histogram(position, edges, weights=area * factor)[0] for factor in (1, position, j))
    return moment[weight > 0] / weight[weight > 0], current[weight > 0] / weight[weight > 0]


def draw_map(plot: Any, file: Any, length: Unit, names: list[str]) -> None:
    x, y, b = file["map_x"][:] / length.size, file["map_y"][:] / length.size, file["map_b"][:]
    # A thin magnetic layer would otherwise leave the rest black.
    top = min(np.nanpercentile(b, 99.95), 2 * np.nanpercentile(b, 95))
    unit = unit_for("T", [top])
    image = plot.pcolormesh(
        x, y, b / unit.size, shading="nearest", cmap="inferno", vmax=top / unit.size, rasterized=True
    )
    plot.figure.colorbar(
        image,
        cax=plot.inset_axes([1.03, 0, 0.04, 1]),
        label=f"$|B|$ ({unit.symbol})",
        extend="max" if np.nanmax(b) > 1.2 * top else "neither",
    )
    plot.set(xlabel=length.label(names[0]), ylabel=length.label(names[1]), aspect="equal")
    if (coils := read_coils(file)) and len(file["strand"]) >= MOST_OUTLINED:
        pancakes = np.concatenate([coil.boxes(coil.turns) for coil in coils]) / length.size
        plot.add_collection(
            PolyCollection(pancakes, facecolors="none", edgecolors="white", linewidths=0.4), autolim=False
        )
    elif file.attrs["conductors"] == "tapes":
        position, places = file["position"][:], np.stack([file["x"][:], file["y"][:]], axis=-1) / length.size
        strands = np.arange(len(position))
        ends = np.stack(
            [places[strands, np.nanargmin(position, axis=1)], places[strands, np.nanargmax(position, axis=1)]], axis=1
        )
        plot.add_collection(
            LineCollection(ends, colors="white", linewidths=0.8 if len(ends) < MOST_OUTLINED else 0.1), autolim=False
        )


def draw_profiles(plot: Any, file: Any, length: Unit, names: list[str]) -> None:
    """Tapes that lie flat are drawn where they are, and coloured by their level."""
    x, y, position, area = (file[name][:] for name in ("x", "y", "position", "area"))
    j = signed_density(file)
    centres, levels = np.nanmean(x - position, axis=1), np.nanmean(y, axis=1)
    flat = np.nanmax(abs(x - position - centres[:, None])) < 1e-3 * np.nanmax(position)
    tones = levels / length.size if flat else np.arange(len(x))
    distinct = np.unique(tones.round(6))
    shown = distinct[
        np.unique(np.linspace(0, len(distinct) - 1, MOST_PROFILES // 5 if flat else MOST_PROFILES).astype(int))
    ]
    scale = ScalarMappable(Normalize(tones.min(), tones.max()), "viridis")
    for strand in np.flatnonzero(np.isin(tones.round(6), shown)):
        across, density = across_width(position[strand], area[strand], j[strand])
        plot.plot(
            (across + centres[strand] * flat) / length.size,
            density / CURRENT_DENSITY.size,
            color=scale.to_rgba(tones[strand]),
            linewidth=1.2,
        )
    if len(distinct) > 1:
        plot.figure.colorbar(scale, ax=plot, label=length.label(names[1]) if flat else "Strand")
    plot.set(xlabel=length.label(names[0] if flat else "position across the tape"), ylabel=J_LABEL)
    plot.grid(True)


def draw_density(plot: Any, file: Any, length: Unit, names: list[str]) -> None:
    """Each conductor's points are joined on their own, so that the space between stays empty."""
    x, y, area = (file[name][:] for name in ("x", "y", "area"))
    j = signed_density(file)
    scale = Normalize(np.nanmin(j) / CURRENT_DENSITY.size, np.nanmax(j) / CURRENT_DENSITY.size)
    for strand, known in enumerate(np.isfinite(x)):
        joined = Triangulation(x[strand, known] / length.size, y[strand, known] / length.size)
        corners = (joined.x + 1j * joined.y)[joined.triangles]
        joined.set_mask(
            abs(corners - np.roll(corners, 1, axis=1)).max(axis=1) > 5 * np.sqrt(np.nanmax(area[strand])) / length.size
        )
        plot.tripcolor(joined, j[strand, known] / CURRENT_DENSITY.size, shading="gouraud", norm=scale, rasterized=True)
    plot.figure.colorbar(ScalarMappable(scale), cax=plot.inset_axes([1.03, 0, 0.04, 1]), label=J_LABEL)
    plot.set(
        xlabel=length.label(names[0]),
        ylabel=length.label(names[1]),
        aspect="equal",
        xlim=file["map_x"][:][[0, -1]] / length.size,
        ylim=file["map_y"][:][[0, -1]] / length.size,
    )


def field_figure(file: Any) -> Any:
    figure = new_figure(10, 3.9)
    left, right = figure.subplots(1, 2)
    length = unit_for("m", [2 * abs(file["map_x"][:]).max(), file["map_y"][-1]])
    names = [file[name].attrs["long_name"] for name in ("map_x", "map_y")]
    draw_map(left, file, length, names)
    (draw_profiles if file.attrs["conductors"] == "tapes" else draw_density)(right, file, length, names)
    return figure


def detail_figure(file: Any, kind: Optional[str], instants: list[str]) -> Any:
    if kind in ("losses", "currents", "loop"):
        return drive_figure(file, kind, instants)
    if "vertex" in file and kind == "loadline":
        raise PlotError("a detail in three dimensions has no load line")
    whole = winding_figure if "vertex" in file else field_figure
    figures = {None: whole, "section": section_of_detail, "loadline": load_line_figure}
    if kind not in figures:
        raise PlotError(f"a detail has no {kind}: --kind takes section or loadline (a drive: losses, currents, loop)")
    figure = figures[kind](file)
    figure.axes[0].set_title(
        rf"Case {file.attrs['case']} at {file.attrs['current']:.5g} A ($I_\mathrm{{c}}$ = {file.attrs['ic']:.5g} A)",
        color="0.3",
    )
    return figure

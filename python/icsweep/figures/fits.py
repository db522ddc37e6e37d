"""Measured against fitted Ic, from the record that `icsweep fit` leaves in a material file."""
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .choose import Options
from .style import Array, PlotError, colours, new_figure, parse_quantity, unit_for

MOST_CURVES = 10


def at_one_temperature(points: Array, options: Options, needed: bool) -> tuple[Array, str]:
    """The one asked for, or else the nearest to liquid nitrogen's."""
    settings = dict(setting.partition("=")[::2] for setting in options.fix)
    if settings.keys() - {"temperature"}:
        raise PlotError("a fit takes only --fix temperature=VALUE")
    if np.isnan(points[0, 0]) or not (needed or settings):
        return points, ""
    nearest = points[np.argmin(abs(points[:, 0] - parse_quantity(settings.get("temperature", "77"), "K"))), 0]
    return points[points[:, 0] == nearest], f"{nearest:g} K; "


def fit_figure(record: dict[str, Any], options: Options) -> Any:
    points = np.array(record["points"], dtype=float)
    by_angle = len(np.unique(np.nan_to_num(points[points[:, 1] > 0, 2]))) > 1
    points, caption = at_one_temperature(points, options, by_angle)
    temperature, field, angle, measured, fitted = points.T
    by_temperature = not by_angle and len(np.unique(np.nan_to_num(temperature))) > len(np.unique(field))
    by_field = not (by_angle or by_temperature)
    across, groups = (field, np.nan_to_num(temperature)) if by_field else (angle if by_angle else temperature, field)
    levels = np.unique(groups)
    levels = levels[np.unique(np.linspace(0, len(levels) - 1, MOST_CURVES).round().astype(int))]
    unit = unit_for(record["units"], measured)
    figure = new_figure(6.8, 4.2)
    plot = figure.subplots()
    keys = []
    for level, shade in zip(levels, colours(len(levels), True)):
        own = np.flatnonzero(groups == level)[np.argsort(across[groups == level])]
        plot.plot(across[own], measured[own] / unit.size, "o", color=shade, markerfacecolor="none")
        name = unit_for("K" if by_field else "T", [level]).text(level) if level or not by_field else None
        keys += plot.plot(across[own], fitted[own] / unit.size, color=shade, linewidth=1.2, label=name)[: bool(name)]
    keys += [
        Line2D([], [], color="0.3", marker="o", linestyle="", markerfacecolor="none", label="measured"),
        Line2D([], [], color="0.3", linewidth=1.2, label="fitted"),
    ]
    plot.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5))
    if by_angle:
        plot.xaxis.set_major_locator(MaxNLocator(steps=[1.5, 3, 4.5, 9]))
    elif by_field:
        plot.set_xscale("symlog", linthresh=field[field > 0].min(), linscale=0.4)
        plot.set_xlim(left=0 if field.min() == 0 else None)
    plot.set(
        xlabel="Field angle (°)" if by_angle else "Applied field (T)" if by_field else "Temperature (K)",
        yscale="log" if options.logy or by_field else "linear",
        ylabel=unit.label("critical current per width" if record["units"] == "A/m" else "critical current density"),
    )
    plot.set_title(f"{caption}residuals {100 * record['rms']:.2g} % RMS", color="0.3")
    plot.grid(True)
    return figure

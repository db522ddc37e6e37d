"""A winding in three dimensions. Its tapes lie too close to be sorted as faces, so each pixel has a depth."""
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patheffects import withStroke

from .magnets import MARK, place_of_limit
from .style import COLOURS, Array, new_figure, unit_for

PIXELS = 1000  # along the picture's longer side
DENSITY = 1.5  # dots a pixel each way, so that a face has no holes
MOST_DOTS = 2e7  # past which only some of the turns are drawn
MOST_CURVES = 200
CUT_BACK = 0.45  # the share of a cable's length over which its layers are stripped
# Towards the eye, and upwards.
VIEWS = {"racetrack": ((0.75, 0.6, -0.45), (1, 0, 0)), "corc": ((0.3, 1, 0.3), (1, 0, 0)),
         "path": ((0.7, -0.7, 0.65), (0, 0, 1))}
LIGHT = np.array([-0.3, 0.5, 0.81])
RING = {"marker": "o", "linestyle": "", "markersize": 10, "markerfacecolor": "none", "markeredgewidth": 1.8,
        "color": MARK, "path_effects": [withStroke(linewidth=3.6, foreground="white")], "clip_on": False}


def camera(frame: str) -> Array:
    """Its columns point right, up and at the eye."""
    eye, up = VIEWS[frame]
    right = np.cross(up, eye)
    axes = np.stack([right, np.cross(eye, right), eye], axis=1)
    return (axes / np.linalg.norm(axes, axis=0)).astype(np.float32)


def dots_for(sides: Array) -> Array:
    """For the longest of all the strands' sides, as the eye sees them."""
    return np.ceil(DENSITY * np.hypot(sides[..., 0], sides[..., 1]).max(axis=0)).astype(int) + 1


def visible_faces(file: Any, places: Array) -> Array:
    """Of each strand and step. A cable is stripped in stages, and a large coil keeps only some of its turns."""
    strands, steps = places.shape[:2]
    if "strand_layer" in file:
        radii = np.hypot(file["surface_x"][:, 0], file["surface_y"][:, 0])
        layers = file["strand_layer"][:].astype(int)
        rank = np.argsort(np.argsort(np.bincount(layers, radii) / np.bincount(layers)))[layers]
        return np.arange(steps - 1) < (steps * (1 - CUT_BACK * rank / max(rank.max(), 2)))[:, None]
    dots = strands * (dots_for(np.diff(places[:, :, 0], axis=1)) * dots_for(np.diff(places, axis=2))[1:, 0]).sum()
    turns = file["strand_turn"][:]
    kept = (turns % np.ceil(dots / MOST_DOTS) == 0) | (turns > np.roll(turns, -1))
    kept[int(file.attrs["limit_strand"])] = True
    return np.repeat(kept[:, None], steps - 1, axis=1)


def paint_faces(canvas: Array, corners: Array, tones: Array) -> None:
    """A face is 2 x 2 corners, and has a tone at each end. A pixel holds depth, tone and light, in that order."""
    along, across = corners[:, 1] - corners[:, 0], corners[:, :, 1] - corners[:, :, 0]
    normal = np.cross(along[:, 0], across[:, 0])
    light = 255 * abs(normal @ LIGHT) / (np.linalg.norm(normal, axis=1) + 1e-30)
    u, v = (np.linspace(0, 1, dots_for(sides).max(), dtype=np.float32) for sides in (along, across))
    edges = corners[:, 0].T[..., None] + along.T[..., None] * u
    x, y, depth = edges[:, 0, ..., None] + (edges[:, 1] - edges[:, 0])[..., None] * v
    shades = (tones[:, :1] + np.diff(tones) * u).astype(np.int64) << 8 | light.astype(np.int64)[:, None]
    keys = ((64 * depth).astype(np.int64) << 16 | shades[..., None]).ravel()
    pixels, flat = (y.astype(np.int64) * canvas.shape[1] + x.astype(np.int64)).ravel(), canvas.ravel()
    while len(keys):  # of several dots on one pixel only the last is written, and it may not be the nearest
        nearer = keys > flat[pixels]
        keys, pixels = keys[nearer], pixels[nearer]
        flat[pixels] = keys


def render(places: Array, visible: Array, p: Array, scale: Any) -> Array:
    """The places are in pixels, and positive."""
    canvas = np.zeros(places.max(axis=(0, 1, 2))[1::-1].astype(int) + 2, np.int64)
    tones = 255 * np.clip(np.asarray(scale.norm(p)), 0, 1)
    for step in np.flatnonzero(visible.any(axis=0)):
        rows = places[visible[:, step], step : step + 2]
        corners = np.concatenate([rows[:, :, i : i + 2] for i in range(rows.shape[2] - 1)])
        paint_faces(canvas, corners, np.tile(tones[visible[:, step], step : step + 2], (rows.shape[2] - 1, 1)))
    image = scale.cmap(canvas >> 8 & 255)
    image[..., :3] *= 0.6 + 0.4 * (canvas & 255)[..., None] / 255
    image[..., 3] = canvas > 0
    return image


def draw_axes(plot: Any, view: Array, pixel: float, bottom: float) -> None:
    """Three arms of a round length, which give the scale too."""
    wanted = 0.12 * PIXELS * pixel
    decade = 10 ** np.floor(np.log10(wanted))
    arm = decade * max(factor for factor in (1, 2, 5) if factor * decade <= wanted * (1 + 1e-6))
    tips = view[:, :2] * arm / pixel
    origin = np.array([20, bottom - 30]) - [min(tips[:, 0].min(), 0), tips[:, 1].max()]
    for name, tip in zip("xyz", tips):
        plot.plot(*np.transpose([origin, origin + tip]), color="0.3", linewidth=1)
        plot.text(*(origin + tip * (1 + 16 / np.hypot(*tip))), f"${name}$", ha="center", va="center", color="0.3")
    label = f"each {unit_for('m', [arm]).text(arm)}"
    plot.text(origin[0] + max(tips[:, 0].max(), 0) + 40, origin[1], label, color="0.3", fontsize=8, va="center")


def draw_winding(plot: Any, file: Any, p: Array) -> None:
    facts, view = file.attrs, camera(file.attrs["frame"])
    places = (np.stack([file[f"surface_{axis}"][:].ravel() for axis in "xyz"], axis=-1) @ view).T.copy()
    pixel = np.ptp(places[:2], axis=1).max() / PIXELS
    low = places.min(axis=1) - 2 * pixel
    places = ((places.T - low) / pixel).reshape(*p.shape, -1, 3)
    top = max(p.max(), facts["limit_p"])
    scale = ScalarMappable(Normalize(p.min() if np.ptp(p) > 1e-4 * top else 0, top or 1), "viridis")
    plot.imshow(render(places, visible_faces(file, places), p, scale), origin="lower", interpolation="antialiased")
    where = f"strand {facts['limit_strand']:.0f}"
    if "strand_coil" in file:
        where = place_of_limit(facts, int(file["strand_coil"][-1]) + 1)
    along, field = (unit_for(units, [facts[name]]).text(facts[name])
                    for name, units in (("limit_position", "m"), ("limit_b", "T")))
    limit = (np.array([facts[f"limit_{axis}"] for axis in "xyz"]) @ view - low) / pixel
    plot.plot(*limit[:2], **RING, label=f"Limited at {where}, {along} along: {field}")
    plot.autoscale()
    draw_axes(plot, view, pixel, 0)
    plot.set_axis_off()
    plot.figure.colorbar(scale, ax=plot, shrink=0.7, label="Current over local capacity, $P$")
    plot.legend(loc="upper center", bbox_to_anchor=(0.5, 0))


def draw_along(plot: Any, file: Any, p: Array) -> None:
    positions, limiting = file["along_position"][:], int(file.attrs["limit_strand"])
    length = unit_for("m", positions)
    # A stride could fall on the same turn of every pancake, so they are spread by rank instead.
    some = np.argsort(p.max(axis=1))[np.unique(np.linspace(0, len(p) - 1, MOST_CURVES).astype(int))]
    plot.plot(positions[some].T / length.size, p[some].T, color="0.75", linewidth=0.5)[0].set_label("Other strands")
    plot.plot(positions[limiting] / length.size, p[limiting], color=COLOURS[0], label="Limiting strand")
    plot.plot(file.attrs["limit_position"] / length.size, file.attrs["limit_p"], **RING)
    plot.set(xlabel=length.label("position along the strand"), ylabel="$P$")
    if np.ptp(p) <= 1e-4 * p.max():
        plot.set_ylim(0, 1.1 * p.max() or 1)
    plot.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0.2)
    plot.grid(True)


def draw_across(plot: Any, file: Any) -> None:
    position = file["section_position"][:]
    order, length = np.argsort(position), unit_for("m", position)
    curves = (plot, "section_j", "$J$", COLOURS[0]), (plot.twinx(), "section_b", "$|B|$", COLOURS[1])
    for side, name, symbol, colour in curves:
        unit = unit_for(file[name].attrs["units"], file[name][:])
        values = file[name][:][order] / unit.size
        side.plot(position[order] / length.size, values, color=colour)
        if np.ptp(values) <= 1e-4 * values.max():
            side.set_ylim(0, 1.1 * values.max() or 1)
        side.set_ylabel(unit.label(symbol), color=colour)
    plot.set_xlabel(length.label("position across the limiting place"))
    plot.grid(True)


def winding_figure(file: Any) -> Any:
    figure = new_figure(11, 5.2)
    plots = figure.subplot_mosaic("WA;WX", width_ratios=[1.7, 1])
    p = file["along_p"][:]
    draw_winding(plots["W"], file, p)
    draw_along(plots["A"], file, p)
    draw_across(plots["X"], file)
    return figure

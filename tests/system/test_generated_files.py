"""One tape, written in hundreds of styles and layouts, gives the same points or a refusal that names the cause."""
import csv
import io
import math
import random
import re

from one_tape import ANGLES, FIELDS, assert_points, ic_of, points_read
from support import SANITIZED
from tapes import workbook

# A name or a unit, and what it does to the numbers.
FIELD_NAMES = ["B", "Field", "Applied field", "Magnetic field", "µ0H", "Bapp", "Set field", "𝐵", "Flux density"]
FIELD_UNITS = {"T": 1, "mT": 1e3, "tesla": 1, "kG": 10, "kOe": 10, "kA/m": 1e4 / (4 * math.pi), "10^-3 T": 1e3}
ANGLE_NAMES = {"Angle": 0, "θ": 0, "Field angle": 0, "Angle from normal": 0, "Angle to c-axis": 0}
ANGLE_NAMES |= {"Angle from tape plane": 90, "Theta from ab": 90, "Angle to the surface": 90}
ANGLE_UNITS = {"deg": 1, "°": 1, "degrees": 1, "rad": math.pi / 180}
CURRENTS = [
    (["Ic", "I_c", "Critical current", "Measured Ic", "𝐼c"], {"A": 1, "kA": 1e-3, "mA": 1e3, "amps": 1}),
    (["Ic/w", "Ic per width", "Critical current", "Sheet current"], {"A/cm": 2.5, "A/m": 250, "kA/m": 0.25}),
    (["Jc", "J_c", "Critical current density"], {"A/m2": 2.5e8, "MA/cm²": 0.025, "A/mm^2": 250, "A cm-2": 2.5e4}),
]
# The name, the unit, the number for a value, and the words of a refusal that would be fair.
DRESSES = [("{}", "{}", float, None)] * 6 + [
    ("{}", "10^3 {}", lambda x: x / 1e3, None),
    ("{}", "×10⁻² {}", lambda x: x * 100, None),
    ("{} x 1e6", "{}", lambda x: x / 1e6, None),
    ("{} x 10", "{}", lambda x: x / 10, "multiply or divide"),
    ("{}/1000", "{}", lambda x: x / 1e3, None),
    ("log10 {}", "{}", math.log10, None),
    ("ln {}", "{}", math.log, None),
    ("log {}", "{}", math.log10, "base 10 or e"),
    ("{} at 77 K", "{}", float, None),
    ("{} squared", "{}", lambda x: x * x, "`squared`"),
]
JOINS = ["{} ({})", "{}({})", "{} [{}]", "{} （{}）", "{} / {}", "{}, {}", "{} in {}", "{}_{}"]
EXTRAS = {"Sample": lambda i: "abc", "Series": lambda i: "77K", "N": lambda i: i + 1, "t (s)": lambda i: 7.5 * i}


def styled(rng):
    """How one file writes its headings."""
    join, case = rng.choice(JOINS), rng.choice([str, str, str.upper, str.lower])

    def write(name, unit):
        if join == "{}_{}" and re.fullmatch(r"[\w/]+", unit):
            return case(f"{name}_{unit}".replace(" ", "_").replace("A/", "A_per_"))
        text = (join if join != "{}_{}" else "{} ({})").format(name, unit)
        return text if "µ" in text else case(text)

    return write


def generate(rng):
    write, layout = styled(rng), rng.choice(["long", "long", "units row", "wide", "origin", "matrix"])
    field, (field_unit, per_tesla) = rng.choice(FIELD_NAMES), rng.choice(list(FIELD_UNITS.items()))
    (angle, start), (angle_unit, per_degree) = (rng.choice(list(x.items())) for x in (ANGLE_NAMES, ANGLE_UNITS))
    names, units = rng.choice(CURRENTS)
    (unit, per_ampere), (name_form, unit_form, dress, cause) = rng.choice(list(units.items())), rng.choice(DRESSES)
    name, unit = name_form.format(rng.choice(names)), unit_form.format(unit)
    values = {(b, a): dress(ic_of(b, a) * per_ampere) for b in FIELDS for a in ANGLES}
    if layout in ("long", "units row"):
        named = [(field, field_unit), (angle, angle_unit), (name, unit)]
        head = [[write(*each) for each in named]] if layout == "long" else [list(row) for row in zip(*named)]
        body = [[b * per_tesla, abs(start - a) * per_degree, value] for (b, a), value in values.items()]
        rng.shuffle(body)
        for extra in rng.sample(list(EXTRAS), rng.randrange(3)):
            head = [row + ["" if i else extra] for i, row in enumerate(head)]
            body = [row + [EXTRAS[extra](i)] for i, row in enumerate(body)]
        order = rng.sample(range(len(body[0])), len(body[0]))
        return [[row[i] for i in order] for row in head + body], cause
    label = rng.choice(["{}deg", "{}°", "at {} deg", "θ={}°"]) + (" from ab" if start else "")
    labels = [label.format(abs(start - a)) for a in ANGLES]
    head = {
        "wide": [[write(field, field_unit), *(write(f"{name} {each}", unit) for each in labels)]],
        "origin": [[field, *[name] * 3], [field_unit, *[unit] * 3], ["", *labels]],
        "matrix": [
            [f"{name} ({unit})"],
            [f"{field} ({field_unit}) \\ {angle} ({angle_unit})", *(abs(start - a) * per_degree for a in ANGLES)],
        ],
    }[layout]
    return head + [[b * per_tesla, *(values[b, a] for a in ANGLES)] for b in FIELDS], cause


def saved(rng, table):
    delimiter = rng.choice([",", ",", ";", "\t", None])
    if not delimiter:
        return workbook({"Data": table})
    text, mark = io.StringIO(), "," if delimiter == ";" else "."
    csv.writer(text, delimiter=delimiter).writerows(
        [[cell if isinstance(cell, str) else f"{cell:.10e}".replace(".", mark) for cell in row] for row in table]
    )
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def test_every_style_gives_the_same_tape_or_a_fair_refusal(icsweep):
    rng, count, read = random.Random(1), 100 if SANITIZED else 400, 0
    for _ in range(count):
        table, cause = generate(rng)
        print(table[:4])
        points = points_read(icsweep, saved(rng, table))
        if isinstance(points, str) and cause:
            assert cause in points.lower()
        else:
            assert_points(points, rtol=1e-5)
            read += 1
    assert read > 0.8 * count

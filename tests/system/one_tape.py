"""One made-up tape, 4 mm by 1 um, for the tests of how files are read."""
import json

import numpy as np

from support import stack
from tapes import as_text

FIELDS, ANGLES = (0, 1, 2, 4), (0, 45, 90)
HEADER = "B (T),Angle (deg),Ic (A)"


def ic_of(field, angle):
    turned = np.radians(angle)
    return float(200 / (1 + field * np.hypot(0.3 * np.sin(turned), np.cos(turned)) / 0.5) ** 0.7)


def rows(value=lambda ic: ic, angle=lambda a: a, field=lambda b: b):
    return [(field(b), angle(a), value(ic_of(b, a))) for b in FIELDS for a in ANGLES]


def wide(header):
    return as_text(header, [(b, *(ic_of(b, a) for a in ANGLES)) for b in FIELDS])


def sweep_of(icsweep, content, fields=(2,), angles=(0, 90), temperature=None, **keys):
    """The tape alone, with a field of its own that is small beside these. A key of None is left out."""
    if content is not None:
        icsweep.write(content, "tape.csv")
    material = {"model": "table", "file": "tape.csv", "sample_width": "4 mm", "n": 25, "self_field": "keep", **keys}
    one = {"geometry": stack(1), "material": {key: value for key, value in material.items() if value is not None}}
    return {
        "case": {**one, **({"temperature": temperature} if temperature else {})},
        "sweep": {"field.magnitude": list(fields), "field.angle": list(angles)},
    }


def assert_read(icsweep, content, **keys):
    """64.83 A at 2 T along the normal, and 115.17 A in the plane. Returns what was printed."""
    np.testing.assert_allclose(icsweep.run(sweep_of(icsweep, content, **keys))["ic"], [64.83, 115.17], rtol=2e-3)
    return icsweep.last.stdout


def refusal(icsweep, content, **keys):
    return icsweep("check", icsweep.write(sweep_of(icsweep, content, **keys)), status=2).stderr


def points_read(icsweep, content, *words):
    """What `fit` reads: rows of temperature, field, angle and a 4 mm tape's Ic. Or else its refusal."""
    icsweep.write(content, "tape.csv")
    options = ["--sample-width", "4mm", "--self-field", "keep", "--force", "-o", "tape.json"]
    icsweep.last = icsweep("fit", "tape.csv", *options, *words, status=None)
    if icsweep.last.returncode:
        assert icsweep.last.returncode == 2, icsweep.last.stderr
        return icsweep.last.stderr
    record = json.loads((icsweep.folder / "tape.json").read_text())["fit"]
    return np.array(record["points"], float)[:, :4] * [1, 1, 1, 4e-3 if record["units"] == "A/m" else 4e-9]


def assert_points(points, count=12, rtol=1e-6):
    assert not isinstance(points, str), points
    assert len(points) == count
    np.testing.assert_allclose(points[:, 3], [ic_of(b, a) for _, b, a, _ in points], rtol=rtol)

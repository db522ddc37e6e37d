"""Synthetic measurements of known laws."""
import io

import numpy as np
import openpyxl

from support import stack

TILTED = {"model": "expression", "n": 25, "jc": "3e10/(1+B*sqrt(cos(theta-0.5)^2+0.09*sin(theta-0.5)^2)/0.05)^0.7"}
FIELDS = [0, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 1]


def tilted_jc(field, angle):
    turned = np.radians(angle) - 0.5
    return 3e10 / (1 + field * np.hypot(np.cos(turned), 0.3 * np.sin(turned)) / 0.05) ** 0.7


def measure(icsweep, material, angles=range(0, 241, 5)):
    """Rows of field, angle and the Ic of a 4 mm tape."""
    result = icsweep.run(
        {
            "case": {"geometry": stack(1), "material": material},
            "sweep": {"field.magnitude": FIELDS, "field.angle": list(angles)},
        }
    )
    return np.column_stack([result["field_magnitude"], result["field_angle"], result["ic"]])


def as_text(header, rows, delimiter=","):
    lines = [delimiter.join(cell if isinstance(cell, str) else f"{cell:.12g}" for cell in row) for row in rows]
    return "\n".join([header, *lines]) + "\n"


def workbook(sheets, hidden=()):
    """The bytes of an .xlsx file, from each sheet's name and rows."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(list(row))
    book.save(saved)
    return saved.getvalue()


def table(text, **keys):
    return {"model": "table", "data": text.splitlines(), "n": 25, **keys}


def local_jc(icsweep, material, fields, angles, status=0, **keys):
    """The law itself, from a tape too thin to have a field of its own."""
    result = icsweep.run(
        {
            "case": {
                "geometry": {"type": "stack", "strands": 1, "width": 4e-3, "thickness": 1e-10},
                "material": material,
                **keys,
                "solver": {"method": "filament", "elements": 1},
            },
            "sweep": {"field.magnitude": list(fields), "field.angle": list(angles)},
        },
        status=status,
    )
    return (result["ic"] / 4e-13).reshape(len(fields), len(angles))

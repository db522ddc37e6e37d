"""From a measured file to a magnet's Ic, a sweep and a figure.

The tape is invented: give your own file's name as an argument.
"""
import sys
from pathlib import Path

import icsweep

tape = icsweep.fit(sys.argv[1] if sys.argv[1:] else Path(__file__).parent / "materials/synthetic-cold-tape.csv")

winding = {"inner_radius": "15 mm", "turns": 40, "turn_pitch": "0.15 mm"}
cable = {"type": "stack", "strands": 1, "thickness": "1 um"}
middle = dict(winding, cable=dict(cable, width="4 mm"), pancakes=4, pancake_pitch="4.5 mm")
ends = dict(winding, cable=dict(cable, width="6 mm"), repeat=2, repeat_pitch="25 mm")
case = {"geometry": {"type": "magnet", "coils": [middle, ends]}, "material": tape, "temperature": "20 K"}

result = icsweep.solve(case)
print(f"Ic = {result.ic:.0f} A, which gives {result.b_centre:.2f} T")

axes = {"field.axial": [0, 2, 4, 6], "temperature": [10, 20, 30]}
grid = icsweep.run({"title": "A graded insert in a background field", "case": case, "sweep": axes})
print(grid["ic"].to_pandas().round())

icsweep.plot(grid, "magnet-ic.png")
print("Wrote magnet-ic.png")

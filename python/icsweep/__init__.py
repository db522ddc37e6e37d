"""The critical current of superconducting cables, coils and magnets.

    tape = icsweep.fit("tape.csv", sample_width="4 mm")
    case = {"geometry": {"type": "stack", "strands": 8, "width": "4 mm", "thickness": "1 um", "pitch": "0.1 mm"},
            "material": tape}
    icsweep.solve(case).ic
    grid = icsweep.run({"case": case, "sweep": {"field.magnitude": [0, 0.1, 0.2]}})
    icsweep.plot(grid).savefig("ic.png")

The keys are those of a sweep file, and bare numbers are SI.
"""
from ._commands import detail, fit, run
from ._datasets import open
from ._native import version
from ._plot import plot
from ._problems import CaseWarning, Error, InputError
from ._result import Result
from ._solver import Solver, solve

__all__ = [
    "CaseWarning",
    "Error",
    "InputError",
    "Result",
    "Solver",
    "detail",
    "fit",
    "open",
    "plot",
    "run",
    "solve",
    "version",
]

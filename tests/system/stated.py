"""What docs/result-file.md allows each result to differ by, from the `accuracy` that the result file gives it."""
import h5py
import numpy as np

TOLERANCE, ACCURACY = 1e-3, 5e-3
LEAST_FIELD, LEAST_HOMOGENEITY = 1e-3, 2e-4
FIRST_WITHHELD = 256  # of the warnings that name a result which is NaN
PROBES = ("probe_bx", "probe_by", "probe_bz")
POWERS_OF_P = ("e", "e_avg", "voltage")


class Row(dict):
    """The results of one case. `kinds` has the stated accuracy of each."""

    def __init__(self, icsweep, case, status=0):
        output = {"t_cs": "current" in case and "temperature" in case}
        results = icsweep.run({"case": case, "output": output}, status=status)
        super().__init__({name: values[0] for name, values in results.items()})
        self.case = case
        with h5py.File(icsweep.output) as file:
            self.kinds = {name: item.attrs["accuracy"] for name, item in file.items() if "accuracy" in item.attrs}
        assert self["warnings"] < FIRST_WITHHELD

    def has(self, name):
        return name in self and not np.isnan(self[name]).all()


def allowed(row, name):
    """The error that a result of a row may have; None for one that is no measure of the device."""
    kind, size = row.kinds[name], np.nanmax(np.abs(row[name]))
    drive_tolerance = row.case.get("drive", {}).get("tolerance", 0.01)
    if name in PROBES:
        return ACCURACY * np.maximum(np.linalg.norm([row[each] for each in PROBES], axis=0), LEAST_FIELD * row["b_max"])
    if name == "limit_angle":
        return 1.0
    least = {"b_centre": LEAST_FIELD * row["b_max"], "homogeneity": LEAST_HOMOGENEITY}.get(name, 0)
    shares = {
        "exact": 1e-5,
        "ic": TOLERANCE,
        "follows_ic": ACCURACY * (row["n_value"] if name in POWERS_OF_P else 1),
        "refined": ACCURACY,
        "loss": drive_tolerance,
        "drive": 2 * drive_tolerance,
        "place": None,
        "estimate": None,
        "cost": None,
    }
    return None if shares[kind] is None else shares[kind] * max(size, least)


def compare(row, other, but=(), in_any_order=False):
    """Asserts that two rows agree in every result that both files have, and returns the names of those that are
    numbers."""
    names = (row.kinds.keys() & other.kinds.keys()) - set(but)
    assert {name for name in names if row.has(name) != other.has(name)} == set()
    for name in filter(row.has, names):
        ours, theirs = row[name], other[name]
        if in_any_order and np.ndim(ours) and name not in PROBES:
            ours, theirs = np.sort(ours), np.sort(theirs)
        limit = allowed(row, name)
        assert limit is None or np.all(np.abs(ours - theirs) <= limit), (name, ours, theirs)
    return set(filter(row.has, names))

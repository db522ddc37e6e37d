"""The reference cases, on every kernel set."""
import json

import numpy as np
import pytest

from support import FULL, HAS_FEM, KERNELS, SHARED, needs_shared

CASES = json.loads((SHARED / "reference-cases.json").read_text()) if SHARED.is_dir() else [{"name": "absent"}]


@needs_shared
@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("reference", CASES, ids=lambda each: each["name"])
def test_reference_case(icsweep, reference, kernel):
    if reference["name"].startswith("fem/") and not (HAS_FEM and kernel == KERNELS[0]):
        pytest.skip("finite elements are run once, where they are built")
    if not FULL and "roebel-coil" in reference["name"] and (kernel != KERNELS[0] or "avg" not in reference["name"]):
        pytest.skip("one run of this large coil is enough for the quick form")
    result = icsweep.solve(reference["case"], env={"ICSWEEP_KERNEL": kernel})
    assert result["ic"] == pytest.approx(reference["ic"], rel=reference["rtol"])
    if "p" in reference:
        rounding = 5e-8 if reference["name"].startswith("filament/") else 5e-5
        np.testing.assert_allclose(result["p"], reference["p"], rtol=reference["rtol"], atol=rounding)

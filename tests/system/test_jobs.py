"""Every example runs."""
import pytest

from support import HAS_FEM, ROOT, statuses


@pytest.mark.parametrize("job", sorted((ROOT / "jobs").glob("*.json")), ids=lambda job: job.stem)
def test_job(icsweep, job):
    assert job.read_text().startswith("//")
    if not HAS_FEM and '"magnetic"' in job.read_text():
        pytest.skip("built without finite elements")
    result = icsweep.run(job)
    assert set(statuses(icsweep.output)) - {"skipped"} == {"ok"}
    assert not result["warnings"].any()

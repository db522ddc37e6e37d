"""Every example runs."""
import pytest

from support import ROOT, statuses


@pytest.mark.parametrize("job", sorted((ROOT / "jobs").glob("*.json")), ids=lambda job: job.stem)
def test_job(icsweep, job):
    assert job.read_text().startswith("//")
    result = icsweep.run(job)
    assert set(statuses(icsweep.output)) - {"skipped"} == {"ok"}
    assert not result["warnings"].any()

import pytest

from support import Program


@pytest.fixture
def icsweep(tmp_path):
    program = Program(tmp_path)
    yield program
    program.end_leftovers()

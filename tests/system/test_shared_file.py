"""Ranks write only the root's own file, and leave nothing else behind."""
import fcntl
import os
import threading

import h5py
import pytest

from support import BINARY, FILAMENT, assert_identical, case, read


def sweep_of(k):
    cable = case(solver=FILAMENT, field={"magnitude": k})
    return {"case": cable, "sweep": {"geometry.width": {"from": "1 mm", "to": "4 mm", "count": 3000}}}


def in_two_folders(icsweep, first, second, *words):
    run = ["run", icsweep.write(sweep_of(0)), "-o", "out/o.h5", *words]
    for name in (first, second):
        (icsweep.folder / name).mkdir(exist_ok=True)
    return icsweep(*run, ":", "-np", 1, "-wdir", second, BINARY, *run, ranks=1, launch=["-wdir", first])


@pytest.mark.parametrize("elsewhere", ["another result", "a copy", "no folder", "a pipe"])
def test_a_rank_with_another_file_leaves_it_alone(icsweep, elsewhere):
    expected = icsweep.run(sweep_of(0))
    own, other = icsweep.folder / "A/out/o.h5", icsweep.folder / "B/out/o.h5"
    if elsewhere == "another result":
        icsweep("run", icsweep.write(sweep_of(0.5)), "-o", other)
    elif elsewhere != "no folder":
        other.parent.mkdir(parents=True)
    if elsewhere == "a copy":
        with h5py.File(icsweep.output, "r+") as file:
            file["status"][:] = 0
        own.parent.mkdir(parents=True)
        for path in (own, other):
            path.write_bytes(icsweep.output.read_bytes())
    if elsewhere == "a pipe":
        os.mkfifo(other)
    before = other.is_file() and other.read_bytes()
    printed = in_two_folders(icsweep, "A", "B", "--resume").stdout
    assert "rank 1" in printed and "the root writes every row" in printed
    assert_identical(read(own), expected)
    assert before == (other.is_file() and other.read_bytes())


def test_two_names_for_one_folder_are_one_file(icsweep):
    icsweep.run(sweep_of(0))
    (icsweep.folder / "A").mkdir()
    (icsweep.folder / "B").symlink_to("A")
    assert "Note" not in in_two_folders(icsweep, "A", "B").stdout
    assert (icsweep.folder / "A/out/o.h5").stat().st_size == icsweep.output.stat().st_size


def test_the_roots_command_holds_for_every_rank(icsweep):
    expected = icsweep.run(sweep_of(0))
    icsweep(
        "run", "sweep.json", "-o", "a.h5", ":", "-np", 1, BINARY, "run", "x", "-o", "b.h5", "--writer=root", ranks=1
    )
    assert_identical(read(icsweep.folder / "a.h5"), expected)
    assert not (icsweep.folder / "b.h5").exists()


def test_a_colon_in_the_name(icsweep):
    expected = icsweep.run(sweep_of(0))
    icsweep("run", "sweep.json", "-o", "at 12:30.h5", ranks=2)
    assert_identical(read(icsweep.folder / "at 12:30.h5"), expected)


def test_neighbouring_files_are_neither_made_nor_removed(icsweep):
    names = [f"out.h5.{kind}.{rank}" for kind in ("data", "metadata") for rank in (0, 1)]
    for name in names:
        icsweep.write("mine", name)
    icsweep.run(sweep_of(0), ranks=3)
    assert sorted(os.listdir(icsweep.folder)) == sorted([*names, "out.h5", "sweep.json"])
    assert {(icsweep.folder / name).read_text() for name in names} == {"mine"}


@pytest.mark.parametrize("mode", [fcntl.LOCK_SH, fcntl.LOCK_EX])
def test_another_programs_hdf5_lock_is_no_obstacle(icsweep, mode):
    icsweep.run(sweep_of(0))
    with open(icsweep.output) as held:
        fcntl.flock(held, mode)
        for words in (["run", "sweep.json", "-o", icsweep.output, "--resume"], ["show", icsweep.output]):
            assert "3000 of 3000" in icsweep(*words, env={"HDF5_USE_FILE_LOCKING": "TRUE"}).stdout


def test_only_a_bad_file_is_called_bad(icsweep):
    icsweep.run(sweep_of(0))
    for content in (icsweep.output.read_bytes()[:50000], b"text"):
        assert "or is cut short" in icsweep("show", icsweep.write(content, "bad.h5"), status=2).stderr
    with h5py.File(icsweep.folder / "busy.h5", "w", libver="latest") as busy:
        busy.flush()
        assert "already open for write" in icsweep("show", "busy.h5", status=2).stderr


def test_a_lock_that_is_about_to_go_is_waited_for(icsweep):
    held = open(f"{icsweep.output}.lock", "w")
    fcntl.flock(held, fcntl.LOCK_EX)
    threading.Timer(1, held.close).start()
    assert (icsweep.run(sweep_of(0))["status"] == 1).all()

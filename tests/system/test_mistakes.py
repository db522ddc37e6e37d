"""A mistake exits 2 before anything is written, and names its place and cause."""
import pytest

from support import FILAMENT, case

GOOD = """{
  "case": {
    "geometry": {"type": "roebel", "strands": 10, "width": "1.8 mm",
                 "thickness": "1 um", "gap": "0.4 mm", "pitch": "0.1 mm"},
    /* two
       lines */
    "material": {"model": "elliptic", "jc0": 4.75e10, "bc": "35 mT", "k": 0.25, "b": 0.6, "n": 21},
    "solver": {"method": "filament"}
  },
  "sweep": {"criterion": ["max", "avg"]}
}"""
AXIS = '"criterion": ["max", "avg"]'


@pytest.mark.parametrize(
    "old, new, expected",
    [
        ('"width"', '"widht"', [":3: case.geometry", "unknown key `widht`: did you mean `width`?"]),
        ('"width"', '"Width"', ["did you mean `width`?"]),
        ('"0.4 mm"', '"0.4 mT"', [":4: case.geometry.gap", "a length is expected"]),
        ('"0.4 mm"', '"0,4 mm"', [":4:", "decimal point"]),
        ('"0.4 mm"', '"0.4 furlong"', ["unknown unit `furlong`"]),
        ('"0.4 mm"', "0.4 mm", [":4:", "double quotes"]),
        ('"0.4 mm"', "[1, 2]", ["go in `sweep`"]),
        ('"1.8 mm"', '"-1.8 mm"', [":3: case.geometry.width", "out of range"]),
        ('"1 um"', "1", ["thicker", "metres"]),
        ('"k": 0.25', '"k": 0.25, "k": 1', [":7:", "duplicate key `k`"]),
        ('"k": 0.25, ', "", [":7: case.material", "missing key `k`"]),
        ('"k": 0.25', '"k": 1e999', [":7:", "too large"]),
        ('"k": 0.25', '"k": null', ["case.material.k", "null"]),
        ('"k": 0.25', '"k": 0.25, "scale": [1, 2]', ["material.scale has 2 values", "10 strands"]),
        ('"strands": 10', '"strands": 10.5', ["whole number"]),
        ('"roebel"', '"robel"', ["did you mean `roebel`?"]),
        ('"roebel"', '"stack"', ["`gap` does not apply", '"roebel" or "corc"']),
        (', "pitch": "0.1 mm"', "", ["`pitch`"]),
        ('"0.1 mm"},', '"0.1 mm"}', [":7:", "comma"]),
        ('"sweep"', '"sweeps"', [":10:", "did you mean `sweep`?"]),
        ('"avg"]}\n}', '"avg"]}\n} more', [":11:", "not valid JSON"]),
        ('"avg"]}\n}', '"avg"]}', ["still open"]),
        ("lines */", "lines", [":5:", "never closed"]),
        ('"avg"', '"mean"', [":10:", "unknown value `mean`"]),
        (AXIS, '"geometry.widht": [1]', [":10:", "did you mean `width`?"]),
        (AXIS, '"geometry.width": ["1 mm", "2 T"]', ["sweep.geometry.width", "a length is expected"]),
        (AXIS, '"geometry.width": []', ["empty"]),
        (AXIS, '"geometry.width": 0.002', ["a list"]),
        (AXIS, '"geometry.width.x": [1]', ["no keys"]),
        (AXIS, '"geometry.width": {"from": 1, "to": 2}', ["`count` or `step`"]),
        (AXIS, '"geometry.width": {"from": 1, "to": 2, "step": 0}', ["zero"]),
        (AXIS, '"field.angle": {"from": 0, "to": 2, "count": 3, "scale": "log"}', ["above zero"]),
        (AXIS, '"geometry.strands": {"from": 2, "to": 5, "count": 3}', ["whole"]),
        (AXIS, '"material.scale.10": [1]', ["no item `10`"]),
        (AXIS, '"z": {"zip": {"material.k": [1, 2], "material.b": [1]}}', ["same number"]),
        (AXIS, '"ec": [1], "z": {"zip": {"ec": [1]}}', ["already set"]),
        (GOOD, "", ["empty"]),
    ],
)
def test_mistake(icsweep, old, new, expected):
    assert old in GOOD
    message = icsweep.refusal(GOOD.replace(old, new))
    for part in ["sweep.json", *expected]:
        assert part in message


def test_ranks_give_one_message(icsweep):
    message = icsweep("run", icsweep.write(GOOD.replace("gap", "gop")), ranks=3, status=2).stderr
    assert message.count("unknown key") == 1
    assert not (icsweep.folder / "results").exists()


@pytest.mark.parametrize(
    "words, expected",
    [
        (["runn"], "did you mean `run`?"),
        (["run"], "needs a file"),
        (["run", "absent.json"], "absent.json"),
        (["run", "sweep.json", "--forse"], "did you mean `--force`?"),
        (["run", "sweep.json", "-o"], "needs a value"),
        (["run", "sweep.json", "--threads", "0"], "whole number"),
        (["run", "sweep.json", "-o", "."], "not a file"),
        (["run", "sweep.json", "-o", "sweep.json", "--force"], "own files"),
        (["show", "sweep.json"], "not an HDF5 file"),
        (["export", "absent.h5"], "absent.h5"),
    ],
)
def test_bad_usage(icsweep, words, expected):
    icsweep.write({"case": case(solver=FILAMENT)})
    assert expected in icsweep(*words, status=2).stderr

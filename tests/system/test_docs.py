"""The manual and the schema say what the program does."""
import json
import os
import re
import subprocess
from pathlib import Path

import h5py
import jsonschema
import pytest

from magnets import WARM, alone, coil
from support import BINARY, ENVIRONMENT, ROOT, case, in_full, read

DOCS = ROOT / "docs"
SCHEMA = json.loads(subprocess.check_output([BINARY, "schema"]))


def without_comments(path):
    return json.loads(re.sub(r"(?m)^\s*//.*", "", path.read_text()))


def follow(page, folder):
    script = "\n".join(re.findall(r"```sh\n(.*?)```", (DOCS / page).read_text(), re.S))
    environment = {
        **ENVIRONMENT,
        "PATH": f"{Path(BINARY).parent}:{os.environ['PATH']}",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "ASAN_OPTIONS": "detect_leaks=0",
    }
    subprocess.run(["bash", "-euc", script], cwd=folder, env=environment, check=True)


def test_the_tutorial_runs(tmp_path):
    follow("tutorial.md", tmp_path)
    assert {"cable.png", "map.png", "angle.pdf", "field.csv", "tape.png"} <= set(os.listdir(tmp_path))
    with h5py.File(tmp_path / "results" / "cable.h5") as cable, h5py.File(tmp_path / "results" / "best.h5") as best:
        assert f"{cable['ic'][0]:.1f}" == "538.7"
        assert ((best["field_angle"][:] > 91) & (best["field_angle"][:] < 99)).all()


def test_the_magnet_is_designed_as_its_page_says(tmp_path):
    follow("magnets.md", tmp_path)
    assert {"tape.png", "widths.png", "section.png", "loadline.png", "turns.vtu"} <= set(os.listdir(tmp_path))
    first, widths, design = (read(tmp_path / "results" / f"{name}.h5") for name in ("insert", "widths", "design"))
    assert round(first["ic"][0]) == 748 and first["limit_coil"] > 0
    assert widths["ic"].argmax() == 1 and widths["ic"][1] == pytest.approx(861, abs=1) and widths["limit_coil"][1] == 0
    stated = [round(design[name][0]) for name in ("geometry_coils_0_turns", "tape_length", "t_cs", "b_centre")]
    assert stated == [41, 37, 38, 10] and round(design["load"][0], 2) == 0.62


@in_full
@pytest.mark.parametrize(
    "page, made", [("three-dimensions", "winding.png winding.vtu"), ("ac-loss", "loss.png loop.png")]
)
def test_a_pages_commands_make_its_figures(tmp_path, page, made):
    follow(f"{page}.md", tmp_path)
    assert {*made.split()} <= set(os.listdir(tmp_path))


@pytest.mark.parametrize("path", sorted((ROOT / "jobs").rglob("*.json")), ids=lambda path: path.stem)
def test_every_example_passes_the_schema(path):
    content = without_comments(path)
    jsonschema.validate({"case": {"material": content}} if path.parent.name == "materials" else content, SCHEMA)


@pytest.mark.parametrize(
    "sweep",
    [
        {"case": case(criterion="mean")},
        {"case": case(field={"magnitud": 1})},
        {"case": case(ec=-1)},
        {"case": case(), "sweep": {"ec": {"from": 1}}},
    ],
)
def test_the_schema_refuses_mistakes(sweep):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(sweep, SCHEMA)


def keys_of(schema):
    if isinstance(schema, dict):
        return {*schema.get("properties", {}), *schema.get("enum", []), *keys_of(list(schema.values()))}
    return set().union(*map(keys_of, schema)) if isinstance(schema, list) else set()


def test_every_key_dataset_status_and_option_is_in_the_manual(icsweep):
    manual = "".join(path.read_text() for path in DOCS.glob("*.md"))
    assert {key for key in keys_of(SCHEMA) if f"`{key}`" not in manual and f'"{key}"' not in manual} == set()
    wound = case(geometry=alone(coil()), material=WARM, temperature=20, current=50, probes=[[0, 0]], dsv=0.01)
    icsweep.run({"case": wound, "output": {"t_cs": True}})
    icsweep("detail", icsweep.output, "-o", "case.h5")
    with h5py.File(icsweep.output) as file, h5py.File(icsweep.folder / "case.h5") as detail:
        flags = {*file["status"].attrs["flag_labels"], *file["warnings"].attrs["flag_meanings"].split()}
        names = {*file, *file.attrs, *flags, *detail, *detail.attrs}
    assert {name for name in names if f"`{name}`" not in (DOCS / "result-file.md").read_text()} == set()
    page = (DOCS / "icsweep.1").read_text().replace("\\-", "-")
    assert {option for option in re.findall(r"--[a-z-]+", icsweep("--help").stdout) if option not in page} == {
        "--version"
    }


def anchors_of(page):
    return [heading.lower().replace(" ", "-") for heading in re.findall(r"(?m)^#+ (.*)", page.read_text())]


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda path: path.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text()):
        assert (page.parent / target).exists(), target
        assert not anchor or anchor in anchors_of(page.parent / target), anchor

"""Notes and messages on magnets that are probably not what was meant."""
import pytest

from magnets import WARM, coil, magnet


def check(icsweep, *coils, status=0, sweep=None, **keys):
    case = {"geometry": magnet(*coils), "material": WARM, "temperature": 77, **keys}
    done = icsweep("check", icsweep.write({"case": case, **({"sweep": sweep} if sweep else {})}), status=status)
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    "path, own", [("material.scale", {"material": WARM}), ("temperature", {"temperature": 50})]
)
def test_a_varied_key_that_coils_override(icsweep, path, own):
    sweep = {"s": {"samples": 2, "vary": {path: {"uniform": [5, 6]}}}}
    assert "varies" not in check(icsweep, coil(), coil(0.04), sweep=sweep)
    assert f"vary `geometry.coils.1.{path}` too" in check(icsweep, coil(), coil(0.04, **own), sweep=sweep)
    printed = check(icsweep, coil(**own), coil(0.04, **own), sweep=sweep)
    assert f"{path} has no effect: " in printed and f"`geometry.coils.0.{path}`" in printed


@pytest.mark.parametrize("radius", [0.03, 0.05])
def test_a_coil_inside_a_solenoids_winding(icsweep, radius):
    field = {"coils": [{"inner_radius": radius, "outer_radius": 0.09, "length": 0.1, "ampere_turns": 1e4}]}
    assert ("geometry.coils.1 lie inside" in check(icsweep, coil(), coil(0.04), field=field)) == (radius < 0.04)


def test_an_overlap_names_the_entries_as_written(icsweep):
    printed = check(icsweep, coil(label="in", repeat=2, repeat_pitch=0.02), coil(label="out", x=0.01), status=2)
    assert "geometry.coils.0 `in` copy 1 (" in printed and "geometry.coils.1 `out` (" in printed

"""What the commands print and leave."""
import csv
import io
import os
import pty
import subprocess

import pytest

from support import BINARY, FILAMENT, MATERIAL, ROOT, case, stack

TABLE_TWO = ROOT / "jobs" / "roebel-table2.json"


def test_run_prints_a_table_and_never_replaces_a_file_unasked(icsweep):
    printed = icsweep("run", TABLE_TWO, ranks=2).stdout
    assert "535.83 A" in printed and "539.25 A" in printed
    output = icsweep.folder / "results" / "roebel-table2.h5"
    before = output.read_bytes()
    assert "--force" in icsweep("run", TABLE_TWO, status=2).stderr
    assert output.read_bytes() == before
    assert icsweep("run", TABLE_TWO, "--force", "--quiet").stdout == ""
    assert os.listdir(output.parent) == [output.name]


def test_check_describes_and_writes_nothing(icsweep):
    sweep = icsweep.write(
        {"case": case(solver=FILAMENT), "sweep": {"geometry.width": {"from": "1 mm", "to": "6 mm", "count": 5001}}}
    )
    printed = icsweep("check", sweep).stdout
    assert "1 mm, 1.001 mm, ..., 6 mm" in printed and "Cases: 5001" in printed and "Time: about" in printed
    assert os.listdir(icsweep.folder) == ["sweep.json"]
    icsweep.run(sweep)
    assert float(printed.split("about ")[1].split(" MB")[0]) * 1e6 == pytest.approx(
        icsweep.output.stat().st_size, rel=0.03
    )


def test_show_names_the_best_case(icsweep):
    icsweep.run(TABLE_TWO)
    assert "Ic: 535.83 A to 539.25 A; best is case 1 (criterion = avg)" in icsweep("show", icsweep.output).stdout


def test_export_keeps_every_bit_and_keeps_text_as_text(icsweep):
    labels = ["=1+1", 'a, "b"', "µ"]
    result = icsweep.run(
        {"case": case(solver=FILAMENT), "sweep": {"material": [{**MATERIAL, "label": x} for x in labels]}}
    )
    text = icsweep("export", icsweep.output, "--strands").stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["material"] for row in rows] == ["'=1+1", 'a, "b"', "µ"]
    assert [float(row["ic"]) for row in rows] == result["ic"].tolist()
    assert float(rows[2]["p_9"]) == result["p"][2, 9] and rows[0]["status"] == "ok"
    icsweep("export", icsweep.output, "--strands", "-o", "out.csv")
    assert (icsweep.folder / "out.csv").read_text() == text
    assert "--force" in icsweep("export", icsweep.output, "-o", "out.csv", status=2).stderr


def test_help_and_version(icsweep):
    assert all(f"icsweep {name}" in icsweep("--help").stdout for name in ("run", "check", "show", "export"))
    assert "--resume" in icsweep("run", "--help").stdout
    assert icsweep("--version").stdout.startswith("icsweep 1.")


def test_progress_is_a_bar_on_a_terminal_and_plain_lines_in_a_log(icsweep):
    sweep = icsweep.write(
        {
            "case": case(solver={"method": "filament", "elements": 2000}),
            "output": {"strands": False},
            "sweep": {"field.magnitude": {"from": 0, "to": 1, "count": 200000}},
        }
    )
    log = icsweep("run", sweep, "--time-limit", "5s", "--threads", 1, status=4).stderr
    assert log.count("/200000") == 1 and "\r" not in log and "\033" not in log
    screen, terminal = pty.openpty()
    subprocess.run([BINARY, "run", sweep, "--resume", "--time-limit", "2.5s"], cwd=icsweep.folder, stderr=terminal)
    drawn = os.read(screen, 10000).decode()
    assert "\r[" in drawn and "/s, " in drawn and " left" in drawn


def test_check_does_not_call_a_case_failed_when_it_stops_waiting_for_it(icsweep):
    endless = case(geometry=stack(40), drive={"frequency": 50, "field": 0.02, "cycles": 1000})
    printed = icsweep("check", icsweep.write({"case": endless})).stdout
    assert "Time: more than" in printed and "failed" not in printed

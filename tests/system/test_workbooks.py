"""Measurements in .xlsx workbooks."""
import io
import zipfile

import pytest

from one_tape import FIELDS, HEADER, assert_points, assert_read, points_read, refusal, rows, sweep_of
from support import assert_identical
from tapes import workbook

PLAIN = [HEADER.split(","), *rows()]
ROBINSON = "Temperature (K),Field (T),Angle (°),Ic/w (A/cm),Ic (A),n,V0 (µV),V1 (µV/A),Hall field (T),Hall angle (°)"
ROBINSON += ",Set temperature (K),Set field (T),Set angle (°)"


def zipped(parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def with_sheet(xml):
    with zipfile.ZipFile(io.BytesIO(workbook({"Data": PLAIN}))) as archive:
        return zipped({name: archive.read(name) for name in archive.namelist()} | {"xl/worksheets/sheet1.xml": xml})


def test_the_robinson_databases_full_form(icsweep):
    sheets = {"About": [["Measured at the institute"], ["Width", 4]]}
    for field in FIELDS:
        sheets[f"{field} T"] = [ROBINSON.split(",")] + [
            [77.43, b + 0.004, a + 0.2, ic / 0.4, ic / 8, 30 - 2 * b, 0.1, "--", b, a - 1, 77.5, b, a]
            for b, a, ic in rows()
            if b == field
        ]
    sheets["4 T"] += [["--"] * 13, ["--"] * 10 + [77.5, 4, 120]]
    printed = assert_read(icsweep, workbook(sheets), n=None, sample_width=None, temperature=77.5)
    assert printed.count("ic_per_width is `Ic/w (A/cm)`") == 1 and "field is `Set field (T)`" in printed
    assert "4 of its 5 sheets" in printed and "no table was found on `About`" in printed
    sweep = sweep_of(icsweep, None, n=None)
    assert_identical(icsweep.run(sweep), icsweep.run(sweep, ranks=2))


def test_a_sheets_name_may_give_a_condition(icsweep):
    sheets = {"20 K": [PLAIN[0], *rows(lambda ic: 5 * ic)], "77K": PLAIN}
    assert "temperature is the sheet's name" in assert_read(icsweep, workbook(sheets), temperature=77)


def test_sheets_of_two_samples_must_be_chosen_from(icsweep):
    sheets = {"Old": [PLAIN[0], *rows(lambda ic: 1.02 * ic)], "New": PLAIN}
    content = workbook(sheets)
    assert "choose a `sheet`" in refusal(icsweep, content)
    assert "it has `Old`, `New`" in refusal(icsweep, content, sheet="Newer")
    assert_read(icsweep, content, sheet="new")
    assert_read(icsweep, content, file=[{"file": "tape.csv", "sheet": 2}])
    assert_points(points_read(icsweep, content, "--sheet", "2"))
    assert_points(points_read(icsweep, workbook(sheets, hidden=["Old"])))
    sweep = sweep_of(icsweep, content, angles=[0])
    sweep["sweep"]["material.sheet"] = ["Old", "New"]
    old, new = icsweep.run(sweep)["ic"]
    assert old == pytest.approx(1.02 * new, rel=1e-3)


def test_sparse_cells_and_numbers_kept_as_text(icsweep):
    sheet = [[], [None, "Tape 7"], [], [None, "B (T)", None, "Angle\n(deg)", "Ic (kA)", "Remark"]]
    sheet += [[None, str(b), None, a, ic / 1e3, 'a "b"\tc' if a else None] for b, a, ic in rows()]
    assert_points(points_read(icsweep, workbook({"Data": sheet})))
    sheet[6][4] = "=1/5"
    assert "tape.csv[Data]:7: `a formula with no saved value`" in refusal(icsweep, workbook({"Data": sheet}))


def test_inline_and_rich_strings_with_no_cell_references(icsweep):
    raised = "<x:r><x:rPr><x:vertAlign val='superscript'/></x:rPr><x:t>{}</x:t></x:r>".format
    run = "<x:r><x:t>{}</x:t></x:r>".format
    jc = run("Jc (10") + raised(6) + run(" A/cm") + raised(2) + run(")") + "<x:rPh><x:t>zz</x:t></x:rPh>"
    header = "".join(f"<x:c t='inlineStr'><x:is>{text}</x:is></x:c>" for text in (run("B (T)"), run("θ (°)"), jc))
    body = ["".join(f"<x:c><x:f>1</x:f><x:v>{x}</x:v></x:c>" for x in row) for row in rows(lambda ic: ic / 40)]
    cells = "".join(f"<x:row>{row}</x:row>" for row in [header, *body])
    sheet = f"<x:worksheet xmlns:x='x'><x:sheetData>{cells}</x:sheetData></x:worksheet>"
    assert_points(points_read(icsweep, with_sheet(sheet)))


REFUSED = {
    "old Excel workbook (.xls)": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
    "OpenDocument file (.ods)": lambda: zipped({"mimetype": "application/x", "content.xml": "<a/>"}),
    "binary workbook (.xlsb)": lambda: zipped({"xl/workbook.bin": ""}),
    "zip archive, and not a workbook": lambda: zipped({"tape.csv": HEADER}),
    "damaged workbook": lambda: workbook({"Data": PLAIN})[:-100],
    "XML is damaged": lambda: with_sheet("<worksheet><row>"),
    "DOCTYPE": lambda: with_sheet("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>"),
    "nested too deeply": lambda: with_sheet("<a>" * 100),
    "text is missing": lambda: with_sheet("<a><row><c t='s'><v>99</v></c></row></a>"),
    "limit of 256 MiB": lambda: with_sheet(b"<a>" + b" " * (257 << 20) + b"</a>"),
    "limit of 128 MiB": lambda: with_sheet("<a>" + "<row><c r='XFD1'><v>1</v></c></row>" * 9000 + "</a>"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_the_true_cause_is_given(icsweep, cause):
    assert cause in refusal(icsweep, REFUSED[cause]())

"""Files that are easy to misread: each is read rightly, or the option that settles it is named."""

from pathlib import Path

import pytest

AWKWARD = Path(__file__).parent / "awkward"
INFO = "info --value p"
TWO = ["(6, 2)", "(5, 1)"]

# The file, the command, the lines of its output or None for a refusal, and a part of its notes.
CASES = [
    ("thousands-in-terms.txt", "guess --exponents", None, "'3,200,' is ambiguous"),
    ("two-level-index.txt", INFO, TWO, "(oak, ash)"),
    ("units-row.csv", INFO, TWO, "and not column 2 (year)"),
    ("multiplicities.csv", INFO, None, "give --in-columns"),
    ("multiplicities.csv", f"{INFO} --in-columns", ["(3, 3, 1, 1, 1, 1)"], "multiplicities in"),
    ("year-row.csv", f"{INFO} --in-columns", TWO, "line 2: skipped 'year,2019,2020'"),
    (
        "numbered-lines.txt",
        INFO,
        ["(6, 2, 1, 1)", "(5, 2, 2, 2)", "(4, 4, 3, 1)", "(7, 4, 1, 1)", "(5, 3, 3, 3)"],
        "column 1 counts up, and was read as the others are; to leave it out, give --columns 2..",
    ),
    (
        "numbered-lines.txt",
        f"{INFO} --columns 2..",
        ["(6, 2, 1)", "(5, 2, 2)", "(4, 4, 1)", "(7, 1, 1)", "(3, 3, 3)"],
        "",
    ),
    ("long-without-header.csv", "info --value len(p)", ["4"] * 5, "--group-by 1 --columns 4"),
    ("long-without-header.csv", f"{INFO} --group-by 1 --columns 4", ["(9, 4, 1)", "(6, 2)"], ""),
    ("cut-short.csv", INFO, ["(6, 2, 1)", "(5,)"], "line 3: the row is short"),
    ("constant-column.csv", INFO, None, "--group-by site --columns abund\n"),
    ("constant-column.csv", f"{INFO} --group-by site --columns abund", ["(7, 1)", "(5, 1)"], ""),
    ("knitted.txt", f"{INFO} --in-columns", None, "holds no data; remove any #"),
    ("footer.txt", INFO, TWO, "line 5: skipped '[2 rows x 2 columns]' as a footer"),
    ("long-preamble.txt", INFO, ["(2,)", "(1, 1)"], "and 24 more"),
    ("printed-series.txt", "guess", ["--parts-in mod:5:1,4"], "19 terms"),
    ("oeis-entry.txt", "guess", ["--parts-in odd"], "12 terms"),
]


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-16", "\r\n")])
@pytest.mark.parametrize(("name", "command", "lines", "note"), CASES)
def test_each_file(ferrers, name, command, lines, note, encoding, newline):
    data = (AWKWARD / name).read_text().replace("\n", newline).encode(encoding)
    process = ferrers.run(*command.split(), "--input", "-", stdin=data)
    assert process.returncode == (2 if lines is None else 0)
    assert process.stdout.decode().splitlines() == (lines or [])
    assert note in process.stderr.decode()


def test_every_file_has_a_case():
    assert {path.name for path in AWKWARD.iterdir()} == {case[0] for case in CASES}

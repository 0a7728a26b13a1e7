"""Lists and tables as the verbs read them. tests/python/test_reading.py has the rules in full."""

import select
import subprocess
from pathlib import Path

import pytest

INPUTS = Path(__file__).parent / "inputs"
LONG = INPUTS / "sites-long.csv"
THREE = "(6, 1, 1)\n(5, 2, 1)\n(4, 3, 1)\n"


def lines(items):
    return "".join(f"{item}\n" for item in items)


@pytest.mark.parametrize("path", sorted({*INPUTS.iterdir()} - {LONG}), ids=lambda path: path.name)
def test_each_file_holds_the_same_three(ferrers, path):
    process = ferrers.run("info", "--value", "p", "--input", path)
    assert (process.returncode, process.stdout.decode()) == (0, THREE)
    notes = process.stderr.decode().splitlines()
    assert len(notes) == (1 if path.name.startswith(("pandas", "r-", "sites")) else 0)
    assert all("the parts are columns" in note for note in notes)


@pytest.mark.parametrize("verb", [["info"], ["draw"], ["rank", 8]])
def test_a_long_table_needs_the_options_that_its_refusal_gives(ferrers, verb):
    options = "--group-by site --columns abundance"
    assert ferrers.refusal(2, *verb, "--input", LONG).endswith(f"{options}\n")
    expected = ferrers(*verb, stdin=THREE)
    assert ferrers(*verb, "--input", LONG, *options.split()) == expected


def test_what_pari_and_gap_print(ferrers, pari, gap):
    assert ferrers("rank", 16, stdin=pari("partitions(16)")) == lines(range(231))
    script = "SizeScreen([30, 24]);; Partitions(16); true; [7^50, 5]; true;"
    rows, ranks, terms = gap(script + "List([0..99], NrPartitions);").split("true")
    assert ferrers("rank", 16, "--order", "lex", stdin=rows) == lines(range(231))
    assert "\\\n" in ranks
    assert ferrers("unrank", 2000, stdin=ranks) == ferrers("unrank", 2000, stdin=lines([7**50, 5]))
    for printed in (terms, pari("Vec(1 / eta(x + O(x^99)))")):
        assert ferrers("guess", "--input", "-", stdin=printed) == "--colours 1\n"


@pytest.mark.parametrize(
    ("family", "count"), [((0,), 1), ((9,), 30), ((301, 2), 150), (("0..4",), 12)]
)
def test_npy_and_info_read_back(ferrers, family, count):
    matrix = ferrers.bytes("list", *family, "--format", "npy")
    assert ferrers("rank", *family, stdin=matrix) == lines(range(count))
    reports = ferrers("info", "--format", "json", stdin=matrix)
    assert ferrers("rank", *family, stdin=reports) == lines(range(count))


def test_a_report_on_a_long_partition_reads_back(ferrers):
    report = ferrers("info", "2 1^1e7", "--format", "json")
    assert ferrers("info", "--value", "length", stdin=report) == "10000001\n"


def test_empty_lines_keep_their_place_while_rows_are_looked_at(ferrers):
    text = "\n\nplain words\n1 1 1\n\n2 1\n\n"
    assert ferrers("rank", "0..3", stdin=text) == lines([0, 0, 6, 0, 5, 0])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("[11, 1,\n 0]", []),
        ("%1 = Vecsmall([11, 1, 0])", []),
        ("array([11,  1,  0], dtype=uint8)", []),
        ("[1] 11  1  0", []),
        ("c(11L, 1L, 0L)", []),
        ("rank\n11\n1\n0", []),
        (",0\n0,11\n1,1\n2,0", []),
        ('"x"\n"1" 11\n"2" 1\n"3" 0', []),
        ("  rank\n1   11\n2    1\n3    0", []),
        ("id;rank;score\n1;11,0;2,5\n2;1;3\n3;0;4", []),
        ('{"rank": 11}\n{"rank": 1}\n{"rank": 0}', []),
        ("a,b\n5,11\n5,1\n5,0", ["--columns", "b"]),
        ("5 11\n5 1\n5 0", ["--columns", "2.."]),
        ("7\n11\n1\n0", ["--header"]),
        ("(2^2+7)*1\n1\n0", ["--no-header"]),
    ],
)
def test_the_forms_of_ranks(ferrers, text, options):
    assert ferrers("unrank", 10, *options, stdin=text) == "5 3 2\n9 1\n10\n"


TERMS = [1, 1, 1, 2, 2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22, 27, 32, 38, 46, 54]  # distinct parts


@pytest.mark.parametrize(
    ("top", "row", "options"),
    [
        ("", "{n},{a}", []),
        ("", "{n};{a},0", []),
        ("", '"{n}","{a}"', []),
        ("", "[{n}, {a}]", []),
        ("Distinct parts\n\nn a(n)\n", "{n} {a}", []),
        ("# n a(n)\n", "{n}\t{a}.0", []),
        ("", '{{"n":{n},"count":{a}}}', []),
        ('"","x"\n', '"{m}",{a}', []),
        (",n,q\n", "{m},{n},{a}", []),
        ("size,ways\n", "{n},{a}", []),
        ("n,p,q\n", "{n},7,{a}", ["--columns", "q"]),
        ("", "{a} 7 {n}", ["--columns", "3,1"]),
        ("", "{n} 7 {a}", ["--columns", "3"]),
        ("0,1\n", "{n},{a}", ["--header"]),
    ],
)
def test_the_forms_of_terms(ferrers, top, row, options):
    text = top + lines(row.format(n=n, m=n + 1, a=a) for n, a in enumerate(TERMS))
    exponents = ferrers("guess", "--input", "-", "--exponents", *options, stdin=text)
    assert exponents == lines(f"{x} {x % 2}" for x in range(1, 20))


def test_pairs_are_a_table_only_if_they_count_up(ferrers):
    pairs = [f"{n},{a}" for n, a in enumerate(TERMS)]
    plain = [f"{a},{b}" for a, b in zip(TERMS[::2], TERMS[1::2], strict=True)]
    for text in (lines(pairs[1:]), lines(plain), "{{" + "}, {".join(pairs) + "}}"):
        assert ferrers("guess", "--input", "-", stdin=text) == "--parts-in odd\n"


@pytest.mark.parametrize(
    ("words", "text", "cause"),
    [
        ("unrank 10", "about 0\n1", "line 1: "),
        ("unrank 10", "a,b\n1,2", "--columns"),
        ("unrank 10 --columns 1,2", "1,2", "one column"),
        ("unrank 10 --group-by 1", "1,2", "has no option"),
        ("unrank 10 --rank 1 --columns 1", "", "not both"),
        ("rank 10 --header --no-header", "10", "not both"),
        ("guess 10 --columns 1", "", "not both"),
        ("guess --input - --group-by 1", "1,1", "has no option"),
        ("guess --input -", "n,p,q\n0,1,1", "--columns"),
        ("guess --input -", "n,count\n0,1\n2,2", "line 3: the index is 2"),
        ("guess --input -", "[1, 1, 2, ..., 42]", "leaves some"),
        ("guess --input -", "1, 1, 2, ...\n42", "left out"),
        ("guess --input -", "1\n1\n1,255", "ambiguous"),
    ],
)
def test_refusals(ferrers, words, text, cause):
    assert cause in ferrers.refusal(2, *words.split(), stdin=text)


@pytest.mark.parametrize("header", ["", "site,oak,ash\n1,"])
def test_a_row_is_answered_before_the_next_is_sent(ferrers, header):
    words = [ferrers.path, "rank", "10"]
    with subprocess.Popen(
        words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as process:
        process.stdin.write(f"{header}9,1\n".encode())
        assert select.select([process.stdout], [], [], 30)[0]
        assert process.stdout.readline() == b"1\n"


def test_an_emptied_cell_in_a_column_of_ranks_is_noted(ferrers):
    process = ferrers.run("unrank", 4, "--columns", "rank", stdin="rank\n0\n\n1\n")
    assert process.stdout == b"4\n3 1\n"
    assert b"line 3: it has no value" in process.stderr

"""The general rules by which a table's rows are told from its titles, and its parts from labels."""

import io
import re

import pytest

import ferrers

TWO = [(6, 2), (5, 1)]


def read(text, **how):
    return list(ferrers.read_partitions(io.StringIO(text), **how))


def transposed(text):
    rows = [line.split(",") for line in text.splitlines()]
    return "\n".join(map(",".join, zip(*rows, strict=True)))


@pytest.mark.parametrize(
    "text",
    [
        "           oak  ash\nsite year          \n701  2019    6    2\n     2020    5    1",
        "            oak  ash\nsite plot           \nFen  north    6    2\n     south    5    1",
        "                  oak  ash\nsite        year\nIsle of Man 2019    6    2\n"
        "            2020    5    1",
        "                oak  ash\nsite year plot          \nFen  2019 1       6    2\n"
        "          2       5    1",
        "           oak  ash\nFen  2019    6    2\nMill 2020    5    1",
        "site;depth;oak;ash\n;cm;n;n\nFen;30;6;2\nMill;40;5;1",
        "site,elev,oak,ash\nid,m,count,count\n7,310,6,2\n8,120,5,1",
        "site,year,oak,ash\n,yyyy,n/m2,n/m2\nFen,2019,6,2\nMill,2020,5,1",
        "site year oak ash\nname (AD) (n) (n)\nFen 2019 6 2\nMill 2020 5 1",
        ",,Trees,Trees\nsite,year,oak,ash\n,(AD),(n),(n)\nFen,2019,6,2\nMill,2020,5,1",
        pytest.param("Words, and more words.\n" * 500 + "6,2\n5,1", id="preamble W"),
        pytest.param(
            "A line of words on survey 7.\n" * 50 + "site,oak,ash\nFen,6,2\nMill,5,1",
            id="preamble A",
        ),
        pytest.param("Preamble line 17\n" * 50 + "6 2\n5 1", id="preamble P"),
        "Survey 2019 2020\n\n6 2\n5 1",
        "site,oak,ash\nFen,6,2\nMill,5,1\n,,\nSource: a survey of 2019,,\nAll rights reserved,,",
        "oak,ash\n1,6,2\n2,5,1\n\nSource: a survey",
        " site | oak | ash\n------+-----+-----\n Fen  |   6 |   2\n Mill |   5 |   1\n(2 rows)",
        "0    [6, 2]\n1    [5, 1]\nName: p, dtype: object",
        "6 2\n5 1\n\nTime: 3 ms",
        "6 2\n#> 4 4\n5 1",
        "## 4 4\n6 2\n5 1",
    ],
)
def test_rows_are_told_from_what_surrounds_them(text):
    assert read(text) == TWO


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# 6 2\n# 5 1", "line 1: .*holds no data"),
        (
            "```\n##      [,1] [,2]\n## [1,]    6    2\n## [2,]    5    1\n```",
            "line 2: .*holds no data",
        ),
        ("gap> Partitions(8);", "line 1: .*holds no data"),
        ("site,oak,ash\nTotal,6,2", "every row was skipped"),
        ("site,oak,ash\nFen,6,2\n\nSource: a survey\nMill,5,1", "line 4: .*follow it on line 5"),
        ("site,oak,ash\nFen,6,2\nMill,six,two", "line 3"),
        ("site oak ash\nFen 6 2\nIsle of Man 5", "line 3"),
        ("6 2\n\nparts: 5 1", "line 3"),
        ("site,taxon,n\nFen,red oak,6\nFen,ash,NA\nFen,elm,2", "--group-by site"),
        ("site,Jaar,oak,ash\nFen,2019,6,2\nMill,2020,5,1", r"\(Jaar\) holds years.*--columns 3..4"),
        ("Wald,2019,2020\nFen,2,6", "--header"),
        ("part,times\n3,2\n1,4", r"\(times\) may be a multiplicity"),
        ("size,multiplicity\n3,2\n1,4", "--in-columns"),
        ("part multiplicity\n3 2\n1 4", "--in-columns"),
        ("Parts;Multiplicities\n3;2\n1;4", "--in-columns"),
        ("site year oak ash\nFen 2019 6 2\n     2020 5 1", "line 3: a cell is blank"),
        ("oak ash\nsite year\nFen 2019 6 2\n2020 5 1", "line 2: .*--header"),
        ("count,part\n2,3\n4,1", "--in-columns"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


@pytest.mark.parametrize("name", ["year", "Depth (m)", "Sample ID", "plot", "Total"])
def test_a_name_means_the_same_for_a_row_as_for_a_column(name):
    text = f"site,{name},oak,ash\nFen,19,6,2\nMill,20,5,1"
    assert read(text) == read(transposed(text), in_columns=True) == TWO


def test_a_row_of_years_is_refused_until_the_columns_are_given():
    text = "species,A,B\nJaar,2019,2020\noak,6,5\nash,2,1"
    with pytest.raises(ValueError, match="line 2: the row holds years.*--columns 2..3"):
        read(text, in_columns=True)
    assert read(text, in_columns=True, columns="2..3") == [(2019, 6, 2), (2020, 5, 1)]
    assert read(text.replace("Jaar", "# Jaar"), in_columns=True) == TWO


@pytest.mark.parametrize(
    ("numbers", "of_column", "of_row"),
    [
        ((1, 2, 3, 4), "column 1 counts up", "line 1: the row counts up"),
        ((101, 102, 103, 104), "column 1 counts up", "line 1: the row counts up"),
        ((500, 500, 500, 500), "rows repeat in column 1", "line 1: the row is constant"),
        ((701, 701, 705, 705), "--group-by 1 --columns 3", "line 1: the row repeats as a key"),
    ],
)
@pytest.mark.parametrize("separator", [",", ";", "\t", " ", " | "])
def test_numbers_are_doubted_alike_in_a_column_and_a_row(
    caplog, numbers, of_column, of_row, separator
):
    text = "{},6,2\n{},5,1\n{},9,4\n{},3,7".format(*numbers)
    rows = read(text.replace(",", separator))
    assert read(transposed(text).replace(",", separator), in_columns=True) == rows
    assert len(caplog.messages) == 2
    assert of_column in caplog.messages[0] and of_row in caplog.messages[1]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1\t5\n2\t4 1\n3\t3 2\n4\t3 1^2", "column 1 counts up"),
        ("2019,6,2\n2020,5,1", "column 1 holds years"),
        ("6,500,2\n5,500,1\n9,500,4", "column 2 is constant"),
        ("6,2,8\n5,1,6\n4,4,8", "column 3 is the sum of the others"),
        ("Fen,310,4\nFen,322,1\nMill,310,2\nMill,355,6", "--group-by 1 --columns 3"),
        ("701,310,4\n702,310,2\n701,322,1\n702,355,6", "--group-by 1 --columns 3"),
        ("Wald,Art,Zahl\n1,310,4\n1,322,1\n2,310,2\n2,355,6", "--group-by 1 --columns 3"),
        ("oak,ash,elm\n6,2,1\n5", "line 3: the row is short"),
        ("site oak ash\nFen 6 2\nMill 5", "line 3: the row is short"),
        ("site;oak;ash;elm\nFen;6;2;1\nMill;5;1;", "line 3: column 4 (elm) is empty"),
        ("   oak  ash\n0    6    2\n1    5", "line 3: column 3 (ash) is empty"),
    ],
)
def test_doubts_are_noted(caplog, text, note):
    read(text)
    assert note in caplog.messages[-1]


@pytest.mark.parametrize("order", [tuple, reversed])
@pytest.mark.parametrize(
    "family", [ferrers.Partitions(2020, 3), ferrers.Partitions(range(3, 12), 3)], ids=repr
)
def test_a_listing_raises_no_doubt(caplog, family, order):
    rows = list(family[:30])
    assert read("\n".join(",".join(map(str, order(row))) for row in rows)) == rows
    assert not caplog.messages


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("region,site,n\nN,A,6\nN,A,2\nN,B,5\nN,B,1", TWO),
        ("id,site,count\n1,A,6\n2,B,5\n3,A,2\n4,B,1", TWO),
        ("Art,site,count\noak,A,6\noak,B,5\nash,A,2\nash,B,1", TWO),
        ("site,year,species,n\nA,2019,oak,6\nA,2019,ash,2\nA,2020,oak,5\nA,2020,ash,1", TWO),
        ("site,plot,taxon,n\nA,1,a,6\nA,1,b,2\nA,2,a,5\nA,2,b,1\nB,1,a,3", [*TWO, (3,)]),
        ("survey,site,count\n" + "S,A,1\n" * 40 + "S,B,2", [(1,) * 40, (2,)]),
        ("site,part,multiplicity\nA,3,2\nA,1,4\nB,5,1", [(3, 3, 1, 1, 1, 1), (5,)]),
    ],
)
def test_the_advice_for_a_long_table_gives_its_partitions(text, rows):
    with pytest.raises(ValueError, match="--group-by") as refusal:
        read(text)
    group_by, columns = re.search(r"--group-by (\S+) --columns (\S+)", str(refusal.value)).groups()
    assert read(text, group_by=group_by, columns=columns) == rows


@pytest.mark.parametrize("separator", ", ")
@pytest.mark.parametrize("rows", [30, 12_000])
def test_rows_that_are_mostly_text_are_no_preamble(separator, rows):
    text = "site,genus,kind,n\n" + "Fen,Quercus,robur,1\n" * rows + "7,101,102,5"
    groups = read(text.replace(",", separator), group_by="site", columns="n")
    assert groups == [(1,) * rows, (5,)]


def test_multiplicities_count_only_where_parts_are_gathered():
    text = "part,count\n3,2\n1,1000000000000\n7,0"
    assert read(text, in_columns=True, runs=True) == [{3: 2, 1: 10**12}]
    assert read(text, columns="part") == [(3,), (1,), (7,)]
    assert read("partition,multiplicity\n4,1\n3 1,2") == [(4,), (3, 1)]
    with pytest.raises(ValueError, match="line 2: column 2"):
        read("part,multiplicity\n3,\n1,4", in_columns=True)
    assert read("part,part\n6,2\n5,1") == TWO

"""read_partitions, and through it the rules by which every verb reads a file."""

import io
import json
import pprint

import numpy
import pytest

import ferrers

ROWS = [(6, 1, 1), (5, 2, 1), (4, 4)]


def read(text, **how):
    return list(ferrers.read_partitions(io.StringIO(text, newline=""), **how))


LISTS = [
    "gap> Partitions(8);\n[ [ 6, 1, 1 ], [ 5, 2,\n  1 ], [ 4, 4 ] ]\ngap> ",
    "l := [ [ 6, 1, 1 ], [ 5, 2, 1 ], [ 0\\\n4, 4 ] ];;",
    "? partitions(8)\n%1 = [Vecsmall([1, 1, 6]), Vecsmall([1, 2, 5]), Vecsmall([4, 4])]",
    "%3 = \n[6 1 1]\n\n[5 2 1]\n\n[4 4 0]\n",
    "[6, 1, 1; 5, 2, 1; 4, 4, 0]",
    "%6 = List([[6, 1, 1]~, [5, 2, 1]~, [4, 4]~])",
    "sage: Partitions(8).list()\n[[6, 1, 1],\n [5, 2, 1],\n [4, 4]]",
    "In[1]:= IntegerPartitions[8]\n\nOut[1]= {{6, 1, 1}, {5, 2,\n \n>    1}, \\\n{4, 4}}",
    "In [2]: rows\nOut[2]: \n[(6, 1, 1),  # first\n (5, 2, 1),\n (4, 4),\n]",
    ">>> list(partitions(8))\n[{6: 1, 1: 2}, {5: 1, 2: 1, 1: 1}, {4: 2}]",
    '[{"6": 1, "1": 2}, {"5": 1, "2": 1, "1": 1}, {"4": 2}]',
    "[IntegerPartition(8, (6, 1, 1)), IntegerPartition(8, (5, 2, 1)), IntegerPartition(8, (4, 4))]",
    "Matrix([[6, 1, 1], [5, 2, 1], [4, 4, 0]])",
    "⎡6  1  1⎤\n⎢       ⎥\n⎢5  2  1⎥\n⎢       ⎥\n⎣4  4  0⎦",
    "[(np.uint8(6), np.uint8(1), np.uint8(1)), (5, 2, 1), (4, 4)]",
    "[[1]]\n[1] 6 1 1\n\n[[2]]\n[1] 5 2 1\n\n[[3]]\n[1] 4 4\n",
    "$a\n[1] 6 1 1\n\n$b\n[1] 5 2 1\n\n$c\n[1] 4 4\n",
    "> dput(x)\nlist(c(6L, 1L, 1L), c(5, 2, 1), c(4, \n4))",
    "3-element Vector{Vector{Int64}}:\n [6, 1, 1]\n [5, 2, 1]\n [4, 4]",
    "[6,1,1] => 3\n[5,2,1] => [3,2,1,1,1]\n[4,4] => -2",
    "[[6,1,1]]\n[[5,2,1],[4,4]]\n",
    "[6,\n1,1]\n[\n5,2,1\n]\n(4,\n 4)",
    json.dumps(ROWS, indent=2),
    pprint.pformat(ROWS, width=8),
    json.dumps([{"n": 8, "parts": row, "name": 'a "]b'} for row in ROWS], indent=1),
    "\n".join(json.dumps({"partition": row, "conjugate": [1]}, indent=1) for row in ROWS),
    '[{"0":6,"1":1,"2":1.0},{"0":5,"1":2,"2":1.0},{"0":4,"1":4,"2":null}]',
    '{"site":"a","oak":6,"ash":1,"elm":1}\n{"site":"b","elm":5,"yew":2,"ash":1}\n'
    '{"site":"c","oak":4,"yew":4}',
]

TABLES = [
    "   0  1    2\n0  6  1  1.0\n1  5  2  1.0\n2  4  4  NaN",
    "    0  1  2\n17  6  1  1\n3   5  2  1\n9   4  4  0",
    " 0  1   2\n 6  1 1.0\n 5  2 1.0\n 4  4 NaN",
    ",0,1,2\n0,6,1,1.0\n1,5,2,1.0\n2,4,4,\n",
    "0,1,2\n6,1,1.0\n5,2,1.0\n4,4,\n",
    "\t0\t1\t2\n0\t6\t1\t1\n1\t5\t2\t1\n2\t4\t4\t0",
    "Unnamed: 0,a,b,c\n7,6,1,1\n8,5,2,1\n9,4,4,0",
    "|    |   0 |   1 |   2 |\n|---:|----:|----:|----:|\n|  0 |   6 |   1 |   1 |\n"
    "|  1 |   5 |   2 |   1 |\n|  2 |   4 |   4 | nan |",
    "| id | a | b | c |\n|---|---|---|---|\n| 1 | 6 | 1 | 1 |\n| 2 | 5 | 2 | 1 |\n| 3 | 4 | 4 | |",
    "            oak  red ash  elm\nsite                         \nNorth wood    6        1    1\n"
    "Plot 7        5        2    1\n12            4        4    0",
    "         site  oak  red ash  elm\n0  North wood    6        1    1\n"
    "1      Plot 7    5        2    1\n2          12    4        4    0",
    "   101  102  107\n1    6    1    1\n2    5    2    1\n3    4    4    0",
    "   partition  n\n0  [6, 1, 1]  8\n1  [5, 2, 1]  8\n2     [4, 4]  8",
    ',p,crank\n0,"[6, 1, 1]",-1\n1,"[5, 2, 1]",1\n2,"[4, 4]",4',
    "partition,dimension\n6 1 1,21\n5 2 1,64\n4^2,14",
    "rank,parts\n7,6,1,1\n8,5,2,1\n9,4,4",
    "rank partition\n7 6 1 1\n8 5 2 1\n9 4 4",
    '"","V1","V2","V3"\n"1",6,1,1\n"2",5,2,1\n"3",4,4,NA',
    '"";"oak";"ash";"elm"\n"1";6;1;1\n"2";5,0;2;1\n"3";4;4;0',
    '"oak"\t"ash"\t"elm"\n"17"\t6\t1\t1\n"3"\t5\t2\t1\n"9"\t4\t4\t0',
    "oak,ash,elm\n1,6,1,1\n2,5,2,1\n3,4,4,0",
    "oak ash elm\n1 6 1 1\n2 5 2 1\n3 4 4 0",
    "oak ash elm\nFen 6 1 1\nMill 5 2 1\nBog 4 4 0",
    '"","X","site","oak","ash","elm"\n"1",1,"A",6,1,1\n"2",2,"B",5,2,1\n"3",3,"C",4,4,0',
    "site,oak,ash,elm\nA,6,1,1\nB,5,2,1\nAB Total,11,3,2\nC,4,4,0\nTotal individuals,15,7,2",
    "site,site_lat,Phr_aus,Men_aqu,Urt_dio\nA,52,6,1,1\nB,52,5,2,1\nC,53,4,4,0",
    "X,oak,ash,elm\n1,6,1,1\n2,5,2,1\n3,4,4,0",
    "  oak ash elm\na   6   1   1\nb   5   2   1\nc   4   4   0",
    "     oak ash elm\n[1,]   6   1   1\n[2,]   5   2   1\n[3,]   4   4   0",
    "  [,1] [,2] [,3]\na    6    1    1\nb    5    2    1\nc    4    4   NA",
    "   site V1 V2 V3\n1:    7  6  1  1\n2:    8  5  2  1\n3:    9  4  4  0",
    "# A tibble: 3 × 4\n   plot   oak   ash   elm\n  <int> <dbl> <dbl> <dbl>\n"
    "1     7     6     1     1\n2     8     5     2     1\n3     9     4     4     0",
    "┌────┬───┬───┬───┐\n│ id ┆ a ┆ b ┆ c │\n╞════╪═══╪═══╪═══╡\n│ 1  ┆ 6 ┆ 1 ┆ 1 │\n"
    "│ 2  ┆ 5 ┆ 2 ┆ 1 │\n│ 3  ┆ 4 ┆ 4 ┆ 0 │\n└────┴───┴───┴───┘",
    "# id a b c\n1 6 1 1\n2 5 2 1\n3 4 4 0",
    "#,a,b,c\n1,6,1,1\n2,5,2,1\n3,4,4,0",
    "\ufeffSiteID;Year;oak;ash;elm;Total\r\n1;2019;6;1;1;8\r\n2;2019;5;2;1;8\r\n3;2020;4;;4;8\r\n"
    "Total;;15;3;6;24",
    "Survey of 2019,,,\nYear,2019,,\n\nPlot #,oak,ash,elm\nPlot #1,6,1,1\n2b,5,2,1\n3,4,4,0",
    "Row Labels,oak,ash,elm,Grand Total\n1,6,1,1,8\n2,5,2,1,8\n3,4,4,,8\nGrand Total,15,7,2,24",
    "site,oak,ash,elm,All\n1,6,1,1,8\n2,5,2,1,8\n3,4,4,0,8\nAll,15,7,2,24",
    "site,oak,ash,elm\nunit,stems,stems,stems\n1,6,1,1\n2,5,2,1\n3,4,4,0",
    "site,101,102,107\n1,6,1,1\n2,5,2,1\nsite,101,102,107\n3,4,4,0",
    ",101,102,107\nFen,6,1,1\nMill,5,2,1\nBog,4,4,0",
    "wood,visited,oak,ash,elm,soil\nA1,2019-05-01,6,1,1,wet\nB2,1.5.2019,5,2,1,dry\nC,,4,4,0,",
    'site,oak,ash,elm,notes\n1,6,1,1,"two\nlines, ""5"" #1"\n2,5,2,1,a, b\n3,4,4',
    "N,oak,ash,elm,S\n8,6,1,1,3\n8,5,2,1,3\n8,4,4,0,2",
    "id,p1,p2,p3\n1,6,1,1\n2,5,2,1\n3,4,4",
    ",,,,\n,site,oak,ash,elm\n,1,6,1,1\n,2,5,2,1\n,3,4,4,0",
    "North wood,6,1,1\nFen,5,2,1\nMill,4,4",
    "a 6 1 1\nb 5 2 1\nc 4 4",
    "1. 6 1 1\n2. 5 2 1\n3. 4 4",
    "0    [6, 1, 1]\n1    [5, 2, 1]\n2       [4, 4]\ndtype: object",
    "site,oak,ash,elm\n1,6,1,1\n2,5,2,1\n3,4,4,0\nMean,5,2.3,0.7",
    "plot,x,y,oak,ash,elm,individuals\n1,10,20,6,1,1,8\n2,10,40,5,2,1,8\n3,30,20,4,4,0,8",
    "p1,p2,p3,count\n6,1,1,17\n5,2,1,30\n4,4,0,2",
    "site,oak,ash,elm\n<b>North wood</b>&nbsp;,6,1,1\n(old) fen,5,2,1\n3,4,4,0",
    "0,1,2,notes\n6,1,1,wet\n5,2,1,dry\n4,4,0,",
    "101;102;107;Total\n6;1;1;8\n5;2;1;8\n4;4;0;8",
    "| 101 | 102 | 107 |\n|---|---|---|\n| 6 | 1 | 1 |\n| 5 | 2 | 1 |\n| 4 | 4 | 0 |",
    '"id","Tree of heaven","ash","elm","notes"\n"1",7,6,1,1,""\n"2",8,5,2,1,"x"\n"3",9,4,4,0,""',
    "  site  oak  ash  elm notes\nPlot 1    6    1    1\nPlot 2    5    2    1   wet\n"
    "Plot 3    4    4    0",
    "  site    oak   ash   elm\n  <chr> <dbl> <dbl> <dbl>\n1 Fen       6     1     1\n"
    "2 Mill      5     2     1\n3 Bog       4     4     0",
]

TITLES = [
    "Partitions of 8",
    "my partitions",
    "Sample output data",
    "Two words",
    "Three plain words",
    "Table 1",
    "run 1",
    "42 partitions",
    "Third random sample",
    "V1,V2",
    "Run 3\nSeed: 42",
    "Year,2019",
    "Date,2024-01-02,,",
    "Version,2\nRuns,3\na,b,c",
    "a,b",
    "k,l,m,n",
    "o,a,s",
    "row1,row2,row3",
    "partition",
    "sample",
    "# n = 8",
    "# sample run",
    "(sorted, largest first)",
    "Loading...",
    "C:\\data\\",
]


@pytest.mark.parametrize("text", LISTS + TABLES)
def test_the_same_rows_in_every_form(text):
    assert read(text) == ROWS


@pytest.mark.parametrize("separator", ", \t")
@pytest.mark.parametrize("title", TITLES)
def test_a_title_takes_nothing_from_the_rows(title, separator):
    for rows in (ROWS, ROWS[:2], ROWS[:1]):
        assert read("\n".join([title, *(separator.join(map(str, r)) for r in rows)])) == rows


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("0,1,2", [(2, 1)]),
        ("0,1,2\n3", [(2, 1), (3,)]),
        ("1,2,3\n2,2,2", [(3, 2, 1), (2, 2, 2)]),
        ("[[0,1,2],[6,1,1]]", [(2, 1), (6, 1, 1)]),
        ("two words\n1 4 5\n2 3 5\n3 3 4", [(5, 4, 1), (5, 3, 2), (4, 3, 3)]),
        ("oak,ash\n1,5\n2,4\n3,3", [(5, 1), (4, 2), (3, 3)]),
        ("[[1]]", [(1,)]),
        ("[[1]]\n[[2]]", [(1,), (2,)]),
        ("[ [  ] ]", [()]),
        ("[5; 3; 2]", [(5, 3, 2)]),
        ("list(8, c(7, 1))", [(8,), (7, 1)]),
        ("[[1]]\ninteger(0)\n", [()]),
        ("[] => 0\n[1] => 1", [(), (1,)]),
        (" [1]" + " 2" * 20 + "\n[21] 1 1\n[1] 7", [(2,) * 20 + (1, 1), (7,)]),
        ("12\\\n34 5", [(1234, 5)]),
        ("site,oak,ash\nFen,0,0\nMill,,", [(), ()]),
        ('site,oak,ash\nFen,"1,200",5', [(1200, 5)]),
        ("wood,oak,ash\nFen,7,5", [(7, 5)]),
    ],
)
def test_rows_that_resemble_something_else(text, rows):
    assert read(text) == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (f"{bad}\n5,3,2\n4,4,2", "line 1: ")
            for bad in [
                *["[null,3,2]", "NaN,3,2", "NaN 3 2", "about 0", "About 5", "12 or so", "None"],
                *["[a,3,2]", "[null]", "x,3,2", ",3,2", "?,3,2", "? 3 2", "?", "five 3 2", "NA"],
                *['["x",3,2]', "0 (first)", "> 5", "#N/A,3,2", "[None, None]", "..."],
            ]
        ),
        ("[[null,3,2],[5,3,2]]", "line 1: "),
        ("[null,[5,3,2]]", "line 1: "),
        ("[[6,1,1],\n ...,\n [4,4]]", "line 2: .*leaves some"),
        ("[[6 1 ... 1 1]]", "leaves some"),
        ("{{6, 1, 1}, <<20>>, {4, 4}}", "leaves some"),
        ("   0  1  ...  9\n0  6  1  ...  1", "leaves some"),
        ("    0  1\n0   1  1\n.. .. ..\n69  1  1", "line 3: .*leaves some"),
        ("  a b\n1 5 3\n# ℹ 10 more rows", "line 3: .*leaves part"),
        ("   0  1  \\\n0  6  1   \n\n   2\n0  1", "line 1: .*blocks"),
        ("  V1 V2\n1  6  1\n  V3\n1  1", "line 3: .*another block"),
        ("\n[1,] 3 2 1\n[2,] 0 1 1\n[3,] 0 0 1", "each column"),
        ("[[6,1,1],\n[5,2", "opens on line 1 is not closed"),
        ("[[6,1,1],,[4,4]]", "missing"),
        ("[[6,1,1],[4,4]}", "does not close"),
        ("[[6,1,1],[4,4]] * 2", "unexpected"),
        ("[[6,1,1], 3]", "among lists"),
        ("[[[1],[]],[[],[1]]]", "several lists"),
        ("[(3, {6: 1, 1: 2})]", "line 1: "),
        ('site,a,b\n"Fen,5,3\nMill,4,4', "line 2: a quote"),
        ("0,1,2\n1,1,1", "--header or --no-header"),
        ("Wald,101,102\nFen,6,2", "--header or --no-header"),
        ("oak,ash,elm\n17,6,1,1\n23,5,2,1", "--header, or --columns 1.."),
        ("Wald,oak,ash\n1,6,2\n2,7,3\n3,4,4", "counts up.*--columns 2..3"),
        ("oak,ash,both\n6,2,8\n7,3,10\n4,4,8", "sum of the others.*--columns 1..2"),
        ("n,oak,ash\n9,6,2", "--columns 2..3, or --columns 1..3"),
        ("Plot 7 6 1 1\nPlot 9 5 2 1", "--columns 3.., or --columns 2.."),
        ("id,part\n1,6\n1,2", "--group-by id --columns part"),
        ("site,species,n\nFen,oak,6\nFen,ash,2", "--group-by site --columns n"),
        ("plot,art,count\n1,101,6\n1,102,2", "--group-by plot --columns count"),
        ("species,Fen,Mill\noak,6,5\nash,2,3", "each column is a partition"),
        (",0\n0,6\n1,2", "--in-columns if they make one"),
        ('{"mu":[6,2],"nu":[4,4]}', "--columns mu"),
        ("partition,crank,dimension\n8,8,1", "--columns partition"),
        ("site,oak,ash\n1,6,NA", "line 2: a value is missing in column 3"),
        ("V1,V2,V3\n6,NA,1", "missing in column 2"),
        ("site,ph,oak\n1,6.5,3", "column 2 .ph.*--columns"),
        ("site,oak,ash\nMill, east,6,2\nFen,5,3", "line 3: it has 3 cells"),
        ("site,oak,ash\n1,6,2\n2,5,2,1", "line 3: it has 4 cells"),
        ("oak,ash,elm,total\n6,1,1,8\n4,4,8", "line 3: it has 3 cells"),
        ("oak,ash,elm\nmany,1,1\n4,4,1", "line 2"),
        ("oak,ash,elm\n" + "many,1,1\n" * 30 + "4,4,1", "line 32: column 1 .oak. has a number"),
        ("site,Phr_aus,Typ_lat\nA,6,200", r"column 3 .Typ_lat.*--columns 2, or --columns 2..3"),
        ("Scientific name,Fen,Mill\nAcer rubrum,6,8", "--in-columns"),
        ("species,abundance\noak,6\nash,2", "--in-columns if they make one partition"),
        (",count,count\nspecies,101,102\nsite,,\nA,6,1", r"by columns 2\.\.3"),
        ("Standort;Art;Anzahl\nFen;101;6\nFen;102;2", "--group-by Standort --columns Anzahl"),
        ("site,oak,ash\n", "no data follows"),
        ("3 x 2\n4 x 1", "line 1"),
        ("Fen,2019,6,2\nMill,2020,5,3", "--columns 3.., or --columns 2.."),
        ("partition  5 3\nsum        8\nlength     2", "--format json"),
        ("site,art,layer,abundance\n1,101,2,6", "--group-by with --columns abundance"),
        ("  a  b\n  6  2\n  5 \v 3 x", "line 3"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


WIDE = 'site,2019,oak,red ash,"a,b"\n7,9,6,1,2\n'


@pytest.mark.parametrize(
    ("text", "how", "rows"),
    [
        (WIDE, {"columns": "3.."}, [(6, 2, 1)]),
        (WIDE, {"columns": "..2"}, [(9, 7)]),
        (WIDE, {"columns": "OAK..red ash,1"}, [(7, 6, 1)]),
        (WIDE, {"columns": ["2019", "a,b", 1]}, [(9, 7, 2)]),
        (WIDE, {"columns": "2019"}, [(9,)]),
        (WIDE, {"columns": range(3, 5)}, [(6, 1)]),
        ("7 6 1 1\n9 8", {"columns": "2.."}, [(6, 1, 1), (8,)]),
        ("8\n7,1\n6,1,1", {"columns": "1..2"}, [(8,), (7, 1), (6, 1)]),
        ("[[7,6,2],[9,4,4]]", {"columns": "2.."}, [(6, 2), (4, 4)]),
        ('[["id","a","b"],[9,4,4]]', {"header": True}, [(4, 4)]),
        ('p\n"6,2"\n8', {"columns": "p"}, [(6, 2), (8,)]),
        ("1,2,3\n6,1,1", {"header": True}, [(6, 1, 1)]),
        ("take 42\n6 1 1", {"header": True}, [(6, 1, 1)]),
        ("Survey of 2019\n\n101,102\n6,2", {"header": True}, [(6, 2)]),
        ("0,1,2\n6,1,1", {"header": False}, [(2, 1), (6, 1, 1)]),
        ("0,1,2\n1,1,1", {"header": True}, [(1, 1, 1)]),
        ("Wald,101,102\nFen,6,2", {"header": True}, [(6, 2)]),
        ("Fen,1,7\nMill,6,2", {"header": False}, [(7, 1), (6, 2)]),
        ("oak,ash\n17,6,2\n23,5,3", {"header": True}, [(6, 2), (5, 3)]),
        ("oak,ash\n17,6,2\n23,5,3", {"columns": "1.."}, [(17, 6, 2), (23, 5, 3)]),
        ("# a b c\n6 1 2", {"columns": "a,c"}, [(6, 2)]),
        ("[1,] 3 2 1\n[2,] 0 1 1", {"columns": "2.."}, [(3, 2, 1), (1, 1)]),
        ("site,species,count\nb,1,6\na,1,8\nb,2,0\nb,3,2", {"group_by": "site"}, [(6, 2), (8,)]),
        ("a,b,n\n1,11,6\n11,1,8\n1,11,6", {"group_by": "a,b"}, [(6, 6), (8,)]),
        ("site,oak,ash\n1,6,1\n1,0,1", {"group_by": "site"}, [(6, 1, 1)]),
        ('{"at":"a","n":6}\n{"n":2,"at":"a"}', {"group_by": "at", "columns": "n"}, [(6, 2)]),
        (
            "  site       species n\n1  Fen Quercus robur 6\n2  Fen          Acer 2",
            {"group_by": "site"},
            [(6, 2)],
        ),
        ("species,abundance\noak,6\nash,2", {"in_columns": True}, [(6, 2)]),
        ("\n[1,] 3 2 1\n[2,] 0 1 1\n[3,] 0 0 1", {"in_columns": True}, [(3,), (2, 1), (1, 1, 1)]),
        ("6,5\n1,3,8\n1", {"in_columns": True}, [(6, 1, 1), (5, 3), (8,)]),
        (
            '{"species":"oak","Fen":6}\n{"Mill":8,"species":"ash","Fen":2}',
            {"in_columns": True, "labels": True},
            [("Fen", (6, 2)), ("Mill", (8,))],
        ),
        ("V1,V2\n6,5\nNA,3", {"in_columns": True}, [(6,), (5, 3)]),
        ("id,a,b,c\n7,6,5,1\n8,2,3,1", {"in_columns": True, "columns": "b.."}, [(5, 3), (1, 1)]),
        (
            "Taxon,Fen,Bog,Mill,Total\nAcer rubrum,6,,8,14\nUlmus,2,,0,2\nTotal,8,,8,16",
            {"in_columns": True, "labels": True},
            [("Fen", (6, 2)), ("Bog", ()), ("Mill", (8,))],
        ),
        (
            "#OTU ID\tS1\tS2\ttaxonomy\nA\t5.0\t3.0\tk__B; p__F\nB\t1.0\t2.0\tk__B; p__P",
            {"in_columns": True, "labels": True},
            [("S1", (5, 1)), ("S2", (3, 2))],
        ),
        ("1^1e12", {"runs": True}, [{1: 10**12}]),
        ('site,year,a,b,sum\n"A, b",2019,6,2,8', {"labels": True}, [("A, b 2019", (6, 2))]),
    ],
)
def test_options(text, how, rows):
    assert read(text, **how) == rows


@pytest.mark.parametrize(
    ("text", "how", "cause"),
    [
        (WIDE, {"columns": "yew"}, "no column is named 'yew'; the header has .*red ash"),
        (WIDE, {"columns": "0"}, "from 1 to 5"),
        (WIDE, {"columns": "2..6"}, "from 1 to 5"),
        (WIDE, {"columns": "2-4"}, "two dots"),
        (WIDE, {"columns": "4..2"}, "backwards"),
        (WIDE, {"columns": "2..,oak"}, "twice"),
        (WIDE, {"columns": ""}, "missing"),
        (WIDE, {"columns": "1..", "group_by": "site"}, "both"),
        (WIDE, {"header": False}, "line 1"),
        (WIDE, {"in_columns": True, "group_by": "site"}, "together"),
        ("species,Fen,Mill\noak,NA,2", {"in_columns": True}, "line 2: a value is missing"),
        ("a,a\n1,2", {"columns": "a"}, "several"),
        ("6,2", {"columns": "a"}, "no header"),
        ("0,1\n0,7", {"group_by": 1}, "--header or --no-header"),
        ("site,n\nFen,6\n,2", {"group_by": "site"}, "line 3: .*no group"),
        ("site;n\nFen;2,5", {"group_by": "site"}, "line 2"),
        ("site;n\nFen;1 200", {"group_by": "site"}, "line 2"),
        ("site;n\nFen;2,5", {"columns": "n"}, "line 2"),
    ],
)
def test_bad_options(text, how, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, **how)


@pytest.mark.parametrize(
    ("text", "how", "notes"),
    [
        ("6 1 1\n[5,3]", {}, []),
        ("id,a,b\n1,6,2\n2,5,3", {}, ["the parts are columns 2..3 (a, b)"]),
        ("a,b,c\n6,,2\n,5,3", {}, ["columns 1..3", "line 2: column 2 (b) is empty"]),
        ("Fen,6,2\nTotal,6,2", {}, ["no header, and the parts are columns 2..", "row of totals"]),
        ("0,6,1,1\n1,5,2,1\n2,4,3,1", {}, ["--columns 2.."]),
        ("1,4,5\n2,3,5\n3,3,4", {}, []),
        ("101,102,107\n6,1,1", {}, ["--header"]),
        ("id,a,b\n1,6,2\n2,5,3\n,9,5", {}, ["columns 2..3", "line 4: the row has no label"]),
        ("id,a,b\n,101,102\n1,6,2", {}, ["columns 2..3", "line 2: the row has no label"]),
        ("id,a,b\nA,6,2\nB,5,3\nTotaal,11,5", {}, ["columns 2..3", "line 4: the row is the sum"]),
        ("id,a,b\nA,6,2\nB,5,3\nC,5,11", {}, ["columns 2..3"]),
        ("id,a,b\n#1,6,2\n#2,5,3\n3,4,4", {}, ["columns 2..3", "'#1,6,2' as a comment, and 1"]),
        ("#6,2\n5,3", {}, []),
        ("site,oak,Rub_id\nA,6,2\n", {"columns": "oak"}, ["column 2 (oak)"]),
        ("site,oak,ash,Rub_id\nA,6,2,1", {}, ["(oak, ash), and not column 4 (Rub_id)"]),
        (
            f"site,{','.join(f'sp{i}' for i in range(20))},ph,yew\nA{',1' * 22}",
            {},
            ["(sp0..sp19, ph, yew)"],
        ),
        ("site,taxon,n\nA,oak,6\nA,ash,2\nA,All,8", {"group_by": 1}, ["grouped by", "sum of its"]),
        (
            "site,taxon,n\nA,oak,6\nA,,2",
            {"group_by": 1},
            ["grouped by", "line 3: column 2 (taxon)"],
        ),
        ("site,year,n\nA,2019,6\nA,2020,2", {"group_by": 1}, ["grouped by", "line 3: '2020' is a"]),
        ("site,year,n\nA,2019,6\nB,2020,2", {"group_by": 1}, ["grouped by"]),
        ("101,102,107\n6,1,1", {"header": False}, []),
        ("site,n\nNA,6\nNA,2", {"group_by": 1}, ["grouped by", "line 2: 'NA' in column 1"]),
        ("id,species,n\n1,oak,6\n1,oak,2", {"group_by": 1}, ["grouped by", "line 3: 'oak' comes"]),
    ],
)
def test_notes(caplog, text, how, notes):
    read(text, **how)
    assert len(caplog.messages) == len(notes)
    assert all(note in message for note, message in zip(notes, caplog.messages, strict=True))


@pytest.mark.parametrize("dtype", ["u1", "<i2", ">i4", "u8", "f4", ">f8"])
def test_what_numpy_prints_and_saves(dtype):
    family = ferrers.Partitions(40)[-12:]
    matrix = family.to_numpy().astype(dtype)
    for text in (str(matrix), repr(matrix), str(list(matrix)), "\n".join(map(str, matrix))):
        assert read(text) == list(family)
    for array, rows in (
        (matrix, list(family)),
        (numpy.asfortranarray(matrix), list(family)),
        (matrix[0], [family[0]]),
        (matrix[:0], []),
    ):
        numpy.save(file := io.BytesIO(), array)
        for how in ({}, {"columns": "1.."}):
            assert list(ferrers.read_partitions(io.BytesIO(file.getvalue()), **how)) == rows


@pytest.mark.parametrize(
    ("array", "change", "cause"),
    [
        ([[3, -1]], bytes, "negative"),
        ([[3, 1.5]], bytes, "not a whole number"),
        ([[3, float("nan")]], bytes, "not a whole number"),
        ([[2.0**53]], bytes, "exactly"),
        ([[[1]]], bytes, "3 axes"),
        ([[True]], bytes, "type"),
        (numpy.array([[3, 1], [2, 2]], order="F"), lambda data: data[:-1], "last column"),
        (numpy.array([[3, 1], [2, 2]], order="F"), lambda data: data * 2, "goes on"),
        ([[3, 1], [2, 2]], lambda data: data[:-1], "within row 2 of 2"),
        ([[3, 1]], lambda data: data * 2, "goes on"),
    ],
)
def test_bad_numpy_files(array, change, cause):
    numpy.save(file := io.BytesIO(), array)
    with pytest.raises(ValueError, match=cause):
        list(ferrers.read_partitions(io.BytesIO(change(file.getvalue()))))


def test_only_a_matrix_in_fortran_order_is_held_in_memory():
    matrix = numpy.arange(1, 60_001).reshape(-1, 3)
    rows = [(x + 2, x + 1, x) for x in range(1, 60_001, 3)]
    numpy.save(by_rows := io.BytesIO(), matrix)
    numpy.save(by_columns := io.BytesIO(), numpy.asfortranarray(matrix))
    assert list(ferrers.read_partitions(io.BytesIO(by_rows.getvalue()), max_memory=10**5)) == rows
    assert list(ferrers.read_partitions(io.BytesIO(by_columns.getvalue()))) == rows
    with pytest.raises(MemoryError, match="Fortran order"):
        next(ferrers.read_partitions(io.BytesIO(by_columns.getvalue()), max_memory=10**5))


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "sites.csv"
    path.write_text("site,oak,ash\nHöhe,6,2\n", encoding="utf-16")
    with path.open("rb") as binary, path.open(encoding="utf-16") as text:
        for file in (path, str(path), binary, text):
            assert list(ferrers.read_partitions(file, labels=True)) == [("Höhe", (6, 2))]
        assert not binary.closed and not text.closed
    with pytest.raises(FileNotFoundError):
        next(ferrers.read_partitions(tmp_path / "none"))
    for file, how in ((0, {}), (path, {"header": 0}), (path, {"columns": [1.5]})):
        with pytest.raises(TypeError):
            ferrers.read_partitions(file, **how)


@pytest.mark.parametrize(("start", "row"), [("[", "[6,2],"), ("id,a,b\n", "1,6,2\n")])
def test_an_endless_file_streams(start, row):
    class Endless:
        blocks = 0

        def read(self, size):
            self.blocks += 1
            return start if self.blocks == 1 else row * 1000

    rows = ferrers.read_partitions(file := Endless())
    assert {next(rows) for _ in range(30_000)} == {(6, 2)}
    assert file.blocks < 50


def test_groups_keep_to_the_budget():
    text = "".join(f"{row % 2},{row % 3 + 1}\n" for row in range(1, 6001))
    assert read(text, group_by=1, runs=True, max_memory=2000) == [{3: 1000, 2: 1000, 1: 1000}] * 2
    with pytest.raises(MemoryError, match="groups"):
        read("".join(f"{row},1\n" for row in range(1, 6001)), group_by=1, max_memory=100_000)


def test_guess_takes_columns(tmp_path):
    lines = [f"{n},{n * n},{term}" for n, term in enumerate(ferrers.table(40, distinct=True))]
    (path := tmp_path / "terms.csv").write_text("\n".join(["n,square,q", *lines]))
    assert str(ferrers.guess(input=path, columns="q")) == "--parts-in odd"

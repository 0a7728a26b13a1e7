"""What the command says to arguments that are wrong, or probably not meant."""

import pytest


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        ("count 10 --distnct", "has no option '--distnct'; did you mean --distinct?"),
        ("count 10 --max-prt=3", "did you mean --max-part?"),
        ("count 10 --max_length 3", "did you mean --max-length?"),
        ("count 10 -distinct", "did you mean --distinct?"),
        ("count 10 --parts 1,2", "did you mean --parts-in?"),
        ("stats 10 --weight -length --shar", "did you mean --share?"),
        ("count 10 --banana", "has no option '--banana'; see 'ferrers count --help'"),
        ("--verison", "did you mean --version?"),
        ("rank 10 5,3,2", "a partition goes after --partition"),
        ("tabel 10", "did you mean table? 'ferrers --help' lists them"),
        ("count 9 --parts-in odd,2", "write the condition 'x % 2 == 1 or x == 2'"),
        ("count 9 --parts-in 1,8..9,primes", "'x == 1 or 8 <= x <= 9 or isprime(x)'"),
        ("count 9 --parts-in powers:2,3", "such as 'x % 2 == 1 or x == 2'"),
        ("count 1 --parts-in 0.05,0.10", "multiply them and N by 100 and write '5,10'"),
        ("count 1 --parts-in .5x3,2", "multiply them and N by 10 and write '5x3,20'"),
    ],
)
def test_a_refusal_shows_what_to_type(ferrers, line, ending):
    assert ferrers.refusal(2, *line.split()).endswith(ending + "\n")


def test_the_suggested_condition_means_the_list(ferrers):
    condition = ferrers.refusal(2, "count", 9, "--parts-in", "odd,2").split("'")[-2]
    assert ferrers("list", 9, "--parts-in", condition) == ferrers(
        "list", 9, "--parts-in", "1,2,3,5,7,9"
    )


@pytest.mark.parametrize(
    ("given", "meant", "part"),
    [("1,1,2", "1,2", 1), ("5x1,5x1", "5x1", 5), ("1..4,3..6", "1..6", 3), ("5x1,5x2", "5x1", 5)],
)
def test_a_part_given_twice(ferrers, given, meant, part):
    twice, once = (ferrers.run("table", 12, "--parts-in", text) for text in (given, meant))
    assert (twice.returncode, twice.stdout, once.stderr) == (0, once.stdout, b"")
    for words in (f"part {part} is given twice", "1x2", "--colours"):
        assert words in twice.stderr.decode()


@pytest.mark.parametrize("text", ["1..10,5x2", "mod:5:1,1", "x in (1, 1)"])
def test_a_set_that_is_meant_gets_no_note(ferrers, text):
    assert ferrers.run("count", 12, "--parts-in", text).stderr == b""


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("tree 10 4 --output t.svg", "--format decides and the name does not; for svg, give"),
        ("table 5 --output t.CSV", "give --format csv"),
        ("list 5 --output t.svg", "list has no format svg"),
        ("table 5 --output t.svg --format svg", None),
        ("table 5 --output t.txt", None),
    ],
)
def test_text_in_a_file_named_for_another_format(ferrers, tmp_path, line, note):
    process = ferrers.run(*line.split(), cwd=tmp_path)
    assert process.returncode == 0
    assert note in process.stderr.decode() if note else process.stderr == b""
    assert next(tmp_path.iterdir()).read_text().startswith("<svg") == ("--format" in line)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("count", 9, "--where=", "--distinct"), "the expression ends where a value is needed"),
        (("count", 9, "--where", "--distinct"), "--where needs a value"),
        (("count", 9, "--mod=", "5"), "--mod"),
        (("count", 9, "--colours", "k + 1"), "the name k is unknown (the name here is x)"),
        (("count", 9, "--where", "all(z for y in p)"), "the names are y, p, n, conjugate"),
    ],
)
def test_a_missing_value_or_name_is_not_guessed(ferrers, words, said):
    assert said in ferrers.refusal(2, *words)


@pytest.mark.parametrize("verb", ["guess", "unrank"])
def test_help_offers_no_option_that_is_refused(ferrers, verb):
    text = ferrers(verb, "--help")
    assert "--columns" in text and "--group-by" not in text and "--in-columns" not in text


@pytest.mark.parametrize("verb", ["list", "rank", "unrank", "sample"])
def test_help_offers_colours_only_where_they_are_taken(ferrers, verb):
    assert "--colours" in ferrers("count", "--help")
    assert "--colours" not in ferrers(verb, "--help")

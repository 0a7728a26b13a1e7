"""--where, --weight, --by, --value and --plan, as a user meets them."""

import resource
import signal
import subprocess

import pytest

WHERE = ("--where", "sum(x % 2 for x in p) == 3", "--where", "p[0] < 20")


def members(ferrers, n, *words):
    rows = [tuple(map(int, line.split())) for line in ferrers("list", n, *words).splitlines()]
    return [p for p in rows if sum(x % 2 for x in p) == 3 and p[0] < 20]


@pytest.mark.parametrize("order", ["ips", "revlex", "lex"])
def test_shards_slices_and_ranks(ferrers, order):
    family = (41, *WHERE, "--order", order)
    lines = [" ".join(map(str, p)) + "\n" for p in members(ferrers, 41, "--order", order)]
    assert "".join(ferrers("list", *family, "--shard", f"{i}/3") for i in range(3)) == "".join(
        lines
    )
    assert ferrers("list", *family, "--from", 700, "--limit", 5) == "".join(lines[700:705])
    assert ferrers("rank", *family, stdin="".join(lines)).split() == list(
        map(str, range(len(lines)))
    )
    assert ferrers("count", 41, *WHERE, "--mod", 1000) == f"{len(lines) % 1000}\n"
    assert "it fails p[0] < 20" in ferrers.refusal(2, "rank", *family, "--partition", "39,1,1")


def test_resume_knows_the_conditions_and_keeps_them_as_text(ferrers, tmp_path):
    rows = tmp_path / "rows"
    words = ("list", 61, "--where", "len(p) % 3\n== 0", "--output", rows, "--resume")

    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2_000_000, 2_000_000))

    assert ferrers.run(*words, preexec_fn=small_disk).returncode == 1
    assert "was begun as" in ferrers.refusal(2, *words[:3], "len(p) % 3 == 1", *words[4:])
    ferrers(*words)
    assert rows.read_text() == ferrers(*words[:4])
    assert (tmp_path / "rows.resume").read_text().count("\n") == 7


def test_tables_by_a_statistic(ferrers):
    assert ferrers("table", 2, "--by", "n / 4 - len(p)") == "0 0 1\n1 -3/4 1\n2 -3/2 1\n2 -1/2 1\n"
    assert ferrers("stats", 6, "--by", "2 in p", "--weight", "-len(p)") == "0 -18\n1 -17\n"
    assert (
        ferrers("stats", 4, "--by", "part", "--where", "len(p) == 3 or 3 in p") == "1 3\n2 1\n3 1\n"
    )
    assert ferrers("info", "--value", "len(p) / 2", stdin="3 1 1\n2 2\n") == "3/2\n1\n"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("count", "1e18", "--where", "max(p) <= 3"), "method: halving"),
        (("table", 5000, "--where", "len(p) % 4 == 1"), "tracks: len(p) modulo 4\nestimate: "),
        (("stats", 1000, "--by", "crank"), "splits on: crank\npasses: "),
        (("stats", 1000, "--by", "length"), "estimate: "),
        (("count", 500, "--weight", "prod(p)"), "weighs edges by: prod(p)"),
        (("count", 140, "--where", "prod(hooks) % 7 == 3"), "over an hour, so it needs --force"),
        (("count", 500, "--where", "prod(hooks) % 7 == 3"), "over a year, so it is refused"),
        (("list", 500, "--where", "prod(hooks) % 7 == 3"), "method: filter\nbecause: "),
        (("list", 500), "method: a walk of the tree"),
        (("rank", 500, "--where", "durfee == 9"), "method: states\ntracks: durfee"),
        (("unrank", 500, "--distinct"), "estimate: "),
        (("sample", "1e6", "--where", "len(p) % 2"), "sampler: filter"),
    ],
)
def test_a_plan_does_no_work(ferrers, words, said, tmp_path):
    assert said in ferrers(*words, "--plan", "--output", tmp_path / "kept")
    assert not (tmp_path / "kept").exists()


@pytest.mark.parametrize(
    "words",
    [
        ("count", 9, "--where", "len(p) = 3"),
        ("count", 9, "--where", ""),
        ("list", 9, "--parts-in", "x in p"),
        ("stats", 9, "--by", "p"),
        ("table", 9, "--weight", "1 / len(p)"),
        ("info", "--value", "lenght"),
        ("count", 999, "--weight", "9**9**9**9"),
        ("count", 999, "--where", "factorial(10**12) > len(p)"),
        ("list", 999, "--where", "sum(range(10**18)) > len(p)"),
        ("count", 9, "--where", "(" * 100_000),
    ],
    ids=lambda words: words[-1][:20],
)
def test_bad_expressions_are_pointed_at(ferrers, words):
    def one_gigabyte():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))

    assert ferrers.refusal(2, *words, preexec_fn=one_gigabyte).endswith("^\n")


@pytest.mark.parametrize(
    "words",
    [
        ("count", 300, "--where", "prod(hooks) % 7 == 3", "--force"),
        ("count", 900, "--where", "prod(p) == lcm(*p) + 1"),
        ("list", 300, "--where", "prod(hooks) == 0"),
        ("info", 3, "--value", "sum(1 for a in range(10**8) for b in range(10**8))"),
    ],
)
def test_a_long_job_can_be_interrupted(ferrers, words):
    with subprocess.Popen([ferrers.path, *map(str, words)]) as process:
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 130


def test_the_deepest_expressions_fit_a_small_stack(ferrers):
    def small_stack():
        resource.setrlimit(resource.RLIMIT_STACK, (400 * 1024, 400 * 1024))

    for deep in ("abs(" * 39 + "len(p)" + ")" * 39, "- " * 96 + "len(p)"):
        assert ferrers("count", 60, "--where", f"{deep} > 3", preexec_fn=small_stack) == "966136\n"
    loops = "sum([abs(" * 13 + "n" + ") for x in p if x > 2])" * 13
    assert ferrers("info", "3,2", "--value", loops, preexec_fn=small_stack) == "5\n"


@pytest.mark.parametrize(
    ("words", "count"),
    [
        (("1e12+7", "--inner", "1e12", "--where", "isprime(len(p))"), 28),
        (("--where", "len(p) * max(p) < 20 and all(2 * x not in p for x in p)"), 159),
        ((210, "--where", "lcm(*p) % n == 0"), 6802479926633),
    ],
)
def test_a_loose_bound_stalls_no_small_job(ferrers, words, count):
    assert ferrers("count", *words) == f"{count}\n"


def test_a_method_that_gives_way_says_so(ferrers):
    assert ferrers("count", 500, "--method", "states", "--plan").startswith("method: states\n")
    done = ferrers.run("count", "1e9", "--method", "states")
    assert done.stdout.decode() == ferrers("count", "1e9")
    assert b"a formula gives the answer" in done.stderr


def test_a_few_huge_partitions_are_listed_at_once(ferrers):
    assert ferrers("stats", "1e18", 1, "--by", "n * 100") == f"{10**20} 1\n"
    assert ferrers("count", "1e18", "1e18-3", "--weight", "len(set(p))") == "7\n"
    assert ferrers("count", "1e18", 2, "--where", "max(p) < 2**62") == f"{5 * 10**17}\n"
    assert ferrers("list", 50005000, "--core", 2, "--format", "exp").startswith("10000 9999 ")
    assert (
        ferrers("count", "--self-conjugate", "--inner", "4,3", "--where", "len(p) * max(p) <= 12")
        == "0\n"
    )

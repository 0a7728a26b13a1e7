"""Past a limit the command answers or refuses quickly, in a gigabyte of address space."""

import resource
import subprocess

import pytest


def one_gigabyte():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


CONFINED = {"preexec_fn": one_gigabyte, "timeout": 20}


@pytest.mark.parametrize(
    ("status", "line", "cause"),
    [
        (2, "count 9^9^9^9", "too large"),
        (1, "count 1e30", "memory"),
        (1, "count 1e18", "memory"),
        (1, "count 1e18 1e9", "memory"),
        (1, "count 1e18 --distinct", "memory"),
        (1, "count 1e9 --parts-in primes", "memory"),
        (1, "count 1e6 --max-gap 5 --max-repeat 7 --min-length 2000", "memory"),
        (1, "count 220 --method ips", "--force"),
        (1, "table 1e15", "memory"),
        (1, "table 1e9 --mod 7", "memory"),
        (1, "stats 1e12 --by part", "memory"),
        (1, "list 1e12 999999999997", "exp"),
        (1, "list 1e18 1e8 --limit 1 --format raw", "memory"),
        (1, "list 1e18 --format raw", "exp"),
        (1, "list 1e18 1e8 --distinct --format exp", "different parts"),
        (1, "list 1e18 --max-repeat 3 --order lex --format exp", "different parts"),
        (1, "list 1e18 --shard 0/2", "memory"),
        (1, "unrank 1e12 --rank 10^100000", "memory"),
        (1, "sample 1e18 --seed 1", "memory"),
        (2, f"count {'(' * 50_000}1{')' * 50_000}", "nest"),
        (2, f"info {'[' * 100_000}", "cannot read"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_refused(ferrers, status, line, cause):
    assert cause in ferrers.refusal(status, *line.split(), **CONFINED)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("info 1^99999999999", "99999999999"),
        ("tree 1000 30", "j[29] = 32"),
        ("list 200000 100000 --limit 3 --threads 64", "100001 1 1"),
        ("list 1e6 --order lex --limit 6 --threads 32 --max-memory 20MB", "2 2 2 2 2 1"),
        ("list 50 --threads 1000", "25 25"),
        ("count 1e8 --threads 1000", "1760517045946249141360373894679135204009"),
    ],
)
def test_answered(ferrers, line, shown):
    assert shown in ferrers(*line.split(), **CONFINED)


def test_a_line_of_a_gigabyte(ferrers):
    source = "yes '1 ' | tr -d '\\n' | head -c 1000000000"
    process = subprocess.run(
        ["bash", "-c", f"{source} | {ferrers.path} rank 10"],
        capture_output=True,
        check=False,
        **CONFINED,
    )
    assert (process.returncode, process.stdout) == (2, b"")
    assert b"line 1" in process.stderr


def test_depth_needs_no_stack(ferrers):
    def small_stack():
        resource.setrlimit(resource.RLIMIT_STACK, (128 * 1024, 128 * 1024))

    for order in ("ips", "revlex", "lex"):
        family = (6000, 3000, "--order", order)
        row = ferrers("unrank", *family, "--rank", "10^55", preexec_fn=small_stack)
        assert ferrers("rank", *family, stdin=row, preexec_fn=small_stack) == f"{10**55}\n"
        long = ("list", 200000, 100000, "--order", order, "--limit", 40)
        assert len(set(ferrers(*long, preexec_fn=small_stack).splitlines())) == 40
    stairs = ("list", 50005003, 10000, "--distinct", "--order", "revlex")
    assert len(ferrers(*stairs, preexec_fn=small_stack).splitlines()) == 3


@pytest.mark.parametrize("line", ["count 1e5 3000", "table 3e4"])
def test_many_threads_leave_the_job_its_address_space(ferrers, line):
    assert ferrers(*line.split(), "--threads", 64, **CONFINED) == ferrers(*line.split())


@pytest.mark.parametrize("part", ["x", "x + len(p)"])
def test_the_values_of_an_expression_keep_to_the_budget(ferrers, part):
    def little_memory():
        resource.setrlimit(resource.RLIMIT_AS, (200 * 10**6, 200 * 10**6))

    condition = f"len(sorted({part} + 2**4000000 for x in range(450))) > 0"
    message = ferrers.refusal(1, "count", 2, "--where", condition, preexec_fn=little_memory)
    assert "the budget is" in message

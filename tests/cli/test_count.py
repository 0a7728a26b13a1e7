"""The verbs count and table, as a user runs them, against GAP and PARI."""

import os
import pty
import random
import select
import signal
import subprocess

import pytest


def table_of(ferrers, *words):
    lines = [line.split(" ") for line in ferrers("table", *words).splitlines()]
    assert [int(n) for n, _ in lines] == list(range(len(lines)))
    return [int(count) for _, count in lines]


def test_counts_agree_with_gap(ferrers, gap):
    seeded = random.Random(1)
    cases = []
    for _ in range(8):
        n = seeded.randrange(300, 1500)
        m = seeded.randrange(1, n // seeded.choice([1, 10]))
        cases.append(([n, m], f"NrPartitions({n}, {m})"))
        parts = sorted(seeded.sample(range(1, 40), 12))
        listed = ["--parts-in", ",".join(map(str, parts))]
        cases.append(([n, *listed], f"NrRestrictedPartitions({n}, {parts})"))
        cases.append(([200, 12, *listed], f"NrRestrictedPartitions(200, {parts}, 12)"))
    expected = gap("".join(f'Print({call}, "\\n");' for _, call in cases) + "QUIT;").split()
    assert [ferrers("count", *words).strip() for words, _ in cases] == expected


def test_tables_agree_with_pari(ferrers, pari):
    series = {
        "": "1/eta(x+O(x^601))",
        "--distinct": "eta(x^2+O(x^601))/eta(x+O(x^601))",
        "--parts-in primes": "1/prod(i=1,109,1-x^prime(i),1+O(x^601))",
        "--parts-in squares --max-repeat 2": "prod(i=1,24,1+x^(i^2)+x^(2*i^2),1+O(x^601))",
        "--max-length 30 --max-part 25": "prod(i=1,25,(1-x^(30+i))/(1-x^i),1+O(x^601))",
        "12": "x^12/prod(i=1,12,1-x^i,1+O(x^601))",
    }
    script = "".join(
        f'f={f};for(n=0,600,print1(polcoef(f,n)," "));print()\n' for f in series.values()
    )
    for words, line in zip(series, pari(script).splitlines(), strict=True):
        expected = [int(count) for count in line.split()]
        assert table_of(ferrers, 600, *words.split()) == expected
        for q in (1, 1000, 2**64, 10**30):
            assert table_of(ferrers, 600, *words.split(), "--mod", q) == [c % q for c in expected]


def test_huge_sums_agree_with_pari(ferrers, pari, kernels):
    # q^n modulo the reversed denominator gives the n-th term of a linear recurrence.
    script = """
    term(n, parts) = {
      my(d = prod(i = 1, #parts, 1 - x^parts[i]), r = lift(Mod(x, polrecip(d))^n));
      my(start = 1 / (d + O(x^(poldegree(d) + 1))));
      sum(i = 0, poldegree(r), polcoef(r, i) * polcoef(start, i));
    }
    print(term(10^18, [1, 2, 5, 10, 20, 50, 100, 200])); print(term(10^18 - 25, [1..25]))
    """
    coins, lengths = pari(script).split()
    for env in kernels:
        assert ferrers("count", "1e18", "--parts-in", "1,2,5,10,20,50,100,200", env=env) == (
            coins + "\n"
        )
        assert ferrers("count", "1e18", 25, env=env) == lengths + "\n"


def test_sums_of_any_size_agree_with_pari(ferrers, pari, kernels):
    script = """
    term(n, top, d) = {
      my(r = lift(Mod(x, polrecip(d))^n), start = top / (d + O(x^(poldegree(d) + 1))));
      sum(i = 0, poldegree(r), polcoef(r, i) * polcoef(start, i));
    }
    stern(n) = my(a = 1, b = 0); while(n, if(n % 2, b += a, a += b); n \\= 2); b;
    up_to(m) = prod(i = 1, m, 1 - x^i);
    """
    cases = {
        "1e100 5": "term(10^100 - 5, 1, up_to(5))",
        "2^63 12 --distinct": "term(2^63 - 78, 1, up_to(12))",
        "1e40 --parts-in 1,5,10,25": "term(10^40, 1, (1-x)*(1-x^5)*(1-x^10)*(1-x^25))",
        "7^77 9 --mod 10^30": "term(7^77 - 9, 1, up_to(9)) % 10^30",
        "1e25 --parts-in powers:2 --max-repeat 2": "stern(10^25 + 1)",
        "1e9 --max-part 5 --inner 5": "term(10^9 - 5, 1, up_to(5))",
        "0..1e18 --max-length 3": "term(10^18, 1, (1 - x) * up_to(3))",
        "1e6 --inner 2,1": "numbpart(10^6) - 2",
        "1e6 --inner 2,2": "numbpart(10^6) - 10^6",
        "1e18 --max-gap 0": "numdiv(10^18)",
        "1e18 --core 3": "sumdiv(3 * 10^18 + 1, d, kronecker(d, 3))",
        "1e7 2 --parts-in primes": "my(c); forprime(p = 2, 5 * 10^6, c += isprime(10^7 - p)); c",
    }
    expected = pari(script + "".join(f"print({call})\n" for call in cases.values())).split()
    for env in kernels:
        assert [ferrers("count", *words.split(), env=env).strip() for words in cases] == expected


def test_a_sum_of_any_size_has_a_plan_and_a_check(ferrers):
    assert ferrers("count", "1e100", 5, "--plan").startswith("method: halving\n")
    for words, report in {
        "1e100 5 --mod 10^9+7": b"ferrers: verified: counted by halving, and again by a polynomial",
        "1e100 --max-part 4 --max-gap 2": b"checked the residue modulo 2^61 - 1",
        "1e30 --parts-in powers:3": b"checked halving against ",
        "1e30 --max-part 9 --distinct": b"nothing to verify",
    }.items():
        process = ferrers.run("count", *words.split(), "--verify")
        assert process.stdout.decode() == ferrers("count", *words.split())
        assert report in process.stderr


def test_a_long_table_is_the_same_on_any_threads(ferrers, tmp_path):
    words = [30000, "--parts-in", "odd"]
    ferrers("table", *words, "--threads", 3, "--output", tmp_path / "b.txt")
    text = (tmp_path / "b.txt").read_text()
    assert text == ferrers("table", *words, "--threads", 1)
    assert text.count("\n") == 30001
    assert text.endswith("\n30000 " + ferrers("count", 30000, "--distinct"))


def test_empty_families(ferrers):
    assert ferrers("count", -5) == ferrers("count", 3, 4) == ferrers("count", 3, 0) == "0\n"
    assert ferrers("count", 0) == "1\n"
    assert ferrers("table", -1) == ""
    assert ferrers("table", 2, 3) == "0 0\n1 0\n2 0\n"


def test_verify_reports_on_standard_error(ferrers):
    process = ferrers.run("count", 100, "--distinct", "--verify")
    assert (process.returncode, process.stdout) == (0, b"444793\n")
    assert process.stderr.startswith(b"ferrers: verified: counted by ")


@pytest.mark.parametrize(
    ("status", "words", "cause"),
    [
        (1, "count 1e18 1e9", "of memory"),
        (1, "table 1e15", "of memory"),
        (1, "table 1e15 --mod 7 --distinct", "of memory"),
        (1, "count 1e15 --parts-in primes", "of memory"),
        (1, "count 1e30", "of memory"),
        (1, "table 1e30", "of memory"),
        (1, "count 1e30 2 --parts-in primes", "2^63 - 1"),
        (1, "count 1e30 --distinct", "a bounded length"),
        (1, "count 1e30 2 --max-part 1e29", "2^63 - 1"),
        (1, "count 1e30 2 --max-part 2^63-1", "above 2^31"),
        (1, "count 1e30 2 --outer oo", "above 2^31"),
        (1, "count 1e30 --parts-in 1,1e19", "2^63 - 1"),
        (1, "count 1e30 --parts-in powers:2 --max-gap 8", "2^63 - 1"),
        (1, "count 1e30 2 --weight largest", "a weight"),
        (1, "count 1e30 2 --where largest%2", "no condition"),
        (1, "count 1e30 1e6", "2^63 - 1"),
        (1, "table 1e30 2", "2^63 - 1"),
        (2, "count 1e30 2 --method tree", "only halving"),
        (2, "count 1e30 2 --mod 0", "at least 1"),
        (1, "count 1e1000", "2^63 - 1"),
        (1, "count 1e6 1000 --max-memory 1M", "the budget is 1.05 MB"),
        (1, "count 220 --method ips", "--force"),
        (1, "count 1000 --method ips", "far faster\n"),
        (2, "count 10 --mod 0", "at least 1"),
        (2, "table 10 --mod -3", "at least 1"),
        (2, "count 10 --method magic", "magic"),
        (2, "table 10 --method halving", "single counts"),
        (2, "count 10 --distinct --method ips", "N and (N, M)"),
    ],
)
def test_refusals(ferrers, status, words, cause):
    assert cause in ferrers.refusal(status, *words.split(), timeout=10)


def test_progress_on_a_terminal_and_interruption(ferrers):
    reader, terminal = pty.openpty()
    words = [ferrers.path, "count", "1e18", "600", "--threads", "1"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=terminal) as process:
        shown = b""
        while b"%" not in shown and select.select([reader], [], [], 30)[0]:
            shown += os.read(reader, 200)
        process.send_signal(signal.SIGINT)
        assert (process.wait(10), process.stdout.read()) == (130, b"")
    os.close(reader)
    os.close(terminal)
    assert b"%" in shown


def test_convergent_series_agree_with_pari(ferrers, pari):
    series = {
        "--distinct": "E(2)/E(1)",
        "--max-repeat 40": "E(41)/E(1)",
        "--self-conjugate": "E(2)^2/E(1)/E(4)",
        "--colours (1,2)[x%2]": "E(2)/E(1)^2",
        "--colours 30": "1/E(1)^30",
        "--min-part 4 --parts-in odd": "(1-x)*(1-x^3)*E(2)/E(1)",
    }
    script = "E(m)=eta(x^m+O(x^1201));\n" + "".join(
        f"print(polcoef({f},1200))\n" for f in series.values()
    )
    found = [ferrers("count", 1200, *words.split(), "--method", "rademacher") for words in series]
    assert "".join(found).split() == pari(script).split()


@pytest.mark.parametrize(
    "spellings",
    [
        [("--colours", "(1, 2)[x % 2]"), ("--weight", "2 ** len(set(p))")],
        [("--distinct",), ("--where", "all(x % 2 for x in p)")],
        [("--where", "all(p.count(x) == 1 for x in p if x % 2)"), ("--parts-in", "x % 4 != 2")],
        [("--where", "all(p.count(x) != 1 for x in p)"), ("--parts-in", "mod:6:0,2,3,4")],
    ],
)
def test_identities_hold_at_ten_million(ferrers, spellings):
    assert len({ferrers("count", "1e7", *words) for words in spellings}) == 1


@pytest.mark.parametrize("words", ["--parts-in 5 --inner 7,6", "--max-part 1 --inner 4,2,2"])
def test_a_long_table_whose_inner_shape_no_part_fills(ferrers, words):
    assert ferrers("table", "1e5", *words.split()).split()[1::2] == ["0"] * 100_001


def test_a_slowly_converging_series_is_not_chosen(ferrers):
    words = ["count", "1e4", "--parts-in", "mod:10:1,3,7,9", "--colours", 5, "--plan"]
    assert "rademacher" not in ferrers(*words)

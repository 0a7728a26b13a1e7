"""Coloured families, self-conjugate partitions and cores, against enumeration and against PARI."""

import random
from collections import Counter
from functools import cache

import pytest


def numbers(text):
    return [int(line.split()[-1]) for line in text.splitlines()]


@cache
def coloured(n, colours, limit):
    """The parts of every coloured partition of n: a multiset of pairs (part, kind)."""
    kinds = [x for x in range(n, 0, -1) for _ in range(eval(colours, {"x": x}))]

    def extend(index, rest):
        if rest == 0:
            yield ()
        elif index < len(kinds):
            x = kinds[index]
            for copies in range(min(rest // x, eval(limit, {"x": x})) + 1):
                yield from ((x,) * copies + p for p in extend(index + 1, rest - copies * x))

    return list(extend(0, n))


COLOURS = ["1", "2", "x", "x % 3", "x * (x + 1) // 2", "sum(x % d == 0 for d in range(1, x + 1))"]

# The options, and how often each kind of x may then be used.
LIMITS = [
    ([], "99"),
    (["--distinct"], "1"),
    (["--max-repeat", 2], "2"),
    (["--max-repeat", 0], "0"),
    (["--parts-in", "1x3,2x1,4..6"], "{1: 3, 2: 1, 4: 99, 5: 99, 6: 99}.get(x, 0)"),
    (["--parts-in", "1x1,2..9", "--max-repeat", 2], "min(x, 2)"),
    (["--parts-in", "x != 2", "--distinct"], "x != 2"),
]

MIXES = [
    ([], "True"),
    ([], "True"),
    (["--length", 3], "len(p) == 3"),
    (["--max-part", 3], "max(p, default=0) <= 3"),
    (["--min-gap", 1], "len(set(p)) == len(p)"),
    (["--max-gap", 1], "all(a - b <= 1 for a, b in zip(p, p[1:]))"),
    (["--outer", "4,3,3,1"], "len(p) <= 4 and all(a <= b for a, b in zip(p, (4, 3, 3, 1)))"),
    (["--where", "p.count(1) < 2"], "p.count(1) < 2"),
    (["--where", "len(p) % 2"], "len(p) % 2"),
    (["--self-conjugate"], "all(x == sum(y > i for y in p) for i, x in enumerate(p))"),
]


@pytest.mark.parametrize("seed", range(80))
def test_mixes_against_enumeration(ferrers, seed):
    dice = random.Random(seed)
    n, colours = dice.choice([0, 1, 6, 8, 9, 9]), dice.choice(COLOURS)
    (limit_words, limit), (words, test) = dice.choice(LIMITS), dice.choice(MIXES)
    weight = dice.choice(["1", "1", "1", "len(p) - 2"])
    family = [n, "--colours", colours, *limit_words, *words]
    forced = "auto" if "--self-conjugate" in words else "states"
    family += ["--method", dice.choice(["auto", "auto", forced, "filter"])]
    family += ["--weight", weight] if weight != "1" else []

    def tally(size, keys):
        totals = Counter()
        for p, times in Counter(coloured(size, colours, limit)).items():
            for key in keys(p) if eval(test, {"p": p}) else ():
                totals[key] += times * eval(weight, {"p": p})
        return {key: total for key, total in sorted(totals.items()) if total}

    table = [tally(size, lambda _: [0]).get(0, 0) for size in range(n + 1)]
    assert numbers(ferrers("table", *family)) == table
    assert int(ferrers("count", *family, "--mod", 7, "--verify")) == table[n] % 7
    for by, keys in (("part", lambda p: p), ("length", lambda p: [len(p)])):
        lines = [f"{key} {total}" for key, total in tally(n, keys).items()]
        assert ferrers("stats", *family, "--by", by).splitlines() == lines


E = "(d -> subst(eta(q + O(q^(N \\ d + 1))), q, q^d))"
SERIES = [
    (["--colours=-24"], "E(1)^24"),
    (["--colors", 24], "E(1)^-24"),
    (["--colours", 7, "--distinct"], "(E(2) / E(1))^7"),
    (["--colours=-5", "--max-repeat", 2], "(E(1) / E(3))^5"),
    (["--colours", "(-1, 2)[x % 2]"], "E(2)^3 / E(1)^2"),
    (["--colours", "x"], "1 / prod(x = 1, N, (1 - q^x + O(q^(N + 1)))^x)"),
    (["--colours=-x", "--parts-in", "odd"], "prod(x = 1, N, (1 - q^x + O(q^(N + 1)))^(x % 2 * x))"),
    (["--colours", "2**x"], "exp(sum(k = 1, N, q^k / k * sumdiv(k, d, d * 2^d)) + O(q^(N + 1)))"),
    (["--colours", "10**20"], "exp(-10^20 * log(E(1)))"),
    (["--self-conjugate"], "prod(x = 0, N, 1 + q^(2 * x + 1) + O(q^(N + 1)))"),
    (["--core", 5], "E(5)^5 / E(1)"),
    (["--core", 61], "E(61)^61 / E(1)"),
]


@pytest.mark.parametrize(("words", "series"), SERIES)
def test_products_against_pari(ferrers, pari, words, series):
    script = f"N = 200; E = {E}; s = {series}; for(n = 0, N, print(polcoef(s, n)))"
    expected = numbers(pari(script))
    assert len(expected) == 201
    assert numbers(ferrers("table", 200, *words)) == expected
    assert numbers(ferrers("table", 200, *words, "--mod", 720)) == [a % 720 for a in expected]
    process = ferrers.run("count", 200, *words, "--verify")
    assert int(process.stdout) == expected[200]
    assert b"verified" in process.stderr
    assert ferrers("table", 200, *words, "--plan").split()[1] in ("pentagonal", "exponential")


def test_tau_far_out(ferrers, pari):
    assert ferrers("count", 99_999, "--colours=-24") == pari("print(ramanujantau(10^5))")


def test_negative_colours_among_other_constraints(ferrers, pari):
    script = "s = prod(x = 1, 30, (1 - z * q^x + O(q^31))^2); print(polcoef(polcoef(s, 30), 4, z))"
    assert ferrers("count", 30, 4, "--colours=-2") == pari("q; z; " + script)


def test_a_few_levels_reach_any_sum(ferrers):
    n = 10**18
    assert int(ferrers("count", n, "--max-part", 1, "--colours", 3)) == (n + 1) * (n + 2) // 2


@pytest.mark.parametrize("core", [1, 2, 3, 4, 5, 6, 7, 12, 13, 26, 27, None])
@pytest.mark.parametrize("symmetric", [False, True])
def test_core_products_against_the_filter(ferrers, core, symmetric):
    words = ["--self-conjugate"] * symmetric + (["--core", core] if core else [])
    assert ferrers("table", 26, *words) == ferrers("table", 26, *words, "--method", "filter")


@pytest.mark.parametrize(
    "verb", [["list"], ["sample"], ["rank"], ["unrank", "--rank", 0], ["list", "--plan"]]
)
def test_other_verbs_refuse_colours_and_spare_the_output(ferrers, verb, tmp_path):
    file = tmp_path / "kept"
    file.write_text("kept")
    message = ferrers.refusal(2, verb[0], 5, *verb[1:], "--colours", 2, "--output", file)
    assert "take colours" in message
    assert file.read_text() == "kept"


@pytest.mark.parametrize(
    ("status", "words", "cause"),
    [
        (2, [9, "--colours", "x / 2"], "for x = 1 it is 1/2"),
        (2, [9, 3, "--colours", "x / 2"], "whole"),
        (2, [9, "--colours", "n"], "only on the part x"),
        (2, [9, "--colours", "1, 2"], "number"),
        (2, [9, "--colours", 2, "--colors", 3], "--colours"),
        (2, [9, "--colours", "x", "--method", "pentagonal"], "cannot give"),
        (2, [9, 3, "--colours", "x", "--method", "exponential"], "colours"),
        (2, [9, "--core", 0], "at least 1"),
        (1, ["1e18", "--colours", 2], "memory"),
        (1, ["1e12", "--colours", "x"], "memory"),
        (1, ["1e5", "--colours", "10**100"], "bits"),
    ],
)
def test_refusals(ferrers, status, words, cause):
    assert cause in ferrers.refusal(status, "count", *words)


def test_colours_past_the_range_of_a_double(ferrers):
    c = 10**400
    assert int(ferrers("count", 2, "--colours", "10**400")) == c + c * (c + 1) // 2
    assert int(ferrers("count", 2, "--colours", "x * 10**400", "--distinct")) == c * (c + 3) // 2

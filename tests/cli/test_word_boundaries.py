"""Exact results on both sides of each size at which they need another modulus.

A table says where a random sequence crosses those sizes. There each exact result must agree with
the residue modulo an unrelated prime, which is found without any bound on its size.
"""

import random

import pytest

PRIME = 1_000_000_000_000_000_003
SIZES = [2**31, 2**47, 2**48, *(k * 2**62 for k in (1, 2, 4, 6, 8)), 2**94, 2**97, 2**110, 2**125]

FAMILIES = {
    "": 900,
    "--distinct": 1500,
    "--parts-in odd": 1500,
    "--max-repeat 2": 1100,
    "--parts-in 1,5,10,25,50,100": 20000,
    "--max-part 12": 6000,
    "--parts-in primes": 4000,
    "--colours 2": 450,
    "--colours x": 200,
    "--colours=-3 --parts-in odd": 1200,
}

# Each of these is a sum over the parts, which the states take on a marked edge.
SUMS = ["len(p)", "max(p)", "p.count(1)", "sum(x % 2 for x in p)", "len(set(p))"]
POLYNOMIALS = ["({})**2", "({})**3", "({})**2 - 7 * ({})", "-({}) * ({})", "5 * ({})"]
GROUPS = ["len(p) % 2", "p.count(2) > 0", "sum(x % 3 == 0 for x in p) % 3"]


def rows(text):
    return [tuple(map(int, line.split())) for line in text.splitlines()]


def crossings(table, chosen, most):
    """The sums just before and at which the table first reaches some of the sizes."""
    reached = [next((n for n, value in table if abs(value) >= size), 0) for size in SIZES]
    reached = sorted(set(reached) - {0})
    return [n - back for n in chosen.sample(reached, min(most, len(reached))) for back in (1, 0)]


@pytest.mark.parametrize("seed", range(30))
def test_exact_results_agree_with_their_residues(ferrers, seed):
    chosen = random.Random(seed)
    family, last = list(FAMILIES.items())[seed % len(FAMILIES)]
    weight = chosen.choice(POLYNOMIALS).format(chosen.choice(SUMS), chosen.choice(SUMS))
    words = [*family.split(), f"--weight={weight}"]
    table = rows(ferrers("table", last, *words))
    residues = dict(rows(ferrers("table", last, *words, "--mod", PRIME)))
    assert {n: value % PRIME for n, value in table} == residues
    sums = crossings(table, chosen, 3)
    assert sums
    for n in sums:
        count = int(ferrers("count", n, *words))
        assert count % PRIME == residues[n], (n, words)
        assert int(ferrers("count", n, *words, "--mod", "10^30")) == count % 10**30
        total = int(ferrers("count", f"{n - 5}..{n}", *words))
        assert total % PRIME == sum(residues[k] for k in range(n - 5, n + 1)) % PRIME
        groups = rows(ferrers("stats", n, *words, "--by", chosen.choice(GROUPS)))
        assert sum(weighed for _, weighed in groups) == count, (n, words)


@pytest.mark.parametrize("seed", range(12))
def test_weighted_sums_agree_with_the_distribution(ferrers, seed):
    chosen = random.Random(seed)
    family, last = list(FAMILIES.items())[seed % 7]
    by, power = chosen.choice(["length", "largest"]), chosen.choice([2, 3])
    words = [*family.split(), "--weight", f"{by}**{power}"]
    for n in crossings(rows(ferrers("table", last, *words)), chosen, 3):
        distribution = dict(rows(ferrers("stats", n, *family.split(), "--by", by)))
        expected = sum(value**power * members for value, members in distribution.items())
        assert int(ferrers("count", n, *words)) == expected, (n, words)

"""What the recorder asks of a release. Only results and statuses are promised, not wording."""

from itertools import cycle, product

ORDERS = ["ips", "revlex", "lex"]
FORMATS = ["text", "csv", "json", "exp", "raw", "npy"]

# Each is listed whole. Together they have every constraint and every kind of set.
SMALL = [
    "0",
    "-3",
    "7 9",
    "26",
    "40 7",
    "30 --min-length 4 --max-length 9",
    "45 --min-part 3 --max-part 14",
    "50 --distinct",
    "36 --max-repeat 3",
    "70 --min-gap 2",
    "90 5 --min-gap 3 --parts-in odd",
    "40 --max-gap 2",
    "60 --min-gap 1 --max-gap 4 --min-length 3",
    "60 --parts-in primes",
    "90 --parts-in squares --max-length 12",
    "64 --parts-in powers:2",
    "60 --parts-in mod:5:1,4",
    "48 --parts-in even",
    "60 --parts-in 1x3,2,5x2,10..20x1",
    "28 --inner 6,4,4,1",
    "30 --outer 12,9,9,5,3,3,2,1",
    "34 --inner 5,3,2 --outer 14,10,8,6,4,2,2 --max-repeat 2 --max-gap 6",
    "30 --where 'max(p) == 2 * min(p)'",
    "32 --distinct --where 'len(p) in p' --where 'sum(p[::2]) % 3'",
    "18 --where 'all(2 * x not in p for x in p)'",
    "40 --where 'all(x <= 9 for x in p) and len(p) < 8'",
    "36 --parts-in 'x % 2 or x == 2'",
    "3..14 --max-length 5",
    "--outer 5,3,3,1",
    "16 --outer oo,3,2,2",
    "70 --self-conjugate",
    "60 --core 5",
]

# These are counted and sampled, and listed from far inside.
LARGE = [
    "1000",
    "816 35",
    "900 --distinct",
    "600 --max-length 20 --max-part 70",
    "500 --max-repeat 3",
    "700 --min-gap 2",
    "400 12 --parts-in primes",
    "800 --parts-in mod:5:1,4",
    "150 --max-gap 3",
    "120 --inner 20,10,5 --outer 60,40,30,20^9",
    "1e18 3",
    "1e18 --parts-in 6,10,15",
    "150 --where 'sum(x % 2 for x in p) == 10'",
    "--max-length 12 --max-part 15",
    "400 --self-conjugate",
]

# Too large for a table: only the start of a listing, and samples, are within reach.
HUGE = ["1e18", "1e12 999999999990", "1e9 --distinct", "1e6 --parts-in primes --max-repeat 2"]
SAMPLED = ["20000", "1e6", "1e5 300", "1e5 --distinct", "30000 --parts-in odd", "50000 --min-gap 2"]

# Sampled by `auto` and by `filter`: one for each kind of wider family, and for each way to choose.
FILTERED = [
    "1e6 --where 'len(p) % 2 == 0 and 1 in p'",
    "5000 --where 'p.count(1) == 15'",
    "60 --where 'len(set(p)) == 7'",
    "1e5 --inner 2,1",
    "10000 100 --max-part 2000 --inner 2000",
    "300 20 --inner 200,40",
    "1e4 --self-conjugate",
    "1e4 4 --parts-in squares",
    "1000..1010 --distinct",
]

# The samples of a seed depend on what the release recognised in a condition, so these spell plain
# families in ways that it did and did not see through. Each is sampled at a small and a larger sum.
SPELLED = [
    "5 not in hooks",
    "all(h % 5 for h in hooks)",
    "p.count(1) == 5",
    "sum(x == 1 for x in p) == 5",
    "all(a != c for a, c in zip(p, p[2:]))",
    "all(p.count(x) <= 2 for x in p)",
    "len(set(p)) == len(p)",
    "all(a > b for a, b in zip(p, p[1:]))",
    "all(p[i] - p[i + 1] >= 2 for i in range(len(p) - 1))",
    "not any(a - b > 3 for a, b in zip(p, p[1:]))",
    "prod(p) % 3 != 0",
    "all(x % 3 for x in p)",
    "sum(x % 2 == 0 for x in p) == 0",
    "all(isprime(x) for x in p)",
    "p[8] == 0",
    "len(p) <= 8",
    "conjugate[0] == 8",
    "len(conjugate) < 9",
    "max(p) == 12",
    "max(p) == 12 and min(p) > 1",
    "p[0] >= 20",
    "min(p) == 2",
    "1 not in p",
    "p[2] <= 4",
    "p == conjugate",
    "durfee == 4",
    "len(p) * max(p) < 300",
    "all(a != b + 1 for a in p for b in p)",
    "lcm(*p) % 6 == 0",
]

# What a release printed wrongly, with the right result.
CORRECTED = {
    "count 300 --weight 'rank**2'": "5296191335986933980",
    "count 300 --weight 'len(p)**2'": "20273896947413975053",
    "count 5000 --parts-in 1,5,10,25,50,100 --weight 'len(p)**3'": "15982581514054368850",
    "count 900 --weight 'len(p)**3'": "382595742591828511730818598658361555",
    "count 300 --weight 'len(p)**2' --mod 10^30": "20273896947413975053",
    "table 300..300 --weight 'rank**2'": "300 5296191335986933980",
}

COUNT_METHODS = {
    "2000": ["rademacher", "pentagonal", "recurrence", "euler", "exponential"],
    "60 9": ["recurrence", "euler", "halving", "sweep", "tree", "ips"],
    "300 8 --parts-in primes": ["symmetric"],
    "1000 2 --parts-in primes": ["pairs"],
    "300 --parts-in primes": ["recurrence", "euler", "exponential", "sweep", "tree"],
    "40 --where 'mex == 4'": ["states", "filter"],
    "3600 --max-gap 0": ["divisors"],
    "70 --max-gap 3 --inner 9,4 --max-length 14": ["sweep", "tree", "states", "filter"],
    "200 --where 'max(p) <= 9'": ["recurrence", "euler", "halving", "sweep", "tree", "states"],
    "500 --core 5": ["pentagonal", "exponential", "divisors", "states"],
    "400 --self-conjugate": ["pentagonal", "exponential", "rademacher", "states"],
    "300 --colours 2 --distinct": ["pentagonal", "exponential", "rademacher", "states"],
    "20..40 --distinct": ["recurrence", "euler", "sweep", "tree", "states", "filter"],
}

OTHERS = [
    "count 1e7",
    "count 1e6 --mod 1000000007",
    "count 5000 --distinct --verify",
    "table 5000",
    "table 20000 --mod 2^64-1",
    "list 62",
    "list 100 10 --format raw --threads 2",
    "list 66000 2 --format npy",
    "list 5e9 2 --format raw --limit 100",
    "list 110 --distinct --order revlex --format csv --threads 2",
    "list 40 --shard 3/7 --format npy",
    "list 45 --order lex --from 1000 --limit 5000 --shard 1/3",
    "sample 100 8 --first 2 --seed 1",
    "sample 50 --count 9 --seed 2^64-1 --format npy --ascending",
    "info 7,5,5,2,1 --core 3 --compare 8,4,4,4 --format json",
    "info 30^4,7^20,1^3 --format json",
    "info 7,4,4,1 --value 'crank, conjugate, n / len(p)'",
    "count 1e7 --distinct",
    "count 1e25 --parts-in powers:2 --max-repeat 2",
    "count 60 --weight 'p.count(p[-1])'",
    "table 300 --colours x --format json",
    "table 5..40 --colours=-24 --mod 691 --format csv",
    "table 20 --by durfee --format csv",
    "stats 30 --by 'n / len(p)' --format json",
    "stats 40 --by part --share",
    "guess 200 --min-gap 2",
    "guess 30 --core 3 --exponents",
]

# The layout of a picture may change, so only the status of these is kept.
PICTURES = [
    "explain 10 4",
    "explain 9",
    "explain 12 5 --format latex",
    "tree 10 4",
    "tree 30 6 --depth 2",
    "tree 12 4 --format dot",
    "draw 5,3,3,1",
    "draw 5,3,3,1 --hooks",
    "tree 6",
    "table 30 --format svg",
    "list 50 --where 'mex == 3' --plan",
]

BAD_INPUT = [
    "count 2.5",
    "count 10 --max-part -1",
    "count 10 --mod 0",
    "list 10 --order colour",
    "list 10 --from 42",
    "list 10 --limit -1",
    "list 10 --shard 3/3",
    "list 10 --resume",
    "rank 10 --partition 5,4",
    "rank 10 --distinct --partition 5,5",
    "unrank 10 --rank 42",
    "sample 7 9 --seed 1",
    "stats 10",
    "count 10 --where 'len(p) = 3'",
    "count 10 --weight 'n / 3'",
    "count --max-part 3",
    "list 10 --colours 2",
]

# Cut short by a limit on the file's size.
UNFINISHED = [
    "list 42",
    "list 90 8 --format npy --ascending --from 7 --limit 90000",
    "list 70 --max-repeat 2 --order lex --format json --shard 1/2",
    "list 40..46 --where 'len(p) % 3 == 0' --order revlex",
]

# A finished file is left alone only if its state names the family as this release would.
FINISHED = [f"list {family} --limit 3" for family in SMALL]

PICKLED = [
    "Partitions(0)",
    "Partitions(30)",
    "Partitions(30, 4, distinct=True, order='lex')",
    "Partitions(40, min_length=3, max_length=9, min_part=2, max_part=20, order='revlex')",
    "Partitions(40, max_repeat=2, max_gap=5)",
    "Partitions(50, min_gap=2)",
    "Partitions(30, inner=(5, 3, 3), outer={12: 2, 6: 4})",
    "Partitions(60, parts_in='primes')",
    "Partitions(60, parts_in='mod:5:1,4')",
    "Partitions(60, parts_in=range(3, 10))",
    "Partitions(60, parts_in={1: 3, 5: 2, 20: 4, 7: 1})",
    "Partitions(10**18, 3)",
    "Partitions(30)[100:2000:7]",
    "Partitions(30, order='revlex')[::-1]",
    "Partitions(1000)[10**30:]",
    "Partitions(60, 6).shard(2, 5)",
    "Partitions(40, where='max(p) == 2 * min(p)', order='lex')[3::2]",
    "Partitions(40, parts_in='x % 2 or x == 2')",
    "Partitions(range(5, 20), outer=(float('inf'), 2, 2))",
    "Partitions(max_length=4, max_part=5)",
    "Partitions(60, self_conjugate=True, core=7)",
]

PYTHON_CALLS = [
    "count(100, 20), count(10**6, mod=1000), table(12, distinct=True)",
    "Partitions(20, max_part=6).stats('length'), Partitions(20).verified_count()[0]",
    "Partitions(30, 4).rank_all([(9, 8, 7, 6)]), Partitions(30).unrank_all([5, 500])",
    "Partitions(200).sample(2, seed=5), Partitions(200, 9).sample(2, seed=5, method='pdc')",
    "Partitions(6, max_length=3)[2:5].to_numpy().tolist()",
    "conjugate((5, 3, 1)), frobenius((5, 3, 1)), hook_lengths((3, 1)), durfee_size((5, 3, 1))",
    "core((7, 5, 2), 3), quotient((7, 5, 2), 3), crank((7, 1, 1)), dyson_rank((7, 1, 1))",
    "standard_tableaux((5, 3, 1)), class_size((5, 3, 1)), dominates((4, 2), (3, 3))",
    "count(10**30, 3), table(8, colours='x'), Partitions(20).stats('mex', weight='len(p)')",
    "evaluate('crank, n / len(p)', (7, 4, 1)), sign((4, 2, 1)), power((6, 4), 2)",
    "cells((2, 1)), addable_cells((2, 1)), removable_cells((2, 1)), add_cell((2, 1), 1)",
    "from_frobenius((4, 1), (2, 0)), from_core_and_quotient((1,), [(2,), (), (1,)])",
]


def commands(ask):
    """Commands that should succeed. `ask` gives the output of one, to build others from."""
    styles = cycle([f"--format {f}{way}" for way in ("", " --ascending") for f in FORMATS] + [""])
    for family in SMALL:
        yield f"table {family}"
        yield from (f"stats {family} --by {by}" for by in ("length", "largest", "part"))
        yield from (f"list {family} --order {order} {next(styles)}" for order in ORDERS)
    for family, order in zip(SMALL + LARGE, cycle(ORDERS)):
        yield f"count {family}"
        count = int(ask(f"count {family}"))
        if count == 0:
            continue
        for method in ("auto", "pdc", "unrank"):
            yield f"sample {family} --count 4 --seed 7 --method {method} --format exp"
        ordered, rank = f"{family} --order {order} --format exp", count * 5 // 8
        yield f"list {ordered} --from {rank} --limit 300"
        yield f"unrank {ordered} --rank {rank}"
        member = ask(f"unrank {ordered} --rank {rank}").decode().strip()
        yield from (f"rank {family} --order {other} --partition '{member}'" for other in ORDERS[:2])
    for family in HUGE:
        yield from (f"list {family} --order {o} --limit 200 --format exp" for o in ORDERS[:2])
    yield from (f"sample {family} --count 2 --seed 3 --format exp" for family in SAMPLED)
    for family, method in product(FILTERED, ["auto", "filter"]):
        yield f"sample {family} --count 3 --seed 5 --method {method} --format exp"
    for condition, sum_and_method in product(SPELLED, ["45", "45 --method filter", "160"]):
        yield f"sample {sum_and_method} --where '{condition}' --count 3 --seed 9 --format exp"
    for family, methods in COUNT_METHODS.items():
        yield from (f"count {family} --method {method}" for method in methods)
    yield from OTHERS

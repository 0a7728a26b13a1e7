"""The language against Python's own `eval`, and families with conditions through the package."""

import ast
import math
import os
import pickle
import random
import re
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from sympy.functions.combinatorial.numbers import stirling

import ferrers
from ferrers import Partitions

ROUNDS = float(os.environ.get("FERRERS_TEST_EFFORT", "1"))

# $I is a whole number, $N any number, $C a condition, $T a tuple, $O anything in order and $S any
# sequence. $V is a variable in scope; $v binds a new one. The first three of each are the plainest.
GRAMMAR = {
    "K": ["0", "1", "2", "3", "4", "7", "-1", "-2", "-5"],
    "R": ["==", "<", ">=", "!=", "<=", ">"],
    "I": [
        *["$K", "$V", "len(p)", "n", "$V", "10**20", "True", "-$I", "+$I", "abs($I)", "$T[$I]"],
        *[
            "length",
            "largest",
            "smallest",
            "durfee",
            "rank",
            "crank",
            "mex",
            "($C)",
            "$T.count($N)",
        ],
        *["($I + $I)", "$I - $I", "$I * $I", "($N // $N)", "$I % $I", "($I) ** 2", "($I)^3"],
        *["len($T)", "len([$N for $v in $S])", "len({$I for $v in $S if $C})", "len(set($S))"],
        *["sum($S)", "sum($S, $I)", "prod($S)", "min($S)", "max($S, default=$I)", "min($I, $I)"],
        *["max(*$S, $I, 0)", "gcd(*$S)", "lcm($I, *$S)", "isqrt($I)", "comb($I % 30, $I)"],
        *["factorial($I % 25)", "stirling($I % 12, $K)", "omega($I % 10**6)", "sorted($S)[$K]"],
        *["($I if $C else $I)", "($I or $I)", "($I and $I)", "max(zip($O, $O), default=(0, 0))[1]"],
    ],
    "N": ["$I", "$I", "0.25", "$N / $N", "($N + $N)", "$N * $N", "($N % $N)", "($N) ** $K", "1e2"],
    "C": [
        *["$N $R $N", "$I in $S", "($I $R $I $R $I)", "$N not in $S", "(not $C)", "(not $T)"],
        *["($C and $C)", "($C or $C and $C)", "all($S)", "any($C for $v in $S)", "$T $R $T"],
        *["set($S) $R set($S)", "{$I, $I} $R set($S) - {$K}", "sorted($S) $R [$I, $I]", "False"],
        *["isprime($I % 10**6)", "issquare($I)", "issquarefree($I % 10**6)", "ispower($I % 999)"],
        *["($I, $I) in zip($O, $O)", "sorted($S) == $T", "all(map(isprime, $T[:2]))"],
    ],
    "T": [
        *["p", "conjugate", "($I, $I)", "hooks", "p", "()", "($I,)", "$T[$K:]", "$T[:$I]"],
        *["$T[::-1]", "$T[$K:$K:2]", "$T[$K::-2]", "($T + $T)", "($T * $K)", "($T if $C else $T)"],
    ],
    "O": [
        *["$T", "p", "range($K, 6)", "reversed($T)", "sorted($S)", "sorted($S, reverse=$C)"],
        *["range($I % 9)", "range(5, $K, -2)", "map(abs, $O)", "map(p.count, $O)", "[$I, $I]"],
        *["map(gcd, $O, $O)", "($I for $v in $O)", "[$I for $v, $v in zip($O, $O) if $C]"],
        *["($I for $v, $v in enumerate($O, $K))", "[$I for $v in $O if $C for $v in $O]"],
        "[$I for $v, ($v, $v) in enumerate(zip($O, $O))]",
    ],
    "S": ["$O", "p", "set(p)", "set($S)", "{$I for $v in $S}", "($I for $v in $S if $C if $C)"],
}


def expand(rule, rng, depth=0, scope=()):
    """Only the item of a comprehension, which comes first, uses the names that it binds."""
    names = [f"v{len(scope) + i}" for i in range(rule.count("$v"))]
    binders, clauses = iter(names), rule.find(" for ")

    def replacement(match):
        seen = (*scope, *names) if match.start() < clauses else scope
        if match[1] == "v":
            return next(binders)
        if match[1] == "V":
            return rng.choice(seen) if seen else "n"
        rules = GRAMMAR[match[1]]
        plain = depth >= 3 and match[1] not in "KR"
        return expand(rng.choice(rules[:3] if plain else rules), rng, depth + 1, seen)

    return re.sub(r"\$(\w)", replacement, rule)


class Departures(ast.NodeTransformer):
    """Puts a function in the place of each operator whose meaning is not quite Python's."""

    def visit_BinOp(self, node):
        self.generic_visit(node)
        name = type(node.op).__name__
        if name not in FUNCTIONS:
            return node
        return ast.Call(ast.Name(name, ast.Load()), [node.left, node.right], [])

    def visit_Subscript(self, node):
        self.generic_visit(node)
        if isinstance(node.slice, ast.Slice):
            return node
        return ast.Call(ast.Name("Index", ast.Load()), [node.value, node.slice], [])

    def visit_Constant(self, node):
        if not isinstance(node.value, float):
            return node
        return ast.Call(ast.Name("Exact", ast.Load()), [ast.Constant(str(node.value))], [])


def exact(value):
    value = Fraction(value)
    return value.numerator if value.denominator == 1 else value


def extreme(choose):
    return lambda *given, default=0: choose(given[0] if len(given) == 1 else given, default=default)


FUNCTIONS = {
    "Exact": exact,
    "Div": lambda a, b: exact(Fraction(a) / b) if b else 0,
    "FloorDiv": lambda a, b: a // b if b else 0,
    "Mod": lambda a, b: exact(a % b if b else a),
    "Pow": lambda a, b: exact(Fraction(a) ** b) if a or b >= 0 else 0,
    "Index": lambda items, i: items[i] if -len(items) <= i < len(items) else 0,
    "min": extreme(min),
    "max": extreme(max),
    "prod": math.prod,
    "gcd": math.gcd,
    "lcm": math.lcm,
    "isqrt": lambda a: math.isqrt(max(a, 0)),
    "comb": lambda a, b: math.comb(a, b) if min(a, b) >= 0 else 0,
    "factorial": lambda a: math.factorial(a) if a >= 0 else 0,
    "stirling": lambda a, b: int(stirling(int(a), b)) if min(a, b) >= 0 else 0,
    "isprime": lambda a: sympy.isprime(int(a)),
    "issquare": lambda a: a >= 0 and math.isqrt(a) ** 2 == a,
    "issquarefree": lambda a: a != 0 and all(e == 1 for e in sympy.factorint(abs(a)).values()),
    "ispower": lambda a: a in (-1, 0, 1) or bool(sympy.perfect_power(int(a))),
    "omega": lambda a: len(sympy.factorint(abs(a))) if a else 0,
}


def by_python(text):
    tree = Departures().visit(ast.parse(text.replace("^", "**"), mode="eval"))
    code = compile(ast.fix_missing_locations(tree), "<expression>", "eval")

    def value(p):
        columns = tuple(sum(x > j for x in p) for j in range(max(p, default=0)))
        largest, ones = len(columns), p.count(1)
        names = {
            **{"p": p, "n": sum(p), "length": len(p), "largest": largest, "conjugate": columns},
            "smallest": min(p, default=0),
            "durfee": max((k for k in range(1, len(p) + 1) if p[k - 1] >= k), default=0),
            "rank": largest - len(p),
            "crank": sum(x > ones for x in p) - ones if ones else largest,
            "mex": min(set(range(1, len(p) + 2)) - set(p)),
            "hooks": tuple(x - j + columns[j] - i - 1 for i, x in enumerate(p) for j in range(x)),
        }
        return eval(code, {**FUNCTIONS, **names})

    return value


def test_the_evaluator_agrees_with_eval():
    rng = random.Random(13)
    partitions = [p for n in range(9) for p in Partitions(n)]
    for _ in range(int(3000 * ROUNDS)):
        text = expand(rng.choice(["$N", "$I", "$C", "$T", "sorted($S)", "set($S)"]), rng)
        oracle = by_python(text)
        for p in [(), *rng.sample(partitions, 3)]:
            assert ferrers.evaluate(text, p) == oracle(p), (text, p)


def test_every_verb_agrees_with_eval():
    rng = random.Random(14)
    for _ in range(int(300 * ROUNDS)):
        where, weight, by = (expand(rule, rng, 1) for rule in ("$C", "$I", "$N"))
        n, order = rng.randrange(11), rng.choice(["ips", "revlex", "lex"])
        holds, weight_of, value_of = map(by_python, (where, weight, by))
        family = Partitions(n, where=where, order=order)
        members = [p for p in Partitions(n, order=order) if holds(p)]
        assert list(family) == family.unrank_all(range(len(members))) == members, (n, where)
        expected = Counter()
        for p in members:
            expected[value_of(p)] += weight_of(p)
        expected = {value: total for value, total in expected.items() if total}
        for method in ("filter", "states"):
            try:
                found = family.stats(by, weight=weight, method=method)
            except ValueError as error:
                found = expected if "states cannot serve" in str(error) else error
            assert found == expected, (n, where, weight, by, method)


def test_values_have_pythons_types():
    value = ferrers.evaluate("3 in p, n / 2, n / 3, [p], set(p), p[:0]", (5, 3, 1))
    assert value == (True, Fraction(9, 2), 3, [(5, 3, 1)], {1, 3, 5}, ())
    assert [type(item) for item in value] == [bool, Fraction, int, list, set, tuple]
    assert list(Partitions(3).stats("n / len(p)")) == [1, Fraction(3, 2), 3]


def test_a_family_with_conditions_is_a_sequence_like_any_other():
    family = Partitions(30, max_part=20, parts_in="x != 7", where=["rank % 2", "2 in p"])
    members = [
        p for p in Partitions(30, max_part=20) if (p[0] - len(p)) % 2 and 2 in p and 7 not in p
    ]
    assert (len(family), list(family), list(family[-3:2:-7])) == (
        len(members),
        members,
        members[-3:2:-7],
    )
    assert [tuple(row[row > 0]) for row in family.to_numpy()] == members
    assert family.to_numpy().shape[1] == max(map(len, members))
    assert list(pickle.loads(pickle.dumps(family[5:9]))) == members[5:9]
    assert eval(repr(family)) == family
    assert (members[9] in family, (30,) in family, family.index(members[9])) == (True, False, 9)
    assert ferrers.table(30, **family.constraints)[-1] == len(members)
    assert family.table(by="length")[-1] == Counter(map(len, members))
    assert (family.to_dask(200).compute() == family.to_numpy()).all()


def test_an_expression_stays_text_in_a_notebook():
    html = Partitions(5, where="n<mex or 1>0")._repr_html_()
    assert "n&lt;mex or 1&gt;0" in html
    assert "<mex" not in html


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Partitions(5, where="len(p) = 2"), ValueError, "==, not ="),
        (lambda: Partitions(5, where=lambda p: True), TypeError, "must be a str"),
        (lambda: ferrers.count(5, weight=2), TypeError, "expression in a str"),
        (lambda: ferrers.count(5, weight="n / 2"), ValueError, "whole number"),
        (lambda: Partitions(5).stats("p"), ValueError, "a tuple, where a number"),
        (lambda: Partitions(5).plan("draw"), ValueError, "no verb"),
        (lambda: (5,) in Partitions(5, where="2 ** (1 / n)"), ValueError, "whole number"),
        (lambda: ferrers.count(300, where="prod(hooks) % 7 == 3"), MemoryError, "can only list"),
    ],
)
def test_bad_input_names_its_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()

"""Generates equivalent spellings of plain families, as people write them.

A family is a statement such as "every part is odd". Each kind of statement has forms that differ
by negation, `any` for `all`, counts for memberships, indices for `zip` and the conjugate's side.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Spellings:
    kind: str
    n: str
    flags: str
    conditions: Sequence[str]


def for_every(holds: str, fails: str, loop: str) -> list[str]:
    """The ways to say that a test holds all through a loop."""
    return [
        f"all({holds} {loop})",
        f"all(not ({fails}) {loop})",
        f"not any({fails} {loop})",
        f"sum({fails} {loop}) == 0",
        f"not sum(1 {loop} if {fails})",
        f"len([1 {loop} if {fails}]) < 1",
        f"prod({holds} {loop}) == 1",
    ]


def over_parts(holds: str, fails: str) -> list[str]:
    """The tests have {} for the part."""
    loops = {"x": ["for x in p", "for x in set(p)"], "p[i]": ["for i in range(len(p))"]}
    return [
        *(
            text
            for part, several in loops.items()
            for loop in several
            for text in for_every(holds.format(part), fails.format(part), loop)
        ),
        f"sum({holds.format('x')} for x in p) == len(p)",
        f"sum(x for x in p if {holds.format('x')}) == n",
        f"all(k not in p for k in range(1, n + 1) if {fails.format('k')})",
        f"all(p.count(k) == 0 for k in range(1, n + 1) if {fails.format('k')})",
    ]


def over_pairs(holds: str, fails: str, distance: int) -> list[str]:
    """The tests have {0} and {1} for a part and the one at that distance after it."""
    loops = {
        ("a", "b"): f"for a, b in zip(p, p[{distance}:])",
        ("p[i]", f"p[i + {distance}]"): f"for i in range(len(p) - {distance})",
        (f"p[i - {distance}]", "p[i]"): f"for i in range({distance}, len(p))",
    }
    return [
        text
        for pair, loop in loops.items()
        for text in for_every(holds.format(*pair), fails.format(*pair), loop)
    ]


def at_most(measures: Sequence[str], bound: int) -> list[str]:
    forms = [f"{{}} <= {bound}", f"not {{}} > {bound}", f"{{}} in range({bound + 1})"]
    return [form.format(measure) for measure in measures for form in forms]


def repeats(most: int) -> list[str]:
    return [
        *over_pairs("{0} != {1}", "{0} == {1}", most),
        *for_every(f"p.count(x) <= {most}", f"p.count(x) > {most}", "for x in set(p)"),
        *at_most(["max(p.count(x) for x in p)", "max(map(p.count, p))"], most),
        f"all(conjugate[i] - conjugate[i + 1] <= {most} for i in range(max(p)))",
    ]


def copies(part: int, count: int) -> list[str]:
    measures = [
        f"p.count({part})",
        f"sum(x == {part} for x in p)",
        f"sum(1 for x in p if x == {part})",
        f"len([x for x in p if x == {part}])",
        f"len(p) - sum(x != {part} for x in p)",
        f"conjugate[{part - 1}] - conjugate[{part}]",
    ]
    forms = [f"{{}} == {count}", f"not {{}} != {count}", f"{count - 1} < {{}} < {count + 1}"]
    return [form.format(measure) for measure in measures for form in forms]


def core(t: int) -> list[str]:
    return [
        f"{t} not in hooks",
        f"hooks.count({t}) == 0",
        *for_every(f"h != {t}", f"h == {t}", "for h in hooks"),
        *for_every(f"h % {t} != 0", f"h % {t} == 0", "for h in hooks"),
    ]


def families() -> Iterator[Spellings]:
    parts = "Allowed parts"
    yield Spellings(parts, "1e6", "--parts-in odd", over_parts("{} % 2 == 1", "{} % 2 == 0"))
    yield Spellings(
        parts,
        "2e4",
        "--parts-in mod:5:1,4",
        over_parts("{} % 5 in (1, 4)", "{} % 5 in (0, 2, 3)"),
    )
    yield Spellings(parts, "1e6", "--min-part 3", over_parts("{} >= 3", "{} < 3"))
    yield Spellings(
        "Largest part",
        "1e5",
        "--max-part 30",
        [*over_parts("{} <= 30", "{} > 30"), *at_most(["max(p)", "p[0]", "len(conjugate)"], 30)],
    )
    lengths = ["len(p)", "conjugate[0]", "max(conjugate)", "sum(1 for x in p)"]
    yield Spellings(
        "Length",
        "1e5",
        "--max-length 30",
        [*at_most(lengths, 30), "p[30] == 0", "not p[30:]", "sum(p[:30]) == n"],
    )
    yield Spellings("Repeats", "1e6", "--distinct", [*repeats(1), "len(set(p)) == len(p)"])
    yield Spellings("Repeats", "1e6", "--max-repeat 2", repeats(2))
    yield Spellings("Gaps", "1e5", "--min-gap 2", over_pairs("{0} - {1} >= 2", "{0} < {1} + 2", 1))
    yield Spellings("Gaps", "1e4", "--max-gap 3", over_pairs("{0} - {1} <= 3", "{0} > {1} + 3", 1))
    yield Spellings("Copies of a part", "1e6", "--where 'p.count(1) == 5'", copies(1, 5))
    yield Spellings("Copies of a part", "1e6", "--where 'p.count(3) == 2'", copies(3, 2))
    yield Spellings("Cores", "1e6", "--core 5", core(5))

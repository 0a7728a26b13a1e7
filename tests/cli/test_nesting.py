"""Deep nesting, within the limits on text, takes neither the planner nor an engine long."""

import pytest

# What the layers start from, one layer, how many there are, and the condition on the result.
NESTINGS = [
    ("len(p)", "max({}, p[{i}] - 1)", 30, "{} > 4"),
    ("len(p)", "min(p[{i}] + 2, {}, 9)", 30, "{} == 4"),
    ("len(p)", "({} + p[{i}]) % 7", 30, "{} == 4"),
    ("len(p)", "abs({} - p[{i}])", 30, "{} == 4"),
    ("len(p)", "({} if p[{i}] % 2 else 3)", 30, "{} == 4"),
    ("len(p)", "(not {} == p[{i}])", 25, "{}"),
    ("len(p)", "max((x for x in p if x % 5 == {i}), default={})", 15, "{} > 4"),
    ("len(p)", "sum({} + k for k in range(1))", 15, "{} > 4"),
    ("len(p) % 3", "({})**2 % 11", 30, "{} == 4"),
    ("x", "({} + x) % 7", 30, "sum({} for x in p) % 5 == 0"),
    ("x", "max({}, {i})", 30, "all({} != 4 for x in p)"),
    ("p", "[x + x - x for x in {}]", 20, "sum({}) == len(p) + 20"),
    ("p", "[x * x % 7 + x for x in {}]", 20, "max({}) > 30"),
    ("p", "[x // 2 if x % 2 == 0 else 3 * x + 1 for x in {}]", 15, "4 in {}"),
    ("p", "sorted({}, reverse=True)", 30, "{}[1] == 4"),
    ("p", "{}[::1]", 30, "sum({}[::2]) == 17"),
]


def nested(inside, layer, layers):
    for i in range(layers):
        inside = layer.format(inside, i=i % 3)
    return inside


@pytest.mark.parametrize(("inside", "layer", "layers", "condition"), NESTINGS)
def test_conditions(ferrers, inside, layer, layers, condition):
    words = ("count", 30, "--where", condition.format(nested(inside, layer, layers)))
    assert ferrers(*words, timeout=20) == ferrers(*words, "--method", "filter", timeout=20)


@pytest.mark.parametrize("layer", ["({})**2", "({})**3 * 1", "(2 * {} if p[{i}] else 1)"])
def test_weights(ferrers, layer):
    words = ("count", 34, "--weight", nested("(len(p) > 3) - (1 in p)", layer, 13))
    assert ferrers(*words, timeout=20) == ferrers(*words, "--method", "filter", timeout=20)

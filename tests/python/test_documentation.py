"""The examples in the docstrings, the README, docs/python.md and examples/ are right."""

import ast
import doctest
import inspect
import sys

import pytest

import ferrers


def public_objects():
    yield "ferrers", ferrers
    for name in ferrers.__all__:
        thing = getattr(ferrers, name)
        yield name, thing
        if inspect.isclass(thing):
            yield from ((f"{name}.{k}", v) for k, v in vars(thing).items() if k[0] != "_")


def failures_in(text, name, names):
    examples = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    return doctest.DocTestRunner().run(examples).failed


@pytest.mark.parametrize(("name", "thing"), dict(public_objects()).items())
def test_docstrings(name, thing):
    assert ">>>" in thing.__doc__ or isinstance(thing, property) or thing is ferrers.Picture
    assert failures_in(thing.__doc__, name, dict(vars(ferrers))) == 0


def test_the_manual(root):
    text = (root / "docs" / "python.md").read_text().replace("```", "")
    digits = sys.get_int_max_str_digits()
    failures = failures_in(text, "python.md", {})
    sys.set_int_max_str_digits(digits)
    assert failures == 0
    assert [name for name in ferrers.__all__ if name not in text] == []


def test_the_readme(root):
    text = "".join((root / f).read_text() for f in ("README.md", "python/README.md"))
    text = text.replace("```", "")
    assert ">>>" in text
    assert failures_in(text, "README.md", {}) == 0


def test_the_search_on_dask(python, root):
    output = python(root / "examples" / "search_on_dask.py")
    assert (
        "190569292 partitions" in output and f"product: {4 * 3**32}, of {{4: 1, 3: 32}}" in output
    )


def test_the_congruence_example(python, root):
    assert python(root / "examples" / "congruences.py").splitlines() == [
        "p(5n + 4) = 0 mod 5",
        "p(7n + 5) = 0 mod 7",
        "p(11n + 6) = 0 mod 11",
        "p(25n + 24) = 0 mod 25",
        "p(49n + 19) = 0 mod 49",
        "p(49n + 33) = 0 mod 49",
        "p(49n + 40) = 0 mod 49",
        "p(49n + 47) = 0 mod 49",
        "p(121n + 116) = 0 mod 121",
    ]


def test_the_identity_search(python, root):
    assert python(root / "examples" / "gap_identities.py").splitlines() == [
        "gaps of at least 1, parts of at least 1: --parts-in odd",
        "gaps of at least 2, parts of at least 1: --parts-in mod:5:1,4",
        "gaps of at least 2, parts of at least 2: --parts-in mod:5:2,3",
        "gaps of at least 2, parts of at least 1, no consecutive multiples of 2: "
        "--parts-in mod:8:1,4,7",
        "gaps of at least 2, parts of at least 3, no consecutive multiples of 2: "
        "--parts-in mod:8:3,4,5",
        "gaps of at least 3, parts of at least 1, no consecutive multiples of 3: "
        "--parts-in mod:6:1,5",
    ]


def test_the_occupations_follow_the_two_laws(python, root):
    lines = python(root / "examples" / "occupation_numbers.py").splitlines()
    rows = [line.split() for line in lines if line.startswith(" ")]
    assert len(rows) == 12
    for _, exact, law in rows:
        assert float(exact) == pytest.approx(float(law), rel=0.03)


def test_the_stub_names_what_the_native_module_has(root):
    def declared(node):
        names = {n.name for n in node.body if isinstance(n, ast.FunctionDef | ast.ClassDef)}
        return names | {n.target.id for n in node.body if isinstance(n, ast.AnnAssign)}

    def public(thing):
        return {name for name in vars(thing) if name[0] != "_"}

    stub = ast.parse((root / "python" / "ferrers" / "_core.pyi").read_text())
    assert declared(stub) == public(ferrers._core) - {"TupleIterator", "BatchIterator"}
    for node in stub.body:
        if isinstance(node, ast.ClassDef):
            assert declared(node) == public(getattr(ferrers._core, node.name))

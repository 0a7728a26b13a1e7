"""The layout that docs/architecture.md describes."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TABLE = re.search(r"^\| Layer .*?\n\n", (ROOT / "docs/architecture.md").read_text(), re.M | re.S)
LAYERS = re.findall(r"^\| `(\w+)/?` \|", TABLE[0], re.M)
OTHER_TESTS = {"cli", "compatibility", "fuzz", "packaging", "python", "reference"}


def folders(parent):
    """Those that hold sources; a checkout may keep an empty one, or a cache."""
    sources = [*(ROOT / parent).glob("*/**/*.?pp"), *(ROOT / parent).glob("*/**/*.py")]
    return {file.relative_to(ROOT / parent).parts[0] for file in sources}


def includes_beyond(folder, allowed, excepted=()):
    files = list((ROOT / folder).rglob("*.?pp"))
    assert files
    return [
        (file.name, used)
        for file in files
        for used, header in re.findall(r'#include ["<]([\w.]+)/([\w./]+)', file.read_text())
        if used in {"..", *LAYERS} - set(allowed) and f"{used}/{header}" not in excepted
    ]


def test_the_table_names_each_folder_and_the_tests_mirror_them():
    assert sorted(LAYERS) == sorted(folders("src")) == sorted(folders("tests") - OTHER_TESTS)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_uses_only_those_before_it(layer):
    before = LAYERS[: LAYERS.index(layer) + 1]
    assert includes_beyond(f"src/{layer}", before, ["plan/subproblems.hpp"]) == []


@pytest.mark.parametrize("folder", ["include", "cli", "python/native"])
def test_the_front_ends_use_the_public_api_alone(folder):
    assert includes_beyond(folder, []) == []
    if folder != "include":
        files = (ROOT / folder).rglob("*.?pp")
        assert [file.name for file in files if "family.state()" in file.read_text()] == []


def test_each_public_function_is_tried_in_every_floating_point_mode():
    headers = "".join(file.read_text() for file in (ROOT / "include/ferrers").glob("*.hpp"))
    headers = re.sub(r"//.*", "", headers)
    headers = re.sub(r"namespace detail \{.*?\n\}(?!;)| private:.*?\n\};", "", headers, flags=re.S)
    declared = set(
        re.findall(r"(?<!return)(?<=[\w>&]) (\w+)\((?:[^(){};]|\{\})*\)(?: const)?;", headers)
    )
    assert {"count", "conjugate", "draw_tree", "parse_order"} <= declared
    called = re.findall(r"(\w+)\(", (ROOT / "tests/api/float_mode_test.cpp").read_text())
    assert declared - set(called) == set()

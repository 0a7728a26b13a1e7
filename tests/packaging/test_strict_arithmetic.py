"""Whatever flags a packager passes, doubles follow IEEE 754 or the build stops.

These use a small program. `scripts/platforms quick newest` builds all of ferrers under such flags.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FERRERS_BUILD", ROOT / "build" / "release"))
PROBE = Path(__file__).with_name("arithmetic_probe.cpp")
GUARD = "support/strict_arithmetic.hpp"
COMPILERS = [name for name in ("c++", "clang++") if shutil.which(name)]

RELAXING = [
    "-ffast-math",
    "-Ofast",
    "-ffast-math -fno-finite-math-only",
    "-funsafe-math-optimizations",
    "-fassociative-math -fno-signed-zeros -fno-trapping-math",
    "-freciprocal-math",
    "-ffinite-math-only",
]


def run(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False)


def output(*words):
    process = run(*words)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


def relaxing_flags(compiler):
    macros = output(compiler, "-march=native", "-dM", "-E", "-x", "c++", os.devnull)
    flags = [*RELAXING, "-flto -Ofast"] if "__clang__" not in macros else [*RELAXING]
    if "__FMA__" in macros or "__ARM_FEATURE_FMA" in macros:
        flags.append("-march=native -ffp-contract=fast")
    return [*flags, "-ffp-model=fast" if "__clang__" in macros else "-fsingle-precision-constant"]


@pytest.mark.parametrize("compiler", COMPILERS)
def test_the_projects_options_undo_a_packagers(compiler, tmp_path):
    flags = relaxing_flags(compiler)
    lines = [
        "cmake_minimum_required(VERSION 3.22)",
        "project(probes CXX)",
        "set(CMAKE_CXX_STANDARD 20)",
        f'include("{ROOT}/cmake/StrictArithmetic.cmake")',
    ]
    for number, flag in enumerate(flags):
        lines.append(f"add_subdirectory({number})")
        (tmp_path / str(number)).mkdir()
        (tmp_path / str(number) / "CMakeLists.txt").write_text(
            f'set(CMAKE_CXX_FLAGS "-O2 {flag}")\n'
            f'set(CMAKE_EXE_LINKER_FLAGS "{flag}")\n'
            f'add_executable(relaxed{number} "{PROBE}")\n'
            f'add_executable(strict{number} "{PROBE}")\n'
            f"target_link_libraries(strict{number} ferrers_strict_arithmetic)\n"
        )
    (tmp_path / "CMakeLists.txt").write_text("\n".join(lines))
    build = tmp_path / "build"
    output("cmake", "-S", tmp_path, "-B", build, "-G", "Ninja", f"-DCMAKE_CXX_COMPILER={compiler}")
    output("cmake", "--build", build)
    for number, flag in enumerate(flags):
        assert output(build / f"{number}/relaxed{number}"), f"the probe does not notice {flag}"
        assert output(build / f"{number}/strict{number}") == "", flag


@pytest.mark.parametrize("compiler", COMPILERS)
def test_flags_that_come_last_stop_the_build(compiler):
    """A compiler's wrapper can add them after the project's."""
    words = [compiler, "-fsyntax-only", "-include", ROOT / "src" / GUARD, "-x", "c++", os.devnull]
    output(*words)
    for flag in RELAXING:
        process = run(*words, *flag.split())
        assert process.returncode != 0 and "needs strict IEEE 754" in process.stderr, flag


def test_a_wrapper_that_fuses_stops_the_build(tmp_path):
    wrapper = tmp_path / "wrapper"
    wrapper.write_text('#!/bin/sh\nexec c++ "$@" -ffp-contract=fast\n')
    wrapper.chmod(0o755)
    process = run("cmake", "-S", ROOT, "-B", tmp_path, "-GNinja", f"-DCMAKE_CXX_COMPILER={wrapper}")
    assert process.returncode != 0 and "needs strict IEEE 754" in process.stderr


def test_every_source_is_compiled_strictly():
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    assert f'#include "{Path(GUARD).name}"' in (ROOT / "src/support/precompiled.hpp").read_text()
    for name in ("ferrers", "ferrers_loops", "ferrers_command", "ferrers_python"):
        commands = [e["command"] for e in entries if f"/{name}.dir/" in e["command"]]
        assert any(f"-include {ROOT / 'src' / GUARD}" in c or "cmake_pch" in c for c in commands)
        assert all("-fno-fast-math -ffp-contract=off" in command for command in commands)

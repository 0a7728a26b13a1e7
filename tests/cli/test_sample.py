"""ferrers sample."""

import io
import json
import re
import subprocess

import numpy as np
import pytest


def rows_of(text):
    return [[int(part) for part in line.split()] for line in text.splitlines()]


def test_every_format_holds_the_same_rows(ferrers):
    words = ("sample", 300, "--max-length", 12, "--count", 50, "--seed", 3)
    rows = rows_of(ferrers(*words))
    assert len(rows) == 50
    assert all(sum(row) == 300 and row == sorted(row, reverse=True) for row in rows)

    def lines(name):
        return ferrers(*words, "--format", name).splitlines()

    assert [json.loads(line) for line in lines("json")] == rows
    assert [json.loads(f"[{line}]") for line in lines("csv")] == rows
    powers = [re.findall(r"(\d+)(?:\^(\d+))?", line) for line in lines("exp")]
    assert [[int(p) for p, times in row for _ in range(int(times or 1))] for row in powers] == rows
    padded = [row + [0] * (12 - len(row)) for row in rows]
    assert np.load(io.BytesIO(ferrers.bytes(*words, "--format", "npy"))).tolist() == padded
    raw = np.frombuffer(ferrers.bytes(*words, "--format", "raw"), "<u2")
    assert raw.reshape(50, 12).tolist() == padded
    assert rows_of(ferrers(*words, "--ascending")) == [row[::-1] for row in rows]


def test_no_samples_is_still_a_numpy_file(ferrers):
    assert ferrers("sample", 10, "--count", 0, "--seed", 1) == ""
    data = ferrers.bytes("sample", 10, 3, "--count", 0, "--seed", 1, "--format", "npy")
    assert np.load(io.BytesIO(data)).shape == (0, 3)


@pytest.mark.parametrize("method", ["pdc", "unrank"])
def test_rows_do_not_depend_on_count_threads_chunks_or_kernel(ferrers, kernels, method):
    words = ("sample", 100, 10, "--seed", 7, "--method", method)
    rows = ferrers(*words, "--count", 6000, "--threads", 1).splitlines()
    assert (
        ferrers(*words, "--count", 6000, "--threads", 3, "--max-memory", "2M").splitlines() == rows
    )
    for kernel in kernels:
        assert (
            ferrers(*words, "--first", 5990, "--count", 10, env=kernel).splitlines() == rows[-10:]
        )


def test_without_a_seed_it_reports_the_one_it_took(ferrers):
    one, other = (ferrers.run("sample", 1000) for _ in range(2))
    seed, method = re.fullmatch(
        r"ferrers: seed (\d+), method (\w+)\n", one.stderr.decode()
    ).groups()
    again = ferrers.run("sample", 1000, "--seed", seed, "--method", method)
    assert (again.stdout, again.stderr) == (one.stdout, b"")
    assert other.stdout != one.stdout


def test_a_huge_sample_is_written_only_with_powers(ferrers):
    words = ("sample", "1e18", "--max-part", 3, "--seed", 1)
    runs = [run.split("^") for run in ferrers(*words, "--format", "exp").split()]
    assert sum(int(part) * int(times) for part, times in runs) == 10**18
    assert "exp" in ferrers.refusal(1, *words)


def test_an_endless_stream_starts_at_once_and_ends_with_its_reader(ferrers):
    words = [ferrers.path, "sample", "50", "--count", "1e18", "--seed", "1", "--max-memory", "4M"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert sum(map(int, process.stdout.readline().split())) == 50
        process.stdout.close()
        assert (process.wait(timeout=30), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize(
    ("status", "words", "cause"),
    [
        (2, "5 6", "empty"),
        (2, "29 --parts-in 6,10,15", "empty"),
        (2, "20 --max-gap 1 --method pdc", "greatest gap"),
        (2, "20 --method quick", "--method"),
        (2, "20 --count=-1", "--count"),
        (2, "20 --seed 2^64", "--seed"),
        (2, "20 --first 2^64-1 --count 2", "last sample"),
        (1, "1e18 --max-memory 1G", "memory"),
        (1, "1e9 --method unrank --max-memory 1G", "memory"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_the_file(ferrers, tmp_path, status, words, cause):
    file = tmp_path / "rows"
    file.write_text("old")
    assert cause in ferrers.refusal(status, "sample", *words.split(), "--output", file)
    assert file.read_text() == "old"

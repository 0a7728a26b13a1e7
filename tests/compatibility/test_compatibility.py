"""Every release's results still come out, and what it stored still opens. See recorder.py."""

import base64
import json
import os
import pickle
from pathlib import Path

import pytest
import recorder

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FERRERS_BUILD", ROOT / "build" / "release")).resolve()


def recorded(kind, name):
    records = [
        pytest.param(record, id=f"{path.stem}: {record[name]}")
        for path in sorted(recorder.RELEASES.glob("*.jsonl"))
        for record in map(json.loads, path.read_text().splitlines())
        if record["kind"] == kind
    ]
    assert records
    return pytest.mark.parametrize("record", records)


@pytest.fixture(scope="module")
def package():
    return recorder.load_package(BUILD)


@recorded("output", "command")
def test_output(record):
    process = recorder.run(BUILD, record["command"])
    assert process.returncode == 0, process.stderr.decode()
    assert recorder.summary(process.stdout) == record["output"]


@recorded("correction", "command")
def test_correction(record):
    assert recorder.run(BUILD, record["command"]).stdout.decode() == f"{record['right']}\n"


@recorded("status", "command")
def test_status(record):
    assert recorder.run(BUILD, record["command"]).returncode == record["status"]


@recorded("resume", "command")
def test_resume(record, tmp_path):
    (tmp_path / "rows").write_bytes(recorder.unpack(record["file"]))
    (tmp_path / "rows.resume").write_text(record["state"])
    process = recorder.run(BUILD, f"{record['command']} --output rows --resume", cwd=tmp_path)
    assert process.returncode == 0, process.stderr.decode()
    assert recorder.summary((tmp_path / "rows").read_bytes()) == record["output"]


@recorded("pickle", "expression")
def test_python_pickle(record, package):
    sequence = pickle.loads(base64.b64decode(record["pickle"]))
    assert sequence == recorder.evaluate(package, record["expression"])
    assert recorder.contents(sequence) == record["contents"]


@recorded("call", "expression")
def test_python_call(record, package):
    assert repr(recorder.evaluate(package, record["expression"])) == record["value"]

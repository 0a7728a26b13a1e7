"""Records what a release gives and stores, for every later one to be held to.

    python tests/compatibility/recorder.py BUILD NAME

BUILD holds the release's command and, if it has new Python cases, its package. Add the release's
new features to cases.py first. The record goes to releases/NAME.jsonl, a case a line, and is never
edited afterwards. It leaves out the lines that an earlier record has.
"""

import base64
import hashlib
import importlib
import json
import lzma
import pickle
import resource
import shlex
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path

import cases

RELEASES = Path(__file__).resolve().parent / "releases"

LONGEST_KEPT_OUTPUT = 100
UNFINISHED_BYTES = 270_000  # a little past the first buffer, after which the state is saved


def run(build, command, **how):
    words = [build / "ferrers", *shlex.split(command)]
    return subprocess.run(words, input=b"", capture_output=True, timeout=120, check=False, **how)


def load_package(build):
    sys.path.insert(0, str(build / "python"))
    return importlib.import_module("ferrers")


def evaluate(package, expression):
    return eval(expression, dict(vars(package)))


def summary(output):
    """Short text as it is, and the digest of anything else."""
    if len(output) <= LONGEST_KEPT_OUTPUT and output.isascii() and b"\0" not in output:
        return output.decode()
    return f"{len(output)} bytes, sha256 {hashlib.sha256(output).hexdigest()[:24]}"


def contents(sequence):
    return summary(repr((sequence.count(), list(islice(sequence, 50)))).encode())


def pack(data):
    return base64.b64encode(lzma.compress(data)).decode()


def unpack(text):
    return lzma.decompress(base64.b64decode(text))


def command_records(build):
    for command in cases.commands(lambda command: run(build, command).stdout):
        process = run(build, command)
        if process.returncode == 0:
            yield {"kind": "output", "command": command.strip(), "output": summary(process.stdout)}
        else:  # a later release may serve what this one refuses
            print(f"left out, with status {process.returncode}: {command}", file=sys.stderr)
    for status, commands in [(0, cases.PICTURES), (2, cases.BAD_INPUT)]:
        for command in commands:
            assert run(build, command).returncode == status, command
            yield {"kind": "status", "command": command, "status": status}


def correction_records(build):
    for command, right in cases.CORRECTED.items():
        printed = run(build, command).stdout.decode()
        if printed != f"{right}\n":
            yield {"kind": "correction", "command": command, "printed": printed, "right": right}


def resume_records(build):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (UNFINISHED_BYTES, UNFINISHED_BYTES))

    for command in cases.UNFINISHED + cases.FINISHED:
        with tempfile.TemporaryDirectory() as folder:
            run(build, f"{command} --output rows --resume", cwd=folder, preexec_fn=limit_files)
            state = Path(folder, "rows.resume").read_text()
            if command in cases.UNFINISHED:
                assert "\nfinished 0\n" in state and "\nrows 0\n" not in state, state
            yield {
                "kind": "resume",
                "command": command,
                "state": state,
                "output": summary(run(build, command).stdout),
                "file": pack(Path(folder, "rows").read_bytes()),
            }


def python_records(package):
    for expression in cases.PICKLED:
        sequence = evaluate(package, expression)
        yield {
            "kind": "pickle",
            "expression": expression,
            "contents": contents(sequence),
            "pickle": base64.b64encode(pickle.dumps(sequence)).decode(),
        }
    for expression in cases.PYTHON_CALLS:
        value = repr(evaluate(package, expression))
        yield {"kind": "call", "expression": expression, "value": value}


def main():
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    path = RELEASES / f"{sys.argv[2]}.jsonl"
    if path.exists():
        sys.exit(f"{path} is already recorded")
    records = [*command_records(build), *correction_records(build), *resume_records(build)]
    if (build / "python").exists():
        records += python_records(load_package(build))
    RELEASES.mkdir(exist_ok=True)
    earlier = {line for old in RELEASES.glob("*.jsonl") for line in old.read_text().splitlines()}
    lines = [line for line in map(json.dumps, records) if line not in earlier]
    path.write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    main()

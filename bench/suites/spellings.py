"""The share of equivalent spellings that cost about what the best one does."""

import shlex
import subprocess
from collections import Counter

from equivalent_spellings import Spellings, families
from harness import FERRERS, Command, best_seconds, require_equal, table

FACTOR = 5

# A spelling that takes this long is a miss for every family here.
PATIENCE = 1


def seconds_of(family: Spellings) -> list[float]:
    """Of the flags and then each condition; infinite for one that is refused or slow."""
    start = [FERRERS, "count", family.n, "--threads", "1"]
    flags = Command([*start, *shlex.split(family.flags)])
    expected = flags.output()
    seconds = best_seconds([flags])
    for condition in family.conditions:
        command = Command([*start, "--where", condition])
        done = subprocess.run(
            ["timeout", str(PATIENCE), *command.words], capture_output=True, text=True, check=False
        )
        if done.returncode == 0:
            require_equal(condition, expected, done.stdout)
        seconds += best_seconds([command], 2) if done.returncode == 0 else [float("inf")]
    return seconds


def run() -> str:
    tried: Counter[str] = Counter()
    close: Counter[str] = Counter()
    missed = []
    for family in families():
        seconds = seconds_of(family)
        for condition, own in zip(family.conditions, seconds[1:], strict=True):
            tried.update([family.kind, "All"])
            if own <= FACTOR * min(seconds):
                close.update([family.kind, "All"])
            else:
                missed.append(condition)
    rows = [
        [kind, str(tried[kind]), f"{close[kind] / tried[kind]:.1%}"]
        for kind in sorted(tried, key=lambda kind: kind == "All")
    ]
    return (
        "`bench/equivalent_spellings.py` writes plain families in many ways. Each is counted as a "
        "whole process on one thread, at an N from 10⁴ to 10⁶, and checked against its flag.\n\n"
        + table(["Constraint", "Spellings", f"Within {FACTOR} times the best"], rows)
        + "".join(["\nThe others:\n\n" * bool(missed), *(f"- `{each}`\n" for each in missed)])
    )

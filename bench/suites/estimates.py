"""The times that `--plan` announces for natural requests, beside the real ones."""

import re
from collections import defaultdict
from itertools import islice
from statistics import median

from harness import table, times
from natural_requests import Request, natural_requests
from suites.requests import SEED, command

REQUESTS = 1500
FACTOR = 10

# Below the first, starting the process hides the work.
LEAST_SECONDS = 0.03
MOST_SECONDS = 3

UNITS = {"s": 1, "min": 60, "h": 3600, "days": 86400, "years": 3.156e7}


def compared(request: Request) -> tuple[str, float] | None:
    """The method, and the real time over the estimate; None if they cannot be compared.

    A run that is stopped counts as a miss, unless its estimate was also past the limit.
    """
    words = [request.verb, *request.family, *request.options]
    plan = command([*words, "--plan"], MOST_SECONDS).output.decode()
    method = re.search(r"^method: (\S+)", plan, re.MULTILINE)
    estimate = re.search(r"^estimate: ([\d.e+-]+) (\w+)", plan, re.MULTILINE)
    if not method or not estimate:
        return None
    announced = float(estimate[1]) * UNITS[estimate[2]]
    stop = min(max(FACTOR * announced, 2 * LEAST_SECONDS), MOST_SECONDS)
    outcome = command(words, stop)
    if outcome.failure:
        is_miss = outcome.failure.startswith("over") and FACTOR * announced <= MOST_SECONDS
        return (method[1], float("inf")) if is_miss else None
    if max(announced, outcome.seconds) < LEAST_SECONDS:
        return None
    return method[1], outcome.seconds / max(announced, 1e-6)


def run() -> str:
    ratios: defaultdict[str, list[float]] = defaultdict(list)
    for request in islice(natural_requests(SEED), REQUESTS):
        if request.verb in ("count", "table", "stats") and (found := compared(request)):
            ratios[f"`{found[0]}`"].append(found[1])
    groups = [*sorted(ratios.items()), ("All", [r for some in ratios.values() for r in some])]
    rows = [
        [
            method,
            str(len(some)),
            times(median(some)),
            f"{sum(1 / FACTOR <= ratio <= FACTOR for ratio in some) / len(some):.0%}",
        ]
        for method, some in groups
    ]
    return (
        f"The counts, tables and statistics among the first {REQUESTS} natural requests, on one "
        f"thread, where the estimate or the real time is at least {LEAST_SECONDS} s. A run is "
        f"stopped at {MOST_SECONDS} s, and is then left out unless it had already taken {FACTOR} "
        "times its estimate.\n\n"
        + table(["Method", "Requests", "Median, real over estimate", f"Within {FACTOR}×"], rows)
    )

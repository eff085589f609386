"""The long checks of the validator, outside CI: `python tests/validation/campaign.py [alarms] [length]`."""

import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from accreg.validation.rendering import report_text
from validation.implementations import CUBIC, cubic_runs, example, framework_runs, generated, logistic_case

PROBLEMS = 200
FRAMEWORK = ("ar", "adaptive-ar", "guess-and-check", "restart", "adaptive-restart")


def reports_on(seed):
    """The three cubic methods, and where the gradient is Lipschitz one of the five others in turn."""
    case = generated(seed)
    runs = cubic_runs(case, ratio=(3, 12, 50)[seed % 3])
    if case.L_1:
        method = FRAMEWORK[seed % len(FRAMEWORK)]
        runs[method] = framework_runs(case, example("framework"))[method]
    return [case.judge(rows(), method, **facts) for method, (rows, facts) in runs.items()]


def alarms():
    tally = Counter()
    for seed in range(PROBLEMS):
        for report in reports_on(seed):
            tally[report.verdict] += 1
            tally["rows"] += report.rows
            tally["steps at rounding level"] += sum(
                row.undecided for row in report.contracts if row.id == "lemma-2.1/cubic-step"
            )
            if report.verdict != "conforms":
                print(f"problem {seed}: {report_text(report)}", flush=True)
    print(f"{PROBLEMS} problems: {dict(tally)}", flush=True)
    return not tally["deviates"] and not tally["undecided"]


def write_acnm(path, rows):
    case = logistic_case()
    problem = {"kind": "logistic", "A": [[1, 2], [3, -1], [-2, 0.5], [1, 1]], "b": [1, -1, 1, -1], "l2": 0.01}
    header = {"format": "accreg-trace/1", "method": "acnm", "precision": "float64", "problem": problem}
    with open(path, "w") as stream:
        print(json.dumps(header | {"x0": case.x0.tolist(), "parameters": {"L": case.L}}), file=stream)
        for row in CUBIC.acnm(case.f, case.x0, case.L, rows):
            print(json.dumps(row), file=stream)


def length():
    """Each trace is validated by a process of its own, whose time and peak memory the system reports."""
    passed = True
    with tempfile.TemporaryDirectory() as folder:
        for rows in (1_000, 10_000, 100_000):
            write_acnm(path := Path(folder, "acnm.jsonl"), rows)
            child = subprocess.Popen(
                [sys.executable, "-m", "accreg", "validate", path], stdout=subprocess.DEVNULL
            )
            _, status, usage = os.wait4(child.pid, 0)
            seconds, passed = usage.ru_utime + usage.ru_stime, passed and status == 0
            verdict = "conforms" if status == 0 else "does not conform"
            print(
                f"{rows:,} rows: {verdict}, {seconds:.1f} CPU s, {usage.ru_maxrss / 1024:.1f} MiB", flush=True
            )
    return passed


if __name__ == "__main__":
    parts = {"alarms": alarms, "length": length}
    outcomes = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(0 if all(outcomes) else 1)

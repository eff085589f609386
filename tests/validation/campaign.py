"""The long checks of the validator, outside CI: `python tests/validation/campaign.py [alarms] [length]`."""

import json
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

# A process inherits its parent's peak memory, so the parent that measures it must be a small one.
MEASURE = """
import resource, subprocess, sys
done = subprocess.run(sys.argv[1:], capture_output=True, text=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
seconds, verdict = usage.ru_utime + usage.ru_stime, done.stdout.partition(":")[0]
print(f"{verdict}, {seconds:.1f} CPU s, {usage.ru_maxrss / 1024:.1f} MiB")
sys.exit(done.returncode)
"""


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
    with tempfile.TemporaryDirectory() as folder:
        statuses = []
        for rows in (1_000, 10_000, 100_000):
            write_acnm(path := Path(folder, "acnm.jsonl"), rows)
            print(f"{rows:,} rows: ", end="", flush=True)
            command = [sys.executable, "-m", "accreg", "validate", path]
            statuses.append(subprocess.run([sys.executable, "-c", MEASURE, *command]).returncode)
    return not any(statuses)


if __name__ == "__main__":
    parts = {"alarms": alarms, "length": length}
    outcomes = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(0 if all(outcomes) else 1)

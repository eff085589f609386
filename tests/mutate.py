"""Mutation testing of the constants, comparisons and conditions in the steps, methods, monitor and checker.

    python tests/mutate.py [FILE... [--tests PATH...]]

FILE starts with its package, as in accreg/contracts/ledger.py. mutmut wants its packages side by
side, so it works on a copy in build/mutation, where `mutmut show NAME` then shows a survivor.
"""

import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STAGE = ROOT / "build" / "mutation"
PACKAGES = ["spec/accreg_spec", "proofs_check/accreg_proofs", "reference/accreg"]
FILES = ["accreg/steps/*", "accreg/methods/*", "accreg/contracts/*", "accreg_proofs/*"]
TESTS = ["tests/solvers", "tests/properties", "tests/proofs"]


def stage(files, tests):
    shutil.rmtree(STAGE, ignore_errors=True)
    for folder in [*PACKAGES, "tests", "docs"]:
        shutil.copytree(
            ROOT / folder, STAGE / Path(folder).name, ignore=shutil.ignore_patterns("__pycache__")
        )
    settings = {
        "source_paths": [Path(package).name for package in PACKAGES],
        "only_mutate": files,
        "also_copy": ["docs"],
        "disable_mutation_types": ["string", "assignment", "argument", "lambda"],
        "pytest_add_cli_args": ["--import-mode=importlib", "-o", "pythonpath=tests"],
        "pytest_add_cli_args_test_selection": tests,
    }
    lines = ["[tool.mutmut]", *(f"{key} = {json.dumps(value)}" for key, value in settings.items())]
    (STAGE / "pyproject.toml").write_text("\n".join(lines))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", default=FILES)
    parser.add_argument("--tests", nargs="+", default=TESTS)
    arguments = parser.parse_args()
    stage(arguments.files, arguments.tests)
    mutmut = [sys.executable, "-m", "mutmut"]
    subprocess.run([*mutmut, "run"], cwd=STAGE, check=True)
    left = subprocess.run([*mutmut, "results"], cwd=STAGE, check=True, capture_output=True, text=True).stdout
    survivors = [line for line in left.splitlines() if line.strip() and not line.endswith("timeout")]
    print(*survivors, f"{len(survivors)} mutants were not killed", sep="\n")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())

"""Mutation testing of the steps, the methods, the monitor and the checker. docs/mutation.md has the method.

    python tests/mutate.py [FILE...] [--tests PATH...] [--again] [--jobs N]

It works on a copy of the sources, so they can be edited meanwhile.
"""

import argparse
import importlib
import os
import shutil
import sys
import tempfile
from pathlib import Path

from mutation.sessions import Unfit, try_all
from mutation.source import ROOT, Source, report

SOURCES = ["spec", "proofs_check", "reference"]
AREAS = {
    "reference/accreg/steps": "tests/steps",
    "reference/accreg/methods": "tests/methods",
    "reference/accreg/contracts": "tests/contracts",
    "proofs_check/accreg_proofs": "tests/checker",
}
PRELOADED = ["sympy", "mpmath", "flint", "z3", "numpy", "scipy.linalg", "scipy.sparse", "hypothesis"]


def _stage(stage):
    for folder in [*SOURCES, "tests", "docs"]:
        shutil.copytree(ROOT / folder, stage / folder)
    shutil.copy(ROOT / "pyproject.toml", stage)
    os.chdir(stage)
    sys.path[:1] = [str(stage / folder) for folder in SOURCES]
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", SYMPY_CACHE_SIZE="100000")
    for name in PRELOADED:
        importlib.import_module(name)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, help="files or folders; by default all four areas")
    parser.add_argument("--tests", nargs="+", help="by default the area's own folder of tests")
    parser.add_argument("--again", action="store_true", help="try only what the last run left unexplained")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    chosen = [path.resolve() for path in arguments.files] or [ROOT]
    areas = {
        tests: [
            str(file.relative_to(ROOT))
            for file in sorted((ROOT / area).rglob("*.py"))
            if any(file.is_relative_to(path) for path in chosen)
        ]
        for area, tests in AREAS.items()
    }
    if not any(areas.values()):
        parser.error(f"no such file in {', '.join(AREAS)}")
    faults = 0
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder).resolve()
        _stage(stage)
        for tests, names in areas.items():
            if sources := [Source(name, stage, arguments.again) for name in names]:
                try_all(sources, arguments.tests or [tests], arguments.jobs)
                faults += report(sources)
    return 1 if faults else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Unfit as error:
        sys.exit(str(error))

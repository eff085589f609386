"""`python -m benchmarks [NAME...]` prints the tables of docs/performance.md."""

import argparse
import platform
import sys
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path

from benchmarks import power_chain
from benchmarks.measuring import Unavailable
from benchmarks.speed import BENCHMARKS
from benchmarks.workloads import Setup

_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
_HEADINGS = ["Work", "accreg", "Peer", "Ratio", "Target", "Verdict"]
_STUDY = "power_chain"


def _print_table(headings: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for cells in rows:
        print(f"| {' | '.join(cells)} |", flush=True)


def _speed_rows(names: list[str], setup: Setup) -> Iterator[list[str]]:
    for benchmark in BENCHMARKS:
        try:
            yield from (row.cells() for row in benchmark(setup)) if benchmark.__name__ in names else ()
        except Unavailable as reason:
            print(f"skipped {benchmark.__name__}: {reason}", file=sys.stderr)


def main() -> None:
    known = [*(benchmark.__name__ for benchmark in BENCHMARKS), _STUDY]
    parser = argparse.ArgumentParser("python -m benchmarks", description="Time accreg beside its peers.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}; by default all")
    parser.add_argument("--data", type=Path, default=_DATA, help="the folder that holds heart_scale and a9a")
    parser.add_argument("--optami", metavar="PYTHON", help="an interpreter that has torch and OPTAMI")
    arguments = parser.parse_args()
    names = arguments.names or known
    if strange := set(names) - set(known):
        parser.error(f"no benchmark is called {', '.join(sorted(strange))}")
    libraries = (f"{name} {version(name)}" for name in ("numpy", "scipy", "mpmath", "python-flint"))
    print(f"Python {platform.python_version()} on {platform.machine()}, {', '.join(libraries)}")
    if names != [_STUDY]:
        _print_table(_HEADINGS, _speed_rows(names, Setup(arguments.data, arguments.optami)))
    if _STUDY in names:
        _print_table(power_chain.HEADINGS, power_chain.rows())


if __name__ == "__main__":
    main()

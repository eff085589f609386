"""Mutation testing of the steps, the methods, the monitor and the checker. docs/mutation.md has the method.

    python tests/mutate.py [FILE...] [--tests PATH...] [--again] [--jobs N]

It works on a copy of the sources, so they can be edited meanwhile.
"""

import argparse
import gc
import importlib
import json
import os
import shutil
import sys
import tempfile
import tomllib
from collections import Counter
from functools import partial
from pathlib import Path

import pytest

from mutation import trials
from mutation.mutants import mutants

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ["spec", "proofs_check", "reference"]
AREAS = {
    "reference/accreg/steps": "tests/steps",
    "reference/accreg/methods": "tests/methods",
    "reference/accreg/contracts": "tests/contracts",
    "proofs_check/accreg_proofs": "tests/checker",
}
EXCUSES = ["equivalent", "tie", "tuning", "wording"]
DEAD = ["killed", "timed out"]
PYTEST = ["-q", "-p", "no:cacheprovider", "--tb=short", "--assert=plain"]
PRELOADED = ["sympy", "mpmath", "flint", "z3", "numpy", "scipy.linalg", "scipy.sparse", "hypothesis"]


class Source:
    """A file's mutants, and what has become of each. That is kept in build/mutation."""

    def __init__(self, name, stage, again):
        self.name, self.file = name, stage / name
        text = self.file.read_text(encoding="utf-8")
        self.code = compile(text, str(self.file), "exec", dont_inherit=True)
        self.mutants = {mutant.name: mutant for mutant in mutants(text)}
        stem = ".".join(Path(name).with_suffix("").parts[1:])
        self.record = ROOT / "build" / "mutation" / f"{stem}.json"
        self.excused = _excuses(ROOT / "tests" / "mutation" / "excused" / f"{stem}.toml")
        self.earlier = self.read()
        self.fates = {
            name: fate
            for name, fate in self.earlier.items()
            if again and name in self.mutants and (fate[0] in DEAD or name in self.excused)
        }

    def read(self):
        return json.loads(self.record.read_text()) if self.record.exists() else {}

    def note(self, name, fate, test):
        self.fates[name] = fate, test
        self.record.parent.mkdir(parents=True, exist_ok=True)
        draft = self.record.with_suffix(f".{os.getpid()}")
        draft.write_text(json.dumps(self.earlier | self.fates))
        draft.replace(self.record)

    def plan(self, mutant, baseline):
        """Tests and their times. The one that killed it before goes first, then those that killed others."""
        kills = Counter(test for fate, test in self.fates.values() if fate == "killed")
        last = self.earlier.get(mutant.name, (None, None))[1]
        names = baseline.tests_for(self.file, mutant)
        names.sort(key=lambda name: (name != last, name not in kills))
        return {name: baseline.seconds[name] for name in names}


def _excuses(path):
    groups = tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    if unknown := set(groups) - set(EXCUSES):
        sys.exit(f"{path.name}: {', '.join(unknown)} is not one of {', '.join(EXCUSES)}")
    return {
        name: kind for kind in groups for group in groups[kind] if group["why"] for name in group["mutants"]
    }


def _try_in_session(sources, jobs, sender, baseline):
    """Tries the mutants inside functions, and sends back the plans for the others."""
    if baseline.failures or not baseline.items:
        sender.send("\n".join(["the tests must pass unmutated", *baseline.failures]))
        return
    later = []
    for source in sources:
        run = partial(trials.in_session, baseline, trials.live_functions(source.file), source.code)
        source.run = run
    gc.freeze()
    control = [(None, partial(sources[0].run, sources[0].code), baseline.seconds)]
    for _, fate, test in trials.outcomes(control if not any(s.fates for s in sources) else [], 1):
        if fate != "survived":
            sender.send(f"with no mutation, the second run of {test} was {fate}")
            return

    def pending():
        for source in sources:
            for name, mutant in source.mutants.items():
                if name in source.fates:
                    continue
                if not (plan := source.plan(mutant, baseline)):
                    source.note(name, "not reached", None)
                elif mutant.at_import:
                    later.append((source.name, name, plan))
                else:
                    yield (source, name), partial(source.run, mutant.compiled(str(source.file))), plan

    for (source, name), fate, test in trials.outcomes(pending(), jobs):
        source.note(name, fate, test)
    sender.send((later, [source.fates for source in sources]))


def _session(sources, tests, jobs, sender):
    proceed = partial(_try_in_session, sources, jobs, sender)
    pytest.main([*PYTEST, *tests], plugins=[trials.Baseline([source.file for source in sources], proceed)])


def _try_all(sources, tests, jobs):
    receiver, sender = trials.FORK.Pipe(duplex=False)
    session = trials.FORK.Process(target=_quietly, args=(_session, sources, tests, jobs, sender))
    session.start()
    sender.close()
    try:
        answer = receiver.recv()
    except EOFError:
        answer = f"pytest could not run {' '.join(tests)}"
    session.join()
    if isinstance(answer, str):
        sys.exit(answer)
    for source, fates in zip(sources, answer[1], strict=True):
        source.fates = fates
    named = {source.name: source for source in sources}

    def pending():
        for file, name, plan in answer[0]:
            source = named[file]
            code = source.mutants[name].compiled(str(source.file))
            yield (source, name), partial(_quietly, trials.in_new_session, PYTEST, source.file, code), plan

    for (source, name), fate, test in trials.outcomes(pending(), jobs):
        source.note(name, fate, test)


def _quietly(function, *arguments):
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    function(*arguments)


def _report(sources):
    """Prints the survivors with no excuse and the excuses with no survivor, and counts both."""
    counts, faults = Counter(), 0
    for source in sources:
        lines = []
        for name, mutant in source.mutants.items():
            fate = source.fates[name][0]
            is_excused = fate == "survived" and name in source.excused
            counts[source.excused[name] if is_excused else fate] += 1
            if not is_excused and fate not in DEAD:
                lines.append(f"  {mutant.line:>3} {fate}: {name}")
        alive = {name for name in source.mutants if source.fates[name][0] != "killed"}
        lines += [f"  needless excuse: {name}" for name in source.excused if name not in alive]
        if lines:
            print(source.name, *lines, sep="\n")
        faults += len(lines)
    print(
        f"{counts.total()} mutants:", ", ".join(f"{n} {fate}" for fate, n in counts.most_common()), flush=True
    )
    return faults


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
                _try_all(sources, arguments.tests or [tests], arguments.jobs)
                faults += _report(sources)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

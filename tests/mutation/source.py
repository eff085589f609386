"""What has become of each mutant of a file, and which survivors are excused."""

import json
import os
import sys
import tomllib
from collections import Counter
from pathlib import Path

from mutation.mutants import mutants

ROOT = Path(__file__).resolve().parents[2]
EXCUSES = ["equivalent", "tie", "tuning", "wording"]
DEAD = ["killed", "timed out"]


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
        self.earlier = json.loads(self.record.read_text()) if self.record.exists() else {}
        self.fates = {
            name: fate
            for name, fate in self.earlier.items()
            if again and name in self.mutants and (fate[0] in DEAD or name in self.excused)
        }

    def note(self, name, fate, test):
        self.fates[name] = fate, test
        self.record.parent.mkdir(parents=True, exist_ok=True)
        draft = self.record.with_suffix(f".{os.getpid()}")
        draft.write_text(json.dumps(self.earlier | self.fates))
        draft.replace(self.record)

    def plans(self, baseline, at_import):
        """The mutants of one kind that are still to be tried, each with its tests."""
        for name, mutant in self.mutants.items():
            if name not in self.fates and mutant.at_import == at_import:
                if plan := self._plan(mutant, baseline):
                    yield name, plan
                else:
                    self.note(name, "not reached", None)

    def _plan(self, mutant, baseline):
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


def report(sources):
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

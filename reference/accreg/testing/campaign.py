"""`falsify`: a search for the problems that come closest to breaking each contract."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor
from contextlib import closing

from accreg.arithmetic.exact import require_whole
from accreg.formats.falsification import Falsification
from accreg.formats.output import writable_folder
from accreg.formats.text import FilePath
from accreg.testing.catalog import Contract, chosen
from accreg.testing.climbing import Climb, Tally, climb
from accreg.testing.trials import SETUPS, Setup
from accreg.testing.witnesses import closest, witness_of

_LONGEST_CLIMB = 60  # examples; Hypothesis draws the first half at random, and climbs from the best
_MOST_EXAMPLES = 10_000_000


def falsify(
    contracts: Iterable[str] = (),
    *,
    examples: int = 1000,
    seed: int = 0,
    length: int = 150,
    printed: bool = False,
    executor: Executor | None = None,
    folder: FilePath | None = None,
    progress: Callable[[int], object] | None = None,
) -> Falsification:
    """Run the library's methods on `examples` problems in all, each for about `length` iterations at most.

    `contracts` are ids or results, by default all. The report does not depend on `executor`. Witnesses are
    saved in `folder`. `progress` is told how many examples are done. Ctrl-C gives the report so far.
    """
    wanted = chosen(contracts)
    require_whole(examples, "examples", 1, _MOST_EXAMPLES)
    require_whole(length, "length", 10, 100_000)
    tasks = _climbs(wanted, examples, require_whole(seed, "seed", 0), length, printed)
    place = None if folder is None else writable_folder(folder)
    total, done = Tally(), 0
    try:
        with closing(_tallies(tasks, executor)) as tallies:
            for task, tally in zip(tasks, tallies, strict=True):
                total.absorb(tally)
                done += task.examples
                if progress:
                    progress(done)
    except KeyboardInterrupt:
        pass
    names = [contract.id for contract in wanted]
    names += [name for name, counts in total.counts.items() if counts[1] and name not in names]
    rows = [closest(name, total, place) for name in names]
    broken = bool(total.errors) or any(row.violated for row in rows)
    decided = done == examples and all(row.held for row in rows)
    return Falsification(
        format="accreg-falsification/1",
        verdict="violated" if broken else "held" if decided else "undecided",
        edition="printed" if printed else "repaired",
        seed=seed,
        runs=total.runs,
        complete=done == examples,
        contracts=rows,
        errors=[witness_of(kind, record, place) for kind, record in total.errors.items()],
    )


def _climbs(wanted: list[Contract], examples: int, seed: int, length: int, printed: bool) -> list[Climb]:
    """The pairs of a method and a subroutine take turns. Each aims at its rarest contracts first."""
    groups: dict[tuple[str, str | None], list[Setup]] = {}
    for setup in SETUPS:
        if any(setup in contract.setups for contract in wanted):
            groups.setdefault((setup.method, setup.subroutine), []).append(setup)
    aims = [
        sorted((one for one in wanted if setups[0] in one.setups), key=lambda one: len(one.setups))
        for setups in groups.values()
    ]
    aims = [[one for one in met if not one.is_rule] or met for met in aims]
    turns, names = list(zip(groups.values(), aims, strict=True)), frozenset(one.id for one in wanted)
    count = max(min(len(turns), examples), -(-examples // _LONGEST_CLIMB))
    tasks = []
    for index in range(count):
        setups, met = turns[index % len(turns)]
        focus, share = met[(seed + index // len(turns)) % len(met)].id, (examples + index) // count
        tasks.append(
            Climb(focus, names, tuple(setups), share, seed * _MOST_EXAMPLES + index, length, printed)
        )
    return tasks


def _tallies(tasks: list[Climb], executor: Executor | None) -> Generator[Tally, None, None]:
    """In the order of the tasks, whichever finishes first."""
    if executor is None:
        yield from map(climb, tasks)
        return
    futures = [executor.submit(climb, task) for task in tasks]
    try:
        yield from (future.result() for future in futures)
    finally:
        for future in futures:
            future.cancel()

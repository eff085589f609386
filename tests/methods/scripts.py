"""Subroutines that follow a script, so that a method's own decisions can be read off its events."""

from itertools import count

from accreg.events import Iteration
from accreg.methods.settings import Settings
from accreg.subroutines.catalog import Inner
from accreg_spec import symbols
from subproblems import exact_values, number, vector


def iteration(k, gradient_norm, x=None, **fields):
    """On a line. Unless it is told otherwise, iterate k lies at k."""
    fields = {name: number(v) if isinstance(v, int | str) else v for name, v in fields.items()}
    return Iteration(k=k, x=vector(k if x is None else x), gradient_norm=number(gradient_norm), **fields)


class Script:
    """`line(call, k)` gives iteration k of the subroutine's call, both from 1, or None to end that call."""

    def __init__(self, line, assumption=3):
        self.line, self.calls = line, []
        self.inner = Inner("script", self.run, assumption, symbols.C_A)

    def run(self, subproblem, start, M):
        self.calls.append((subproblem.sigma, start[0], M))
        call = len(self.calls)
        for k in count(1):
            if (found := self.line(call, k)) is None:
                return
            yield found


def settings(method, inner, order=1, edition="repaired", early_exit=False, **values):
    return Settings(method, exact_values(order, **values), edition, inner, early_exit)


def drained(run):
    """The events of an algorithm, and its outcome."""
    events = []
    while True:
        try:
            events.append(next(run))
        except StopIteration as end:
            return events, end.value


def only(kind, events, *fields):
    picked = [tuple(getattr(event, name) for name in fields) for event in events if isinstance(event, kind)]
    return [each[0] for each in picked] if len(fields) == 1 else picked

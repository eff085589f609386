"""The one place that calls z3."""

from fractions import Fraction
from typing import Literal

import z3

Engine = Literal["linear", "lemmas", "cells"]
Answer = Literal["sat", "unsat", "unknown"]

# Work is limited by z3's own count of steps, so a verdict does not depend on the machine or its load.
# The clock only stops the rare computation that z3 does not count.
SECONDS_PER_QUERY = 60
LINEAR_STEPS = 2_000_000


def solve(script: str, engine: Engine, steps: int) -> Answer:
    return _answer(_solver(script, engine, steps))


def sample(script: str) -> dict[str, Fraction] | None:
    """Values near a solution, if z3 finds one. They are a guess, for the caller to check."""
    solver = _solver(script, "cells", 300_000)
    if _answer(solver) != "sat":
        return None
    model = solver.model()
    values = {each.name(): model[each] for each in model.decls() if each.arity() == 0}
    return {
        name: (value.approx(30) if z3.is_algebraic_value(value) else value).as_fraction()
        for name, value in values.items()
    }


def _solver(script: str, engine: Engine, steps: int) -> z3.Solver:
    context = z3.Context()  # a fresh one, so that no answer depends on the queries before it
    if engine == "cells":
        solver = z3.Tactic("qfnra-nlsat", context).solver()
    else:
        solver = z3.SimpleSolver(context)
        solver.set("arith.nl.nra", False)  # that is the other engine, and here its steps go uncounted
    solver.set("rlimit", steps)
    solver.set("timeout", 1000 * SECONDS_PER_QUERY)
    solver.from_string(script)
    return solver


def _answer(solver: z3.Solver) -> Answer:
    result = solver.check()
    return "unsat" if result == z3.unsat else "sat" if result == z3.sat else "unknown"


class Session:
    """Linear arithmetic that keeps its assertions, for many small questions about one set of premises."""

    def __init__(self, script: str) -> None:
        self._solver = z3.SimpleSolver(z3.Context())
        self._solver.set("rlimit", LINEAR_STEPS)
        self.script = ""
        self.add(script)

    def add(self, script: str) -> None:
        self._solver.from_string(script)
        self.script += script

    def refutes(self, script: str) -> bool:
        """Whether these assertions, which are not kept, contradict the others."""
        self._solver.push()
        self._solver.from_string(script)
        answer = _answer(self._solver)
        self._solver.pop()
        return answer == "unsat"

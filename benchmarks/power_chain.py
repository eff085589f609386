"""Gradient norm against oracle calls on Nesterov's worst case: each subroutine alone, and inside `ar`.

These are counts, not times. An oracle call is a point at which derivatives are taken.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import accreg
from accreg.arithmetic.evaluator import upper_bound
from accreg.methods.catalog import METHODS
from accreg.solving.options import Options, given_settings
from accreg.solving.plan import Plan, open_at, plan_for
from accreg.steps.meter import BudgetExhausted, Meter
from accreg.subroutines.reporting import candidate
from accreg_spec.formulas import framework

DIMENSION = 10
BUDGET = 4000
TOLERANCES = ("1e-2", "1e-4", "1e-6")
HEADINGS = ["Subroutine", "p", "eps", "Calls alone", "Proved", "Calls in `ar`", "Proved", "Calls of `auto`"]
_CASES = (
    ("agd", 1),
    ("tensor", 2),
    ("adaptive-tensor", 2),
    ("anpe", 2),
    ("optimal", 2),
    ("tensor", 3),
    ("superfast", 3),
    ("hyperfast", 3),
)


@dataclass(frozen=True)
class _Run:
    plan: Plan
    meter: Meter

    @staticmethod
    def of(order: int, options: Options) -> "_Run":
        problem, meter = accreg.power_chain(DIMENSION, order + 1), Meter(BUDGET)
        settings = given_settings(problem, {"order": order, **options})
        return _Run(plan_for(problem, open_at(problem, settings, "float64", meter), settings), meter)

    def alone(self) -> str:
        plain, inner = self.plan.plain, self.plan.settings.subroutine
        return self._calls(inner.run(plain, self.plan.start, plain.spec(inner.M)))

    def whole(self) -> str:
        plan = self.plan
        return self._calls(METHODS[plan.settings.method](plan.plain, plan.start, plan.settings))

    def _calls(self, events: Iterator[accreg.Event]) -> str:
        """Up to the first point that is within eps."""
        eps = float(self.plan.settings.values["eps"])
        try:
            for event in events:
                if isinstance(event, accreg.Iteration) and candidate(event).gradient_norm <= eps:
                    return f"{self.meter.points:,}"
        except BudgetExhausted:
            return f"over {BUDGET:,}"
        return "stalled"

    def bounds(self) -> tuple[int, int]:
        """The iterations that are proved enough: 2 N for the subroutine's window, and `ar`'s schedule."""
        schedule = self.plan.schedule
        assert schedule is not None
        window = framework.optimal_window if schedule.result == "thm-3.7" else framework.tensor_window
        values = {**schedule.values, "R": schedule.values["D"]}

        def is_enough(N: int) -> bool:
            return upper_bound(window, "repaired", values | {"N": Fraction(N)}) <= values["eps"]

        return 2 * bisect_left(range(2**60), True, lo=2, key=is_enough), schedule.total


def rows() -> Iterator[list[str]]:
    for name, order in _CASES:
        for eps in TOLERANCES:
            options: Options = {"method": "ar", "subroutine": name, "eps": eps}
            alone, within = _Run.of(order, options).bounds()
            yield [
                f"`{name}`",
                str(order),
                eps,
                _Run.of(order, options).alone(),
                f"{alone:,}",
                _Run.of(order, options).whole(),
                f"{within:,}",
                _Run.of(order, {"eps": eps}).whole(),
            ]

"""The fixed schedules of Proposition 2.2 and Theorems 3.4 and 3.7, in exact arithmetic."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import sympy

from accreg.arithmetic.evaluator import Evaluator, exact_ceiling, upper_bound
from accreg.arithmetic.multiprecision import Multiprecision
from accreg.arithmetic.program import Program
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import fraction
from accreg.errors import InputError
from accreg.methods.settings import Settings
from accreg_spec import symbols
from accreg_spec.constants import Edition, resolve
from accreg_spec.formulas import cubic_ar, framework, parameter_free
from accreg_spec.formulas.schedule import ScheduleFormulas

FORMULAS = {
    "prop-2.2": cubic_ar.SCHEDULE,
    "thm-3.4": framework.TENSOR_SCHEDULE,
    "thm-3.7": framework.OPTIMAL_SCHEDULE,
}
MAX_EPOCHS = 2_000


@dataclass(frozen=True)
class Schedule:
    """S may be zero or negative in a printed edition. There are then no epochs."""

    result: str
    edition: Edition
    values: Mapping[str, Fraction]  # the symbols that it was built from
    S: int
    N: tuple[int, ...]
    bound: int  # what the result promises for `counted`

    @property
    def formulas(self) -> ScheduleFormulas:
        return FORMULAS[self.result][self.edition]

    @property
    def window(self) -> int:
        """The iterations that Algorithm 3.1 adds to its last epoch."""
        return self.N[-1] if self.N and self.result != "prop-2.2" else 0

    @property
    def total(self) -> int:
        return sum(self.N) + self.window

    @property
    def counted(self) -> int:
        """The iterations that `bound` speaks of."""
        return self.total if self.formulas.counts_window else sum(self.N)

    @property
    def sigma(self) -> tuple[Fraction, ...]:
        """Exact where rational, and otherwise to 50 digits."""
        program = Program([resolve(self.formulas.sigma, self.edition)], Multiprecision(192), self.values)
        values = (program.exactly({"s": s})[0] for s in range(1, self.S + 1))
        return tuple(value if isinstance(value, Fraction) else fraction(value) for value in values)

    def epochs(self, spec: Evaluator[mpf]) -> list[tuple[int, mpf, int]]:
        """s, sigma_s and N_s, in a run's arithmetic."""
        return [(s, spec(self.formulas.sigma, **self.values, s=s), N) for s, N in enumerate(self.N, 1)]


def build(result: str, edition: Edition, values: Mapping[str, Fraction]) -> Schedule:
    """`values` holds L, D and eps, and for the two theorems also p, q and the subroutine's C_A."""
    formulas, values = FORMULAS[result][edition], dict(values)
    if "C_A" in values:
        values["C_A"] = upper_bound(framework.SCHEDULE_CONSTANT[edition], edition, values)
    S = exact_ceiling(formulas.epochs, edition, values)
    if S > MAX_EPOCHS:
        raise InputError(f"the schedule has {S:,} epochs, and the limit is {MAX_EPOCHS:,}: raise eps")
    length = formulas.length.xreplace({symbols.sigma: formulas.sigma})
    N = tuple(exact_ceiling(length, edition, values | {"s": Fraction(s)}) for s in range(1, S + 1))
    bound = -exact_ceiling(sympy.Integer(-1) * formulas.count, edition, values | {"S": Fraction(S)})
    return Schedule(result, edition, values, S, N, bound)


def schedule_of(settings: Settings, **changes: Fraction) -> Schedule:
    """The schedule of `cubic-ar` or `ar`, or of one round of `restart` with its own D and eps."""
    values = {**settings.values, **changes}
    if settings.method == "cubic-ar":
        return build("prop-2.2", settings.edition, values)
    if settings.subroutine.assumption == 3:  # its estimates are capped, which gives Assumption 1
        values["C_A"] = upper_bound(parameter_free.estimate_cap / symbols.L, settings.edition, values)
    return build("thm-3.7" if settings.subroutine.assumption == 2 else "thm-3.4", settings.edition, values)

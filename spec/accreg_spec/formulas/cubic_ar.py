"""Algorithm 2.2 and Proposition 2.2: the cubic method's schedule."""

from dataclasses import replace

from sympy import Max, Rational, ceiling, log

from accreg_spec.constants import Edition, constant
from accreg_spec.formulas.schedule import ScheduleFormulas
from accreg_spec.symbols import D, L, S, eps, s, sigma

prox_smoothness = constant("prox_smoothness", "the Lipschitz constant of the Hessian of |x|^3 / 3", 4)
epoch_constant = constant("epoch_constant", "the constant under the cube root in N_s", 480)
count_leading = constant("count_leading", "the count's factor on (L D^2 / eps)^(1/3)", 128, 135)
count_per_epoch = constant("count_per_epoch", "the count's factor on S", 128, 51)
first_share = constant("first_share", "the share of eps for grad f_S", Rational(1, 2), Rational(14, 1000))
second_share = constant(
    "second_share", "the share of eps for the regulariser's gradient", Rational(1, 2), Rational(125, 144)
)

power = Rational(3)

# Algorithm 2.1 runs on all of f_s, with this constant in place of L.
subproblem_L = L + prox_smoothness * sigma

_third = Rational(1, 3)
_epochs = ceiling(log(L * D**2 / eps) / log(4)) + 1

_printed = ScheduleFormulas(
    epochs=_epochs,
    sigma=4 ** (s - 2) * eps / D**2,
    length=ceiling(4 * (epoch_constant * subproblem_L / sigma) ** _third),
    count=ceiling(count_leading * (L * D**2 / eps) ** _third + count_per_epoch * S),
    term_one=first_share * eps,
    term_two=second_share * eps,
)

SCHEDULE: dict[Edition, ScheduleFormulas] = {
    "printed": _printed,
    "repaired": replace(_printed, epochs=Max(1, _epochs)),
}

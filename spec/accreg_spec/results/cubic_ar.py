"""Proposition 2.2: the cubic method reaches a small gradient at the rate of the gap."""

from sympy import And, Eq, Expr, Rational, Symbol, ceiling

from accreg_spec import axioms
from accreg_spec.formulas import cubic_ar
from accreg_spec.language import (
    Result,
    Statement,
    Term,
    Total,
    Witness,
    gradient,
    have,
    last_term,
    no_terms,
    norm,
    substitute,
    total,
)
from accreg_spec.results import cubic_ar_epochs as per_epoch
from accreg_spec.results import cubic_ar_setting as run
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.cubic_ar_double_sums import move_bound
from accreg_spec.results.cubic_ar_epochs import drift
from accreg_spec.results.cubic_ar_setting import SCHEDULE, length, proof, scheduled, smoothness
from accreg_spec.results.regularized_epochs import F, error, i, increment, n, weight, x
from accreg_spec.symbols import D, L, S, eps, grad, s, sigma

third = Rational(1, 3)
last_gradient, output_gradient = norm(gradient(F(S), x(S))), norm(gradient(F(0), x(S)))
enough = [S >= 1, L <= 4 * scheduled(S)]
_printed_epochs = run.EPOCHS["printed"]

# The last subproblem's gradient.
_share = per_epoch.rate_share(S)
_by_error = 3 * smoothness(S) * (_share * error(S - 1) ** 3) ** 2
_by_schedule = 3 * (L + 4 ** (S - 1) * eps / D**2) * (eps * D / (96 * 4 ** (2 * S))) ** 2
_cubed = proof.step(
    "last-gradient-cubed",
    last_gradient**3 <= _by_error,
    given=[S >= 1],
    by=[per_epoch.gradient_bound(s=S), per_epoch.closer(s=S)],
    line=370,
)
_scheduled = proof.step(
    "last-gradient-scheduled",
    _by_error <= _by_schedule,
    given=[S >= 1],
    by=[
        have(
            _share * error(S - 1) ** 3 <= weight(S) / 384 * (D / 4 ** (S - 1)) ** 3,
            per_epoch.long_enough(s=S),
            per_epoch.decay(n=S - 1),
        ),
        run.weights(s=S),
    ],
    line=371,
)
_doubled = have(L + 4 ** (S - 1) * eps / D**2 <= 8 * scheduled(S))
proof.step("last-gradient-share", _by_schedule <= eps**3 / 8, given=enough, by=[_doubled], line=371)
_first_share = proof.step(
    "first-share", grad <= SCHEDULE.term_one, given=[*enough, grad**3 <= _by_schedule], by=[_doubled]
)
term_one = proof.step(
    "term-one",
    last_gradient <= SCHEDULE.term_one,
    given=enough,
    by=[_cubed, _scheduled, _first_share(grad=last_gradient)],
)

# The regulariser's gradient, by the triangle inequality in place of the printed double sum.
_reach = Rational(20, 3) * D
_travelled = proof.step(
    "travelled",
    norm(x(n) - x(i - 1)) <= _reach * (4**-i - 4 ** -(n + 1)),
    given=[n >= i - 1, n <= S],
    induct=(n, i - 1),
    by=[move_bound(s=n + 1), per_epoch.decay, axioms.triangle(u=x(n + 1) - x(n), v=x(n) - x(i - 1))],
)


def _pulls(last: Term) -> Total:
    return total(increment(i) * (_reach / 4**i) ** 2, i, 1, last)


_pulled = proof.step(
    "pulls",
    drift(x(S)) <= _pulls(S),
    termwise=i,
    by=[epochs.increasing(s=i), have(norm(x(S) - x(i - 1)) <= _reach / 4**i, _travelled(n=S))],
)
_all_pulls = Rational(125, 144) * eps
_summed = proof.step(
    "pulls-summed",
    _pulls(s) <= _all_pulls - Rational(25, 36) * eps / 4**s,
    given=[s <= S],
    induct=(s, 1),
    base=[last_term(_pulls(1)), no_terms(_pulls(0)), epochs.no_weight, run.weights(s=1)],
    by=[last_term(_pulls(s + 1)), run.weights, run.weights(s=s + 1)],
)
_second_share = proof.step("second-share", _all_pulls <= SCHEDULE.term_two)
term_two = proof.step(
    "term-two", drift(x(S)) <= SCHEDULE.term_two, given=[S >= 1], by=[_pulled, _summed(s=S), _second_share]
)
_halves = [last_gradient <= eps / 2, drift(x(S)) <= eps / 2]
proof.step(
    "halves-combined",
    output_gradient <= eps,
    given=[S >= 1, *_halves],
    by=[per_epoch.split(n=S, z=x(S))],
    line=399,
)
_shares = proof.step("shares-fit", SCHEDULE.term_one + SCHEDULE.term_two <= eps)


# The count.
def _length(epoch: Term) -> Expr:
    return substitute(SCHEDULE.length, {sigma: scheduled(epoch)})


_root = 4 * cubic_ar.epoch_constant**third
_apart = _root * (L**third + (cubic_ar.prox_smoothness * scheduled(s)) ** third) / scheduled(s) ** third
_split_root = proof.step(
    "root-split",
    _length(s).args[0] <= _apart,
    by=[axioms.power_subadditive(a=L, b=cubic_ar.prox_smoothness * scheduled(s), e=third)],
)
proof.step(
    "lengths-split",
    total(_length(s), s, 1, S) <= total(ceiling(_apart), s, 1, S),
    termwise=s,
    by=[_split_root],
    line=404,
)
_hard = Rational(1, 10**8)
proof.step(
    "lengths-summed",
    total(ceiling(_apart), s, 1, S) <= SCHEDULE.count,
    given=[S >= 1],
    by=[_printed_epochs],
    witness=run.resting(_hard),
    line=407,
    note="The geometric sum gives the leading constant 134.35.",
)
_leading = _root * (L / scheduled(1)) ** third / (1 - 4**-third)
_each = _root * cubic_ar.prox_smoothness**third + 1
_partial = proof.step(
    "partial-count",
    total(length(s), s, 1, n) <= _leading * (1 - 4 ** (-n * third)) + _each * n,
    given=[n <= S],
    induct=(n, 0),
    base=[no_terms(total(length(s), s, 1, 0))],
    by=[
        have(
            length(n + 1) <= substitute(_apart, {s: n + 1}) + 1,
            run.lengths(s=n + 1),
            run.weights(s=n + 1),
            _split_root(s=n + 1),
        ),
        last_term(total(length(s), s, 1, n + 1)),
        have(
            Eq(
                _leading * (4 ** (-n * third) - 4 ** (-(n + 1) * third)),
                _root * (L / scheduled(n + 1)) ** third,
            )
        ),
    ],
)
_constants_fit = proof.step(
    "count-constants",
    _leading + _each * S <= SCHEDULE.count,
    given=[S >= 1],
    by=[
        have(_leading <= cubic_ar.count_leading * (L * D**2 / eps) ** third),
        have(_each * S <= cubic_ar.count_per_epoch * S),
    ],
)
proof.scale_free("scaling", substitute(SCHEDULE.count, {S: SCHEDULE.epochs}), [L, eps], line=334)

_iterations = total(length(s), s, 1, S) <= SCHEDULE.count
_t = Symbol("t", real=True)
_printed = [
    proof.step(
        "printed-accuracy",
        output_gradient <= eps,
        witness=Witness(
            run.resting(4, 2 * _t**2 + abs(_t) ** 3 / 6, start=1),
            "run",
            "For eps >= 4 L D^2 there is no epoch, and the output is x_0.",
        ),
        line=333,
    ),
    proof.step(
        "printed-count",
        _iterations,
        witness=Witness(run.resting(_hard), "run", "The schedule is longer than promised, whatever f is."),
        line=334,
    ),
]

_enough = proof.step("enough-epochs", And(*enough), by=[run.EPOCHS["repaired"]])
accuracy = proof.step(
    "accuracy",
    output_gradient <= eps,
    by=[_enough, term_one, term_two, _shares, per_epoch.split(n=S, z=x(S))],
)
count = proof.step(
    "count",
    _iterations,
    by=[have(S >= 1, _enough), _partial(n=S), _constants_fit, have(_leading * 4 ** (-S * third) >= 0)],
)

RESULT = Result(
    "prop-2.2",
    "The cubic method's gradient complexity",
    327,
    printed=Statement([*run.HYPOTHESES, _printed_epochs], _printed, run.resting(1)),
    links=proof.links,
    repaired=Statement([*run.HYPOTHESES, run.EPOCHS["repaired"]], [accuracy, count], run.resting(1)),
    repair=(
        "Take S = max(1, ceil(log_4(L D^2 / eps)) + 1), and count ceil(135 (L D^2 / eps)^(1/3) + 51 S) "
        "iterations, each of which queries two points. Replace lines 375 to 396 by |x_S - x_(i-1)| <= "
        "(20/3) D / 4^i, which bounds the regulariser's gradient by 125 eps / 144; the gradient of f_S is "
        "below 0.014 eps."
    ),
)

"""The least slope of a window of the log-free rule, for p >= 2.

If a third of the window's steps are down, each spends its share of the budget. Otherwise the guess rises
by 2^(N/3), and the up step that takes it there must be very short.
"""

from sympy import Eq, Expr, Or, Rational, log

from accreg_spec import axioms
from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, Term, have, last_term, substitute
from accreg_spec.results.inner import log_free_growth, pairing, proximal, proximal_rates
from accreg_spec.results.inner import log_free_pairs as rule
from accreg_spec.results.inner.proximal import cost, guess, m, planned, spent
from accreg_spec.results.inner.proximal_rates import SIGNS, E, J, reach, short
from accreg_spec.results.inner.single_run import A, horizon, n
from accreg_spec.symbols import M, N, k, p

_J, _E = subroutines.LOG_FREE.J, subroutines.LOG_FREE.E

proof = Proof("log-free")
higher_order = proof.assume("higher-order", p >= 2, line=732)


def downs(last: Term) -> Expr:
    """The number of down steps after step N, read off the guess."""
    return (last - N - log(guess(last + 1) / guess(N + 1)) / log(2)) / 2


heavier = proof.step(
    "heavier", A(n) >= A(N), given=[n >= N, n <= horizon], induct=(n, N), by=[pairing.positive(k=n + 1)]
)
_inside = [k > N, k <= 2 * N, k <= horizon]
_planned = have(planned(k) >= A(N), heavier(n=k - 1))
_unit = A(N) * M * short ** (p + 1)
down_spends = proof.step(
    "down-spends",
    (cost(k) >= _unit) & Eq(downs(k), downs(k - 1) + 1),
    given=[*_inside, rule.is_down(k)],
    by=[
        have(
            cost(k) >= _unit,
            _planned,
            have(Eq(proximal.damping(k), 1), pairing.undamped),
            proximal.naturals,
            proximal_rates.not_shorter,
        ),
        rule.down,
    ],
)
up_spends = proof.step(
    "up-spends",
    (2 * cost(k) >= A(N) * guess(k + 1) * short**2) & Eq(downs(k), downs(k - 1)),
    given=[*_inside, rule.is_up(k)],
    by=[
        have(cost(k) >= A(N) * guess(k) * short**2, _planned, rule.up_cost, proximal_rates.not_shorter),
        rule.up,
    ],
)
_in_range = [n >= N, n <= 2 * N, horizon >= 2 * N]
downs_spend = proof.step(
    "downs-spend",
    spent(n) >= _unit * downs(n),
    given=_in_range,
    induct=(n, N),
    base=[proximal.spent_sign(n=N)],
    by=[last_term(spent(n + 1))],
    cases={
        rule.is_down(n + 1): [have(cost(n + 1) >= _unit * (downs(n + 1) - downs(n)), down_spends(k=n + 1))],
        rule.is_up(n + 1): [
            have(
                cost(n + 1) >= _unit * (downs(n + 1) - downs(n)),
                have(Eq(downs(n + 1), downs(n)), up_spends(k=n + 1)),
            )
        ],
    },
)
rise_spends = proof.step(
    "rise-spends",
    Or(guess(n + 1) <= guess(N + 1), 2 * spent(n) >= A(N) * guess(n + 1) * short**2),
    given=_in_range,
    induct=(n, N),
    by=[last_term(spent(n + 1)), proximal.spent_sign, cost(n + 1) >= 0],
    cases={rule.is_down(n + 1): [rule.down(k=n + 1)], rule.is_up(n + 1): [up_spends(k=n + 1)]},
)

# 4 N^3 2^(-N/3) is largest near N = 13, and the constant J is large enough to cover it.
_peak = 436
peak = proof.step(
    "peak", _peak * 2 ** (N / Rational(3)) >= 4 * N**3, by=[axioms.log_tangent(e=N * log(2) / 9)]
)
large_J = proof.step(
    "large-J",
    _J >= 12,
    given=[p >= 3],
    by=[have(subroutines.BISECTION.J >= 4, p + 1 >= 4), have(_J - 2 * subroutines.BISECTION.J >= 4)],
)
covers_peak = proof.step(
    "covers-peak",
    _peak <= (_E * _J**m) ** (2 / (p + 1)),
    by=[higher_order],
    cases={Eq(p, 2): [], p >= 3: [have(_peak <= 12 ** (2 * m / (p + 1))), large_J]},
)

_claim = substitute(proximal_rates.shortest, {E: _E})
many_down = proof.step(
    "many-down",
    _claim,
    given=[horizon >= 2 * N, downs(2 * N) >= N / _E],
    by=[
        *SIGNS,
        have(
            _unit * N / _E <= reach**2,
            *SIGNS,
            have(_unit * N / _E <= _unit * downs(2 * N)),
            proximal_rates.window_budget,
            downs_spend(n=2 * N),
        ),
        proximal_rates.growth(k=N),
    ],
)
_risen = guess(N + 1) * 2 ** (N / Rational(3))
few_down = proof.step(
    "few-down",
    _claim,
    given=[horizon >= 2 * N, downs(2 * N) <= N / _E, _peak <= (_E * J**m) ** (2 / (p + 1))],
    by=[
        *SIGNS,
        have(
            short**2 * 2 ** (N / Rational(3)) <= 4 * reach**2,
            *SIGNS,
            guess(2 * N + 1) >= _risen,
            have(
                A(N) * guess(2 * N + 1) * short**2 <= 2 * reach**2,
                *SIGNS,
                have(guess(2 * N + 1) > guess(N + 1), guess(2 * N + 1) >= _risen),
                proximal_rates.window_budget,
                rise_spends(n=2 * N),
            ),
            log_free_growth.heavy(k=N),
        ),
        peak,
        short**2 * N**3 <= _peak * reach**2,
    ],
)
covered = proof.step(
    "shortest-if-covered",
    _claim,
    given=[horizon >= 2 * N, _peak <= (_E * J**m) ** (2 / (p + 1))],
    cases={downs(2 * N) >= N / _E: [many_down], downs(2 * N) <= N / _E: [few_down]},
)
_covered = proof.specialise(
    "shortest-at-J", covered, {J: _J}, discharge={proximal_rates.grows: [log_free_growth.growth]}
)
shortest = proof.step("shortest", _covered.claim, given=[horizon >= 2 * N], by=[covers_peak, _covered])

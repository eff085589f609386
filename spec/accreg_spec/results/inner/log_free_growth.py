"""The growth of the weight under the log-free rule.

A step without a partner takes the guess to a new height, or one level further below it. The budget bounds
the guess from above and the weight bounds it from below, so such steps are only logarithmically many.
"""

from sympy import Eq, Expr, Symbol, exp, log

from accreg_spec import axioms
from accreg_spec.formulas import subroutines
from accreg_spec.language import Hint, Proof, Term, have, last_term, no_terms, substitute
from accreg_spec.results.inner import pairing, proximal, proximal_rates
from accreg_spec.results.inner.log_free_pairs import (
    closes,
    credit,
    depth,
    down,
    first_guess,
    gained,
    gained_sign,
    is_down,
    is_up,
    kinds,
    levels,
    paired,
    pairs,
    plan_size,
    record,
    top,
    up,
    waiting,
    waiting_sign,
)
from accreg_spec.results.inner.pairing import J_0, gain, level, root
from accreg_spec.results.inner.proximal import cost, damping, guess, m, natural, planned, spent, stride
from accreg_spec.results.inner.proximal_rates import J
from accreg_spec.results.inner.single_run import A, horizon, n
from accreg_spec.symbols import M, k, p

proof = Proof("log-free")
_down, _closes, _record = kinds(k)
_rise = 1 - 2 * paired(k) - depth(k) + depth(k - 1)
each_counted = proof.step(
    "each-counted",
    top(k) >= top(k - 1) * 2**_rise,
    given=[k <= horizon],
    cases={_down: [down], _closes: [closes], _record: [record]},
)
counted = proof.step(
    "counted",
    top(n) >= guess(1) * 2 ** (n - 2 * pairs(n) - depth(n)),
    given=[n <= horizon],
    induct=(n, 0),
    base=[have(Eq(depth(0), 0), first_guess), no_terms(pairs(0))],
    by=[each_counted(k=n + 1), last_term(pairs(n + 1))],
)

heavy_after_down = proof.step(
    "heavy-after-down",
    A(k) * guess(k) >= 1,
    given=[k <= horizon, is_down(k)],
    by=[have(Eq(A(k), planned(k)), pairing.undamped), plan_size],
)
_first_down = have(is_down(1), first_guess)
heavy = proof.step(
    "heavy",
    (A(k) * guess(1) >= 1) & (2 * A(k) * guess(k + 1) >= 1),
    given=[k <= horizon],
    induct=(k, 1),
    base=[_first_down, heavy_after_down(k=1), down(k=1)],
    by=[pairing.positive(k=k + 1)],
    cases={is_down(k + 1): [heavy_after_down(k=k + 1), down(k=k + 1)], is_up(k + 1): [up(k=k + 1)]},
)


def _ceiling(index: Term) -> Expr:
    return M * spent(index) ** ((p - 1) / 2)


_spends = have(spent(k) > 0, proximal.spends)
guess_within = proof.step(
    "guess-within",
    guess(k) <= _ceiling(k),
    given=[k <= horizon, natural(k) >= guess(k)],
    by=[
        have(
            stride(k) ** 2 <= spent(k),
            have(Eq(damping(k), guess(k) / natural(k)), guess(k) / natural(k) <= 1, proximal.damps),
            have(stride(k) ** 2 <= planned(k) * guess(k) * stride(k) ** 2, plan_size),
            proximal.spends,
        ),
        _spends,
        proximal.naturals,
    ],
)
_later_down, _later_closes, _later_record = kinds(k + 1)
top_within = proof.step(
    "top-within",
    top(k) <= 2 * _ceiling(k),
    given=[k <= horizon],
    induct=(k, 1),
    base=[
        have(Eq(top(1), guess(1)), _first_down, down(k=1), have(Eq(depth(0), 0), first_guess)),
        have(natural(1) >= guess(1), first_guess),
        guess_within(k=1),
    ],
    by=[
        have(
            _ceiling(k) <= _ceiling(k + 1),
            _spends,
            cost(k + 1) >= 0,
            last_term(spent(k + 1)),
            spent(k) <= spent(k + 1),
        )
    ],
    cases={
        _later_down: [have(Eq(top(k + 1), top(k)), down(k=k + 1))],
        _later_closes: [have(Eq(top(k + 1), top(k)), closes(k=k + 1))],
        _later_record: [have(Eq(top(k + 1), 2 * guess(k + 1)), record(k=k + 1)), guess_within(k=k + 1)],
    },
)

size = Symbol("size", positive=True)
_w = subroutines.unpaired_slope
logarithm_absorbed = proof.step(
    "logarithm-absorbed",
    3 + _w * log(size) <= subroutines.unpaired_J * size,
    by=[axioms.log_tangent(e=size * exp(3 / _w - 1))],
)
_size = (A(k) * _ceiling(k)) ** (1 / m)
_known: list[Hint] = [have(A(k) > 0, pairing.positive), _spends]
few_pairs = proof.step(
    "few-pairs",
    pairs(k) <= J_0 * _size,
    given=[k <= horizon],
    by=[
        *_known,
        gained_sign(n=k),
        have(
            gained(k) <= A(k) ** root,
            *_known,
            have(gain(A(k), 1) * waiting(k) >= 0, *_known, waiting_sign(n=k)),
            credit,
        ),
        level(gained(k), spent(k)) <= J_0 * _size,
        levels(n=k),
    ],
)
few_others = proof.step(
    "few-others",
    k - 2 * pairs(k) <= 3 + _w * log(_size),
    given=[k <= horizon],
    by=[
        *_known,
        have(
            2 ** (k - 2 * pairs(k)) <= 8 * (A(k) * _ceiling(k)) ** 2, *_known, heavy, top_within, counted(n=k)
        ),
    ],
)
growth = proof.step(
    "growth",
    substitute(proximal_rates.grows.claim, {J: subroutines.LOG_FREE.J}),
    given=[k <= horizon],
    by=[
        *_known,
        have(
            k <= subroutines.LOG_FREE.J * _size,
            *_known,
            few_pairs,
            few_others,
            logarithm_absorbed(size=_size),
        ),
    ],
)

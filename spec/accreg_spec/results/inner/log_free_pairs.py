"""The log-free rule: each step is tried once, and the guess then halves or doubles.

A step is "down" if its guess was large enough, and "up" otherwise. Each up step is paired with the latest
unpaired down step, whose guess was twice its own. depth(k) counts the down steps that wait for a partner;
it is a device of the proof, and no part of the method. The pairs obey `pairing`.
"""

from sympy import And, Eq, Expr, Max, sqrt
from sympy.logic.boolalg import Boolean

from accreg_spec.language import Hint, Proof, Term, Total, have, last_term, no_terms, sequence, total
from accreg_spec.results.inner import pairing, proximal
from accreg_spec.results.inner.pairing import gain, level, root
from accreg_spec.results.inner.proximal import cost, damping, guess, natural, planned, spent, stride
from accreg_spec.results.inner.single_run import A, a, horizon, n
from accreg_spec.symbols import M, k, p

depth = sequence("depth", integer=True, nonnegative=True)


def is_down(index: Term) -> Boolean:
    return natural(index) <= guess(index)


def is_up(index: Term) -> Boolean:
    return natural(index) > guess(index)


def paired(index: Term) -> Expr:
    return Max(0, depth(index - 1) - depth(index))


def pairs(last: Term) -> Total:
    return total(paired(k), k, 1, last)


def gained(last: Term) -> Total:
    """The gain of the down steps that have found a partner."""
    return total(paired(k) * gain(planned(k), 2 * guess(k)), k, 1, last)


def waiting(index: Term) -> Expr:
    """The sum of guess^(-1/2) over the down steps that have not."""
    return (sqrt(2) + 1) * (1 - 2 ** (-depth(index) / 2)) / sqrt(guess(index + 1))


def top(index: Term) -> Expr:
    """The largest guess so far."""
    return guess(index + 1) * 2 ** depth(index)


def kinds(index: Term) -> tuple[Boolean, Boolean, Boolean]:
    """Down, up with a partner, and up without one."""
    return is_down(index), is_up(index) & (depth(index - 1) >= 1), is_up(index) & (depth(index - 1) <= 0)


proof = Proof("log-free")
first_guess = proof.assume("first-guess", Eq(guess(1), natural(1)) & Eq(depth(0), 0), line=732)
down = proof.assume(
    "down",
    Eq(guess(k + 1), guess(k) / 2) & Eq(depth(k), depth(k - 1) + 1),
    over=[k],
    given=[k <= horizon, is_down(k)],
    line=732,
)
up = proof.assume(
    "up",
    Eq(guess(k + 1), 2 * guess(k)) & Eq(depth(k), Max(0, depth(k - 1) - 1)),
    over=[k],
    given=[k <= horizon, is_up(k)],
    line=732,
)
RULE = [first_guess, down, up]

_down, _closes, _record = kinds(k)
closes = proof.step(
    "closes",
    And(Eq(guess(k + 1), 2 * guess(k)), Eq(depth(k), depth(k - 1) - 1)),
    given=[k <= horizon, _closes],
    by=[up],
)
record = proof.step(
    "record",
    And(Eq(guess(k + 1), 2 * guess(k)), Eq(depth(k), 0), Eq(depth(k - 1), 0)),
    given=[k <= horizon, _record],
    by=[up],
)
up_cost = proof.step(
    "up-cost",
    Eq(cost(k), planned(k) * guess(k) * stride(k) ** 2),
    given=[k <= horizon, is_up(k)],
    by=[have(Eq(damping(k), guess(k) / natural(k)), guess(k) / natural(k) <= 1, proximal.damps)],
)
plan_size = proof.step(
    "plan-size",
    planned(k) * guess(k) >= 1,
    given=[k <= horizon],
    by=[proximal.weighs, planned(k) >= a(k)],
)

# The gains of the pairs, and a credit for the steps that wait, are within the growth of A^(1/(p+1)).
_rate = gain(A(k), 1)
waiting_sign = proof.step("waiting-sign", waiting(n) >= 0, by=[2 ** (-depth(n) / 2) <= 1])
_settled = A(k) ** root - A(k - 1) ** root - paired(k) * gain(planned(k), 2 * guess(k))
settles = proof.step(
    "settles",
    _settled >= _rate * (waiting(k) - waiting(k - 1)),
    given=[k <= horizon],
    by=[have(A(k) > 0, pairing.positive)],
    cases={
        _down: [have(Eq(paired(k), 0), down), pairing.gains, down],
        _closes: [
            have(A(k) ** root >= A(k - 1) ** root, pairing.positive),
            have(
                gain(planned(k), 2 * guess(k)) <= gain(A(k), 2 * guess(k)),
                have((A(k) > 0) & (A(k) <= planned(k)), pairing.positive, proximal.adds, proximal.damped),
            ),
            closes,
        ],
        _record: [have(A(k) ** root >= A(k - 1) ** root, pairing.positive), record],
    },
)
credit = proof.step(
    "credit",
    A(k) ** root >= gained(k) + _rate * waiting(k),
    given=[k <= horizon],
    induct=(k, 1),
    base=[
        have(A(1) > 0, pairing.positive(k=1)),
        have(Eq(gain(A(1), 1) * waiting(0), 0), have(A(1) > 0, pairing.positive(k=1)), first_guess),
        settles(k=1),
        last_term(gained(1)),
        no_terms(gained(0)),
    ],
    by=[
        have(
            gain(A(k + 1), 1) * waiting(k) <= _rate * waiting(k),
            pairing.positive,
            pairing.positive(k=k + 1),
            gain(A(k + 1), 1) <= _rate,
            waiting_sign(n=k),
        ),
        settles(k=k + 1),
        last_term(gained(k + 1)),
    ],
)
gained_sign = proof.step("gained-sign", gained(n) >= 0, termwise=k)
_signs: list[Hint] = [
    gained_sign(n=k - 1),
    gained_sign(n=k),
    proximal.spent_sign(n=k - 1),
    have(spent(k) > 0, proximal.spends),
]
_idle: list[Hint] = [
    have(Eq(gained(k), gained(k - 1)), Eq(paired(k), 0), last_term(gained(k))),
    have(spent(k - 1) <= spent(k), cost(k) >= 0, last_term(spent(k))),
]
unpaired_level = proof.step(
    "unpaired-level",
    level(gained(k), spent(k)) >= level(gained(k - 1), spent(k - 1)),
    given=[k <= horizon, Eq(paired(k), 0)],
    by=[*_signs, *_idle],
)
_pair_gain = gain(planned(k), 2 * guess(k))
paired_level = proof.step(
    "paired-level",
    level(gained(k), spent(k)) >= level(gained(k - 1), spent(k - 1)) + 1,
    given=[k <= horizon, is_up(k), Eq(paired(k), 1)],
    by=[
        *_signs,
        have(
            gained(k - 1) + _pair_gain <= gained(k),
            Eq(paired(k) * _pair_gain, _pair_gain),
            last_term(gained(k)),
        ),
        have(spent(k - 1) + planned(k) * guess(k) * stride(k) ** 2 <= spent(k), up_cost, last_term(spent(k))),
        have(guess(k) <= M * stride(k) ** (p - 1), proximal.naturals),
        pairing.rises(
            weight_=planned(k),
            value_=guess(k),
            length=stride(k),
            gained=gained(k - 1),
            budget=spent(k - 1),
            more_gained=gained(k),
            more_budget=spent(k),
        ),
    ],
)
_next_down, _next_closes, _next_record = kinds(n + 1)
levels = proof.step(
    "levels",
    level(gained(n), spent(n)) >= pairs(n),
    given=[n <= horizon],
    induct=(n, 0),
    base=[gained_sign(n=0), proximal.spent_sign(n=0), no_terms(pairs(0))],
    by=[last_term(pairs(n + 1))],
    cases={
        _next_down: [have(Eq(paired(n + 1), 0), down(k=n + 1)), unpaired_level(k=n + 1)],
        _next_closes: [have(Eq(paired(n + 1), 1), closes(k=n + 1)), paired_level(k=n + 1)],
        _next_record: [have(Eq(paired(n + 1), 0), record(k=n + 1)), unpaired_level(k=n + 1)],
    },
)

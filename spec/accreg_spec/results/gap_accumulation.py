"""The argument that Theorems 3.4 and 3.7 share: small gaps keep the last point near every centre.

Lemma 3.2 uses only distances, and is too weak for both theorems. Here the gaps telescope instead, since
f_{s+1}(x_s) = f_s(x_s). The weights grow by any factor `rho`; `gam` is the decay of sigma_s r_s^q, `tail`
bounds the sum of the gaps, and Term II's terms after the first are at most `second` and decay by `fall`.
"""

from sympy import And, Eq, Symbol

from accreg_spec.formulas import framework
from accreg_spec.formulas.framework import prox_modulus
from accreg_spec.language import Hint, Proof, have, last_term, no_terms, norm, substitute, value
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.regularized_epochs import (
    F,
    drift,
    gap_at,
    i,
    in_epoch,
    increment,
    pull,
    radius,
    v,
    weight,
    x,
    x_star,
    y,
)
from accreg_spec.symbols import D, R, S, q, s, sigma, sigma_1

rho, gam, tail, second, fall, slack = (
    Symbol(name, positive=True) for name in ("rho", "gamma", "tail", "second", "fall", "slack")
)
eta = substitute(q * framework.epoch_gap, {sigma: 1, R: 1})

proof = Proof("accumulation", ambient=[epochs.power])
finished = proof.assume(
    "finished",
    gap_at(s, x(s)) <= in_epoch(framework.epoch_gap, s),
    over=[s],
    given=[s < S],
    line=543,
    note="A full epoch gives this gap, and so does an early exit.",
)
geometric = proof.assume(
    "geometric", Eq(weight(s), sigma_1 * rho ** (s - 1)), over=[s], given=[s <= S], line=625
)
last_gradient = proof.assume(
    "last-gradient", norm(v) <= prox_modulus * weight(S) * (slack * radius(S) / 4) ** (q - 1), line=553
)
ranges = proof.assume("ranges", And(rho >= 2, slack >= 1, fall < 1, tail <= 1, gam <= 1), line=625)
decays = proof.assume("decays", eta * rho <= gam * (rho - 1 + prox_modulus * rho), line=625)
summable = proof.assume("summable", eta <= tail * (1 - gam), line=625)
falls = proof.assume("falls", rho * gam <= fall**2, line=625)
starts = proof.assume("starts", (rho - 1) * tail <= second**2, line=625)

_next = radius(s + 1) ** q
gap_moves_minimiser = proof.step(
    "gap-moves-minimiser",
    (increment(s + 1) + prox_modulus * weight(s + 1)) * _next / q <= gap_at(s, x(s)),
    given=[s < S],
    by=[
        epochs.growth(n=s + 1, z=x(s)),
        epochs.least(n=s, z=x_star(s + 1)),
        epochs.split_value(s=s + 1, z=x(s)),
        epochs.split_value(s=s + 1, z=x_star(s + 1)),
    ],
)
_room = rho - 1 + prox_modulus * rho
energy_step = proof.step(
    "energy-step",
    weight(s + 1) * _next <= gam * weight(s) * radius(s) ** q,
    given=[s < S],
    by=[
        have(rho >= 2, ranges),
        have(Eq(weight(s + 1), rho * weight(s)), geometric, geometric(s=s + 1)),
        have(
            _room * weight(s) * _next / q <= eta * weight(s) * radius(s) ** q / q,
            have(Eq(weight(s + 1), rho * weight(s)), geometric, geometric(s=s + 1)),
            gap_moves_minimiser,
            finished,
        ),
        _room > 0,
        decays,
    ],
)
energy = proof.step(
    "energy",
    weight(s) * radius(s) ** q <= gam ** (s - 1) * sigma_1 * D**q,
    given=[s <= S],
    induct=(s, 1),
    base=[have(radius(1) <= D, epochs.closer(s=1), epochs.near_start), geometric(s=1)],
    by=[energy_step],
)

_reach = slack * D
_budget = tail * sigma_1 * _reach**q / q
each_gap = proof.step(
    "each-gap",
    in_epoch(framework.epoch_gap, s, slack * radius(s)) <= _budget * (1 - gam) * gam ** (s - 1),
    given=[s <= S],
    by=[have(gam <= 1, ranges), summable, energy],
)
_unslacked = have(
    in_epoch(framework.epoch_gap, s) <= in_epoch(framework.epoch_gap, s, slack * radius(s)),
    have(slack >= 1, ranges),
)
gaps_telescope = proof.step(
    "gaps-telescope",
    value(F(s), x_star(s)) + _budget * gam ** (s - 1) <= value(F(i), x_star(i)) + _budget * gam ** (i - 1),
    given=[i <= s, s <= S],
    induct=(s, i),
    by=[_unslacked, each_gap, finished, epochs.least(n=s + 1, z=x(s)), epochs.split_value(s=s + 1, z=x(s))],
)
nested = proof.step(
    "nested",
    value(F(i), y) <= value(F(s), y),
    given=[i <= s, s <= S],
    induct=(s, i),
    by=[
        have(
            value(F(s), y) <= value(F(s + 1), y), epochs.increasing(s=s + 1), epochs.split_value(s=s + 1, z=y)
        )
    ],
)
near_every_minimum = proof.step(
    "near-every-minimum",
    gap_at(i, y) <= _budget * gam ** (i - 1),
    given=[i <= S],
    by=[
        epochs.in_window,
        last_gradient,
        epochs.small_gradient(s=S, z=y, u=v, R=slack * radius(S)),
        each_gap(s=S),
        gaps_telescope(s=S),
        nested(s=S),
    ],
)

a, b, h = (Symbol(name, positive=True) for name in "abh")
d = Symbol("d", nonnegative=True)
lower_power = proof.step(
    "lower-power",
    a * d ** (q - 1) <= h * R ** (q - 1),
    given=[a * d**q <= b * R**q, b <= a, a * b <= h**2],
    by=[d <= R],
)

_from_start = norm(y - x(0))
_first_weight: list[Hint] = [epochs.no_weight, geometric(s=1)]
first_pull = proof.step(
    "first-pull",
    pull(1, y) <= (1 + tail) * sigma_1 * _reach ** (q - 1),
    by=[
        some_epochs,
        have(
            sigma_1 * _from_start**q / q <= (1 + tail) * sigma_1 * _reach**q / q,
            some_epochs,
            have(
                sigma_1 * epochs.error(0) ** q / q <= sigma_1 * _reach**q / q,
                have(slack >= 1, ranges),
                epochs.near_start,
            ),
            near_every_minimum(i=1),
            epochs.least(n=0, z=y),
            epochs.least(n=1, z=x_star(0)),
            epochs.split_value(s=1, z=y),
            epochs.split_value(s=1, z=x_star(0)),
            *_first_weight,
        ),
        _from_start**q <= (1 + tail) * _reach**q,
        *_first_weight,
    ],
)
_step = (rho - 1) * sigma_1 * rho ** (s - 1)
_owed = tail * sigma_1 * gam ** (s - 1)
_paid = second * sigma_1 * fall ** (s - 1)
_geometric: list[Hint] = [geometric, geometric(s=s + 1)]
near_centre = proof.step(
    "near-centre",
    increment(s + 1) * norm(y - x(s)) ** q / q <= _owed * _reach**q / q,
    given=[s < S],
    by=[
        near_every_minimum(i=s + 1),
        _unslacked,
        each_gap,
        finished,
        epochs.least(n=s + 1, z=x(s)),
        epochs.least(n=s, z=y),
        epochs.split_value(s=s + 1, z=x(s)),
        epochs.split_value(s=s + 1, z=y),
    ],
)
later_pull = proof.step(
    "later-pull",
    pull(s + 1, y) <= _paid * _reach ** (q - 1),
    given=[s < S],
    by=[
        have(rho >= 2, ranges),
        have(_step * norm(y - x(s)) ** q <= _owed * _reach**q, *_geometric, near_centre),
        have(_owed <= _step, ranges, gam ** (s - 1) <= rho ** (s - 1)),
        have(_step * _owed <= _paid**2, have(rho >= 2, ranges), falls, starts),
        lower_power(a=_step, b=_owed, h=_paid, d=norm(y - x(s)), R=_reach),
        *_geometric,
    ],
)

_unit = sigma_1 * _reach ** (q - 1)
partial_drift = proof.step(
    "partial-drift",
    (1 - fall) * drift(y, 1, s) <= _unit * ((1 + tail) * (1 - fall) + second * (1 - fall ** (s - 1))),
    given=[s <= S],
    induct=(s, 1),
    base=[
        have(fall < 1, ranges),
        have(
            drift(y, 1, 1) <= (1 + tail) * _unit,
            last_term(drift(y, 1, 1)),
            no_terms(drift(y, 1, 0)),
            first_pull,
        ),
    ],
    by=[
        have(
            (1 - fall) * (drift(y, 1, s + 1) - drift(y, 1, s)) <= (1 - fall) * _paid * _reach ** (q - 1),
            have(fall < 1, ranges),
            have(
                drift(y, 1, s + 1) - drift(y, 1, s) <= _paid * _reach ** (q - 1),
                last_term(drift(y, 1, s + 1)),
                later_pull,
            ),
        )
    ],
)
term_two = proof.step(
    "term-two",
    (1 - fall) * drift(y) <= _unit * ((1 + tail) * (1 - fall) + second),
    by=[some_epochs, partial_drift(s=S)],
)
last_radius = proof.step(
    "last-radius",
    weight(S) * radius(S) ** (q - 1) <= sigma_1 * D ** (q - 1),
    by=[
        some_epochs,
        geometric(s=S),
        energy(s=S),
        have(gam ** (S - 1) <= rho ** (S - 1), some_epochs, ranges),
        have((rho * gam) ** (S - 1) <= 1, some_epochs, have(rho * gam <= 1, ranges, falls)),
        lower_power(a=sigma_1 * rho ** (S - 1), b=sigma_1 * gam ** (S - 1), h=sigma_1, d=radius(S), R=D),
    ],
)

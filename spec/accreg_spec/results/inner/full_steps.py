"""The Monteiro-Svaiter envelope when no step is damped, as in `agd` and `anpe`."""

from sympy import Eq, sqrt

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, have, last_term, substitute
from accreg_spec.results.inner import pairing, powers, proximal, proximal_rates
from accreg_spec.results.inner.pairing import level, root
from accreg_spec.results.inner.proximal import b, cost, guess, m, natural, spent, stride
from accreg_spec.results.inner.proximal_rates import SIGNS, E, J, reach, short
from accreg_spec.results.inner.single_run import A, horizon, n
from accreg_spec.symbols import M, N, k, p

proof = Proof("full-steps")
undamped = proof.assume("undamped", natural(k) <= guess(k), over=[k], given=[k <= horizon], line=731)
bracketed = proof.assume("bracketed", guess(k) <= 2 * natural(k), over=[k], given=[k <= horizon], line=731)
constant_guess = proof.assume("constant-guess", Eq(guess(k), M), over=[k], given=[k <= horizon], line=731)
first_order = proof.assume("first-order", Eq(p, 1), line=731)

full_cost = proof.step(
    "full-cost",
    Eq(cost(k), A(k) * natural(k) * stride(k) ** 2),
    given=[k <= horizon],
    by=[undamped, pairing.undamped],
)

_unit = short ** (p + 1) / (J**m * reach ** (p - 1))
window_cost = proof.step(
    "window-cost",
    cost(k) >= _unit * k**m,
    given=[k > N, k <= 2 * N, k <= horizon],
    by=[
        *SIGNS,
        have(
            cost(k) >= A(k) * M * short ** (p + 1), full_cost, proximal.naturals, proximal_rates.not_shorter
        ),
        proximal_rates.growth,
    ],
)
window_spends = proof.step(
    "window-spends",
    spent(n) >= _unit * (n ** (m + 1) - N ** (m + 1)) / (m + 1),
    given=[n >= N, n <= 2 * N, horizon >= 2 * N, b > 0, reach > 0],
    induct=(n, N),
    base=[proximal.spent_sign(n=N)],
    by=[
        have(
            _unit * ((n + 1) ** (m + 1) - n ** (m + 1)) / (m + 1) <= _unit * (n + 1) ** m,
            powers.convex(a=n, b=n + 1, e=m),
        ),
        window_cost(k=n + 1),
        last_term(spent(n + 1)),
    ],
)
_spread = 2 ** (m + 1) - 1
spread = proof.step("spread", _spread > 0, by=[2 ** (m + 1) > 1])
shortest = proof.step(
    "shortest",
    substitute(proximal_rates.shortest, {E: subroutines.BISECTION.E}),
    given=[horizon >= 2 * N],
    by=[
        *SIGNS,
        spread,
        have(
            _unit * N ** (m + 1) * _spread / (m + 1) <= reach**2,
            *SIGNS,
            proximal_rates.window_budget,
            window_spends(n=2 * N),
        ),
    ],
)

level_step = proof.step(
    "level-step",
    level(A(k) ** root, spent(k)) >= level(A(k - 1) ** root, spent(k - 1)) + 1,
    given=[k <= horizon],
    by=[
        have(A(k) > 0, pairing.positive),
        have(spent(k) > 0, proximal.spends),
        proximal.spent_sign(n=k - 1),
        have(
            A(k - 1) ** root + pairing.gain(A(k), 2 * natural(k)) <= A(k) ** root,
            pairing.positive,
            have(
                pairing.gain(A(k), 2 * natural(k)) <= pairing.gain(A(k), guess(k)),
                pairing.positive,
                bracketed,
            ),
            undamped,
            pairing.gains,
        ),
        have(spent(k - 1) + A(k) * natural(k) * stride(k) ** 2 <= spent(k), full_cost, last_term(spent(k))),
        have(natural(k) <= M * stride(k) ** (p - 1), proximal.naturals),
        pairing.rises(
            weight_=A(k),
            value_=natural(k),
            length=stride(k),
            gained=A(k - 1) ** root,
            budget=spent(k - 1),
            more_gained=A(k) ** root,
            more_budget=spent(k),
        ),
    ],
)
levels = proof.step(
    "levels",
    level(A(n) ** root, spent(n)) >= n,
    given=[n <= horizon],
    induct=(n, 0),
    base=[proximal.spent_sign(n=0)],
    by=[level_step(k=n + 1)],
)
bisection_growth = proof.step(
    "bisection-growth",
    substitute(proximal_rates.grows.claim, {J: subroutines.BISECTION.J}),
    given=[k <= horizon],
    by=[have(spent(k) > 0, proximal.spends), levels(n=k)],
)

gradient_steps = proof.step(
    "gradient-steps",
    sqrt(A(n)) >= n / (2 * sqrt(M)),
    given=[n <= horizon],
    induct=(n, 0),
    by=[
        first_order,
        constant_guess(k=n + 1),
        undamped(k=n + 1),
        pairing.gains(k=n + 1),
    ],
)
agd_growth = proof.step(
    "agd-growth",
    substitute(proximal_rates.grows.claim, {J: subroutines.AGD.J}),
    given=[k <= horizon],
    by=[first_order, have(spent(k) > 0, proximal.spends), gradient_steps(n=k)],
)

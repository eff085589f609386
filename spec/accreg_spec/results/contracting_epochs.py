"""Lemma 3.2: once each epoch contracts by 1/4, the regularisers' gradients add up to little.

This is a shorter proof than the paper's: the triangle inequality bounds the distance to each centre.
`regularizer_drift` has the printed proof and the result.
"""

from sympy import Eq, Rational

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.language import Proof, have, last_term, no_terms, norm, substitute, total
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.regularized_epochs import drift, error, i, increment, n, pull, weight, x, x_star, z
from accreg_spec.symbols import S, q, s, sigma, sigma_1

proof = Proof("lemma-3.2", ambient=[epochs.power])
some_epochs = proof.assume("some-epochs", S >= 1, line=479)
contraction = proof.assume(
    "contraction", error(s) <= framework.contraction * error(s - 1), over=[s], given=[s <= S], line=479
)
HYPOTHESES = [*epochs.SETTING, epochs.near_start, some_epochs, contraction]

# The lemma's condition on a point z of the last epoch.
close = norm(z - x_star(S)) <= framework.contraction * error(S - 1)
_reach = Rational(5, 3)

decay = proof.step(
    "decay", error(n) <= error(0) / 4**n, given=[n <= S], induct=(n, 0), by=[contraction(s=n + 1)]
)
hop = proof.step(
    "hop",
    norm(z - x(s - 1)) <= norm(z - x_star(s)) + error(s - 1),
    given=[s <= S],
    by=[epochs.closer, axioms.triangle(u=z - x_star(s), v=x_star(s) - x(s - 1))],
)
path = proof.step(
    "path",
    norm(x(n) - x(i - 1)) + _reach * error(n) <= _reach * error(i - 1),
    given=[n >= i - 1, n <= S],
    induct=(n, i - 1),
    by=[
        contraction(s=n + 1),
        hop(s=n + 1, z=x(n + 1)),
        axioms.triangle(u=x(n + 1) - x(n), v=x(n) - x(i - 1)),
    ],
)
to_centre = proof.step(
    "to-centre",
    norm(z - x(i - 1)) <= _reach * error(0) / 4 ** (i - 1),
    given=[i <= S, close],
    by=[path(n=S - 1), hop(s=S), decay(n=i - 1), axioms.triangle(u=z - x(S - 1), v=x(S - 1) - x(i - 1))],
)
each_pull = proof.step(
    "each-pull",
    pull(i, z) <= increment(i) * (_reach * error(0) / 4 ** (i - 1)) ** (q - 1),
    given=[i <= S, close],
    by=[epochs.increasing(s=i), to_centre],
)

_shares = total(substitute(framework.drift_epoch, {framework.increment: increment(i), s: i}), i, 1, S)
allowed_drift = substitute(framework.drift_last, {sigma: weight(S)}) + _shares
within_shares = proof.step(
    "within-shares",
    drift(z) <= _shares,
    given=[close],
    termwise=i,
    by=[
        have(2 * (4 * _reach) ** (q - 1) <= framework.drift_radius ** (q - 1)),
        epochs.increasing(s=i),
        epochs.near_start,
        each_pull,
    ],
)
bound = proof.step("bound", drift(z) <= allowed_drift, given=[close], by=[some_epochs, within_shares])

# The schedule of Theorem 3.4 and of Algorithm 4.1, for which the sum has a closed form.
doubling = proof.assume(
    "doubling", Eq(weight(s), framework.doubling_sigma), over=[s], given=[s <= S], line=625
)
_unit = sigma_1 * (_reach * error(0)) ** (q - 1)
doubling_sum = proof.step(
    "doubling-sum",
    drift(z, 1, s) <= _unit * (1 + 2 ** (1 - q) - 2 ** ((1 - q) * s)),
    given=[s <= S, close],
    induct=(s, 1),
    base=[
        last_term(drift(z, 1, 1)),
        no_terms(drift(z, 1, 0)),
        have(pull(1, z) <= _unit, each_pull(i=1), epochs.no_weight, doubling(s=1)),
    ],
    by=[
        last_term(drift(z, 1, s + 1)),
        have(
            pull(s + 1, z) <= _unit * (2 ** ((1 - q) * s) - 2 ** ((1 - q) * (s + 1))),
            each_pull(i=s + 1),
            doubling,
            doubling(s=s + 1),
        ),
    ],
)
doubling_bound = proof.step(
    "doubling-bound",
    drift(z) <= (1 + 2 ** (1 - q)) * _unit,
    given=[close],
    by=[some_epochs, doubling_sum(s=S)],
)

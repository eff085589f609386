"""Two tests that end an epoch before the last without knowing x_s*.

Each gives the contraction by 1/4 and `epoch_gap`, which is all that the two theorems ask of such an epoch.
"""

from sympy import And

from accreg_spec import axioms
from accreg_spec.formulas import framework, subroutines
from accreg_spec.language import Proof, Result, Statement, have, norm, subgradient, substitute
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.regularized_epochs import F, gap_at, in_epoch, radius, u, weight, x, x_star, z
from accreg_spec.results.runs_on_a_line import quadratic_run
from accreg_spec.symbols import S, q, r, s

_moved, _left = norm(z - x(s - 1)), norm(z - x_star(s))
_done = And(_left <= framework.contraction * radius(s), gap_at(s, z) <= in_epoch(framework.epoch_gap, s))
_passes = [
    s <= S,
    subgradient(F(s), z, u),
    norm(u) <= in_epoch(substitute(framework.exit_gradient, {r: _moved}), s),
]

proof = Proof("early-exit", ambient=[epochs.power])
near = proof.step(
    "near", _left <= _moved / framework.exit_ratio, given=_passes, by=[epochs.positive_weight, epochs.located]
)
by_gradient = proof.step(
    "by-gradient",
    _done,
    given=_passes,
    by=[
        have(
            And(_moved / framework.exit_ratio <= radius(s) / 4, _left <= radius(s) / 4),
            near,
            axioms.triangle(u=z - x_star(s), v=x_star(s) - x(s - 1)),
        ),
        epochs.small_gradient(R=radius(s)),
    ],
)
by_weight = proof.step(
    "by-weight",
    _done,
    given=[
        s <= S,
        weight(s) > 0,
        gap_at(s, z) <= in_epoch(subroutines.estimate_gap, s),
        in_epoch(subroutines.exit_weight, s) <= subroutines.A,
    ],
    by=[
        have(in_epoch(subroutines.estimate_gap, s) <= in_epoch(framework.scheduled_gap, s)),
        have(in_epoch(framework.scheduled_gap, s) <= in_epoch(framework.epoch_gap, s), q - 1 >= 1),
        epochs.contracts(R=radius(s)),
    ],
    note="The bound on the gap is that of the estimate-sequence envelope.",
)

RESULT = Result(
    "early-exit",
    "A small subgradient, or a large weight, may end an epoch",
    0,
    printed=Statement(epochs.SETTING, [by_gradient, by_weight], quadratic_run([1, 2])),
    links=[],
)

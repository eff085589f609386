"""Algorithm 4.1 stops under the repaired test, within the iterations of `parameter_free.iterations`."""

from sympy import Expr, Max, Rational

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.formulas import parameter_free as formulas
from accreg_spec.formulas.parameter_free import L_k, L_max, adaptive_count
from accreg_spec.language import Proof, Term, have, substitute
from accreg_spec.results import adaptive_epochs as run
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.adaptive_epochs import spent
from accreg_spec.results.regularized_epochs import length, n
from accreg_spec.symbols import L_0, L, N, S, q, s, sigma, sigma_1, theta

proof = Proof("thm-4.1", ambient=[epochs.power, run.started])

_size = (L_max / sigma_1) ** (1 / q)
_decay = framework.tensor_ratio


def longest(epoch: Term) -> Expr:
    """What the epoch rule asks when the estimate is at its cap."""
    return substitute(formulas.epoch_rule, {L_k: L_max, sigma: substitute(formulas.epoch_sigma, {s: epoch})})


epoch_length = proof.step(
    "epoch-length",
    length(s) <= longest(s) + 1,
    given=[s <= S],
    cases={
        length(s) <= 2: [],
        length(s) >= 3: [
            run.doubling,
            have(
                run.in_epoch(formulas.epoch_rule, s, length(s) - 1) - 1 <= longest(s) - 1,
                run.doubling,
                run.capped(k=length(s) - 1),
            ),
            run.shortest(k=length(s) - 1),
        ],
    },
)

# Each epoch also spends up to 4 iterations on rounding, and there are at most max{1, size} epochs.
_share = adaptive_count - 4
_lead = 2 * formulas.epoch_factor * (q / 4) ** (1 / q)
series = proof.step("series", _lead <= _share * (1 - _decay), given=[q >= 2], alone=True)
_unit = _size * _decay**n
partial_count = proof.step(
    "partial-count",
    spent(n) <= _share * (_size - _unit) + 4 * n,
    given=[n <= S],
    induct=(n, 0),
    base=[run.nothing_spent],
    by=[
        have(_lead * _unit <= _share * (1 - _decay) * _unit, series),
        epoch_length(s=n + 1),
        run.spending(s=n + 1),
    ],
)

late_stop = proof.step(
    "late-stop",
    s + 1 <= _size,
    given=[q >= 2, N >= 2, formulas.TERMINATION["repaired"] <= L_max],
    by=[
        have(2**s <= _size, 2 * N - 1 >= 3, q - 1 / q >= Rational(3, 4) * q),
        axioms.bernoulli(a=2, e=s),
    ],
    alone=True,
)
few_epochs = proof.step(
    "few-epochs",
    Max(1, _size) >= S,
    cases={
        S <= 1: [],
        S >= 2: [
            run.long_enough(s=S - 1),
            run.went_on["repaired"](s=S - 1),
            run.capped(s=S - 1, k=2 * length(S - 1)),
            late_stop(s=S - 1, N=length(S - 1)),
        ],
    },
)

_bound = formulas.iterations / adaptive_count
count = proof.step(
    "count",
    spent(S) <= formulas.iterations,
    by=[
        have(_size <= _bound),
        have(_bound >= 1),
        have(_share >= 0),
        partial_count(n=S),
        few_epochs,
    ],
)
SCALING = [
    proof.scale_free("cap-scale", formulas.estimate_cap, [L, L_0, theta], degree=1),
    proof.scale_free("count-scale", formulas.iterations, [L_max, sigma_1]),
]

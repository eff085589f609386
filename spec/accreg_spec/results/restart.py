"""Proposition 5.1: restarts on a uniformly convex objective converge linearly, sublinearly or superlinearly.

Algorithm 3.1 takes no budget, so the printed Algorithm 5.1 does not say where a restart ends. Each witness
against a printed total ends its one restart at the minimiser, which no reading could improve on.
"""

from sympy import And, Eq, Expr, Rational, exp, log
from sympy.logic.boolalg import Boolean

from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.uniformly_convex import budget_slope, condition, degree, local_order, modulus
from accreg_spec.language import Fact, Proof, Result, Statement, Values, Witness, big_o, convex, smooth, value
from accreg_spec.language.proof import scale
from accreg_spec.results import restart_calls, restart_links, restart_runs, restart_totals, uniform_growth
from accreg_spec.results.regularized_epochs import length, z
from accreg_spec.results.repeated_runs import T, all_spent, f, t
from accreg_spec.results.restart_links import phase_one
from accreg_spec.results.restart_runs import g, h
from accreg_spec.results.runs_on_a_line import listed, quadratic_run
from accreg_spec.results.uniform_growth import at, residual
from accreg_spec.symbols import C_A, L, eps, grad_0, p, q

proof = Proof("prop-5.1")

composite = proof.assume(
    "composite",
    And(Eq(value(f, z), value(g, z) + value(h, z)), convex(g), convex(h), smooth(g, p, 1, L)),
    over=[z],
    line=1028,
)
budgeted = proof.assume(
    "budgeted",
    Eq(all_spent(t), all_spent(t - 1) + at(formulas.restart_budget, residual(t - 1))),
    over=[t],
    given=[t <= T],
    line=1046,
)

_hidden = big_o(p, degree)


def _printed_total(regime: str, case: Boolean, bound: Expr, line: int, values: Values, note: str) -> Fact:
    return proof.step(
        f"printed-{regime}-total",
        all_spent(T) <= _hidden * bound,
        given=[case],
        line=line,
        note=note,
        witness=Witness(values, "run"),
    )


_sublinear = condition * (degree / modulus) ** -budget_slope * (1 / eps) ** -budget_slope
_level = modulus / (degree * eps) * (modulus / (degree * L)) ** ((degree - 1) / (p + 1 - degree))
_totals = [
    _printed_total(
        "linear",
        Eq(degree, p + 1),
        condition * log(grad_0 / eps),
        1071,
        restart_runs.on_simple_square(1 / (8 * _hidden**2)),
        "The bound tends to 0 with L, and also as eps rises to |nu_0|, but a restart is still needed.",
    ),
    _printed_total(
        "sublinear",
        degree > p + 1,
        _sublinear,
        1077,
        restart_runs.on_quartic((8 * _hidden) ** Rational(3, 2)),
        "The factor q / sigma is upside down, so scaling f and eps up sends the bound to 0.",
    ),
    _printed_total(
        "superlinear",
        degree < p + 1,
        log(log(_level)) / log(local_order) + phase_one,
        1083,
        restart_runs.on_square(2, Rational(1, 2), exp(-Rational(1, 8)) / 2, start=Rational(1, 2)),
        "The double logarithm can be negative, and the whole bound with it.",
    ),
]
printed_scale = proof.scale_free(
    "printed-sublinear-scale",
    _sublinear,
    [L, modulus, eps],
    given=[degree > p + 1],
    witness={p: 1, degree: 4, L: 1, modulus: 1, eps: 1, scale: 8},
    line=1077,
)

# One repaired restart on x^2 / 2 from 1: two exact epochs, of 16 and 8 iterations, which end at 1/5.
_call = {**quadratic_run([Rational(1, 4), 1]), eps: Rational(1, 2), length: listed([1, 16, 8])}
_example: Values = {
    **restart_runs.on_square(1, 1, Rational(1, 2), end=Rational(1, 5)),
    **restart_calls.calls.values(lambda number: _call),
    q: 2,
    C_A: 2,
    all_spent: listed([0, 32]),
}

RESULT = Result(
    "prop-5.1",
    "Restarts under uniform convexity",
    1065,
    printed=Statement(
        [*uniform_growth.HYPOTHESES, composite, restart_calls.nothing_spent, budgeted],
        _totals,
        restart_runs.on_square(1, 1, Rational(1, 2)),
    ),
    links=[printed_scale, *restart_links.LINKS],
    repaired=Statement(restart_calls.HYPOTHESES, restart_totals.CLAIMS, _example),
    repair=(
        "Test eps first. Run the repaired Algorithm 3.1 in full, with D = (q |nu| / (2 sigma))^(1/(q-1)) "
        "and target min{|nu|/2, L D^p}. A restart then costs at most 12 ((p+1) max{2, c_A}^2)^(2/(3p+1)) "
        "m_k iterations. The three totals need positive parts and a term for the restarts themselves, and "
        "the second needs sigma/q in place of q/sigma."
    ),
    extras=restart_totals.SCALING,
)

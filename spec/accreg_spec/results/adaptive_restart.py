"""Theorem 5.2: Algorithm 5.2 guesses the modulus of uniform convexity. The statement and its printed proof.

In the links, `earlier` and `later` are the gradient's norms before and after a call, and `guess` is
sigma_{p+1,t-1}.
"""

from sympy import Eq, Expr, Rational, Symbol

from accreg_spec.formulas import parameter_free
from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.parameter_free import estimate_scale
from accreg_spec.formulas.uniformly_convex import degree, guess, guess_0, modulus
from accreg_spec.language import Proof, Result, Statement, Term, Values, Witness, big_o, substitute, total
from accreg_spec.results import adaptive_epochs as run
from accreg_spec.results import adaptive_restart_count as counted
from accreg_spec.results import adaptive_runs
from accreg_spec.results.adaptive_restart_count import calls, failures, guessed, returned
from accreg_spec.results.repeated_runs import T, all_spent, f, t
from accreg_spec.results.restart_budgets import earlier, later
from accreg_spec.results.runs_on_a_line import listed
from accreg_spec.results.uniform_growth import at, point, residual, slope
from accreg_spec.symbols import C_A, L_0, L, dist, eps, grad_0, p, q, sigma_1, theta

proof = Proof("thm-5.2")
new_point = proof.assume("new-point", Eq(residual(t), returned(t)), over=[t], given=[t <= T - 1], line=1167)

_printed_calls = formulas.printed_lowerings + formulas.printed_restarts


def _one_call(first_guess: Expr) -> Values:
    """On x^2 / 2 from 1, the first call already meets eps = 1/2."""
    weight = first_guess / 54
    points = listed([1, weight / (1 + weight)])
    return {
        **adaptive_runs.FIRST_ORDER,
        **calls.values(lambda number: adaptive_runs.short_run(weight, 1)),
        T: 1,
        f: adaptive_runs.half_square,
        degree: 2,
        modulus: 1,
        grad_0: 1,
        eps: Rational(1, 2),
        guess_0: first_guess,
        guessed: listed([first_guess]),
        point: points,
        slope: points,
        returned: points,
        failures: listed([0]),
        all_spent: listed([0, 4]),
    }


_small_guess = Witness(
    _one_call(Rational(1, 4**6)), "run", "A first guess that is too small is never raised."
)

_accuracy = substitute(parameter_free.accuracy, {sigma_1: formulas.call_sigma, q: p + 1})
_promised = guess * earlier / (2 * modulus)
_gain = later <= _promised
proof.step("call-gradient", _accuracy <= guess / (p + 1) * dist**p, line=1189)
proof.step(
    "call-gain",
    guess / (p + 1) * dist**p <= _promised,
    given=[dist <= substitute(at(formulas.distance, earlier), {degree: p + 1})],
    line=1190,
)
_first, _second = Symbol("L_1", positive=True), Symbol("L_2", positive=True)
proof.step(
    "same-cap",
    _second <= parameter_free.estimate_cap,
    given=[
        _first <= parameter_free.estimate_cap,
        _second <= substitute(parameter_free.estimate_cap, {L_0: _first}),
    ],
    line=1192,
    note="Call t starts from L_{t-1}, not L_0, so Assumption 3 lets the cap grow by c_A in each call.",
    witness={p: 1, L: 1, L_0: 1, theta: 0, C_A: 2, _first: 2, _second: 4},
)
proof.step("failure-overestimates", guess > modulus, given=[_gain, later > earlier / 2], line=1196)
proof.step(
    "lowerings",
    failures(T - 1) <= formulas.printed_lowerings,
    line=1199,
    note="It needs a positive part.",
    witness=_small_guess,
)
proof.step(
    "success-underestimates",
    guess <= modulus,
    given=[_gain, later <= earlier / 2],
    line=1200,
    note="This is the converse of line 1196. The count does not need it.",
    witness={guess: 4, modulus: 1, earlier: 1, later: Rational(1, 4)},
)
proof.step(
    "failure-keeps-progress",
    later <= earlier,
    given=[_gain, later > earlier / 2],
    line=1202,
    note="The count of halvings needs this, but line 1190 lets a failed call raise the gradient.",
    witness={guess: 16, modulus: 1, earlier: 1, later: 8},
)
proof.step(
    "calls",
    _printed_calls >= T,
    line=1203,
    note="Both terms need positive parts, and the better of the two points must be kept.",
    witness=_small_guess,
)


def _cost(of_guess: Term) -> Expr:
    return (estimate_scale / of_guess) ** (1 / (p + 1))


_factor = 3 * (p + 1) * 9**p
proof.step(
    "factor-out",
    Eq(
        total(_factor * _cost(guessed(t - 1)), t, 1, T),
        _factor * estimate_scale ** (1 / (p + 1)) * total((1 / guessed(t - 1)) ** (1 / (p + 1)), t, 1, T),
    ),
    termwise=t,
    line=1205,
)
proof.step(
    "cost-by-modulus",
    total(_factor * _cost(guessed(t - 1)), t, 1, T)
    <= _factor * (_cost(modulus) * failures(T - 1) + _cost(modulus / 4) * (T - failures(T - 1))),
    line=1206,
    note="A call that succeeds may have the guess sigma_0, however small: write min{sigma_0, sigma/4}.",
    witness=_small_guess,
)
proof.step(
    "lowered-guess-overestimates",
    formulas.lowered_guess > modulus,
    given=[guess > modulus],
    line=1211,
    note="It holds for sigma_{p+1,t-1}, which is what the sum needs, but not for sigma_{p+1,t}.",
    witness={guess: 2, modulus: 1},
)
proof.step(
    "guess-stays-large",
    guessed(T - 1) >= modulus / 4,
    line=1214,
    note="Write min{sigma_0, sigma/4} for sigma/4.",
    witness=_small_guess,
)
_links = list(proof.links)

printed_count = proof.step(
    "printed-count",
    all_spent(T) <= big_o(p, C_A) * _cost(modulus) * _printed_calls,
    line=1181,
    note="The bound is negative for a small first guess, and a positive part would leave it too small.",
    witness=_small_guess,
)

RESULT = Result(
    "thm-5.2",
    "Restarts without the modulus of uniform convexity",
    1176,
    printed=Statement(
        [
            *counted.SHARED,
            *calls.hypotheses(run.HYPOTHESES["printed"]),
            counted.stopped["printed"],
            new_point,
        ],
        [printed_count],
        _small_guess.values,
    ),
    links=_links,
    repaired=Statement(
        counted.HYPOTHESES, [counted.few_calls, counted.call_cost, counted.count], _one_call(Rational(1))
    ),
    repair=(
        "Call the repaired Algorithm 4.1, always with the floor L_0. Test eps first, keep the guess on "
        "success, and keep the better of the two points. There are then at most [log_4(sigma_0/sigma)]+ + "
        "[log_2(|grad f(x_0)|/eps)]+ calls, where [x]+ = max{0, ceil x}. With M = c_A max{pL, L_0, "
        "theta}, each takes at most 50 max{1, 3 (p+1) 9^p M / min{sigma_0, sigma/4}}^(1/(p+1)) "
        "iterations."
    ),
    extras=[counted.secant, *counted.SCALING],
)

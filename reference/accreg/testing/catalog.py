"""Every contract that the monitor checks: what it says, its proved constant, and the runs that meet it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from sympy import Expr

from accreg.methods.catalog import ADAPTIVE, CUBIC
from accreg.spelling import choose
from accreg.subroutines.catalog import SUBROUTINES, Inner
from accreg.testing.trials import SETUPS, Setup
from accreg_spec.formulas import acnm, cubic_ar, framework, parameter_free, uniformly_convex
from accreg_spec.symbols import C_A


@dataclass(frozen=True)
class Contract:
    """`constant` is the factor K in `says`. A rule is met or not, and has no ratio for a search to raise."""

    id: str
    says: str
    setups: tuple[Setup, ...]
    constant: Expr | None = None
    is_rule: bool = False


class _Among:
    """Makes the contracts of the setups that pass a test."""

    def __init__(self, test: Callable[[Setup], bool]) -> None:
        self._setups = tuple(filter(test, SETUPS))

    def bound(self, name: str, says: str, constant: Expr | None = None) -> Contract:
        return Contract(name, says, self._setups, constant)

    def rule(self, name: str, says: str) -> Contract:
        return Contract(name, says, self._setups, is_rule=True)


def _methods(*names: str) -> _Among:
    return _Among(lambda setup: setup.method in names)


def _inner(test: Callable[[Inner], bool], methods: Iterable[str] = ("ar", "restart")) -> _Among:
    return _Among(
        lambda setup: setup.method in methods and test(SUBROUTINES[setup.subroutine or "adaptive-tensor"])
    )


def _epochs(among: _Among, result: str, closer: str | None, contraction: str) -> list[Contract]:
    nearer = "|x_s* - x_{s-1}| <= |x_{s-1}* - x_{s-1}|"
    return [
        among.rule(f"{result}/schedule", "sigma_s, the centres and the lengths are those that are due"),
        among.rule(f"{result}/early-exit", "an epoch ends early only with its certificate"),
        *([among.bound(f"{closer}/closer-start", nearer)] if closer else []),
        among.bound(
            f"{contraction}/contraction", "|x_s - x_s*| <= K |x_{s-1} - x_s*|", framework.contraction
        ),
    ]


def _totals(among: _Among, result: str, first: Expr, second: Expr) -> list[Contract]:
    return [
        among.bound(f"{result}/distance", "|x_0 - x_1*| <= D"),
        among.bound(f"{result}/first-term", "the last subproblem's gradient <= K eps", first),
        among.bound(f"{result}/second-term", "the regulariser's gradient <= K eps", second),
        among.bound(f"{result}/gradient", "the answer's gradient <= eps"),
        among.bound(f"{result}/count", "the iterations are within the count"),
    ]


def _section_2() -> list[Contract]:
    steps, accelerated, whole = _methods(*CUBIC), _methods("acnm", "cubic-ar"), _methods("cubic-ar")
    rate = "gap + |grad|^(3/2) / sqrt(3 L) <= K L R^3 / (k (k+1) (k+2))"
    return [
        steps.rule("lemma-2.1/cubic-step", "each iterate is the cubic step"),
        steps.bound("lemma-2.1/taylor-bound", "the model's gradient errs by at most L r^2 / 2"),
        _methods("cubic-newton").rule("lemma-2.1/descent", "f does not rise"),
        accelerated.bound("lemma-2.1/lower-relation", "R^1_k"),
        accelerated.bound("lemma-2.1/upper-relation", "R^2_k"),
        accelerated.bound("lemma-2.1/rate", rate, acnm.rate),
        *_epochs(whole, "prop-2.2", "prop-2.2", "prop-2.2"),
        *_totals(whole, "prop-2.2", cubic_ar.first_share, cubic_ar.second_share),
    ]


def _section_3() -> list[Contract]:
    every, whole = _methods("ar", "restart", *ADAPTIVE), _methods("ar", "restart")
    first, second = _inner(lambda inner: inner.assumption != 2), _inner(lambda inner: inner.assumption == 2)
    return [
        every.bound("lemma-3.1/uniform-convexity", "the subproblem is as convex as its regulariser"),
        every.bound("lemma-3.1/smoothness", "the regulariser's Hoelder constant holds"),
        whole.bound("lemma-3.2/closer-start", "|x_s* - x_{s-1}| <= |x_{s-1}* - x_{s-1}|"),
        whole.bound("lemma-3.2/drift", "the regulariser's gradient is within the lemma's sum"),
        first.bound("lemma-3.3/assumption-1-gap", "gap <= K L R^q / (k-1)^q", C_A),
        first.bound("thm-3.4/assumption-1-window", "least subgradient <= K L R^(q-1) / (N-1)^(q-1)", C_A),
        *_epochs(first, "thm-3.4", None, "lemma-3.3"),
        *_totals(first, "thm-3.4", framework.tensor_first_share, framework.tensor_second_share),
        second.bound("lemma-3.6/assumption-2-gap", "gap <= K L R^(p+1) / k^((3p+1)/2)", C_A),
        second.bound("thm-3.7/assumption-2-window", "least subgradient <= K L R^p / N^(3p/2)", C_A),
        *_epochs(second, "thm-3.7", None, "lemma-3.6"),
        *_totals(second, "thm-3.7", framework.optimal_first_share, framework.optimal_second_share),
    ]


def _corollary(result: str) -> list[Contract]:
    def among(test: Callable[[Inner], bool]) -> _Among:
        return _inner(lambda inner: inner.corollary == result and test(inner), ("ar", "restart", *ADAPTIVE))

    every, fixed = among(lambda inner: True), among(lambda inner: inner.assumption != 3)
    contracts = [
        every.rule(f"{result}/subgradient", "the reported vector is a subgradient"),
        among(lambda inner: not inner.second_order).bound(f"{result}/taylor-bound", "Taylor's bound for L"),
        among(lambda inner: not inner.second_order and inner.assumption != 3).rule(
            f"{result}/step", "the point minimises the step's model"
        ),
        fixed.bound(f"{result}/step-error", "the step is near a proximal step"),
        among(lambda inner: inner.variant is None).bound(f"{result}/progress", "the step makes its progress"),
        every.bound(f"{result}/potential", "the envelope's potential"),
        fixed.bound(f"{result}/growth", "the weights A_k grow at the promised rate"),
    ]
    return [contract for contract in contracts if contract.setups]


def _section_4() -> list[Contract]:
    every, guessing, race = _methods(*ADAPTIVE), _methods("guess-and-check", "auto"), _methods("auto")
    accuracy, count = "gradient <= K sigma_1 (9 dist)^(q-1)", "iterations <= K max(1, L_max / sigma_1)^(1/q)"
    return [
        *_epochs(every, "thm-4.1", "thm-4.1", "thm-4.1"),
        every.bound("thm-4.1/assumption-3-cap", "L_{s,k} <= K max(p L, L_0, theta)", C_A),
        every.bound("thm-4.1/assumption-3-gap", "gap <= L_{s,k} R^q / (k-1)^q"),
        every.bound("thm-4.1/assumption-3-window", "least subgradient <= L_{s,2N} R^(q-1) / (2N-1)^(q-1/q)"),
        every.rule("thm-4.1/epoch-rule", "an epoch ends exactly when its rule is met"),
        every.rule("thm-4.1/termination", "the run stops exactly when its test is met"),
        every.bound("thm-4.1/accuracy", accuracy, parameter_free.accuracy_factor),
        every.bound("thm-4.1/count", count, parameter_free.adaptive_count),
        *_rounds(guessing, "thm-4.2"),
        guessing.bound("thm-4.2/first-guess", "D_0 <= dist"),
        guessing.bound("thm-4.2/count", "the iterations are within the count"),
        race.rule("thm-4.2/newton-subgradient", "the reported vector is a subgradient"),
        race.bound("thm-4.2/newton-taylor-bound", "Taylor's bound for L"),
        race.rule("thm-4.2/newton-descent", "f does not rise along the Newton sequence"),
    ]


def _rounds(among: _Among, result: str) -> list[Contract]:
    return [
        among.rule(f"{result}/parameters", "each round has the parameters that are due"),
        among.rule(f"{result}/termination", "the rounds go on exactly while the gradient exceeds eps"),
    ]


def _section_5() -> list[Contract]:
    contracts, fixed = [], _methods("restart")
    for result, among in (("prop-5.1", fixed), ("thm-5.2", _methods("adaptive-restart"))):
        contracts += [
            *_rounds(among, result),
            among.bound(
                f"{result}/halving", "a round's gradient <= K times the last", uniformly_convex.halving
            ),
            among.bound(f"{result}/round-count", "a round's iterations are within their count"),
            among.bound(f"{result}/rounds", "the rounds are within their count"),
        ]
    return [
        *contracts,
        fixed.bound("prop-5.1/superlinear", "a round's gradient <= L D^p"),
        fixed.bound("prop-5.1/count", "the iterations are within the count of their regime"),
    ]


def _number(contract: Contract) -> str:
    return contract.id.partition("/")[0].partition("-")[2]


_LISTED = [*_section_2(), *_section_3(), *_section_4(), *_section_5()]
_LISTED += [contract for result in ("cor-3.5", "cor-3.8", "cor-3.9") for contract in _corollary(result)]
CONTRACTS = {contract.id: contract for contract in sorted(_LISTED, key=_number)}


def chosen(names: Iterable[str]) -> list[Contract]:
    """The contracts that these ids or results name, or all of them. A misspelt name gets a suggestion."""
    known = [*dict.fromkeys(name.partition("/")[0] for name in CONTRACTS), *CONTRACTS]
    given = {choose(str(name), known, "contract") for name in ([names] if isinstance(names, str) else names)}
    return [
        contract
        for name, contract in CONTRACTS.items()
        if not given or name in given or name.partition("/")[0] in given
    ]

"""What is known at one point of a proof, and the only way to add a goal to it: by proving it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sympy import Basic, sympify
from sympy.logic.boolalg import Boolean

from accreg_proofs.decide import decide
from accreg_proofs.premises import Evidence, Premises, conjuncts
from accreg_proofs.syntax import check, conditions, range_conditions
from accreg_spec.language.terms import Replacement, substitute


class Stuck(Exception):
    """A goal could not be proved."""

    def __init__(self, goal: Boolean, role: str, premises: Premises) -> None:
        super().__init__(f"cannot prove {role}: {goal}")
        self.goal, self.premises = goal, premises


@dataclass(frozen=True)
class Context:
    premises: Premises = field(default_factory=lambda: Premises([]))
    evidence: list[Evidence] = field(default_factory=list)  # shared by all the contexts of one proof
    persist: Callable[[], bool] = lambda: True  # whether a hard goal is worth the costly round

    def assuming(self, *formulas: Boolean) -> "Context":
        for formula in formulas:
            check(formula)
        return replace(self, premises=self.premises.plus(*formulas))

    def prove(self, goal: Boolean, role: str, replacement: Replacement | None = None) -> Boolean:
        """Prove the goal after the replacement, and return it.

        Its domain conditions are taken first, since sympy may cancel a zero denominator as it substitutes.
        """
        self.require_defined(goal, role, replacement)
        instance = substitute(goal, replacement) if replacement else goal
        check(instance)
        for part in conjuncts(instance):
            self._close(part, role)
        return instance

    def require_defined(self, term: Basic, role: str, replacement: Replacement | None = None) -> None:
        for condition in conditions(term):
            within = [substitute(limit, replacement or {}) for limit in condition.within]
            formula = substitute(condition.formula, replacement or {})
            check(formula)
            local = self.assuming(*within) if within else self
            local._close(formula, f"that {role} is defined")

    def require_in_range(self, terms: Replacement, role: str) -> None:
        for holder, value in terms.items():
            term = sympify(value, strict=True)
            needed = range_conditions(holder, term)
            self.require_defined(term, f"{holder} = {term} in {role}")
            for condition in needed:
                self._close(condition, f"the range of {holder} in {role}")

    def _close(self, goal: Boolean, role: str) -> None:
        evidence = decide(self.premises, goal, self.persist)
        if evidence is None:
            raise Stuck(goal, role, self.premises)
        self.evidence.append(evidence)

"""The rules of inference. `derive` returns only if the fact follows from the facts that it cites."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from sympy import Add, Dummy, Eq, Expr, Ge, Lambda, Le, Or, S, Symbol, sympify
from sympy.core.function import UndefinedFunction
from sympy.logic.boolalg import Boolean

from accreg_proofs import structure
from accreg_proofs.context import Context
from accreg_proofs.hints import Reader
from accreg_proofs.premises import Evidence
from accreg_proofs.syntax import Malformed, check, compared
from accreg_spec.constants import Named
from accreg_spec.language.facts import Hypothesis, Induction, Previous, Specialised, Step
from accreg_spec.language.proof import explicit
from accreg_spec.language.terms import (
    Objective,
    Replacement,
    Total,
    Vector,
    big_o,
    sequences,
    substitute,
    variables,
)

_HIDDEN = Symbol("the_constant", positive=True)


def derive(
    fact: Step | Specialised, constants: Mapping[Symbol, Expr], persist: Callable[[], bool]
) -> list[Evidence]:
    derivation = _Derivation(fact, constants, Context(persist=persist))
    if isinstance(fact, Step):
        derivation.step(fact)
    else:
        derivation.specialised(fact)
    return derivation.root.evidence


class _Derivation(Reader):
    # Steps.

    def step(self, step: Step) -> None:
        claim = _claim(step)
        for formula in (claim, *step.given):
            check(formula)
        context = self._open(step.ambient, map(self._valued, step.given), claim)
        if step.constant is not None:
            self._terms({_HIDDEN: step.constant}, context, "the O()")
        if step.induction:
            self._induct(step, claim, context, step.induction)
        elif step.termwise is not None:
            self._termwise(step, claim, context, step.termwise)
        else:
            self._conclude(step, context, claim)

    def _conclude(self, step: Step, start: Context, claim: Boolean, at: Replacement | None = None) -> None:
        context = self._follow(start, step.by)
        cases = list(step.cases)
        if step.only and not cases:
            cases = [(compared(Eq, step.only[0], value), ()) for value in step.only[1]]
        if not cases:
            self._prove(context, claim, "the claim", at)
            return
        for case, _ in cases:
            context.require_defined(case, "a case", self.constants)
        self._prove(context, Or(*(case for case, _ in cases)), "that the cases cover everything")
        for case, hints in cases:
            inside = self._follow(
                context.assuming(self._valued(case)), hints, start.assuming(self._valued(case))
            )
            self._prove(inside, claim, f"the claim in the case {case}", at)

    def _induct(self, step: Step, claim: Boolean, context: Context, induction: Induction) -> None:
        n, start = induction.variable, self._valued(induction.start)
        self._require_generic([n], step)
        if not n.is_integer or n in variables(start) or step.termwise is not None:
            raise Malformed(
                f"an induction needs an integer variable and a start without it, unlike {n} from {start}"
            )
        # The start may be any integer in the variable's range, whatever the conditions say at n.
        outside = self._follow(self.root, step.ambient).assuming(
            *(self._valued(each) for each in step.given if not each.has(n))
        )
        self._terms({n: induction.start}, outside, "the start of the induction")
        context.prove(compared(Le, start, n), "that the induction starts early enough")

        base = outside.assuming(*(self._valued(each, {n: start}) for each in step.given))
        self._prove(self._follow(base, induction.base), claim, "the base case", {n: start})

        onward = outside.assuming(
            compared(Ge, n, start), *(self._valued(each, {n: n + 1}) for each in step.given)
        )
        staged = replace(self, held=frozenset({n, *variables(start)}))
        staged._conclude(step, staged._follow(onward, [Previous({})]), claim, {n: n + 1})

    def _termwise(self, step: Step, claim: Boolean, context: Context, i: Symbol) -> None:
        self._require_generic([i], step)
        if i in variables(claim, *step.given):
            raise Malformed(f"{i} must be free to run over the sum's range")
        context.require_defined(claim, "the claim", self.constants)
        relation = self._valued(claim)
        if not isinstance(relation, Le | Ge | Eq):
            raise Malformed("a termwise claim is one comparison by <=, >= or Eq")
        low, high, terms, rest = _as_sums(relation.lhs - relation.rhs)
        context.require_in_range({i: low}, "the sum")
        context.prove(compared(type(relation), rest, 0), "the part of the claim outside the sums")
        each = [weight * whole.summand(i) for whole, weight in terms]
        sides = (
            Add(*(term for term in each if not term.could_extract_minus_sign())),
            -Add(*(term for term in each if term.could_extract_minus_sign())),
        )
        inside = context.assuming(compared(Le, low, i), compared(Le, i, high))
        self._conclude(step, inside, compared(type(relation), *sides))

    # Another result's fact.

    def specialised(self, fact: Specialised) -> None:
        replacement = {key: sympify(term, strict=True) for key, term in fact.replacement.items()}
        given = (*fact.context, *(substitute(each, replacement) for each in fact.source.given))
        if (fact.claim, fact.given) != (substitute(explicit(fact.source), replacement), given):
            raise Malformed(f"it is not what the replacement makes of {fact.source.id}")
        if any(isinstance(key, Named) for key in replacement):
            raise Malformed("a named constant cannot be replaced")
        start = self._open(fact.ambient, map(self._valued, fact.context), fact.claim)
        context = self._follow(start, fact.by)
        valued: dict[Symbol | UndefinedFunction, Expr] = {}
        for key, term in replacement.items():
            valued[key] = (
                self._terms({key: term}, context, fact.source.id)[key]
                if isinstance(key, Symbol)
                else self._function(key, term, context)
            )
        for condition in fact.source.given:
            context.require_defined(
                condition, f"a condition of {fact.source.id}", {**valued, **self.constants}
            )
        for hypothesis in structure.hypotheses(fact.source):
            if structure.is_discharged(hypothesis, fact):
                self._discharge(fact, hypothesis, valued, context, start)

    def _function(self, old: UndefinedFunction, new: Expr, context: Context) -> Expr:
        """A sequence may be replaced only by what is defined, and in its range, at every argument."""
        if not isinstance(new, Lambda):
            raise Malformed(f"{old} can be replaced only by a Lambda")
        taken = {each.name for each in variables(new, *context.premises.formulas)}
        anything = {each: _fresh(each, taken) for each in new.variables}
        context.require_defined(new.expr, f"the replacement of {old}", {**anything, **self.constants})
        context.require_in_range(
            {old(*anything.values()): self._valued(new.expr, anything)}, f"the replacement of {old}"
        )
        return Lambda(new.variables, self._valued(new.expr))

    def _discharge(
        self, fact: Specialised, hypothesis: Hypothesis, valued: Replacement, context: Context, start: Context
    ) -> None:
        outer = {key: term for key, term in valued.items() if key not in hypothesis.over}
        mentioned = [
            term
            for key, term in outer.items()
            if any(each.has(key) for each in (hypothesis.claim, *hypothesis.given))
        ]
        taken = variables(*fact.context).union(
            *(sympify(term, strict=True).free_symbols for term in mentioned)
        )
        if clash := sorted(map(str, taken & set(hypothesis.over))):
            raise Malformed(
                f"{hypothesis.id} is for all {clash[0]}, which the conditions or new terms also use"
            )
        self._require_generic(hypothesis.over, fact)
        given = [self._valued(each, outer) for each in hypothesis.given]
        inside = self._follow(
            context.assuming(*given), fact.discharge.get(hypothesis, ()), start.assuming(*given)
        )
        self._prove(inside, hypothesis.claim, f"the hypothesis {hypothesis.id}", outer)


def _fresh(variable: Symbol, taken: set[str]) -> Symbol:
    """A variable of the same sort about which nothing is known."""
    if not isinstance(variable, Vector | Objective):
        return Dummy(variable.name, real=True)
    return type(variable)(variable.name + "'" * max(map(len, taken)), **variable.assumptions0)


def _claim(step: Step) -> Boolean:
    hidden = step.claim.atoms(big_o)
    if step.constant is None:
        return step.claim
    allowed = {argument for each in hidden for argument in each.args}
    used = {symbol for symbol in variables(step.constant) if not isinstance(symbol, Named)}
    if len(hidden) != 1 or not used <= allowed or sequences(step.constant):
        raise Malformed(f"the constant {step.constant} must fill one O(), and depend only on its arguments")
    return explicit(step)


def _as_sums(difference: Expr) -> tuple[Expr, Expr, list[tuple[Total, Expr]], Expr]:
    """Read a term as sums over one range, each with a weight, plus a rest."""
    terms: list[tuple[Total, Expr]] = []
    rest = S.Zero
    pending = [(difference, S.One)]
    while pending:
        term, weight = pending.pop()
        holders = [factor for factor in term.args if factor.has(Total)] if term.is_Mul else []
        if isinstance(term, Total):
            terms.append((term, weight))
        elif isinstance(term, Add) and term.has(Total):
            pending += [(part, weight) for part in term.args]
        elif len(holders) == 1:
            pending.append(
                (holders[0], weight * term.func(*(each for each in term.args if each is not holders[0])))
            )
        else:
            rest += weight * term
    ranges = {whole.limits for whole, _ in terms}
    if len(ranges) != 1:
        raise Malformed("a termwise claim needs sums over one range")
    return *ranges.pop(), terms, rest

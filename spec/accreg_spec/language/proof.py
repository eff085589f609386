"""How a result is written down: its hypotheses, its steps, and its statement in each edition."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from sympy import Eq, Expr, Or, Symbol, sympify
from sympy.logic.boolalg import Boolean

from accreg_spec.language.facts import Fact, Hint, Hypothesis, Induction, Specialised, Step, Values, Witness
from accreg_spec.language.terms import Replacement, Term, big_o, substitute, variables

scale = Symbol("lambda", positive=True)


@dataclass(frozen=True)
class Statement:
    """What one edition asserts. `example` meets every hypothesis, which shows that they are consistent."""

    hypotheses: Sequence[Hypothesis]
    claims: Sequence[Fact]
    example: Values


@dataclass(frozen=True)
class Result:
    id: str
    title: str
    line: int
    printed: Statement
    links: Sequence[Fact]  # the steps of the printed proof
    repaired: Statement | None = None
    repair: str = ""  # what to write instead, in a few plain sentences
    extras: Sequence[Fact] = ()  # further facts, decided with the repaired constants


@dataclass
class Proof:
    """Names the facts of one result, and lends each step the `ambient` facts."""

    id: str
    ambient: list[Fact] = field(default_factory=list)
    links: list[Fact] = field(default_factory=list)

    def assume(
        self,
        name: str,
        claim: Boolean,
        *,
        line: int,
        over: Iterable[Symbol] = (),
        given: Iterable[Boolean] = (),
        ambient: bool = False,
        note: str = "",
    ) -> Hypothesis:
        hypothesis = Hypothesis(f"{self.id}/{name}", claim, tuple(given), line, note, tuple(over))
        if ambient:
            self.ambient.append(hypothesis)
        return hypothesis

    def step(
        self,
        name: str,
        claim: Boolean,
        *,
        given: Iterable[Boolean] = (),
        by: Iterable[Hint] = (),
        cases: Mapping[Boolean, Iterable[Hint]] | None = None,
        induct: tuple[Symbol, Term] | None = None,
        base: Iterable[Hint] = (),
        termwise: Symbol | None = None,
        only: tuple[Symbol, Iterable[int]] | None = None,
        constant: Term | None = None,
        witness: Witness | Values | None = None,
        line: int | None = None,
        note: str = "",
        alone: bool = False,
    ) -> Step:
        """Add a step. With `line` it is a link of the printed proof; `alone` leaves out the ambient facts."""
        restriction = only and (only[0], tuple(only[1]))
        limited = [Or(*(Eq(restriction[0], value) for value in restriction[1]))] if restriction else []
        step = Step(
            f"{self.id}/{name}",
            claim,
            (*given, *limited),
            line,
            note,
            by=tuple(by),
            ambient=() if alone else tuple(self.ambient),
            cases=tuple((case, tuple(hints)) for case, hints in (cases or {}).items()),
            induction=induct and Induction(induct[0], sympify(induct[1], strict=True), tuple(base)),
            termwise=termwise,
            only=restriction,
            constant=None if constant is None else sympify(constant, strict=True),
            witness=witness if witness is None or isinstance(witness, Witness) else Witness(witness),
        )
        if line is not None:
            self.links.append(step)
        return step

    def specialise(
        self,
        name: str,
        source: Fact,
        replacement: Replacement,
        *,
        given: Iterable[Boolean] = (),
        by: Iterable[Hint] = (),
        discharge: Mapping[Hypothesis, Sequence[Hint]] | None = None,
        note: str = "",
    ) -> Specialised:
        """Use a fact that was proved under other hypotheses, such as another result's claim."""
        context = tuple(given)
        return Specialised(
            f"{self.id}/{name}",
            substitute(explicit(source), replacement),
            (*context, *(substitute(condition, replacement) for condition in source.given)),
            note=note,
            source=source,
            replacement=replacement,
            context=context,
            by=tuple(by),
            ambient=tuple(self.ambient),
            discharge=discharge or {},
        )

    def scale_free(
        self,
        name: str,
        bound: Expr,
        scaled: Iterable[Symbol],
        *,
        degree: Term = 0,
        given: Iterable[Boolean] = (),
        by: Iterable[Hint] = (),
        witness: Witness | Values | None = None,
        line: int | None = None,
    ) -> Step:
        """Multiplying f, and with it each of `scaled`, by lambda multiplies `bound` by lambda^degree."""
        moved = substitute(bound, {symbol: scale * symbol for symbol in set(scaled) & variables(bound)})
        claim = Eq(moved, scale**degree * bound, evaluate=False)
        note = (
            "This compares the bound for lambda f and lambda eps with that for f and eps; lambda may cancel."
        )
        return self.step(name, claim, given=given, by=by, witness=witness, line=line, note=note)


def explicit(fact: Fact) -> Boolean:
    """The claim, with the step's own constant in place of the one that an O() hides."""
    if not isinstance(fact, Step) or fact.constant is None:
        return fact.claim
    return fact.claim.xreplace(dict.fromkeys(fact.claim.atoms(big_o), fact.constant))

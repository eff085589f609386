"""The constructors of problems. They check their arguments and keep every number exact."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import Any, Protocol, TypeAlias, runtime_checkable

from accreg.arithmetic.data import Data, Rows
from accreg.arithmetic.exact import Number, SparseRows, exact, exact_vector, require_whole
from accreg.arithmetic.scalars import text
from accreg.errors import InputError
from accreg.limits import MAX_DIMENSION, MAX_HESSIAN_DIMENSION, MAX_ORDER
from accreg.problems import separable
from accreg.problems.callables import Callables, Functions
from accreg.problems.custom_term import Custom, SimpleTerm
from accreg.problems.domain import dropped_conditions
from accreg.problems.linear_model import Logistic, PowerSum
from accreg.problems.objective import Objective
from accreg.problems.penalised import Penalised
from accreg.problems.problem import Problem, Recipe
from accreg.problems.quadratic_form import QuadraticForm
from accreg.problems.softmax import LogSumExp
from accreg.problems.symbolic import Symbolic
from accreg.problems.term import Term
from accreg.problems.user_code import Argument
from accreg.spelling import quoted
from accreg_spec.parsing import FormulaError, is_free_name, names_in, parse_formula

Numbers: TypeAlias = Iterable[Number]
AnyTerm: TypeAlias = Term | SimpleTerm | None


@runtime_checkable
class _Array(Protocol):
    """NumPy's, or one like it. Its lists are as deep as it has dimensions, hence the `Any`."""

    shape: tuple[int, ...]

    def tolist(self) -> Any: ...


def logistic(
    A: Rows,
    b: Numbers,
    *,
    l2: Number = 0,
    l1: Number = 0,
    intercept: bool = False,
    normalize: bool = False,
    h: AnyTerm = None,
    x0: Numbers | None = None,
) -> Problem:
    """The mean of log(1 + exp(-b a.x)) over the rows a of A. Of two labels, the larger counts as +1."""
    data = Data(A, intercept=intercept, normalize=normalize)
    labels = _signs(sized(_truths_as_numbers(b), "b", data.rows, "rows"))
    recipe = Recipe("logistic", {"A": data, "b": tuple(map(Fraction, labels))})
    return _assembled(Logistic(data, labels), recipe, l2, l1, h, x0)


def squares(
    A: Rows,
    b: Numbers,
    *,
    l2: Number = 0,
    l1: Number = 0,
    intercept: bool = False,
    normalize: bool = False,
    h: AnyTerm = None,
    x0: Numbers | None = None,
) -> Problem:
    """|Ax - b|^2 / 2."""
    data = Data(A, intercept=intercept, normalize=normalize)
    offsets = sized(b, "b", data.rows, "rows")
    return _assembled(
        PowerSum(data, offsets, Fraction(2)), Recipe("squares", {"A": data, "b": offsets}), l2, l1, h, x0
    )


def power_sum(
    A: Rows,
    b: Numbers,
    power: Number,
    *,
    l2: Number = 0,
    l1: Number = 0,
    h: AnyTerm = None,
    x0: Numbers | None = None,
) -> Problem:
    """The sum of |a.x - b|^power / power over the rows a of A. It is Hoelder smooth with p + nu = power."""
    data, exponent = Data(A), _exponent(power)
    offsets = sized(b, "b", data.rows, "rows")
    recipe = Recipe("power-sum", {"A": data, "b": offsets, "power": exponent})
    return _assembled(PowerSum(data, offsets, exponent), recipe, l2, l1, h, x0)


def log_sum_exp(
    A: Rows,
    b: Numbers | None = None,
    *,
    l2: Number = 0,
    l1: Number = 0,
    h: AnyTerm = None,
    x0: Numbers | None = None,
) -> Problem:
    """The logarithm of the sum of exp(a.x - b) over the rows a of A. b defaults to 0."""
    data = Data(A)
    offsets = (Fraction(0),) * data.rows if b is None else sized(b, "b", data.rows, "rows")
    return _assembled(
        LogSumExp(data, offsets), Recipe("log-sum-exp", {"A": data, "b": offsets}), l2, l1, h, x0
    )


def quadratic(
    Q: Rows,
    c: Numbers | None = None,
    *,
    l2: Number = 0,
    l1: Number = 0,
    h: AnyTerm = None,
    x0: Numbers | None = None,
) -> Problem:
    """x.Qx / 2 + c.x, for a positive semidefinite Q. c defaults to 0."""
    data = Data(Q, "Q")
    if data.rows != data.columns:
        raise InputError(f"Q must be square, and is {data.rows} by {data.columns}")
    if data.rows > MAX_HESSIAN_DIMENSION:
        raise InputError(f"Q has {data.rows:,} rows, and the limit is {MAX_HESSIAN_DIMENSION:,}")
    linear = (Fraction(0),) * data.rows if c is None else sized(c, "c", data.rows, "variables")
    recipe = Recipe("quadratic", {"Q": data, "c": linear})
    return _assembled(QuadraticForm(data.exact_rows()), recipe, l2, l1, h, x0, linear)


def power_chain(
    dimension: int,
    power: Number = 3,
    *,
    l2: Number = 0,
    l1: Number = 0,
    h: AnyTerm = None,
    x0: Numbers | None = None,
) -> Problem:
    """Nesterov's worst case: (sum of |x_i - x_{i+1}|^power + |x_n|^power) / power - x_1."""
    require_whole(dimension, "dimension", 1, MAX_DIMENSION)
    n, exponent, one, zero = dimension, _exponent(power), Fraction(1), Fraction(0)
    rows = SparseRows((*((i, i + 1) for i in range(n - 1)), (n - 1,)), (*[(one, -one)] * (n - 1), (one,)), n)
    recipe = Recipe("power-chain", {"dimension": n, "power": exponent})
    objective = PowerSum(Data(rows), (zero,) * n, exponent)
    problem = _assembled(objective, recipe, l2, l1, h, x0, (-one, *[zero] * (n - 1)))
    if problem.h is not None or exact(l2, "l2"):
        return problem
    return replace(problem, minimizer=tuple(Fraction(n - i) for i in range(n)))


def expression(
    f: str,
    variables: Sequence[str] | None = None,
    *,
    l2: Number = 0,
    l1: Number = 0,
    h: AnyTerm = None,
    x0: Numbers | None = None,
) -> Problem:
    """A typed formula, which is parsed and never executed. `variables` defaults to its names, sorted."""
    if not isinstance(f, str):
        raise InputError(f"f must be a formula as text, not {type(f).__name__}")
    try:
        names = _variable_names(f, variables)
        symbols = dict(zip(names, Symbolic.variables(len(names)), strict=True))
        formula, typed = parse_formula(f, symbols), parse_formula(f, symbols, evaluate=False)
    except FormulaError as error:
        raise InputError(f"f: {error}") from None
    recipe = Recipe("expression", {"f": f, "variables": names})
    objective = Symbolic(formula, len(names), dropped_conditions(typed, formula))
    return _assembled(objective, recipe, l2, l1, h, x0)


def from_callables(
    value: Callable[[Argument], Number],
    gradient: Callable[[Argument], Numbers],
    hessian: Callable[[Argument], Rows] | None = None,
    third: Callable[[Argument, Argument], Rows] | None = None,
    *,
    x0: Numbers,
    h: AnyTerm = None,
    float64: bool = False,
) -> Problem:
    """A user's own functions. `third(x, d)` is the third derivative at x applied once to d, a matrix.

    They get a list of mpf, with mpmath set to the run's precision, or in float64 a NumPy array. Say
    `float64=True` if they cannot do better than that. Results on such a problem are never certified.
    """
    for name, function in (("value", value), ("gradient", gradient), ("hessian", hessian), ("third", third)):
        if not callable(function) and (function is not None or name in ("value", "gradient")):
            raise InputError(f"{name} must be a function, not {type(function).__name__}")
    start = exact_vector(x0, "x0")
    if not start:
        raise InputError("x0 is empty")
    objective = Callables(Functions(value, gradient, hessian, third), len(start), float64)
    return Problem(objective, _term(0, h, len(start)), start)


def sized(values: Numbers, what: str, length: int, unit: str) -> tuple[Fraction, ...]:
    """Exact values, which must be as many as there are `unit`."""
    if isinstance(values, _Array) and values.shape == (length, 1):  # a column
        values = [row[0] for row in values.tolist()]
    entries = exact_vector(values, what)
    if len(entries) != length:
        raise InputError(f"{what} has {len(entries)} entries, but there are {length} {unit}")
    return entries


def _assembled(
    objective: Objective,
    recipe: Recipe,
    l2: Number,
    l1: Number,
    h: AnyTerm,
    x0: Numbers | None,
    linear: tuple[Fraction, ...] | None = None,
) -> Problem:
    ridge, n = exact(l2, "l2"), objective.dimension
    if ridge < 0:
        raise InputError(f"l2 must not be negative, and is {text(ridge)}")
    return Problem(
        objective=Penalised(objective, ridge, linear) if ridge or linear else objective,
        h=_term(l1, h, n),
        x0=(Fraction(0),) * n if x0 is None else sized(x0, "x0", n, "variables"),
        recipe=Recipe(recipe.kind, {**recipe.arguments, "l2": ridge}) if ridge else recipe,
    )


def _term(l1: Number, h: AnyTerm, dimension: int) -> Term | None:
    if exact(l1, "l1"):
        if h is not None:
            raise InputError("l1 and h are both given, but a problem has one simple term")
        return separable.l1(l1)
    if h is None or h == separable.l1(0):
        return None
    if isinstance(h, Term):
        return h.fitted(dimension)
    if not isinstance(h, SimpleTerm):
        raise InputError("h must be l1(...), box(...), ball(...), or an object with methods value and prox")
    return Custom(h)


def _truths_as_numbers(labels: Numbers) -> Numbers:
    """Labels such as `y == 1`."""
    entries = labels.tolist() if isinstance(labels, _Array) else labels
    if isinstance(entries, list | tuple) and all(isinstance(label, bool) for label in entries):
        return list(map(int, entries))
    return labels


def _signs(labels: tuple[Fraction, ...]) -> tuple[int, ...]:
    distinct = sorted(set(labels))
    if len(distinct) > 2:
        shown = ", ".join(text(label) for label in distinct[:5]) + ", ..." * (len(distinct) > 5)
        raise InputError(f"the logistic loss needs two labels, but b has {len(distinct)}: {shown}")
    if len(distinct) == 1 and distinct[0] not in (-1, 0, 1):
        raise InputError(f"every label is {text(distinct[0])}, so its class is unclear: use -1 or 1")
    threshold = distinct[0] if len(distinct) == 2 else 0
    return tuple(1 if label > threshold else -1 for label in labels)


def _exponent(power: Number) -> Fraction:
    exponent = exact(power, "power")
    if exponent < 2 or ceil(exponent) > MAX_ORDER + 1:
        raise InputError(f"power must be from 2 to {MAX_ORDER + 1}, and is {text(exponent)}")
    return exponent


def _variable_names(formula: str, variables: Sequence[str] | None) -> tuple[str, ...]:
    if variables is None:
        names = tuple(
            sorted(names_in(formula), key=lambda name: (name.rstrip("0123456789"), len(name), name))
        )
    else:
        names = tuple(variables.replace(",", " ").split() if isinstance(variables, str) else variables)
    if not names:
        raise InputError("the formula has no variables")
    for name in names:
        if not isinstance(name, str) or not is_free_name(name):
            raise InputError(f"{quoted(str(name))} cannot name a variable")
    if len(set(names)) != len(names):
        raise InputError("a variable is listed twice")
    return names

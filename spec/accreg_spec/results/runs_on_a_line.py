"""Runs of Algorithm 3.1 in one variable, in exact numbers, for witnesses and examples."""

from collections.abc import Callable, Mapping, Sequence

from sympy import Abs, Add, Expr, Integer, Lambda, Symbol, sympify

from accreg_spec.language import Term, Values
from accreg_spec.results.regularized_epochs import F, peeled, v, weight, x, x_star, y
from accreg_spec.symbols import D, S, q

t = Symbol("t", real=True)


def listed(terms: Sequence[Term | Lambda]) -> Callable[[Integer], Term | Lambda]:
    """A sequence from index 0, which keeps its last term for ever."""
    return lambda index: terms[min(int(index), len(terms) - 1)]


def quadratic_run(weights: Sequence[Term], misses: Mapping[int, Term] | None = None) -> Values:
    """f = t^2 / 2 from 1, with q = 2. Epoch s ends `misses[s]` past its minimiser, and y is x_S."""
    sigmas = [sympify(each, strict=True) for each in (0, *weights)]
    objectives: list[Expr] = [t**2 / 2]
    points: list[Expr] = [Integer(1)]
    minimisers: list[Expr] = [Integer(0)]
    for epoch in range(1, len(sigmas)):
        objectives.append(objectives[-1] + (sigmas[epoch] - sigmas[epoch - 1]) * (t - points[-1]) ** 2 / 2)
        minimisers.append(-objectives[-1].diff(t).subs(t, 0) / (1 + sigmas[epoch]))
        points.append(minimisers[-1] + (misses or {}).get(epoch, 0))
    slopes = [each.diff(t).subs(t, points[-1]) for each in objectives]
    return {
        q: 2,
        S: len(weights),
        D: 1,
        F: listed([Lambda(t, each.expand()) for each in objectives]),
        weight: listed(sigmas),
        x: listed(points),
        x_star: listed(minimisers),
        y: points[-1],
        v: slopes[-1],
        peeled: listed(slopes),
    }


def resting_run(power: int, sigma_1: Term) -> Values:
    """One epoch on f = t^2 / 2 that starts at the minimiser and stays there."""
    objectives = [t**2 / 2, Add(t**2 / 2, sigma_1 * Abs(t) ** power / power)]
    return {
        q: power,
        S: 1,
        D: 1,
        F: listed([Lambda(t, each) for each in objectives]),
        weight: listed([0, sigma_1]),
        y: 0,
        v: 0,
        **dict.fromkeys((x, x_star, peeled), listed([0])),
    }

"""Cubic Newton and Algorithms 2.1 and 2.2 in float64 NumPy, sharing no code with accreg.

    python numpy_cubic.py > run.jsonl
    accreg validate run.jsonl

An objective is a function from x to its gradient and Hessian. Each method yields the rows of a trace.
"""

import json
import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.linalg import norm
from numpy.typing import NDArray

Array = NDArray[np.float64]
Objective = Callable[[Array], tuple[Array, Array]]
Row = dict[str, object]


def cubic_step(g: Array, H: Array, M: float) -> Array:
    """The minimiser of g.h + h.Hh / 2 + M |h|^3 / 6 for a semidefinite H, by bisection on |h|."""
    if not g.any():
        return g
    values, vectors = np.linalg.eigh(H)
    values, slopes = np.maximum(values, 0), vectors.T @ g
    weight = M / 2
    high = math.sqrt(norm(g) / weight)
    low = float(norm(g) / (values[-1] + weight * high))
    while low < (r := math.sqrt(low) * math.sqrt(high)) < high:
        low, high = (r, high) if norm(slopes / (values + weight * r)) > r else (low, r)
    h: Array = -vectors @ (slopes / (values + weight * high))
    return h


def cubic_newton(f: Objective, x: Array, M: float, steps: int) -> Iterator[Row]:
    for k in range(1, steps + 1):
        x = x + cubic_step(*f(x), M)
        yield {"k": k, "x": x.tolist()}


def acnm(f: Objective, x0: Array, L: float, steps: int) -> Iterator[Row]:
    """Algorithm 2.1."""
    M = 2 * L
    C = 12 * L / (math.sqrt(2) - 1) ** 2
    x = x0 + cubic_step(*f(x0), L)
    A, slope = 1.0, np.zeros_like(x0)
    for k in range(1, steps + 1):
        yield {"k": k, "x": x.tolist()}
        nu = x0 - slope * math.sqrt(2 / (C * norm(slope))) if slope.any() else x0
        a = (k + 1) * (k + 2) / 2
        A += a
        alpha = a / A
        y = (1 - alpha) * x + alpha * nu
        x = y + cubic_step(*f(y), M)
        slope = slope + a * f(x)[0]


def regularized(f: Objective, terms: list[tuple[float, Array]]) -> Objective:
    """f plus weight |x - center|^3 / 3 for each term."""

    def derivatives(x: Array) -> tuple[Array, Array]:
        g, H = f(x)
        for weight, center in terms:
            d = x - center
            if r := norm(d):
                g = g + weight * r * d
                H = H + weight * (r * np.eye(len(x)) + np.outer(d, d / r))
        return g, H

    return derivatives


def schedule(L: float, D: float, eps: float) -> list[tuple[float, int]]:
    """sigma_s and N_s of Proposition 2.2."""
    S = max(1, math.ceil(math.log2(L * D**2 / eps) / 2) + 1)
    sigmas = [4.0 ** (s - 2) * eps / D**2 for s in range(1, S + 1)]
    return [(sigma, math.ceil(4 * (480 * (L + 4 * sigma) / sigma) ** (1 / 3))) for sigma in sigmas]


def cubic_ar(f: Objective, x0: Array, L: float, D: float, eps: float) -> Iterator[Row]:
    """Algorithm 2.2."""
    x, before = x0, 0.0
    terms: list[tuple[float, Array]] = []
    for s, (sigma, N) in enumerate(schedule(L, D, eps), 1):
        terms = [*terms, (sigma - before, x)]
        for row in acnm(regularized(f, terms), x, L + 4 * sigma, N):
            yield {"epoch": s, **row}
        x, before = np.array(row["x"]), sigma


def logistic(A: Array, b: Array, l2: float) -> Objective:
    def derivatives(x: Array) -> tuple[Array, Array]:
        margins = b * (A @ x)
        wrong, right = np.exp(-np.logaddexp(0, margins)), np.exp(-np.logaddexp(0, -margins))
        g = -A.T @ (b * wrong) / len(b) + l2 * x
        return g, (A.T * (wrong * right)) @ A / len(b) + l2 * np.eye(len(x))

    return derivatives


def main() -> None:
    A, b, l2, x0 = [[1, 2], [3, -1], [-2, 0.5], [1, 1]], [1, -1, 1, -1], 0.01, [3, -2]
    parameters = {"L": 2, "D": 6, "eps": 5}
    problem = {"kind": "logistic", "A": A, "b": b, "l2": l2}
    header = {"format": "accreg-trace/1", "method": "cubic-ar", "precision": "float64"}
    print(json.dumps({**header, "problem": problem, "x0": x0, "parameters": parameters}))
    for row in cubic_ar(logistic(np.array(A), np.array(b), l2), np.array(x0, float), **parameters):
        print(json.dumps(row))


if __name__ == "__main__":
    main()

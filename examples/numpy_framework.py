"""Algorithms 3.1 to 5.2 at order 1 in float64 NumPy, sharing no code with accreg.

    python numpy_framework.py > run.jsonl
    accreg validate run.jsonl

The subroutine is accelerated gradient descent with the regulariser kept exact. It is known to the validator
only by what it promises: Assumption 2 with the constant C_A, or Assumption 3 through its estimates.
"""

import json
import math
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.linalg import norm
from numpy.typing import NDArray

Array = NDArray[np.float64]
Gradient = Callable[[Array], Array]
Terms = list[tuple[float, Array]]  # each is weight |x - center|^2 / 2

C_A = 5  # with M = 2L, both bounds of Assumption 2 hold with 4.54
ESTIMATE = 7  # times M meets Assumption 3


class Run:
    """The methods return their answer, and leave the rows of a trace in `rows`."""

    def __init__(self, gradient: Gradient) -> None:
        self.gradient = gradient
        self.rows: list[dict[str, Any]] = []
        self.round: int | None = None

    def descend(self, terms: Terms, x: Array, M: float) -> Iterator[tuple[Array, float]]:
        """Iterates, each with its M, which doubles until it is twice the curvature along the step."""
        sigma, pull = sum(weight for weight, _ in terms), sum(weight * center for weight, center in terms)
        A, z, k = 0.0, x, 0
        while True:
            a = (1 + math.sqrt(1 + 4 * M * A)) / (2 * M)
            y = (A * x + a * z) / (A + a)
            g = self.gradient(y)
            T = (M * y - g + pull) / (M + sigma)
            change = self.gradient(T) - g
            if norm(change) > M * (norm(T - y) / 2 + 1e-14 * norm(T)):
                M *= 2
                continue
            A, z, x, k = A + a, z - a * (change + M * (y - T)), T, k + 1
            self.rows.append({"round": self.round, "epoch": len(terms) or None, "k": k, "x": x.tolist()})
            yield x, M

    def window(self, steps: Iterator[tuple[Array, float]], N: int) -> tuple[Array, float]:
        """N more iterations: the point of least gradient, and the last M."""
        points, values = zip(*islice(steps, N), strict=True)
        return min(points, key=lambda point: float(norm(self.gradient(point)))), values[-1]

    def answer(self, x: Array) -> Array:
        self.rows[-1]["answer"] = x.tolist()
        return x

    def ar(self, x: Array, L: float, D: float, eps: float) -> Array:
        """Algorithm 3.1 with the schedule of Theorem 3.7."""
        S = max(1, math.ceil(math.log2(C_A * D * L / eps) / 2) + 1)
        terms: Terms = []
        before = 0.0
        for s in range(1, S + 1):
            sigma = 4.0 ** (s - 1) * eps / (C_A * D)
            N = math.ceil(4 * math.sqrt(2 * C_A * L / sigma))
            terms, before = [*terms, (sigma - before, x)], sigma
            steps = self.descend(terms, x, 2 * L)
            *_, (x, _) = islice(steps, N)
        return self.answer(self.window(steps, N)[0])

    def estimated(self, terms: Terms, x: Array, M: float) -> Iterator[tuple[Array, float]]:
        for point, value in self.descend(terms, x, M):
            self.rows[-1]["estimate"] = ESTIMATE * value
            yield point, value

    def adaptive_ar(self, x: Array, sigma_1: float, M: float) -> Array:
        """Algorithm 4.1."""
        terms: Terms = []
        for s in count(1):
            sigma = 2.0 ** (s - 1) * sigma_1
            terms = [*terms, (sigma / 2 if terms else sigma, x)]
            steps = self.estimated(terms, x, M)
            x, M = next(steps)
            self.rows[-1]["sigma"] = sigma
            N = 1
            while 8 * math.sqrt(ESTIMATE * M / (2 * sigma)) + 1 > N:
                (x, M), N = next(steps), N + 1
            best, last = self.window(steps, N)
            if ESTIMATE * last <= sigma_1 * 4 ** (s - 1) * (2 * N - 1) ** 1.5:
                break
        return self.answer(best)

    def guess_and_check(self, x0: Array, eps: float, L_0: float) -> Array:
        """Algorithm 4.2."""
        self.round = 0
        *_, (x, M) = islice(self.estimated([], x0, L_0), 2)
        D = float(norm(self.gradient(x))) / (ESTIMATE * M)
        while norm(self.gradient(x)) > eps:
            self.round, D = self.round + 1, 4 * D
            x = self.adaptive_ar(x0, eps / (27 * D), M)
        return x

    def restart(self, x: Array, L: float, modulus: float, eps: float) -> Array:
        """Algorithm 5.1."""
        self.round = 0
        while (size := float(norm(self.gradient(x)))) > eps:
            self.round += 1
            x = self.ar(x, L, size / modulus, min(size / 2, L * size / modulus))
        return x

    def adaptive_restart(self, x: Array, sigma: float, eps: float, L_0: float) -> Array:
        """Algorithm 5.2. `sigma` is the guess of the modulus."""
        self.round = 0
        while (size := norm(self.gradient(x))) > eps:
            self.round += 1
            found = self.adaptive_ar(x, sigma / 54, L_0)
            if norm(self.gradient(found)) > size / 2:
                sigma /= 4
            if norm(self.gradient(found)) < size:
                x = found
        return x


def main() -> None:
    Q, c, x0 = [[2, 1], [1, 1]], [1, -1], [3, 1]
    parameters = {"L": 3, "D": 6, "eps": 0.5}
    run = Run(lambda x: np.array(Q) @ x + np.array(c))
    run.ar(np.array(x0, float), **parameters)
    header = {"format": "accreg-trace/1", "method": "ar", "precision": "float64", "x0": x0}
    promise = {"order": 1, "assumption": 2, "C_A": C_A}
    problem = {"kind": "quadratic", "Q": Q, "c": c}
    for line in [{**header, "problem": problem, "parameters": parameters | promise}, *run.rows]:
        print(json.dumps(line))


if __name__ == "__main__":
    main()

"""The data of the benchmarks."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import accreg
from benchmarks.measuring import Unavailable

Array = NDArray[np.float64]

A9A_SHAPE = 32_561, 123
A9A_MINIMUM = 0.3361787035767108  # published in OPTAMI's tests
A9A_RIDGE = "1e-4"
HEART_RIDGE = "0.01"


@dataclass(frozen=True)
class Setup:
    """Where the public data and the optional peer are."""

    data: Path
    optami: str | None

    def file(self, name: str) -> Path:
        if not (self.data / name).is_file():
            raise Unavailable(f"the LIBSVM file {name} is not in {self.data}")
        return self.data / name

    def heart_scale(self) -> accreg.Problem:
        return accreg.load(self.file("heart_scale"), loss="logistic", l2=HEART_RIDGE)

    def a9a(self) -> accreg.Problem:
        return accreg.load(self.file("a9a"), loss="logistic", l2=A9A_RIDGE, normalize=True)


def libsvm_rows(path: Path) -> list[tuple[int, dict[int, str]]]:
    """For the peers: each row's label, and its entries as text by their column from 0."""
    rows = []
    for label, *pairs in map(str.split, path.read_text().splitlines()):
        rows.append((int(label), {int(j) - 1: value for j, value in (pair.split(":") for pair in pairs)}))
    return rows


def unit_rows(path: Path) -> tuple[Array, Array]:
    rows = libsvm_rows(path)
    A = np.zeros((len(rows), 1 + max(max(entries) for _, entries in rows)))
    for row, (_, entries) in zip(A, rows, strict=True):
        row[list(entries)] = list(map(float, entries.values()))
    return A / np.linalg.norm(A, axis=1)[:, None], np.array([label for label, _ in rows], dtype=np.float64)


def dense_classification(rows: int, columns: int) -> tuple[Array, Array]:
    """Correlated Gaussian rows of unit length, with labels drawn from a logistic model."""
    draw = np.random.default_rng(0)
    mixing = draw.standard_normal((columns, columns)) / np.arange(1, columns + 1)[:, None] ** 0.5
    truth = draw.standard_normal(columns) * 3
    A = draw.standard_normal((rows, columns)) @ mixing
    A /= np.linalg.norm(A, axis=1)[:, None]
    return A, np.sign(A @ truth + draw.logistic(size=rows))

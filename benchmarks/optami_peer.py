"""OPTAMI's CubicRegularizedNewton on a LIBSVM file with unit rows. It runs in an environment of its own.

OPTAMI is under the GPL, and is no dependency of accreg. It takes its derivatives from torch's autograd.
"""

import json
import sys
import time
from pathlib import Path

import OPTAMI
import torch


def signed_rows(path: Path) -> torch.Tensor:
    lines = [line.split() for line in path.read_text().splitlines()]
    rows = [{int(j): float(value) for j, value in (pair.split(":") for pair in line[1:])} for line in lines]
    columns = range(1, max(map(max, rows)) + 1)
    A = torch.tensor([[row.get(j, 0.0) for j in columns] for row in rows], dtype=torch.float64)
    labels = torch.tensor([float(line[0]) for line in lines], dtype=torch.float64)
    return -labels[:, None] * A / A.norm(dim=1, keepdim=True)


def main(path: Path, ridge: float, L: float, eps: float, most_seconds: float) -> None:
    torch.set_num_threads(1)
    A = signed_rows(path)
    x = torch.zeros(A.shape[1], dtype=torch.float64, requires_grad=True)
    optimizer = OPTAMI.CubicRegularizedNewton([x], L=L)

    def loss() -> torch.Tensor:
        optimizer.zero_grad()
        return torch.nn.functional.softplus(A @ x).mean() + ridge * x.dot(x) / 2

    spent, steps, norm = 0.0, 0, float("inf")
    while norm > eps and spent < most_seconds:
        start = time.process_time()
        optimizer.step(loss)
        spent, steps = spent + time.process_time() - start, steps + 1
        norm = float(torch.autograd.grad(loss(), x)[0].norm())
    print(json.dumps({"seconds": spent, "steps": steps, "gradient_norm": norm}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(float, sys.argv[2:]))

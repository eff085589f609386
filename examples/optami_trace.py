"""A trace of OPTAMI's CubicRegularizedNewton. OPTAMI is under the GPL, and is no dependency of accreg.

pip install torch OPTAMI
python optami_trace.py > optami.jsonl
accreg validate optami.jsonl
"""

import json

import OPTAMI
import torch

A, b, l2, x0 = [[1, 2], [3, -1], [-2, 0.5], [1, 1]], [1, -1, 1, -1], 0.01, [3, -2]
M = 4  # OPTAMI's L is the paper's M
STEPS = 45


def main() -> None:
    rows, signs = torch.tensor(A, dtype=torch.float64), torch.tensor(b, dtype=torch.float64)
    x = torch.tensor(x0, dtype=torch.float64, requires_grad=True)
    optimizer = OPTAMI.CubicRegularizedNewton([x], L=M)

    def loss() -> torch.Tensor:
        optimizer.zero_grad()
        return torch.log1p(torch.exp(-signs * (rows @ x))).mean() + l2 * x.dot(x) / 2

    header = {"format": "accreg-trace/1", "method": "cubic-newton", "precision": "float64"}
    problem = {"kind": "logistic", "A": A, "b": b, "l2": l2}
    print(json.dumps({**header, "problem": problem, "x0": x0, "parameters": {"M": M}}))
    for k in range(1, STEPS + 1):
        optimizer.step(loss)
        print(json.dumps({"k": k, "x": x.tolist()}))


if __name__ == "__main__":
    main()

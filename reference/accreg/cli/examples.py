"""The problems of `solve --example`, each as the content of a problem file."""

EXAMPLES: dict[str, dict[str, object]] = {
    "logistic": {
        "kind": "logistic",
        "A": [[1, 2], [2, 1], [-1, 1], [0, -2], [-2, -1], [1, -1]],
        "b": [1, 1, 1, -1, -1, 1],
        "l2": 2,
    },
    "log-sum-exp": {
        "kind": "log-sum-exp",
        "A": [[1, 0], [0, 1], [-1, -1]],
        "b": [0, 1, 2],
        "l2": "0.1",
    },
    "power-chain": {"kind": "power-chain", "dimension": 5, "power": 3},
    "lasso": {
        "kind": "squares",
        "A": [[1, 0, 1], [0, 2, 1], [1, 1, 0], [2, 0, 1]],
        "b": [1, 0, 1, 3],
        "h": {"kind": "l1", "weight": "0.5"},
    },
    "box": {
        "kind": "quadratic",
        "Q": [[2, 1], [1, 2]],
        "c": [-5, -2],
        "h": {"kind": "box", "lower": 0, "upper": 1},
    },
    "formula": {"kind": "expression", "f": "log(exp(x) + exp(-y)) + (x^2 + y^2)/2", "x0": [1, 1]},
}

"""The paper's results, each with its printed proof and, where it needs one, its repair."""

from importlib import import_module

from accreg_spec.language import Result

# The module of each result, in the paper's order.
PAPER = {
    "lemma-2.1": "cubic_newton",
    "prop-2.2": "cubic_ar",
    "lemma-3.1": "power_regularizer",
    "lemma-3.2": "regularizer_drift",
    "lemma-3.3": "tensor_contraction",
    "thm-3.4": "tensor_gradient",
    "cor-3.5": "tensor_complexity",
    "lemma-3.6": "optimal_contraction",
    "thm-3.7": "optimal_gradient",
    "cor-3.8": "anpe_complexity",
    "cor-3.9": "hyperfast_complexity",
    "thm-4.1": "adaptive_ar",
    "thm-4.2": "guess_and_check",
    "prop-5.1": "restart",
    "thm-5.2": "adaptive_restart",
}

# What the paper only cites: the subroutines' guarantees, with model-derived constants.
SUBROUTINES = {
    "tensor": "inner.tensor",
    "adaptive-tensor": "inner.adaptive_tensor",
    "agd": "inner.agd",
    "anpe": "inner.anpe",
    "optimal": "inner.optimal",
    "superfast": "inner.superfast",
    "hyperfast": "inner.hyperfast",
    "early-exit": "inner.early_exit",
}

MODULES = PAPER | SUBROUTINES


def load(name: str) -> Result:
    """Import one result. Building its formulas takes a moment, so none is imported before it is asked for."""
    result: Result = import_module(f"{__name__}.{MODULES[name]}").RESULT
    return result

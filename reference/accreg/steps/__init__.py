"""One regularised Taylor step, and the oracle and subproblem that it is taken on."""

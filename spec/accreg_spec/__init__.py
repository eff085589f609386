"""What the paper says: its formulas, constants, claims and proofs, as sympy objects."""

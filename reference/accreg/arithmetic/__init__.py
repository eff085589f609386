"""Numbers, vectors, matrices and enclosures. No other package knows which back end computes them."""

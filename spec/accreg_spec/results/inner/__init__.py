"""The subroutines that the paper only cites, with proofs of their model-derived constants."""

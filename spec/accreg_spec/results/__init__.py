"""The paper's results, each with its printed proof and, where it needs one, its repair."""

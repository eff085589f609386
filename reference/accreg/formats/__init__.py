"""Data, problem, trace and result files."""

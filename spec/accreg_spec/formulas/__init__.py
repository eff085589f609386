"""The parameter choices and bounds that the checker proves, the solvers use and the monitor asserts."""

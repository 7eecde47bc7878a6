"""The planning model: problems, plans, their rules and their measures. No I/O, no numba."""

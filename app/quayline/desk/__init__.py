"""Changing a plan: moving a call, repair, replanning and what-ifs. No I/O, no numba."""

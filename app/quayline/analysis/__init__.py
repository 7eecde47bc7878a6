"""Reading a plan or a problem: figures, waits, stress, bounds, diagnosis. No I/O, no numba."""

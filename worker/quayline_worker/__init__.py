"""The solvers, and the jobs that run them."""

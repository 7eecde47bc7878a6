"""The numba core, and the search that Quayline runs by default."""

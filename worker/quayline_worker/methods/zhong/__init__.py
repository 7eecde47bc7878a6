"""Zhong and others 2022: hydrologic cycle optimisation on berths of different sizes."""

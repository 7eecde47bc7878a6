"""Comparing methods over problems and seeds, on equal or published budgets."""

"""Comparing methods over problems and seeds, in equal time."""

"""Hsu and Wang 2020: particle swarms over the order in which calls are placed."""

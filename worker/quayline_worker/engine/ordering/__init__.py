"""Annealing the order in which calls berth, on a model of the quay that is quick to time."""

"""The compiled part of the search. `annealing` is the way in."""

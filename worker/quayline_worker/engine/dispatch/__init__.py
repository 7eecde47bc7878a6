"""Annealing the rules by which flexible cranes are dispatched, where work comes in shifts.

To save a gang, every call that follows must change its spells, which no insertion of a few calls
can do. Here a plan is only its berthing order, its positions, a priority and a usual number of
cranes for each call, and the gangs of each shift. A simulation works out the rest.
"""

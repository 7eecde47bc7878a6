"""A beam search over the order in which calls berth, guided by a Lagrangian relaxation.

No call berths before the one ahead of it, so a partial plan is summed up by the few calls that
are alongside. The model keeps each call's cranes constant, knows no idling, and only estimates
what a push costs. Its outcome is therefore a sketch, for the engine's insertions to follow.
"""

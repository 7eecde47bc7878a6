"""DCSA Port Call 2.0: taking events into a schedule, and giving its plan in force as events."""

"""The rules of a valid plan. Each function yields what a stay does wrong, in a planner's words."""

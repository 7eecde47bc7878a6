"""Updating the plan in force: a new problem from the record, the published plan and "now"."""

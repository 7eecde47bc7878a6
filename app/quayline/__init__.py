"""Quayline: a berth and quay crane planner for container terminals."""

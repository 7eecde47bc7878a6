"""Claiming and running a job, under Celery or locally."""

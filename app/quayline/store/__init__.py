"""The tables, their queries and the job lease. Queries flush; their caller commits."""

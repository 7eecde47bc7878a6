"""The pages from a file to a stored schedule or tide table."""

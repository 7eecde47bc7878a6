"""The web application: its assembly, errors and housekeeping."""

"""From a table to vessel calls."""

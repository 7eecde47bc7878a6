"""From a table to a tide curve."""

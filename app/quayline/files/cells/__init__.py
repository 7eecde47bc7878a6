"""From the text of a cell to a number, a time or the meaning of a header."""

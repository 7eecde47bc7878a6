"""Rodriguez-Molins and others 2014: port time against buffers that absorb delays."""

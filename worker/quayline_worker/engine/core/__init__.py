"""What all compiled methods share: the problem as arrays, timing, cranes, prices and plans."""

"""The default engine: it builds a lattice of candidate words and finds the cheapest path."""

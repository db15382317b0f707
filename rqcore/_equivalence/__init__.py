"""Permutations of the coordinates: groups, equivalence and copies."""

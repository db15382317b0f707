"""Covering radii and coset distributions: a problem, a table of methods, and the bounds."""

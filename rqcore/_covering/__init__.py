"""Covering radii: a planner, and one module per algorithm."""

"""Weight distributions: a planner, and one module per algorithm."""

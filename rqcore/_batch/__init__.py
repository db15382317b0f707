"""Many codes of one shape, and the questions that are asked of them all at once."""

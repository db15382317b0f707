"""Lightest words of a code or of a coset."""

"""Errors, argument checks, limits, extras and atomic writes."""

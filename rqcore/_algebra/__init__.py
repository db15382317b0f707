"""Arithmetic: the ring, its metrics, and linear algebra over F2."""

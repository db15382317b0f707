"""Functions that build generator matrices and codes."""

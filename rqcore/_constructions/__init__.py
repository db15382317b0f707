"""Functions that build generator matrices and codes.

Old pickles ask this package for its public functions, so no module here may share a name with one.
"""

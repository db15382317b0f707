"""The structure of codes: derived codes, types of words, copies."""

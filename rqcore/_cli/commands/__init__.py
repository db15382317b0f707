"""One module for each group of commands. Its `add` declares them; parser.py lists it."""

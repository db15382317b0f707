"""One module for each way to bound the least weight. planner.py lists them."""
